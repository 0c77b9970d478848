"""What the commands do with LITTLE decks and with kinds, beyond running a program."""

from support import CommandTest


class Little(CommandTest):
    def test_tokens_are_shown_after_expansion(self):
        (self.folder / "a.little").write_text("+*TWICE(X) = X .OR. X**\nN = TWICE(WS);\n")
        listing = self.output("dump", "--stage", "tokens", "a.little")
        rows = [line.split() for line in listing.splitlines()]
        self.assertEqual([row[2] for row in rows], ["N", "=", "60", ".OR.", "60", ";"])
        self.assertEqual(rows[3][0], "2:5")

    def test_only_the_routines_that_are_reached_are_compiled(self):
        (self.folder / "a.little").write_text("ARG1 = GENSINT(1);")
        listing = self.output("dump", "--stage", "ir", "a.little")
        self.assertIn("function GENSINT", listing)
        self.assertNotIn("GARBCOL", listing)

    def test_card_images_are_recognised_without_an_extension(self):
        lines = ["SIZE I(WS);", "DOM(I, 1, 2); CALL SHOWINT(I);", "EDOM;"]
        cards = "".join(f"{line:72}DECK{number:04}" for number, line in enumerate(lines, 1))
        (self.folder / "deck").write_text(cards)
        self.assertEqual(self.output("run", "deck"), "1\n2\n")

    def test_srtl_shows_a_kind_in_the_type_field(self):
        listing = self.output("srtl", "{<1, 2> AS. ISKIND. K}")
        self.assertIn("type=23 (kind 11, in place of tuple)", listing)
        self.assertIn("component 2", listing)
        self.assertNotIn("reads back", listing)
