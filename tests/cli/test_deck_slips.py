"""What `run` and `check` say about the slips and foreign habits of SETLB and BALM programs."""

from support import CommandTest


class DeckSlips(CommandTest):
    def test_only_check_doubts_a_counter_in_a_recursive_routine(self):
        deck = self.write(
            "deck.setlb",
            "CALLS = 0; DEFINE P(N); CALLS = CALLS + 1; IF N GT. 0 THEN P(N-1);; END;"
            "P(2); PRINT. CALLS;",
        )
        self.assertEqual(self.command("polysetl", deck), ["3\n", ""])
        self.assertIn("share the global CALLS", self.errors(0, "check", deck))

    def test_only_check_doubts_a_call_that_is_like_no_known_name(self):
        for name, text in [
            ("deck.setlb", "IF F. THEN DUMPCORE;; PRINT. 1;"),
            ("deck.balm", "IF NIL THEN DUMPCORE(); PRINT(1);"),
        ]:
            self.write(name, text)
            self.assertEqual(self.command("polysetl", name), ["1\n", ""])
            self.assertIn("warning: DUMPCORE", self.errors(0, "check", name))

    def test_a_run_gives_the_hints(self):
        for dialect, text, advice in [
            ("setlb", "X := 1;", "assignment is written ="),
            ("setlb", "X = 7 MOD 2;", "the remainder is written //"),
            ("setlb", "S = {1..5};", "{I, 1<=I<=5}"),
            ("setlb", "PRINT. +{1};", "is this a misread ↓?"),
            ("balm", "PRINT(3 > 2);", "EQ, NE, LT, LE, GT and GE"),
            ("balm", "PRINT('A');", "double quotes"),
            ("balm", "X = [1,2];", "VECTOR(1, 2)"),
            ("balm", "FOR I := (1,2) REPEAT I;", "with no colon"),
            ("balm", "IF 1 THEN 2 END;", "an IF or a loop has none"),
        ]:
            with self.subTest(text):
                self.assertIn(advice, self.errors(2, "-d", dialect, "-e", text))

    def test_an_open_string_is_not_blamed_on_the_notation(self):
        errors = self.errors(2, "-d", "setlb", "-e", "PRINT. 'HELLO;")
        self.assertIn("this string has no closing '", errors)
        self.assertNotIn("notation", errors)

    def test_balm_runs_up_to_its_first_error(self):
        self.write("deck.balm", "PRINT(1); PRINT(2 >); PRINT(3);")
        output, errors = self.command("polysetl", "deck.balm", status=2)
        self.assertEqual((output, errors.count("error:")), ("1\n", 1))

    def test_reading_balm_ahead_leaves_the_run_its_memory(self):
        self.write("deck.balm", f"X = =({'A ' * 500});\n" * 100 + "PRINT(LENGTH(X));")
        self.assertEqual(self.output("--max-memory", "2M", "deck.balm"), "500\n")
