"""`polysetl translate`: its results are run beside their originals, and are read."""

import json
import re

from random_programs import random_program
from support import IS_SANITIZED, ROOT, CommandTest

# Each comparison starts many processes, which is slow under the sanitizers.
STRIDE = 6 if IS_SANITIZED else 1


class TranslationTest(CommandTest):
    def translate(self, name, text=None, **options):
        """Yields the translation and the notes."""
        if text is not None:
            self.write(name, text)
        return self.command("polysetl", "translate", "--to", "setl2", name, **options)

    def agreeing(self, name, text=None, stdin=b"", order="sorted"):
        """Yields the program's own part of a translation that prints what the original does."""
        translation, self.notes = self.translate(name, text)
        self.write("result.setl2", translation)
        self.output("compare", "--order", order, name, "result.setl2", stdin=stdin)
        return translation.split("-- The rest are helpers")[0]


class Agreement(TranslationTest):
    def test_every_program_of_the_corpus_agrees(self):
        programs = sorted(ROOT.glob("corpus/*/*.setl*"))
        self.assertGreater(len(programs), 30)
        for path in programs[::STRIDE]:
            with self.subTest(path.name):
                self.agreeing(str(path), order="sorted" if path.suffix == ".setl" else "insertion")

    def test_random_programs_agree(self):
        for dialect in ["setl", "setlb"]:
            for seed in range(0, 25, STRIDE):
                with self.subTest(dialect=dialect, seed=seed):
                    self.agreeing(f"random.{dialect}", random_program(dialect, seed))

    def test_numbers_and_their_text(self):
        self.agreeing("a.setl", """
            print(str (2 / 3), str 1e20, str 0.00001234, str -100.0, str 0.0, str 1e15, 2 ** -1);
            print(fixed(2 / 3, 6, 2), whole(2.5, -3) + '|', floating(1234.5, 0, 2), strad(255, 16));
            print([val s : s in ['12', '-1.5e2', '.5', '16#ff', 'x', '1e']], round -2.5, ceil 2.1);
            print(12 bit_and -3, 12 bit_or 3, 12 bit_xor 10, -7 mod -2, -7 rem 2, -7 div 2);
            print([newat, 'a b', om, true, 1.0], hex 'AZ', unhex '415A', pretty "a\\tb'");
            """)

    def test_patterns(self):
        self.agreeing("a.setl", """
            s := 'ann=3, bob=12';
            print(s('[0-9]{2}'), s('a|an+'), s('^b'), mark(s, '(b.)+'), gmark(s, '[[:alpha:]]+'));
            print(split(s, ', *'), split(' a  b '), s('=' .. ','), gsub(s, '[^a-z]', '<&>'), s);
            s('ann') := 'x'; magic := false; print(s, mark('3.14', '.'));
            """)

    def test_input_and_files(self):
        self.agreeing("a.setl", """
            read(a, b); get(line, none); print(a, b, line, none, eof);
            read(c); print(c, eof);
            printa('note.txt', 'one', [2]); close('note.txt');
            geta('note.txt', line); print(line, #getfile 'note.txt');
            """, stdin=b"[1 'a b'\n {x #T}] 2.5 dropped\nwhole line\n")
        self.agreeing("a.setlb", "READ. A, B, C, D; PRINT. A, B, C, D;",
                      stdin=b"<1 'A''B'\n {X T.}> -2.5, NL.")

    def test_packages_become_one_program(self):
        self.agreeing("a.setl", """
            package p; var n := 1; proc next; end p;
            package body p; var step_size := 2; proc next; return n +:= step_size; end; end p;
            program main; use p; var step_size := 5; print(next(), p.n, step_size); end main;
            """)

    def test_corners_of_setl(self):
        self.agreeing("a.setl", """
            var seen; init seen := {};
            s := ''; c fromb s; print(c, 1 in {1.0}, 1 in [1.0], is_map {[1]}, gmark('aa', '^a'));
            case 3 of (3): print(3); goto both; (4): both: print(seen); end case;
            """)

    def test_dynamic_binding_and_arguments(self):
        text = self.agreeing("a.setlb", """
            DEFINE SHOW; PRINT. N; N = N + 1; END SHOW;
            DEFINE INNER(N); SHOW; IF N GT. 5 THEN RETURN;; SHOW; END INNER;
            DEFINE OTHER; LOCAL N; N = 0; END OTHER;
            N = 1; K = 2; INNER(K); INNER(7); OTHER; SHOW; PRINT. K;
            """)
        self.assertIn("procedure inner(rw given_n);", text)
        self.assertIn("procedure other;\n    var n;", text)

    def test_labels_and_routines_as_values(self):
        self.agreeing("a.setlb", """
            DEFINEF TWICE(X); RETURN 2 * X; END; DEFINEF ADD(X, Y); RETURN X + Y; END;
            NEXT = <A, B, C>; I = 0; P = TWICE; Q = ADD;
            A: I = I + 1; PRINT. P(I), Q(I, 1), NEXT(I), TYPE. A, NEWAT., P; GO TO NEXT(I + 1);
            B: GO TO A;
            C: NOOP;
            """)


