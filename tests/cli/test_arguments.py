"""Which words of a command line are Polysetl's, and which are the program's."""

from support import CommandTest

SEPARATOR_NOTE = "put -- before them"


class Scripts(CommandTest):
    def script(self, first_line="#!/usr/bin/env polysetl", text="print(command_line, 'end');"):
        self.write("script.setl", f"{first_line}\n{text}\n")
        (self.folder / "script.setl").chmod(0o755)

    def received(self, *words):
        return self.command("./script.setl", *words)[0].removesuffix(" end\n")

    def test_a_script_gets_the_words_after_its_name(self):
        self.script()
        self.assertEqual(self.received(), "[]")
        self.assertEqual(self.received("one", "-x"), "[one '-x']")
        self.assertEqual(self.received("one", "--trace", "--", "-"), "[one '--trace' '--' '-']")
        for word in ["-x", "--verbose", "-debug", "-exec", "-host", "-5", "missing.setl", "."]:
            self.assertEqual(self.received(word), f"['{word}']")
        self.assertEqual(self.received(""), "['']")

    def test_a_data_file_is_an_argument(self):
        self.script()
        for content in ["1 2 3\n", "", b"\x00\x01\xff", "Write x := 1; and then print(x)."]:
            self.assertEqual(self.received(self.write("data.txt", content)), "['data.txt']")

    def test_a_pipe_is_left_unread(self):
        self.script(text="print(getline command_line(1), 'end');")
        self.assertEqual(self.command("./script.setl", "/dev/stdin", stdin=b"hi\n")[0], "hi end\n")

    def test_options_are_still_taken_up_to_the_first_argument(self):
        self.script()
        self.assertEqual(self.received("--timeout", "60", "-dsetl", "--order=sorted", "a"), "[a]")
        self.assertEqual(self.received("--plain", "--", "--plain"), "['--plain']")
        self.assertIn("--max-memory", self.received("--help"))

    def test_further_sources_are_still_taken(self):
        self.script(text="print(twice(4), command_line, 'end');")
        for name in ["more.setl", "more.inc"]:
            self.write(name, "proc twice(n); return 2 * n; end proc;")
            self.assertEqual(self.received(name, "a"), "8 [a]")

    def test_one_spelling_passes_everything_on(self):
        self.script("#!/usr/bin/env -S polysetl --script")
        self.assertEqual(self.received("--help", "script.setl"), "['--help' 'script.setl']")
        self.assertEqual(self.received("--", "a"), "['--' a]")


class Hints(CommandTest):
    def test_a_later_word_that_is_no_source_points_to_the_separator(self):
        program = self.write("p.stl", "print(command_line);")
        for word in ["one", "-x", "++", self.write("data.txt", "1 2 3")]:
            self.assertIn(SEPARATOR_NOTE, self.errors(2, program, word))
        self.assertIn(SEPARATOR_NOTE, self.errors(2, "-e", "print(1);", "one"))
        self.assertNotIn(SEPARATOR_NOTE, self.errors(2, "missing.stl"))
        self.assertNotIn(SEPARATOR_NOTE, self.errors(2, program, self.write("q.stl", "x := ;")))

    def test_code_in_place_of_a_file_points_to_the_option(self):
        self.assertIn("put -e before it", self.errors(2, "print(1);"))
        self.assertNotIn("-e", self.errors(2, "missing.stl"))

    def test_help_on_a_command_does_not_run_a_file_of_that_name(self):
        self.write("convert", "print(1);")
        self.assertIn("--to", self.output("help", "convert"))
