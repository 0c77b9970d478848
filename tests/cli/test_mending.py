"""`extract`, `mend` and `compare --printout`. Every listing here was written for these tests."""

import json
import sys

from editing import EditorTest
from support import ROOT, CommandTest

sys.path.append(str(ROOT / "tools"))
import bench_mend  # noqa: E402


class Mend(CommandTest):
    def log(self, extension, text, status=0):
        return json.loads(self.output("mend", "--json", self.write(f"a.{extension}", text),
                                      status=status))

    def assert_mends(self, extension, *pairs):
        for scanned, meant in pairs:
            with self.subTest(scanned):
                self.assertEqual(self.log(extension, scanned)["text"], meant)

    def test_setlb(self):
        self.assert_mends(
            "setlb",
            ("C0UNT = 1O; PR1NT. COUNT;", "COUNT = 10; PRINT. COUNT;"),
            ("5 = {1}; PRINT. S, #5;", "S = {1}; PRINT. S, #S;"),
            ("IF 1 EQ, 2 THEN NOOP;;", "IF 1 EQ. 2 THEN NOOP;;"),
            ("WEIGHT = 1; PRINT. WEI\nGHT, WEIG-\nHT;", "WEIGHT = 1; PRINT. WEIGHT, WEIGHT;"),
            ("X = 1 +\n  SETL 141-7\n2;\n8\nPRINT. X;", "X = 1 +\n2;\nPRINT. X;"),
            (r"PRINT. \neq A B \neq;", "PRINT. ≠A B≠;"),
            ("S = ≤1≥; PRINT. #A#, ≤X + S ↑ X GT. 0≥;", "S = ≤1≥; PRINT. ≠A≠, ≤X → S ↑ X GT. 0≥;"),
            ("PR1NT. {<1,2>, <2.3>, <3,4>};", "PRINT. {<1,2>, <2,3>, <3,4>};"),
            ("PRINT. {<B,A>, <A,8> ∈ NL.};", "PRINT. {<B,A>, <A,B> ∈ NL.};"),
            ("PRINT. 'ONE \nTWO';", "PRINT. 'ONE TWO';"),
        )

    def test_setl(self):
        self.assert_mends(
            "setl",
            ("t0tal := 2; pr int(total + l);", "total := 2; print(total + 1);"),
            ("(for nin [1 ., 3]) print(n); end;", "(for n in [1 .. 3]) print(n); end;"),
            ("x : = ‘a’; print(x);", "x := 'a'; print(x);"),
            ("$ sums the\nlong row\nprint(1);", "$ sums the long row\nprint(1);"),
            (r"print(1 \neq 2);", "print(1 /= 2);"),
        )

    def test_balm(self):
        self.assert_mends(
            "balm",
            ("TWICE = PR0C(X), X + X END;\n-4-\nPRINT(TWlCE(1). 2);",
             "TWICE = PROC(X), X + X END;\nPRINT(TWICE(1), 2);"),
        )

    def test_little(self):
        self.assert_mends(
            "little",
            ("5IZE N(W5); IF (N ,EQ. 0) THEN N = l; END IF;",
             "SIZE N(WS); IF (N .EQ. 0) THEN N = 1; ENDIF;"),
        )

    def test_the_log_has_the_line_both_texts_and_the_reason(self):
        name = self.write("a.setlb", "SUM = 1;\r\nPRINT. 5UM;\r\n")
        output, log = self.command("polysetl", "mend", name)
        self.assertEqual(output, "SUM = 1;\r\nPRINT. SUM;\r\n")
        self.assertIn("a.setlb:2:8: changed '5UM' to 'SUM': S was read as 5", log)
        self.assertIn("5UM", self.read(name))

    def test_two_readings_are_shown_and_neither_is_taken(self):
        for extension, text, status, readings in [
            ("setlb", "I = 2; PRINT. I + l;", 0, ["I", "1"]),
            ("setl", "print(1 2);", 2, ["12", "1, 2"]),
            ("setl", "ranklng := 1; print(ranking);", 0, ["ranklng", "ranking"]),
            ("setlb", "PRINT. S;", 0, ["5"]),
        ]:
            with self.subTest(text):
                log = self.log(extension, text, status)
                self.assertEqual(log["text"], text)
                self.assertEqual([r["new"] for r in log["doubts"][0]["readings"]], readings)

    def test_what_no_slip_explains_is_left_and_reported(self):
        for text in ["X = 1\nPRINT. X;", "QUIT;\nNOOP;", "X = ;"]:
            with self.subTest(text):
                log = self.log("setlb", text, status=2)
                self.assertEqual((log["text"], len(log["errors"])), (text, 1))

    def test_a_sound_program_comes_back_byte_for_byte(self):
        for name, content in [
            ("a.setl", b"#!/usr/bin/setl\r\nx1 := 1; xl := 2;\r\nprint(x1, xl, '\xe9 T0');\x1a"),
            ("a.setlb", b"X = 1 +\n2\n;\n/*\nSETL 1-2\n*/ PRINT. X, <2.5>;"),
            ("empty.balm", b""),
        ]:
            with self.subTest(name):
                process = self.start("polysetl", "mend", self.write(name, content))
                self.assertEqual(process.communicate()[0], content)

    def test_cards_keep_their_sequence_fields(self):
        def deck(*lines):
            return "".join(f"{line:72}DECK{10 * n:04}\n" for n, line in enumerate(lines, 1))

        name = self.write("a.setlb", deck("TOTAL = 1;", "PRINT. TO", "TAL;", "PR1NT. 2;"))
        self.assertEqual(self.command("polysetl", "mend", name)[0],
                         deck("TOTAL = 1;", "PRINT. TOTAL;", "", "PRINT. 2;"))

    def test_damaged_corpus_programs_are_restored(self):
        for name in ["huffman.setlb", "queens.setl", "sieve.balm"]:
            with self.subTest(name):
                program = ROOT / "corpus/algorithms" / name
                damaged = bench_mend.modelled(program, 0, 4)
                self.assertNotEqual(damaged, program.read_text())
                self.assertEqual(bench_mend.essence(self.log(program.suffix[1:], damaged)["text"]),
                                 bench_mend.essence(program.read_text()))

    def test_the_benchmark_tells_a_wrong_change_from_a_right_one(self):
        self.assertEqual(bench_mend.distance("kitten", "sitting"), 3)
        self.assertFalse(bench_mend.is_wrong((4, 5, "1"), "X = l;", "X = 1;"))
        self.assertTrue(bench_mend.is_wrong((4, 5, "I"), "X = l;", "X = 1;"))


