"""Grades each exercise of the course. The lessons' examples are run with those of the docs."""

import json

from support import ROOT, CommandTest

COURSE = ROOT / "course"
EXERCISES = {task.parent.name.split("-", 1)[1]: task.parent for task in COURSE.glob("*/*/task.md")}

# Slips that a student might make, each as a part of the solution and what takes its place. Each
# of these programs runs to its end, so only the right output can tell it from the solution.
SLIPS = {
    "clubs": [("chess + choir - both", "chess - choir")],
    "tickets": [("#unsold", "n - #monday - #tuesday")],
    "gaps": [("near < far", "near = min/posts and near < far")],
    "triangles": [("{b + 1 .. n}", "{b + 1 .. n - 1}")],
    "coprime": [("{2 .. a}", "{2 .. (a min b) - 1}"), ("a = b or ", "")],
    "two-primes": [("n - p in primes", "n - p in primes less p"),
                   ("n - p in primes", "p < n"),
                   ("[p, n - p]", "{p, n - p}")],
    "balance": [("0 min/ balances", "min/balances")],
    "palindrome": [(' | c /= " "', " | true"), ("[1 .. #letters]", "[1 .. #letters min 1]")],
    "hailstones": [("while n /= 1", "until n = 1")],
    "stamps": [("<= limit", "< limit")],
    "flatten": [("flatten(item)", "item")],
    "orders": [("{[]}", "{}")],
    "election": [("{name : [name, total] in count | total = most}",
                  "{arb {name : [name, total] in count | total = most}}")],
    "anagrams": [("letter_counts(word);\n    family", "{c : c in word};\n    family")],
    "cousins": [("parents{other} * parents{person} = {}", "other /= person")],
    "closure": [("[a, c] notin r", "a /= c and [a, c] notin r")],
    "distances": [("  distance := {};", "  distance := {}; edges +:= {[b, a] : [a, b] in edges};")],
    "islands": [("roads +:= {[b, a] : [a, b] in roads};", ""),
                ("town in towns", "town in domain roads")],
    "schedule": [("[b, a] :", "[a, b] :"),
                 ("if tasks = {}", "if true"),
                 ("order := [];", "order := []; tasks := domain needs + range needs;")],
    "fares": [("min/ domain offers", "max/ domain offers")],
    "digits-setl2": [("n > 0", "n > 1")],
    "digits-setl": [("n > 0", "n > 1")],
    "digits-setlb": [("N GT. 0", "N GT. 1")],
    "subset": [(".EQ. A", ".NE. 0"), ("A(WS)", "A(59)")],
    "root-word": [("  VALUEOF = 0;\n", ""), ("18, 34", "18, 17"), ("52, 5", "52, 1")],
}

# Right answers whose output is not the solution's, which a checker must accept.
ALTERNATIVES = {
    "two-primes": ("[p, n - p]", "[n - p, p]"),
    "schedule": ("order with:= task;",
                 "task := max/{t in tasks | needs{t} * tasks = {}}; order with:= task;"),
}


class Course(CommandTest):
    def write_changed(self, name, solution, change):
        text = solution.read_text()
        self.assertEqual(text.count(change[0]), 1, change)
        return self.write(name + solution.suffix, text.replace(*change))

    def test_each_exercise_tells_right_from_wrong(self):
        self.assertEqual(EXERCISES.keys(), SLIPS.keys())
        for name, folder in EXERCISES.items():
            with self.subTest(exercise=name):
                self.check_exercise(name, folder)

    def check_exercise(self, name, folder):
        [solution], [starter] = folder.glob("solution.*"), folder.glob("starter.*")
        right = [solution]
        if name in ALTERNATIVES:
            right.append(self.write_changed("other", solution, ALTERNATIVES[name]))
        wrong = [starter] + [self.write_changed(f"slip{number}", solution, slip)
                             for number, slip in enumerate(SLIPS[name])]
        report = self.output("grade", "--json", folder / "cases", *right, *wrong, status=1)
        graded = {each["name"]: each for each in json.loads(report)["submissions"]}
        for answer in right:
            self.assertEqual(graded[str(answer)]["warnings"], [])
            for case in graded[str(answer)]["cases"]:
                self.assertEqual((case["verdict"], case["depends_on_order"]), ("pass", False), case)
        for answer in wrong:
            verdicts = {case["verdict"] for case in graded[str(answer)]["cases"]}
            self.assertEqual(verdicts - {"pass"}, {"wrong"}, graded[str(answer)])

    def test_the_contents_list_every_lesson_and_exercise(self):
        contents = (COURSE / "README.md").read_text()
        for page in [*COURSE.glob("*/lesson.md"), *COURSE.glob("*/*/task.md")]:
            title = page.read_text().splitlines()[0].removeprefix("# ")
            self.assertIn(f"[{title}]({page.relative_to(COURSE)})", contents)
