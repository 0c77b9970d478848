"""What a teacher can set: drivers, data files, checkers, a solution and the settings."""

import json

from support import CommandTest


class Cases(CommandTest):
    def put(self, files, folder="cases/"):
        return [self.write(folder + name, content) for name, content in files.items()]

    def marks(self, files, *flags):
        """Yields the mark of each file on the first case."""
        process = self.start("polysetl", "grade", "--json", *flags, "cases", *self.put(files, ""))
        output, errors = process.communicate()
        self.assertIn(process.returncode, [0, 1], errors)
        return {each["name"]: each["cases"][0] for each in json.loads(output)["submissions"]}

    def check_verdicts(self, files, *flags):
        """Each file's name starts with the verdict that it should get."""
        marks = self.marks(files, *flags)
        for name, mark in marks.items():
            self.assertTrue(name.startswith(mark["verdict"]), (name, mark))
        return marks

    def refusal(self, *flags):
        return self.errors(2, "grade", *flags, "cases", self.write("any.stl", "null;"))


class Drivers(Cases):
    TWICE = "procedure twice(n); return 2 * n; end twice;"

    def setUp(self):
        super().setUp()
        self.put({"a.in": "21", "a.expected": "42", "a.driver.stl": "read(k);\nprint(twice(k));"})

    def test_its_statements_replace_the_submissions_own(self):
        self.check_verdicts({
            "pass1.stl": f"program p; print(1 / 0); {self.TWICE} end p;",
            "pass2.stl": self.TWICE,
            "pass3.stl": f"print(1); {self.TWICE} print(2);",
            "pass4.stl": "program p; const two := 2; var calls := 0; stop;\n"
                         "procedure twice(n); calls +:= 1; return two * n * calls; end; end p;",
            "pass5.setl": "program p; first; first:: print(0);\n"
                          "proc twice(n); return n .plus n; end proc;\n"
                          "op .plus(a, b); return a + b; end op; end program;",
            "wrong.stl": "print(42); procedure twice(n); return n; end twice;",
            "error.stl": "print(42);",
        })

    def test_each_dialect_has_its_own(self):
        self.put({"a.driver.setlb": "READ K; PRINT. TWICE(K);",
                  "a.driver.balm": "PRINT(TWICE(READ()));"})
        self.check_verdicts({
            "pass1.setlb": "DO; PRINT. 1; (1<=∀I<=2) PRINT. I;; +* TWO = 2 **\nPRINT. 5;\n"
                           "DEFINEF TWICE(N); IF N EQ. 0 THEN RETURN 0;; RETURN TWO*N; END TWICE;\n"
                           "PRINT. TWICE(3); COMPUTE; FINISH;",
            "pass2.setlb": "MODULE. M; DEFINEF TWICE(N); RETURN 2*N; END; END; PRINT. 1;",
            "pass3.balm": "PRINT(1);\nTWICE = PROC(N), 2 * N END;\nPRINT(TWICE(2)); STOP;",
            "pass4.stl": self.TWICE,
            "error.setlb": "DEFINEF TWICE(N); RETURN 2*; END;",
        })

    def test_a_deck_in_little_keeps_its_declarations(self):
        self.put({"a.driver.little": "IF (TWICE(21) .EQ. 42) THEN CALL SHOWSTR('42'); ENDIF;"})
        self.check_verdicts({
            "pass.little": "SIZE TWO(WS); DATA TWO = 2; CALL SHOWSTR('MINE');\n"
                           "FNCT TWICE(N); SIZE TWICE(WS), N(WS); TWICE = TWO * N; END;"})

    def test_errors_are_shown_at_their_own_places(self):
        marks = self.marks({"a.stl": "print(1);\n\nprocedure twice(n);\nreturn n / 0; end;",
                            "b.stl": "procedure twise(n); return n; end;",
                            "c.setlb": "PRINT. 42;"})
        self.assertRegex(marks["a.stl"]["explanation"], r"(?s)^a.stl:4:.*a.driver.stl:2")
        self.assertRegex(marks["b.stl"]["explanation"], r"(?s)^a.driver.stl:2:.*twice")
        self.assertIn("in SETL2, but the program is in SETLB", marks["c.setlb"]["explanation"])

    def test_it_may_use_a_package_or_serve_every_case(self):
        (self.folder / "cases/a.driver.stl").unlink()
        self.put({"settings.toml": 'driver = "main.stl"', "main.stl": "use p; print(twice(21));"})
        package = f"package p; procedure twice(n); end p; package body p; {self.TWICE} end p;"
        self.check_verdicts({"pass1.stl": package,
                             "pass2.stl": package + "program m; use p; print(0); end m;"})

    def test_a_notebook_gives_its_latest_procedures(self):
        cells = ["procedure twice(n); return n; end;", "twice(4)", self.TWICE, "print(twice(1));"]
        self.check_verdicts({"pass.ipynb": json.dumps(
            {"cells": [{"cell_type": "code", "source": cell} for cell in cells]})})


