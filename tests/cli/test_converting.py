"""`polysetl convert`, and the card images that it must keep."""

import re
from itertools import permutations

from support import IS_SANITIZED, ROOT, CommandTest

NOTATIONS = ["card", "cdc-ascii", "publication"]
DECKS = {
    "card": "S = ≤:1,2≥; /* {∈} */\n  PRINT. ↓≤X→S ↑ ¬(≡Y → S ↑ T. ∧ F.)≥, ≠A≠,∨X→S↑T.;\n",
    "cdc-ascii": "S = @:1,2\\; /* {∈} */\n  PRINT. ?@X_S ' ^(#Y _ S ' T. & F.)\\, \"A\",!X_S'T.;\n",
    "publication": "S = {:1,2}; /* {∈} */\n  PRINT. #{X∈S | ¬(∃Y ∈ S | T. ∧ F.)}, 'A',∀X∈S|T.;\n",
}


def cards(*lines, numbers=None):
    numbers = numbers or range(10, 10 * len(lines) + 1, 10)
    return "".join(f"{line:72}DECK{number:04}\n" for line, number in zip(lines, numbers))


class Converting(CommandTest):
    def convert(self, deck, notation, *words):
        return self.output("convert", "--to", notation, *words, "-", stdin=deck.encode())

    def run_deck(self, deck):
        return self.output("-d", "setlb", "-", stdin=deck.encode())

    def test_each_pair_of_notations(self):
        for source, target in permutations(NOTATIONS, 2):
            with self.subTest(source=source, target=target):
                self.assertEqual(self.convert(DECKS[source], target), DECKS[target])

    def test_quotes_inside_strings(self):
        deck = "PRINT. {1}, 'IT''S \"A\" ≠ {B}';\n"
        self.assertEqual(self.convert(deck, "card"), "PRINT. ≤1≥, ≠IT'S \"A\" ≠≠ {B}≠;\n")
        self.assertEqual(self.convert(deck, "cdc-ascii"), 'PRINT. @1\\, "IT\'S ""A"" ≠ {B}";\n')

    def test_macros_are_respelt_and_not_expanded(self):
        self.assertEqual(
            self.convert("+* ALL(S) = {X ∈ S | T.} ** PRINT. ALL({1});", "card"),
            "+* ALL(S) = ≤X → S ↑ T.≥ ** PRINT. ALL(≤1≥);",
        )

    def test_spellings_that_only_publications_have(self):
        deck = "<A,-> = <1,2>; PRINT. {1≤I≤2}, A -> {1}, IF T. THENΩ ELSE 1;"
        self.assertEqual(self.convert(deck, "publication"), deck)
        self.assertEqual(
            self.convert(deck, "card"),
            "<A,-> = <1,2>; PRINT. ≤1<=I<=2≥, A → ≤1≥, IF T. THEN OM. ELSE 1;",
        )

    def test_member_sign_is_kept_from_passing_for_part_of_a_name(self):
        converted = self.convert("S = NL.; X = 1; PRINT. X∈S;", "cdc-ascii")
        self.assertEqual(self.run_deck(converted), "F.\n")

    def test_line_ends_and_first_line_stay(self):
        self.assertEqual(
            self.convert("#!polysetl\r\nPRINT. {1};\r\n", "card"), "#!polysetl\r\nPRINT. ≤1≥;\r\n"
        )

    def test_sequence_fields_stay_in_their_columns(self):
        deck = cards("S = {1};", "PRINT. Ω, 1->S;")
        self.assertEqual(self.convert(deck, "card"), cards("S = ≤1≥;", "PRINT. OM., 1→S;"))

    def test_cards_without_line_ends(self):
        deck = cards("S = {1};", "PRINT. #S;").replace("\n", "")
        self.assertEqual(
            self.convert(deck, "card"), cards("S = ≤1≥;", "PRINT. ↓S;").replace("\n", "")
        )

    def test_a_full_card_goes_on_to_a_new_one(self):
        deck = cards("S = {1};", "PRINT. " + "Ω, " * 21 + "1;", "PRINT. #S;")
        converted = self.convert(deck, "cdc-ascii")
        fields = [line[72:] for line in converted.splitlines()]
        self.assertEqual(fields, ["DECK0010", "DECK0020", "", "DECK0030"])
        self.assertEqual(self.run_deck(converted), self.run_deck(deck))

    def test_job_control_cards_stay(self):
        job = "JOB1,CM100000,T20.\nSETLB.\n7/8/9\n{}\n6/7/8/9\n"
        self.assertEqual(self.convert(job.format("PRINT. {1};"), "card"), job.format("PRINT. ≤1≥;"))

    def test_what_cannot_be_converted(self):
        for name, text, message in [
            ("a.setlb", "MY_SET = {1};", "MY_SET cannot be written in cdc-ascii"),
            ("b.setlb", "X = {1;", "b.setlb:1:7: error"),
            ("c.balm", "PRINT(1);", "c.balm is in balm"),
        ]:
            words = ["polysetl", "convert", "--to", "cdc-ascii", self.write(name, text)]
            output, errors = self.command(*words, status=2)
            self.assertEqual(output, "")
            self.assertIn(message, errors)

    def outcome(self, deck, typed):
        """What a deck prints, with the glyphs that show its notation made alike."""
        process = self.start("polysetl", self.write("deck.setlb", deck))
        output = process.communicate(typed.encode())[0].decode()
        output = output.translate(str.maketrans("≤@≥\\≠\"", "{{}}''"))
        return re.sub("'+", "'", output), process.returncode

    def test_every_deck_runs_the_same_and_converts_back(self):
        paths = [*ROOT.glob("corpus/**/*.setlb"), *ROOT.glob("tests/language/**/*.setlb")]
        self.assertGreater(len(paths), 100)
        # Each deck takes ten runs, and a sanitized program is slow to start.
        for path in sorted(paths)[::15 if IS_SANITIZED else 1]:
            deck = path.read_text()
            if "/* error:" in deck or "/* options:" in deck:
                continue
            typed = "".join(line + "\n" for line in re.findall(r"/\* input: ?(.*?) ?\*/", deck))
            code = re.sub(r"/\*.*?\*/", "", deck, flags=re.DOTALL)
            has_underscored_name = re.search(r"\w_\w", code) and "@" not in code
            notations = ["card", "publication"] if has_underscored_name else NOTATIONS
            with self.subTest(path=path.name):
                # Card notation has one spelling for each sign, so every way back gives one text.
                card = self.convert(deck, "card")
                forms = {notation: self.convert(card, notation) for notation in notations}
                expected = self.outcome(deck, typed)
                for form in set(forms.values()) - {deck}:
                    self.assertEqual(self.outcome(form, typed), expected)
                for source, target in permutations(notations, 2):
                    if source != "card" and forms[source] != card:
                        self.assertEqual(self.convert(forms[source], target), forms[target])