PAGE = """A NOTE ON COUNTING.

THE FIRST DECK COUNTS THE MEMBERS OF A SET; IT IS SHORT.

S = {1, 2,

SETL 99-2

     3};
/* THE SIGN BELOW GIVES THE NUMBER
   OF MEMBERS THAT ANY SET HAS */
PR1NT. #S;

LOOPS.

A LOOP OVER THE SAME SET IS WRITTEN IN THIS WAY:

```
(∀X ∈ S) ... END;
```

AND ONE STEP OF SUCH A LOOP MIGHT BE:

| N = N + X; | NOOP; |
|---|---|
"""


class Extract(CommandTest):
    def test_listings_have_their_lines_dialects_and_kinds(self):
        found = json.loads(self.output("extract", "--json", self.write("p.txt", PAGE)))["listings"]
        self.assertEqual(
            [([tuple(r.values()) for r in each["lines"]], each["dialect"], each["kind"])
             for each in found],
            [([(5, 5), (9, 12)], "setlb", "program"), ([(19, 19)], "setlb", "schema"),
             ([(24, 24)], "setlb", "fragment")])
        self.assertEqual(found[2]["text"], "N = N + X;   NOOP;\n")

    def test_a_page_goes_through_to_a_run(self):
        self.output("extract", self.write("p.txt", PAGE), "--into", "out")
        self.write("a.setlb", self.command("polysetl", "mend", "out/p-1.setlb")[0])
        self.assertEqual(self.output("a.setlb"), "3\n")

    def test_a_listing_that_was_edited_is_not_overwritten(self):
        self.write("out/p-2.setlb", "mine")
        errors = self.errors(2, "extract", self.write("p.txt", PAGE), "--into", "out")
        self.assertIn("out/p-2.setlb is there already", errors)
        self.assertEqual([path.name for path in (self.folder / "out").iterdir()], ["p-2.setlb"])

    def test_the_dialect_is_found_though_its_signs_were_misread(self):
        page = self.write("p.txt", "N = #{X, X € {1,2}};\nPR1NT. N;\n")
        self.assertIn("SETLB program", self.output("extract", page))

    def test_prose_has_no_listing(self):
        page = self.write("p.txt", "Sets are unordered; so a loop may meet them in any order.\n")
        self.assertEqual(self.output("extract", page), "No listing was found.\n")