class DataFiles(Cases):
    READER = 'geta(open("{}", "text-in"), line); print(line);'

    def test_a_run_finds_those_of_its_own_case_alone(self):
        self.put({"a.files/in/data": "7", "a.expected": "7",
                  "b.files/other": "7", "b.expected": ""})
        self.check_verdicts({"pass.stl": self.READER.format("in/data"),
                             "error.stl": self.READER.format("other"),
                             "refused1.stl": self.READER.format("../../work-0/pass.stl"),
                             "refused2.stl": self.READER.format(self.folder / "cases/a.expected")})

    def test_they_replace_the_students_copies_and_leave_those_alone(self):
        self.put({"a.files/data": "7", "a.expected": "7\n8"})
        self.put({"main.stl": self.READER.format("data") + self.READER.format("own"),
                  "data": "0", "own": "8"}, "work/")
        self.output("grade", "cases", "work")
        self.assertEqual(self.read("work/data"), "0")


class Checkers(Cases):
    def test_many_answers_may_be_right(self):
        self.put({"a.in": "12", "a.checker.stl": """read(n, d);
            print(if d in {2 .. n - 1} and n mod d = 0 then "pass" else "no divisor" end if);"""})
        marks = self.check_verdicts({"pass1.stl": "print(3);", "pass2.setlb": "PRINT. 4;",
                                     "pass3.stl": "print(arb {2, 3, 4, 6});",
                                     "wrong1.stl": "print(5);", "wrong2.stl": 'print("pass");',
                                     "wrong3.stl": 'print("{");', "error.stl": "print(3, 1 / 0);"})
        self.assertFalse(marks["pass3.stl"]["depends_on_order"])
        self.assertEqual(marks["wrong1.stl"]["explanation"], "the checker says: no divisor")

    def test_it_may_be_in_any_dialect_and_read_files(self):
        self.put({"a.in": "12", "a.expected": "2", "settings.toml": 'checker = "check.setlb"',
                  "check.setlb": "READ N, D; IF (N/D)*D EQ. N THEN PRINT. 'PASS';;"})
        answers = {"pass.stl": "print(6);", "wrong.stl": "print(5);"}
        self.check_verdicts(answers)
        self.put({"a.checker.stl": """reada(open("expected", "text-in"), e);
            reada(open("output", "text-in"), d); if d mod e = 0 then print("pass"); end if;"""})
        self.check_verdicts(answers)

    def test_a_faulty_one_is_found_first(self):
        self.put({"a.checker.stl": "x := ;"})
        self.assertIn("a.checker.stl:1:6", self.refusal())
        self.put({"a.checker.stl": 'print("no");', "a.expected": "1"})
        self.assertIn("does not accept the expected output", self.refusal())


class Solutions(Cases):
    def test_it_makes_only_the_output_that_is_missing(self):
        self.put({"a.in": "3", "b.in": "4", "b.expected": "kept",
                  "solution.stl": "read(n); print(n * n);"})
        self.check_verdicts({"pass.stl": "print(9);", "wrong.stl": "print(6);"})
        self.assertFalse((self.folder / "cases/a.expected").exists())
        self.check_verdicts({"pass.stl": "print(1);"},
                            "--solution", self.write("s.setlb", "PRINT. 1;"))
        self.output("grade", "--write-expected", "cases")
        self.assertEqual([self.read(f"cases/{name}.expected") for name in "ab"], ["9\n", "kept"])

    def test_one_that_fails_stops_the_grading(self):
        self.put({"a.in": "0", "solution.stl": "read(n); print(1 / n);"})
        self.assertRegex(self.refusal(), r"fails on the case a:\nsolution.stl:1")


