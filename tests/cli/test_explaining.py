"""`explain FILE`, and that all which cites the table of rules agrees with it."""

import json
import re
import sys

from support import ROOT, CommandTest

DIALECTS = ["setlb", "setl", "setl2", "balm", "little", "exalt"]
SAMPLES = ROOT / "tests/cli/rules"
# A line of a sample ends in a comment that names rules which it relies on, or with `!` does not.
# EXALT's comments take a whole line, so they speak of the one below.
EXPECTATION = re.compile(r"relies( below)?: ([-!\w ]*\w)")


class ExplainTest(CommandTest):
    def json(self, *words):
        return json.loads(self.output("explain", "--json", *words))


class Detection(ExplainTest):
    def test_each_rule_is_found_on_the_lines_that_rely_on_it(self):
        known = {rule["key"]: rule for rule in self.json("--rules")["rules"]}
        shown = set()
        for sample in sorted(SAMPLES.iterdir()):
            report = self.json(sample)
            found = {(rule["key"], use["line"]) for rule in report["rules"] for use in rule["uses"]}
            for number, line in enumerate(sample.read_text().splitlines(), 1):
                below, names = next(iter(EXPECTATION.findall(line)), ("", ""))
                for name in names.split():
                    key = f"{report['dialect']}.{name.lstrip('!')}"
                    with self.subTest(sample=sample.name, line=line, rule=name):
                        self.assertIn(key, known)
                        self.assertEqual((key, number + bool(below)) in found, name[0] != "!")
                    shown |= set() if name.startswith("!") else {key}
        # A rule that lists built-ins needs no code of its own to be found.
        needing_code = {key for key, rule in known.items()
                        if not rule["only_refuses"] and not rule["words"]}
        self.assertEqual(needing_code - shown, set())

    def test_comments_and_strings_rely_on_nothing(self):
        self.write("quiet.setlb", "/* X = 7/2; CASE. T(1:2) */ PRINT. 'VARDEF(T.); 7//2';\n")
        self.assertEqual({rule["key"] for rule in self.json("quiet.setlb")["rules"]},
                         {f"setlb.{name}" for name in ["text", "dots", "optional-chunks", "quote",
                                                       "printing", "printed-forms"]})

    def test_a_use_in_an_included_file_names_that_file(self):
        self.write("main.setl", '#include "half.inc"\n')
        self.write("half.inc", "\nprint(7 / 2);\n")
        rules = {rule["key"]: rule for rule in self.json("main.setl")["rules"]}
        use = rules["setl.division"]["uses"][0]
        self.assertEqual((use["file"], use["line"], use["column"]), ("half.inc", 2, 9))


class Reports(ExplainTest):
    def test_a_rule_has_its_line_its_evidence_and_the_other_dialects(self):
        self.write("half.setlb", "N = 7;\nPRINT. N/2 IS. H;\nPRINT. H/2;\n")
        text = self.output("explain", "half.setlb")
        self.assertIn("setlb.division: reconstructed\n"
                      "  Between integers, `/` drops the fraction.\n"
                      "    half.setlb:2: PRINT. N/2 IS. H;   (and 1 other line)\n"
                      "  - SETL: Between integers, `/` yields a real", text)
        self.assertIn("setlb.is: attested in Newsletter 106\n", text)
        self.assertTrue(text.endswith("\n8 rules: 2 attested, 4 reconstructed, 2 our decision.\n"))
        self.assertEqual(self.json("half.setlb")["counts"],
                         {"attested": 2, "reconstructed": 4, "decided": 2})

    def test_the_program_is_not_run(self):
        self.write("writer.setl", "putfile('made', 'x'); loop do pass; end loop;")
        self.assertIn("setl.streams", self.output("explain", "writer.setl"))
        self.assertFalse((self.folder / "made").exists())

    def test_a_long_line_is_cut_to_the_place(self):
        self.write("long.stl", f"x := [{'1, ' * 5000}7 / 2];")
        self.assertIn("long.stl:1: … / 2];\n", self.output("explain", "long.stl"))

    def test_an_empty_program_relies_on_nothing(self):
        for dialect in ["setlb", "balm", "exalt"]:
            self.write(f"empty.{dialect}", "")
            self.assertEqual(self.json(f"empty.{dialect}")["rules"], [])

    def test_what_cannot_be_explained_is_an_error(self):
        self.write("bad.setlb", "PRINT. (1;")
        self.write("one.setlb", "PRINT. 1;")
        self.write("one.stl", "print(1);")
        self.assertIn("bad.setlb:1:10: error", self.errors(2, "explain", "bad.setlb"))
        self.assertIn("gone.setlb", self.errors(2, "explain", "gone.setlb"))
        self.assertIn("different dialects", self.errors(2, "explain", "one.setlb", "one.stl"))
        self.assertIn("did you mean 'setl.division'", self.errors(2, "explain", "setl.divison"))

    def test_a_topic_comes_before_a_file_of_its_name(self):
        self.write("slices", "PRINT. 1;")
        self.assertIn("> <20 30 40>", self.output("explain", "slices"))
        self.assertEqual(self.json("-d", "setlb", "./slices")["dialect"], "setlb")

    def test_a_rule_is_shown_by_its_key(self):
        self.assertIn("case: attested in Newsletter 172", self.output("explain", "setlb.case"))