class Reading(TranslationTest):
    def test_names_comments_and_order_are_kept(self):
        text, notes = self.translate("sum.setlb", (
            "/* ABOUT THE DECK */\n\n/* START */\nTOTAL = 0; /* SO FAR */\n\n"
            "(1<=∀I<=3) TOTAL = TOTAL + I;;\nPRINT. 'SUM', {X * 2, X ∈ {TOTAL} | X GT. 1};\n"))
        self.assertEqual(notes, "")
        self.assertEqual(text, """\
-- Translated by Polysetl from the SETLB program sum.setlb.

-- ABOUT THE DECK

program sum;
  -- START
  total := 0;  -- SO FAR

  for i in [1 .. 3] loop
    total := total + i;
  end loop;
  print("SUM ", {x * 2 : x in {total} | x > 1});
end sum;
""")

    def test_a_helper_is_used_only_where_the_meaning_may_differ(self):
        self.assertIn("print(n = 2);", self.agreeing("a.setl", "n := 4 div 2; print(n = 2);"))
        self.assertIn("is_equal(n, 2)", self.agreeing("a.setl", "n := 4 / 2; print(n = 2);"))
        self.assertIn("print(f(1));", self.agreeing("a.setlb", "F = {<1,2>}; PRINT. F(1);"))
        self.assertIn("image(f, 1)", self.agreeing("a.setlb", "F = {<1,2,3>}; PRINT. F(1);"))

    def test_a_helper_gives_way_to_the_programs_own_name(self):
        text = self.agreeing("a.setl", "tail := [1]; print(tail(3 ..));")
        self.assertIn("tail_helper(tail, 3)", text)

    def test_jumps_become_loops_and_conditions(self):
        text = self.agreeing("a.setlb", """
            N = 1;
            TOP: IF N GT. 20 THEN GO TO DONE;;
            IF N // 2 EQ. 0 THEN GO TO EVEN;; PRINT. N; GO TO ON;
            EVEN: PRINT. -N;
            ON: N = 3 * N + 1; GO TO TOP;
            DONE: PRINT. N;
            """)
        self.assertRegex(text, r"while n <= 20 loop\s+if n mod 2 = 0 then\s+print\(-n\);\s+else")

    def test_a_loop_with_two_entries_becomes_a_state_loop(self):
        text = self.agreeing("a.setl", """
            n := 0; if n = 0 then goto b; end if;
            a: print('a'); b: n +:= 1; if n < 3 then goto a; end if;
            """)
        self.assertIn("case state", text)


class Findings(TranslationTest):
    def test_a_refusal_gives_the_name_and_the_place(self):
        text, errors = self.translate("a.setl", "print(1);\nchdir('/'); rewind(3);", status=2)
        self.assertEqual(text, "")
        self.assertEqual(re.findall(r"a.setl:(\d+:\d+): error: cannot translate '(\w+)'", errors),
                         [("2:1", "chdir"), ("2:13", "rewind")])
        self.assertIn("a bit string", self.translate("a.setlb", "PRINT. 101B;", status=2)[1])

    def test_other_dialects_and_faulty_programs_are_refused(self):
        self.assertIn("is in SETL2", self.translate("a.setl2", "print(1);", status=2)[1])
        self.assertIn("a.setl:1:", self.translate("a.setl", "print(1 +);", status=2)[1])
        deep = "print(" + "-(" * 5000 + "1" + ")" * 5001 + ";"
        self.assertIn("nested", self.translate("a.setl", deep, status=2)[1])

    def test_json_has_the_lines_and_the_notes(self):
        self.write("a.setl", "x := 1;\n\nprint(random x);\n")
        result = json.loads(self.output("translate", "--to", "setl2", "--json", "a.setl"))
        lines = result["text"].splitlines()
        self.assertEqual([(pair["source"], lines[pair["translation"] - 1].strip()[:6])
                          for pair in result["lines"]], [(1, "x := 1"), (3, "print(")])
        self.assertEqual([(note["line"], note["rule"]) for note in result["notes"]],
                         [(3, "setl.random")])
        self.assertEqual((result["from"], result["order"], result["errors"]),
                         ("setl", "sorted", []))
        self.assertIn("random", result["helpers"])

    def test_the_library_cites_only_rules_that_exist(self):
        texts = "".join(path.read_text() for path in ROOT.glob("services/translate/*/*.*"))
        listed = self.output("explain", "--rules")
        keys = set(re.findall(r'(?:^rule |")(setlb?\.[a-z-]+)', texts, re.MULTILINE))
        self.assertGreater(len(keys), 10)
        self.assertEqual([key for key in keys if key not in listed], [])

    def test_a_file_named_translate_still_runs(self):
        self.write("translate", 'print("ran");')
        self.assertEqual(self.output("translate"), "ran\n")
        self.assertIn("print(1);", self.translate("a.setl", "print(1);")[0])
