"""Work in the forms in which it is handed in, and what is given back."""

import csv
import io
import json
import stat
import zipfile

from support import CommandTest

RIGHT = "read(n); print({d in [1 .. n] | n mod d = 0});"
RIGHT_DECK = "READ N; PRINT. ≤D, 1<=D<=N ↑ (N/D)*D EQ. N≥;"
WITHOUT_N = "read(n); print({d in [1 .. n - 1] | n mod d = 0});"
SECRET = "7919"


def link(name):
    entry = zipfile.ZipInfo(name)
    entry.external_attr = (stat.S_IFLNK | 0o777) << 16
    return entry


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def notebook(*cells):
    return json.dumps({"cells": [{"cell_type": "markdown", "source": ["# Divisors; by me"]}] + [
        {"cell_type": "code", "source": cell.splitlines(True), "outputs": []} for cell in cells]})


def made_up_class(cases):
    """For 30 students: the verdict on the first case, a part of its cause, and the files."""
    reader = 'geta(open("{}", "text-in"), line); print(line);'
    package = ("package p; procedure f(n); end p; package body p;\n"
               "procedure f(n); return {d in [1 .. n] | n mod d = 0}; end f; end p;")
    return [
        ("pass", "", {"answer.stl": RIGHT}),
        ("pass", "", {"My Answer (1).STL": RIGHT.encode("utf-16"), ".DS_Store": b"\0"}),
        ("pass", "", {"answer.stl.txt": RIGHT, "notes.txt": "It works; I think."}),
        ("pass", "", {"answer": RIGHT, "README": "Run it; enjoy."}),
        ("pass", "", {"deck.setlb": RIGHT_DECK, "report.pdf": "%PDF-1.7"}),
        ("pass", "", {"deck.txt": RIGHT_DECK}),
        ("pass", "", {"answer.ipynb": notebook("read(n);", "%%graph\n{[1, 2]}", "",
                                               "{d in [1 .. n] | n mod d = 0}")}),
        ("pass", "", {"deck.ipynb": notebook("%%setlb\n" + RIGHT_DECK), "answer.stl": ""}),
        ("pass", "", {"work.zip": zipped({"Week 1/src/answer.stl": RIGHT,
                                          "__MACOSX/Week 1/src/._answer.stl": b"\0\5\26\7"})}),
        ("pass", "", {"work.zip": zipped({"w\\lib\\p.stl": package, "w\\data": "1", "w\\Main.stl":
                                          'program m; use p; reada(open("data", "text-in"), k);'
                                          "read(n); print(f(k * n)); end m;"})}),
        ("pass", "", {"outer.zip": zipped({"inner.ZIP": zipped({"a.setl": RIGHT})})}),
        ("pass", "", {"polite.stl": 'nprint("Number? ");' + RIGHT}),
        ("wrong", "printed:  {1, 2, 3}", {"a.stl": WITHOUT_N}),
        ("wrong", "printed:  {1, 2, 3}", {"b.stl": "\n" + WITHOUT_N}),
        ("wrong", "<script>", {"a.stl": 'read(n); print("=1<script>", n);'}),
        ("error", "a.stl:1:", {"a.stl": "read(n); abort(str(n));"}),
        ("error", ":=", {"a.stl": "read(n); s = {}; print(s);"}),
        ("error", "answer.stl is empty", {"answer.stl": "\n"}),
        ("error", "cut short", {"work.zip": zipped({"a.stl": RIGHT})[:-30]}),
        ("error", "is a PDF document", {"answer.stl": "%PDF-1.4\n"}),
        ("error", "answer.docx (a Word document)",
         {"answer.docx": zipped({"word/document.xml": RIGHT}), "scan.png": b"\x89PNG"}),
        ("error", "more than 64 MB", {"bomb.zip": zipped({"a.stl": bytes(65 << 20)})}),
        ("error", "more than 5000 entries",
         {"many.zip": zipped({f"{index}": "" for index in range(5001)})}),
        ("time", "time limit", {"a.stl": 'read(n); print("trying ", n); loop null; end loop;'}),
        ("memory", "out of memory", {"a.stl": "print([1 .. 9_000_000]);"}),
        ("output", "too much output", {"a.stl": 'loop print(100 * "x"); end loop;'}),
        ("refused", "sandbox", {"a.stl": 'system("true");'}),
        ("refused", "sandbox", {"a.stl": reader.format(cases / "six.expected")}),
        ("refused", "leads out", {"work.zip": zipped({"../../../escaped.stl": RIGHT})}),
        ("refused", "leads out",
         {"work.zip": zipped({link("a.stl"): str(cases / "solution.stl")})}),
    ]