class CardImages(CommandTest):
    def warnings(self, deck, name="deck.setlb"):
        """Runs a deck, which must print 1, and yields the line and text of each warning."""
        output, errors = self.command("polysetl", self.write(name, deck))
        self.assertEqual(output, "1\n")
        self.assertEqual(self.errors(0, "check", name), errors)
        return re.findall(r":(\d+):\d+: warning: (.*)", errors)

    def numbered(self, *numbers):
        return self.warnings(cards(*["NOOP;"] * (len(numbers) - 1), "PRINT. 1;", numbers=numbers))

    def test_cards_out_of_order(self):
        self.assertEqual(
            self.numbered(10, 20, 50, 30, 40, 60),
            [("4", "the cards are out of order: DECK0030 comes after DECK0050")],
        )

    def test_repeated_card(self):
        self.assertEqual(
            self.numbered(10, 20, 20, 30),
            [("3", "this card has the same sequence number, DECK0020, as the one on line 2")],
        )

    def test_numbering_that_is_sound(self):
        self.assertEqual(self.numbered(10, 20, 25, 90), [])
        self.assertEqual(self.numbered(10, 20, 30, 10, 20), [])
        self.assertEqual(self.numbered(1, 1, 1, 2, 2, 2), [])

    def test_job_control_cards_are_skipped(self):
        for start, count in [
            ("A123456,T20,CM150000. SMITH\nATTACH(SETLB,ID=X)\nMYRUN.\nE-O-R\n", 4),
            ("JOB,CM60000.\nRFL,150000.\nSETLB.\n", 3),
            ("//RUN JOB (1),SMITH\n// EXEC SETL\n//SYSIN DD *\n", 3),
        ]:
            first = start.splitlines()[0]
            message = f"skipping {count} job-control cards before the deck, starting with '{first}'"
            self.assertEqual(
                self.warnings(start + cards("PRINT.", "1;") + "6/7/8/9\n"), [("1", message)]
            )

    def test_statements_are_not_taken_for_job_control(self):
        self.assertEqual(self.warnings("PRINT.\n1;\n"), [])
        self.assertEqual(self.warnings("PRINT(1)\n;\n", "deck.balm"), [])