class OneTable(ExplainTest):
    def test_the_manual_has_the_marks_of_the_table(self):
        self.command(sys.executable, ROOT / "tools/mark_manual.py", "--check", "polysetl")

    def test_each_rule_is_one_sentence_with_a_source_if_it_is_attested(self):
        rules = self.json("--rules")["rules"]
        self.assertEqual(len({rule["key"] for rule in rules}), len(rules))
        for rule in rules:
            with self.subTest(rule=rule["key"]):
                self.assertRegex(re.sub("`.*?`", "X", rule["text"]), r"^[^.]*(\.\d[^.]*)*\.$")
                self.assertEqual(rule["source"] is not None, rule["status"] == "attested")
                self.assertTrue(rule["others"] or rule["only_refuses"])

    def test_the_table_and_the_reference_have_the_same_built_ins(self):
        for dialect in DIALECTS:
            text = "".join(path.read_text()
                           for path in (ROOT / "dialects" / dialect / "reference").iterdir())
            headings = re.findall(r"^== (\w+) (.*?)(?:: .*)?$", text, re.MULTILINE)
            words = {word for _, names in headings for word in names.split()}
            built_ins = {word for kind, names in headings for word in names.split()
                         if kind != "keyword"}
            rules = self.json("--rules", "-d", dialect)["rules"]
            listed = {word for rule in rules for word in rule["words"] + rule["keywords"]}
            with self.subTest(dialect=dialect):
                self.assertEqual(listed - words, set(), "the reference lacks these")
                self.assertEqual(built_ins - listed, set(), "list these in services/rules")

    def test_each_topic_has_a_rule_for_each_dialect_of_its_examples(self):
        page = self.output("explain", "--markdown")
        for name, text in re.findall(r"^## (\S+)\n(.*?)(?=^## |\Z)", page, re.M | re.S):
            prose = text.split("```")[0].rsplit("\n\n", 2)[0]
            for dialect in set(re.findall(r"^```(\w+)", text, re.MULTILINE)) - {"text"}:
                with self.subTest(topic=name, dialect=dialect):
                    self.assertRegex(prose, rf"\b{dialect.upper()}\b")

    def test_compare_names_the_rules_that_explain_gives(self):
        self.write("a.setlb", "T = <10,20,30,40>;\nH = 8/2;\nPRINT. T(2:3);\n")
        self.write("b.stl", "t := [10, 20, 30, 40];\nh := 8 / 2;\nprint(t(2 .. 3));\n")
        report = json.loads(self.output("compare", "--json", "a.setlb", "b.stl", status=1))
        sides = {cause["topic"]: cause["sides"] for cause in report["causes"]}
        self.assertEqual(list(sides), ["slices"])
        for side in sides["slices"]:
            self.assertEqual(side["line"], 3)
            self.assertEqual(side["text"], self.json(side["rule"])["rules"][0]["text"])
        self.assertIn("The slice `T(I:N)` has N components, from position I. (reconstructed)",
                      self.output("compare", "a.setlb", "b.stl", status=1))
