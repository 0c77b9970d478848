import json
import os
import time

from support import PATIENCE, ROOT, CommandTest


class Compare(CommandTest):
    def pair(self, setlb, setl2):
        return self.write("a.setlb", setlb), self.write("b.stl", setl2)

    def report(self, setlb, setl2, *flags, **options):
        return json.loads(
            self.output("compare", "--json", *flags, *self.pair(setlb, setl2), **options)
        )

    def test_each_algorithm_agrees_across_dialects_in_any_order(self):
        programs = sorted((ROOT / "corpus/algorithms").glob("*.stl"))
        self.assertGreaterEqual(len(programs), 15)
        for program in programs:
            versions = program.parent.glob(program.stem + ".*")
            self.assertNotIn("depends on", self.output("compare", *versions))

    def test_all_get_the_same_input(self):
        report = self.report("READ X; PRINT {X};", "read(x); print({x});", stdin=b"7")
        self.assertEqual([p["output"] for p in report["programs"]], [["{7}"], ["{7}"]])

    def test_input_from_a_terminal_is_asked_for_and_typing_is_not_timed(self):
        keyboard, terminal = os.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        self.output("compare", *self.pair("PRINT 1;", "print(1);"), stdin=None,
                    preexec_fn=lambda: os.dup2(terminal, 0))
        files = self.pair("READ X; PRINT X;", "read(x); print(x);")
        process = self.start("polysetl", "compare", "--timeout", "2", *files, stdin=terminal)
        self.assertIn(b"Ctrl-D", process.stderr.readline())
        time.sleep(2.2)
        os.write(keyboard, b"7\n\x04")
        self.assertIn(b"agree on 1 line", process.communicate(timeout=PATIENCE)[0])

    def test_values_agree_however_deep_they_are(self):
        setlb = "X = NL.; (1<=∀I<=3000) X = ≤<X>, 1≥;; PRINT. X;"
        setl2 = "x := {}; for i in [1 .. 3000] loop x := {1, [x]}; end loop; print(x);"
        self.report(setlb, setl2)
        self.report(setlb, setl2.replace("{}", "[]"), status=1)

    def test_blank_lines_at_the_end_do_not_count(self):
        self.report("PRINT 1;", "print(1); print();")
        self.report("PRINT 1;", "print(); print(1);", status=1)

    def test_every_report_has_the_dialect_and_the_warnings(self):
        files = self.write("a.stl", "print(1);"), self.write("slip.stl", "print(1); $ a comment")
        table, errors = self.command("polysetl", "compare", "--html", "page.html", *files)
        self.assertRegex(table, r"a.stl \| slip.stl\n +SETL2 \| SETL\n")
        self.assertEqual(errors.count("warning:"), 1)
        self.assertRegex(self.read("page.html"), r"(?s)warning:.*slip.stl \(SETL\)")
        report = json.loads(self.output("compare", "--json", *files))
        self.assertEqual([(each["dialect"], len(each["warnings"])) for each in report["programs"]],
                         [("setl2", 0), ("setl", 1)])

    def test_the_first_difference_has_its_source_lines(self):
        files = self.pair("PRINT 1;\nPRINT 2;", "print(1);\n\nprint(3);")
        self.assertIn("differ at line 2.\n  a.setlb:2: PRINT 2;\n  b.stl:3: print(3);",
                      self.output("compare", *files, status=1))

    def test_a_gap_between_numbers_counts(self):
        self.report("PRINT. 1, 23;", "print(123);", status=1)
        self.report("PRINT. 1, 23;", 'print(1, " ", 23);')

    def test_the_encoding_does_not_count(self):
        self.report("PRINT 'café';", 'print("café");'.encode("latin-1"))

    def test_headings_tell_the_files_apart(self):
        files = [self.write(name, "print(1);") for name in ["x/a/p.stl", "x/b/p.stl", "p.stl"]]
        files.append(self.write("x/q.stl", "print(1);"))
        table = self.output("compare", "--html", "page.html", *files)
        self.assertIn("a/p.stl | b/p.stl | p.stl | q.stl", table)
        self.assertIn("<th>a/p.stl</th><th>b/p.stl</th>", self.read("page.html"))
        self.assertIn("p.stl (1) | p.stl (2)", self.output("compare", "p.stl", "p.stl"))

    def test_dependence_on_order(self):
        report = self.report("PRINT 1;", "print(arb {1, 2, 3, 4, 5});")
        self.assertEqual([p["depends_on_order"] for p in report["programs"]], [False, True])

    def test_an_error_or_a_time_limit_is_a_result(self):
        report = self.report("PRINT 1/0;", "loop null; end loop;", "--timeout", "0.2", status=1)
        self.assertEqual([p["ending"] for p in report["programs"]], ["error", "time limit"])

    def test_the_sandbox_applies(self):
        report = self.report("NOOP;", 'system("true");', "--sandbox", status=1)
        self.assertIn("sandbox", report["programs"][1]["error"])

    def test_text_stays_text_in_the_page(self):
        files = self.pair("PRINT '<script>';", 'print("<script>"); -- </pre><script>')
        self.output("compare", "--html", "page.html", *files)
        self.assertNotIn("<script", self.read("page.html"))
        self.assertIn("&#60;script&#62;", self.read("page.html"))


class Explain(CommandTest):
    def test_lists_topics_and_runs_them(self):
        self.assertGreater(len(self.output("explain").splitlines()), 20)
        self.assertIn("> <20 30 40>", self.output("explain", "slices"))
        self.assertIn("did you mean 'slices'", self.errors(2, "explain", "slice"))

    def test_the_page_is_current(self):
        self.assertEqual(self.output("explain", "--markdown"),
                         (ROOT / "docs/dialects.md").read_text(),
                         "run: ./dev run explain --markdown > docs/dialects.md")