class Settings(Cases):
    def test_a_mistake_is_named(self):
        self.put({"big.expected": ""})
        for text, message in [
            ("\ntimeot = 1",
             "settings.toml:2: there is no setting 'timeot'; did you mean 'timeout'?"),
            ("[cases.big]\ndialect = 'setl'", "no setting 'dialect'"),
            ("[cases.bug]", "no such case; did you mean 'big'?"),
            ("[case.big]", "did you mean 'cases'?"),
            ("timeout = 0", "'timeout' must be"), ("points = -1", "'points' must be"),
            ("points = true", "'points' must be"), ("hidden = 'yes'", "true or false"),
            ("max_memory = '5X'", "must be a size"), ("dialect = 'c'", "one of setl2"),
            ("checker = 'no.stl'", "no such program"),
            ("points = ", "settings.toml:1: this is not"),
        ]:
            self.put({"settings.toml": text})
            self.assertIn(message, self.refusal(), text)

    def test_a_file_of_another_name_is_pointed_out(self):
        self.put({"a.expected": "", "grade.toml": ""})
        self.assertIn("grade.toml is not read",
                      self.errors(0, "grade", "cases", self.write("a.stl", "null;")))

    def test_the_dialect_and_the_limits_yield_to_the_command_line(self):
        self.put({"a.expected": "3.5", "settings.toml": 'dialect = "SETL"\nmax_output = "1M"\n'
                  "[cases.a]\nmax_output = 10"})
        self.check_verdicts({"pass.stl": "print(7 / 2);", "output.stl": "print(2 ** 99);"})
        self.check_verdicts({"wrong1.stl": "print(7 / 2);", "wrong2.stl": "print(2 ** 99);"},
                            "-d", "setl2", "--max-output", "1K")

    def test_a_tolerance_is_for_reals(self):
        self.put({"a.expected": "{0.333, 2000.0} 1000", "settings.toml": "tolerance = 0.001"})
        self.check_verdicts({"pass1.stl": 'print({2001.0, 1.0 / 3.0}, " ", 1000);',
                             "pass2.stl": 'print({0.333, 2000}, " ", 1000.1);',
                             "wrong1.stl": 'print({0.335, 2000.0}, " ", 1000);',
                             "wrong2.stl": 'print({0.333, 2000.0}, " ", 1001);'})

    def test_letter_case_and_blanks(self):
        self.put({"a.expected": "Été ok\nTRUE\n"})
        loud, loose = 'print("ÉTÉ OK"); print(true);', 'print(" Été  ok"); print(); print(true);'
        self.check_verdicts({"wrong1.stl": loud, "wrong2.stl": loose})
        for mode in ["", "exact = true\n"]:
            self.put({"settings.toml": mode + "ignore_case = true"})
            self.check_verdicts({"pass.stl": loud, "wrong.stl": loose})
            self.put({"settings.toml": mode + "ignore_blanks = true"})
            self.check_verdicts({"wrong.stl": loud, "pass.stl": loose})

    def test_prompts(self):
        self.put({"a.in": "1\n2\n", "a.expected": "3", "settings.toml": "ignore_prompts = true"})
        marks = self.check_verdicts({
            "pass1.stl": 'print("Give two numbers"); read(a, b); print(a + b);',
            "pass2.stl": 'nprint("a> "); read(a); nprint("b> "); read(b); print(a + b);',
            "pass3.setl": 'print("a:"); read(a); print("b:"); read(b); print(a + b);',
            "pass4.setlb": "PRINT. 'NUMBERS'; READ A, B; PRINT. A+B;",
            "wrong1.stl": 'print("Give two numbers"); read(a, b); print(a - b);',
            "wrong2.stl": "print(2); print(3); print(4); read(a, b); print();",
            "wrong3.stl": 'read(a, b); print("debugging"); print(a + b);',
        })
        self.assertEqual(marks["wrong1.stl"]["first_difference"],
                         {"line": 2, "expected": "3", "printed": "-1"})