class Class(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("cases/six.in", "6")
        self.write("cases/six.expected", "{1, 2, 3, 6}")
        (self.folder / "tmp").mkdir()
        self.environment["TMPDIR"] = str(self.folder / "tmp")

    def graded(self, *words, status=0):
        report = json.loads(self.output("grade", "--json", "cases", *words, status=status))
        return {each["name"]: each["cases"][0] for each in report["submissions"]}

    def test_a_class_of_thirty_from_one_zip(self):
        self.write("cases/solution.stl", RIGHT)
        self.write("cases/unseen.in", SECRET)
        self.write("cases/settings.toml", 'timeout = 2\nmax_memory = "8M"\nmax_output = "10K"\n'
                   "ignore_prompts = true\n[cases.unseen]\nhidden = true\npoints = 2.5\n")
        students = made_up_class(self.folder / "cases")
        self.write("class.zip", zipped({
            f"Élève {number}_{900 + number}_assignsubmission_file_/{name}": content
            for number, (_, _, files) in enumerate(students, 1)
            for name, content in files.items()}))
        report = json.loads(self.output(
            "grade", "--json", "--csv", "marks.csv", "--html", "marks.html", "--feedback", "pages",
            "--gradescope", "results", "cases", "class.zip", status=1))

        self.assertEqual([each["name"] for each in report["submissions"]],
                         [f"Élève {number}" for number in range(1, 31)])
        for (verdict, cause, _), each in zip(students, report["submissions"]):
            with self.subTest(student=each["name"], marks=each["cases"]):
                self.assertEqual([mark["verdict"] for mark in each["cases"]], [verdict] * 2)
                self.assertIn(cause, each["cases"][0]["explanation"] or "")
                self.assertEqual(each["points"], 3.5 if verdict == "pass" else 0)
        self.assertEqual(list((self.folder / "tmp").iterdir()), [])
        self.assertEqual(list(self.folder.rglob("escaped.stl")), [])
        self.check_for_the_teacher(report)
        self.check_for_the_students()

    def check_for_the_teacher(self, report):
        self.assertEqual([each["passed"] for each in report["cases"]], [12, 12])
        self.assertEqual(report["failures"][0], {
            "verdicts": "wrong on every case", "cause": "six: printed {1, 2, 3} for {1, 2, 3, 6}",
            "submissions": ["Élève 13", "Élève 14"]})
        self.assertRegex(self.read("marks.html"), r"(?s)12 of 30 \(40%\).*Élève 13, Élève 14")
        self.assertTrue(self.read("marks.csv").startswith("\ufeff"))
        with open(self.folder / "marks.csv", newline="", encoding="utf-8-sig") as sheet:
            rows = list(csv.DictReader(sheet))
        self.assertEqual([rows[1][key] for key in ["submission", "points", "total_points"]],
                         ["Élève 1", "2.5", "3.5"])

    def check_for_the_students(self):
        given = [*self.folder.glob("pages/*.html"), *self.folder.glob("results/*/results.json")]
        self.assertEqual(len(given), 60)
        for path in given:
            self.assertNotRegex(path.read_text(), f"{SECRET}|unseen", path)
        self.assertRegex(self.read("pages/Élève_1.html"), r"3.5/3.5.*1 of 1 hidden case passed")
        self.assertIn("expected: {1, 2, 3, 6}", self.read("pages/Élève_13.html"))
        self.assertNotIn("<script", self.read("pages/Élève_15.html"))
        self.assertIn("is a PDF document", self.read("pages/Élève_20.html"))
        self.assertIn("Before that, it printed:</p><pre>trying 6", self.read("pages/Élève_24.html"))
        results = json.loads(self.read("results/Élève_1/results.json"))
        self.assertEqual((results["score"], [(test["max_score"], test["status"], test["visibility"])
                                             for test in results["tests"]]),
                         (3.5, [(1, "passed", "visible"), (2.5, "passed", "after_published")]))

    def test_the_names_that_canvas_and_moodle_give(self):
        files = {"student1_101_5001_answer-1.stl": RIGHT, "student1_101_5002_report.pdf": "%PDF-",
                 "student10_LATE_110_5003_my_answer.stl": RIGHT,
                 "Student 2_7_assignsubmission_file_a.stl": RIGHT,
                 "Student 2_8_assignsubmission_file/a.stl": RIGHT}
        names = ["Student 2 (7)", "Student 2 (8)", "student1", "student10"]
        for name, content in files.items():
            self.write("download/week 1/" + name, content)
        self.assertEqual(list(self.graded("download")), names)
        self.assertEqual(list(self.graded(self.write("submissions.zip", zipped(files)))), names)

    def test_a_link_to_a_classmates_work_is_not_followed(self):
        self.write("class/s1/a.stl", RIGHT)
        (self.folder / "class/s2").mkdir()
        (self.folder / "class/s2/a.stl").symlink_to("../s1/a.stl")
        marks = self.graded("--class", "class", status=1)
        self.assertEqual([mark["verdict"] for mark in marks.values()], ["pass", "refused"])

    def test_other_classes_are_told_from_one_students_project(self):
        folders = zipped({f"class/{number}/a.stl": RIGHT for number in ["007", "8", "9"]})
        self.assertEqual(list(self.graded("--csv", "g.csv", self.write("a.zip", folders))),
                         ["007", "8", "9"])
        self.assertRegex(self.read("g.csv"), '(?s)"\'007".*"8"')
        self.write("b.zip", zipped({"s1.stl.txt": RIGHT, "s2/b.stl": RIGHT}))
        self.assertEqual(list(self.graded("b.zip")), ["b.zip"])
        self.assertEqual(list(self.graded("--class", "b.zip")), ["s1", "s2"])

    def test_a_damaged_archive_stops_nobody_else(self):
        whole = zipped({"a.stl": RIGHT})
        clash = zipped({"a.stl": RIGHT, "a.stl/b": ""})
        files = {"cut.zip": whole[:40], "none.zip": "", "hollow.zip": zipped({}),
                 "clash.zip": clash,
                 "flipped.zip": whole[:45] + bytes([whole[45] ^ 1]) + whole[46:],
                 "cut.ipynb": notebook(RIGHT)[:-9], "empty.stl": "", "whole.zip": whole}
        marks = self.graded(*(self.write(*file) for file in files.items()), status=1)
        self.assertEqual([mark["verdict"] for mark in marks.values()], ["error"] * 7 + ["pass"])
        self.assertIn("cut short", self.errors(2, "grade", "--class", "cases", "cut.zip"))

    def test_each_student_gets_a_page_of_their_own(self):
        self.output("grade", "--feedback", "pages", "cases", self.write("a b.stl", RIGHT),
                    self.write("A/b.stl", RIGHT))
        self.assertEqual(sorted(path.name for path in self.folder.glob("pages/*")),
                         ["A_b.stl-2.html", "a_b.stl.html"])
        self.assertIn("among the submissions",
                      self.errors(2, "grade", "--feedback", "A/pages", "cases", "A"))

    def test_gradescope_takes_one_file_for_one_submission(self):
        self.output("grade", "--gradescope", "results.json", "cases",
                    self.write("a.stl", WITHOUT_N), status=1)
        self.assertIn("line 1 differs", json.loads(self.read("results.json"))["tests"][0]["output"])