class Printout(CommandTest):
    def check(self, program, printout, status=0):
        words = [self.write("a.setlb", program), "--printout", self.write("p.txt", printout)]
        return json.loads(self.output("compare", "--json", *words, status=status))

    def test_what_the_printer_added_is_set_aside(self):
        found = self.check("PRINT. 'SUMS'; PRINT. {100, 200, 300}; PRINT. 10;",
                           "1SUMS\n0{300 2\n 00\n1SUMS RUN   PAGE 2\n 100}\n\n 10\n")
        self.assertEqual((found["agreeing_lines"], found["misreadings"]), (3, []))
        self.assertEqual(found["set_aside"], {"headings": 1, "carriage_control": True,
                                              "wrapped_lines": 1, "moved_lines": 0})

    def test_a_misreading_is_told_from_a_difference(self):
        found = self.check("PRINT. 105; PRINT. 2.5; PRINT. 'A'; PRINT. 33; PRINT. 'END';",
                           "lOS\n2,5\n38\nEND\nMORE\n", status=1)
        self.assertEqual([each["printout"]["text"] for each in found["misreadings"]],
                         ["lOS", "2,5"])
        self.assertEqual([[side and side["text"] for side in each.values()]
                          for each in found["differences"]],
                         [["38", "A"], ["MORE", None], [None, "33"]])

    def test_lines_may_move_only_if_the_order_of_sets_can_move_them(self):
        self.assertTrue(self.check("(∀X ∈ {1,2,3}) PRINT. X;;", "3\n2\n1\n")["agree"])
        self.assertFalse(self.check("(∀X ∈ <1,2,3>) PRINT. X;;", "3\n2\n1\n", status=1)["agree"])

    def test_it_takes_one_program(self):
        self.assertIn("one program", self.errors(2, "compare", "a", "b", "--printout", "p"))


class QuickFixes(EditorTest):
    def texts_after_fixes(self, text):
        self.serve()
        uri = self.open("a.setlb", text)
        found = self.client.diagnostics(uri)[0]
        actions = self.ask("codeAction", uri, range=found["range"], context={"diagnostics": []})
        return [self.edited(each["edit"]).popitem()[1] for each in actions
                if each["title"].startswith("Mend")]

    def test_a_repair_is_a_quick_fix(self):
        self.assertEqual(self.texts_after_fixes("TOTAL = 1;\nPRINT. TO TAL;"),
                         ["TOTAL = 1;\nPRINT. TOTAL;"])

    def test_each_reading_of_a_doubt_is_one(self):
        self.assertEqual(self.texts_after_fixes("PRINT. 1 2;"), ["PRINT. 12;", "PRINT. 1, 2;"])
