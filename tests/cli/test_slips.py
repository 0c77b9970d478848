"""The warnings about likely slips in SETL2 and SETL, as a user meets them."""

from support import ROOT, CommandTest

DIALECTS = ["setl2", "setl"]


class Slips(CommandTest):
    def run_code(self, dialect, code):
        return self.command("polysetl", "run", "-d", dialect, self.write("p.stl", code))

    def test_a_run_warns_and_still_gives_its_output(self):
        for dialect in DIALECTS:
            output, errors = self.run_code(dialect, "count := 1;\nsize := c0unt;\nprint(count);")
            self.assertEqual(output, "1\n")
            self.assertRegex(errors, r"^p.stl:2:9: warning: 'c0unt' .* did you mean 'count'\?")
            self.assertEqual(errors.count("warning"), 1)
            self.assertEqual(self.errors(0, "check", "-d", dialect, "p.stl"), errors)

    def test_an_assignment_that_misses_its_variable(self):
        for dialect in DIALECTS:
            _, errors = self.run_code(dialect, "total := 0;\ntotl := total + 1;\nprint(total);")
            self.assertIn("p.stl:2:1: warning: 'totl' is given a value but never read", errors)

    def test_two_halves_of_one_slip_make_one_warning(self):
        for dialect in DIALECTS:
            _, errors = self.run_code(dialect, "answer := 1;\nprint(anwser);")
            self.assertEqual(errors.count("warning"), 1)
            self.assertIn("p.stl:2:7:", errors)

    def test_a_slip_for_a_built_in(self):
        _, errors = self.run_code("setl2", "if false then prnt(1); end if;")
        self.assertIn("did you mean 'print'?", errors)

    def test_a_slip_for_a_name_from_a_package(self):
        self.write("limits.stl", "package limits; var highest := 3; end limits;")
        _, errors = self.run_code("setl2", "use limits; print(hihgest);")
        self.assertIn("did you mean 'highest'?", errors)

    def test_sound_habits_pass_in_silence(self):
        for dialect in DIALECTS:
            for code in [
                "[lower, lover] := [1, 2]; print(lower);",
                "items := [1]; for item in items loop print(0); end loop;",
                "xmax := 1; ymax := 2; print(xmax);",
                "line := 1; line2 := 2; print(line);",
                "level := 1; print(level, levels ? 0);",
                "print(unrelated);",
            ]:
                self.assertEqual(self.run_code(dialect, code)[1], "", code)

    def test_the_prompt_leaves_variables_for_later_entries(self):
        _, errors = self.command("polysetl", "repl", stdin=b"total := 1; totl := total;\ntotl;\n")
        self.assertEqual(errors, "")

    def test_an_entry_with_an_error_leaves_no_trace_of_its_package(self):
        self.write("k.stl", "package k; procedure f; end k;\n"
                   "package body k; procedure f; return 3; end f; end k;")
        output, _ = self.command("polysetl", "repl", stdin=b"use k; 1 := 2;\nuse k;\nf();\n")
        self.assertEqual(output, "3\n")

    def test_the_corpus_has_none(self):
        programs = [*ROOT.glob("corpus/*/*.stl"), *ROOT.glob("corpus/*/*.setl")]
        self.assertGreater(len(programs), 20)
        for program in programs:
            self.assertNotIn("given a value", self.errors(0, "check", str(program)))
