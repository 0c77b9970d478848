import csv
import json
import os
import signal

from support import ROOT, CommandTest, without_system_calls

SUM = "read(a, b); print({a, b, a + b});"


class Grading(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("cases/case2.in", "1 2\n")
        self.write("cases/case2.expected", "{1, 2, 3}\n")
        self.write("cases/case10.in", "5 5\n")
        self.write("cases/case10.expected", "{5, 10}\r\n")

    def grade(self, *words, status=1):
        report = json.loads(self.output("grade", "--json", "cases", *words, status=status))
        return {entry["name"]: entry["cases"] for entry in report["submissions"]}

    def first_marks(self, files, *flags, status=1):
        marks = self.grade(*flags, *(self.write(*file) for file in files.items()), status=status)
        return {name: cases[0] for name, cases in marks.items()}

    def verdicts(self, *words, **options):
        return [case["verdict"] for cases in self.grade(*words, **options).values()
                for case in cases]


class Verdicts(Grading):
    def test_any_dialect_passes_by_value_but_not_by_bytes(self):
        files = [self.write("a.stl", SUM), self.write("b.setlb", "READ A, B; PRINT. ≤A+B, A, B≥;"),
                 self.write("c.balm", "A = READ(); B = READ(); PRINT(SETC(LIST(A, B, A + B)));")]
        self.assertEqual(self.verdicts(*files, status=0), ["pass"] * 6)
        self.assertEqual(self.verdicts("--exact", *files), ["pass"] + ["wrong"] * 5)

    def test_the_expected_output_may_come_from_any_dialect(self):
        self.write("cases/case2.expected", "≤3 2 1≥\n")
        self.assertEqual(self.verdicts(self.write("a.stl", SUM), status=0), ["pass"] * 2)

    def test_a_set_does_not_pass_for_a_tuple(self):
        self.write("cases/case2.expected", "[1, 2, 3]\n")
        self.assertEqual(self.verdicts(self.write("a.stl", SUM)), ["wrong", "pass"])

    def test_exact_matching_counts_the_last_line_end(self):
        mark = self.first_marks({"a.stl": 'nprint("{1, 2, 3}");'}, "--exact")["a.stl"]
        self.assertIn("only in its blanks or its line end", mark["explanation"])

    def test_blank_lines_at_the_end_count_only_as_bytes(self):
        files = [self.write("a.stl", SUM), self.write("b.stl", SUM + 'print(); print("  ");')]
        self.write("cases/case10.expected", "{5, 10}\r\n\r\n \t\r\n\n ")
        self.assertEqual(self.verdicts(*files, status=0), ["pass"] * 4)
        self.assertEqual(self.verdicts("--exact", *files), ["pass"] + ["wrong"] * 3)

    def test_blank_lines_before_the_end_count(self):
        marks = self.first_marks({"a.stl": "print();" + SUM, "b.stl": SUM + "print(); print(1);"})
        self.assertEqual([mark["first_difference"]["line"] for mark in marks.values()], [1, 3])

    def test_a_released_folder_of_cases_opens_whole(self):
        report = json.loads(self.output("grade", "--json", ROOT / "tests/cli/released_cases",
                                        self.write("a.stl", SUM)))
        self.assertEqual([(each["name"], each["verdict"])
                          for each in report["submissions"][0]["cases"]],
                         [(name, "pass")
                          for name in ["CAPITALS", "case2", "case10", "marked", "v1.2"]])

    def test_machine_code_can_be_turned_off(self):
        self.assertEqual(self.verdicts("--no-native", self.write("a.stl", SUM), status=0),
                         ["pass"] * 2)

    def test_each_kind_of_failure_leaves_the_others_alone(self):
        files = {
            "error.stl": "print(1 / 0);",
            "memory.stl": 's := "x"; loop s +:= s; end loop;',
            "output.stl": 'loop print(100 * "x"); end loop;',
            "refused.stl": 'system("true");',
            "wrong.stl": "print(7);",
            "pass.stl": SUM,
        }
        for name, mark in self.first_marks(files, "--max-memory", "20M", "--timeout", "60").items():
            self.assertEqual(mark["verdict"] + ".stl", name, mark)

    def test_time_runs_out_even_inside_one_operation(self):
        files = {"loop.stl": "loop null; end loop;", "power.stl": "x := 3 ** 300_000_000;"}
        for mark in self.first_marks(files, "--timeout", "0.1", "--max-memory", "2G").values():
            self.assertEqual(mark["verdict"], "time", mark)

    def test_what_cannot_be_loaded_is_an_error(self):
        self.write("empty/notes.txt", "")
        os.mkfifo(self.folder / "pipe.stl")
        (self.folder / "dangling.stl").symlink_to("nowhere")
        files = [self.write("syntax.stl", "x := ;"), self.write("binary.stl", bytes(range(9)) * 99),
                 "empty", "pipe.stl", "dangling.stl"]
        self.assertEqual(self.verdicts(*files), ["error"] * 10)

    def test_the_first_difference(self):
        marks = self.first_marks({"a.stl": "print({1, 2, 3});\nprint(4);", "b.stl": "null;"})
        self.assertEqual(marks["a.stl"]["first_difference"],
                         {"line": 2, "expected": None, "printed": "4"})
        self.assertIn("by a.stl:2: print(4);", marks["a.stl"]["explanation"])
        self.assertEqual(marks["b.stl"]["first_difference"],
                         {"line": 1, "expected": "{1, 2, 3}", "printed": None})

    def test_a_pass_that_depends_on_order_is_flagged(self):
        marks = self.first_marks({"a.stl": SUM, "lucky.stl": "print({arb {1 .. 9}, 2, 3});"})
        self.assertEqual([(m["verdict"], m["depends_on_order"]) for m in marks.values()],
                         [("pass", False), ("pass", True)])
        self.assertIn("pass*", self.output("grade", "cases", "lucky.stl", status=1))


class Isolation(Grading):
    READER = 'geta(open("{}", "text-in"), line); print(line);'
    PACKAGE = "package p; const c := {1, 2, 3}; end p; package body p; end p;"
    USER = "program m; use {}; print(c); end m;"

    def test_a_file_sees_only_itself(self):
        self.write("class/p.stl", self.PACKAGE)
        self.write("class/data", "{1, 2, 3}")
        marks = self.first_marks({
            "class/a.stl": self.READER.format("../cases/case2.expected"),
            "class/b.stl": self.READER.format("data"),
            "class/c.stl": self.USER.format("p"),
            "class/d.stl": self.USER.format('"../cases/case2.expected"'),
        })
        self.assertEqual([m["verdict"] for m in marks.values()],
                         ["refused", "refused", "error", "refused"])
        self.assertIn("sandbox does not allow reading 'data'", marks["class/b.stl"]["explanation"])

    def test_a_folder_sees_only_its_contents(self):
        self.write("units/main.stl", self.USER.format("p"))
        self.write("units/lib/p.stl", self.PACKAGE)
        self.write("units/.backup/main.stl", "x := ;")
        self.write("data/main.stl", self.READER.format("answer"))
        self.write("data/answer", "{1, 2, 3}")
        self.write("up/main.stl", self.READER.format("../data/answer"))
        self.write("link/main.stl", self.READER.format("answer"))
        (self.folder / "link/answer").symlink_to("../data/answer")
        self.write("source/main.stl", self.USER.format("p"))
        (self.folder / "source/p.stl").symlink_to("../units/lib/p.stl")
        self.assertEqual(self.verdicts("units/", "data", "up", "link", "source", ".")[::2],
                         ["pass", "pass"] + ["refused"] * 4)

    def test_the_teacher_can_share_units(self):
        self.write("given/p.stl", self.PACKAGE)
        file = self.write("class/a.stl", self.USER.format("p"))
        self.assertEqual(self.verdicts("-I", "given", file)[0], "pass")
        self.assertIn("no case or submission", self.errors(2, "grade", "-I", ".", "cases", file))

    def test_a_kernel_without_protections_is_mentioned_once(self):
        files = [self.write("a.stl", SUM), self.write("b.stl", self.READER.format("a.stl"))]
        table, errors = self.command(
            "polysetl", "grade", "cases", *files, status=1,
            preexec_fn=without_system_calls("landlock_create_ruleset", "seccomp"))
        self.assertEqual(errors.count("does not offer Landlock or seccomp"), 1)
        self.assertRegex(table, r"a.stl +2/2 +pass +pass +SETL2\nb.stl +0/2 +refused +refused")


class Reports(Grading):
    def test_the_table_and_the_progress(self):
        table, progress = self.command("polysetl", "grade", "cases", self.write("a.stl", SUM),
                                       self.write("b.stl", "x := ;"), status=1)
        self.assertIn("submission  passed  case2  case10  dialect\n"
                      "a.stl       2/2     pass   pass    SETL2\n"
                      "b.stl       0/2     error  error   SETL2\n\n"
                      "b.stl, every case: error\n  b.stl:1:6: error:", table)
        self.assertIn("Graded 4 of 4 runs", progress)

    def test_every_report_has_the_dialect_and_the_warnings(self):
        files = [self.write("a.stl", SUM), self.write("slip.stl", SUM + " $ a comment")]
        table = self.output("grade", "--csv", "g.csv", "--html", "g.html", "cases", *files)
        self.assertRegex(table, r"slip.stl +2/2 +pass +pass +SETL\n")
        self.assertEqual(table.count("warning:"), 1)
        self.assertRegex(self.read("g.html"), r"(?s)<td>SETL</td>.*warning:")
        with open(self.folder / "g.csv", newline="", encoding="utf-8") as sheet:
            self.assertEqual([(row["dialect"], "-d " in row["warnings"])
                              for row in csv.DictReader(sheet)][::2],
                             [("setl2", False), ("setl", True)])
        report = json.loads(self.output("grade", "--json", "cases", *files))
        self.assertEqual([(each["dialect"], len(each["warnings"]))
                          for each in report["submissions"]], [("setl2", 0), ("setl", 1)])

    def test_a_students_text_stays_text(self):
        names = ["=1+1.stl", '<img src=x>",@a;+b.stl']
        for name in names:
            self.write(name, 'print("<script>", char(27), "[2J;=1");')
        table = self.output("grade", "--csv", "g.csv", "--html", "g.html", "cases", *names,
                            status=1)
        self.assertNotIn("\x1b", table)
        self.assertNotRegex(self.read("g.html"), "<script|<img")
        self.assertIn("&#60;script&#62;", self.read("g.html"))
        with open(self.folder / "g.csv", newline="", encoding="utf-8") as sheet:
            rows = list(csv.reader(sheet))
        self.assertEqual([row[:3] for row in rows[1::2]],
                         [["'=1+1.stl", "case2", "wrong"],
                          ["<img src=x>\",@a;'+b.stl", "case2", "wrong"]])
        self.assertEqual(list(self.grade(*names)), names)

    def test_mistakes_of_the_teacher_are_found_before_anything_runs(self):
        file = self.write("a.stl", SUM)
        self.write("lone/x.in", "")
        self.write("none/notes", "")
        for words, message in [
            (["missing", file], "cannot read the folder"), (["none", file], "holds no cases"),
            (["lone", file], "no x.expected"), (["cases", "b.stl"], "cannot read b.stl"),
            (["--csv", file, "cases", file], "overwrite"),
            (["--html", "cases/case2.in", "cases", file], "overwrite"),
            (["--csv", "missing/g.csv", "cases", file], "cannot write"),
            (["--order", "odd", "cases", file], "--order"),
        ]:
            self.assertIn(message, self.errors(2, "grade", *words))

    def test_ctrl_c_stops_it(self):
        files = [self.write("a.stl", SUM), self.write("b.stl", "loop null; end loop;")]
        process = self.start("polysetl", "grade", "--timeout", "100", "cases", *files)
        self.assertIn(b"Graded", process.stderr.readline())
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(60), 130)
