"""No command guesses a dialect, loses its output or runs out of memory in silence."""

import json
import os
import resource
import unittest

from support import IS_SANITIZED, CommandTest

ONLY_SETL = "x := 'a';\nprint(7 / 2);\n"


class DialectTaken(CommandTest):
    def test_check_names_a_dialect_that_the_extension_does_not(self):
        files = [self.write("plain.stl", "print(1);"), self.write("slip.stl", ONLY_SETL),
                 self.write("deck", "PRINT. NELT. NL.;")]
        output, errors = self.command("polysetl", "check", *files)
        self.assertEqual(output, "slip.stl: checked as SETL\ndeck: checked as SETLB\n")
        self.assertEqual(errors.count("warning:"), 1, errors)
        self.assertIn("-d setl", errors)

    def test_check_names_every_dialect_on_a_terminal(self):
        ours, theirs = os.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        self.output("check", self.write("plain.stl", "print(1);"), stdout=theirs)
        self.assertEqual(os.read(ours, 100), b"plain.stl: checked as SETL2\r\n")

    def test_json_has_the_dialects_and_their_warnings(self):
        found = json.loads(self.output("check", "--json", self.write("slip.stl", ONLY_SETL),
                                       self.write("p.setlb", "PRINT. 1;")))
        self.assertEqual(found["files"], [{"file": "slip.stl", "dialect": "setl"},
                                          {"file": "p.setlb", "dialect": "setlb"}])
        self.assertIn("SETL", found["diagnostics"][0]["message"])

    def test_the_prompt_says_what_a_loaded_file_was_taken_for(self):
        self.write("slip.stl", ONLY_SETL)
        output, errors = self.command("polysetl", "repl", stdin=b":load slip.stl\n:dialect\n")
        self.assertEqual(output, "3.5\nsetl\n")
        self.assertIn("slip.stl is taken for SETL,", errors)
        self.assertIn("warning", errors)

    def test_a_file_of_procedures_goes_with_its_main_file(self):
        files = [self.write("main.setl", "print(half(7), 'x');"),
                 self.write("half.setl", "procedure half(n); return n / 2; end half;")]
        self.assertEqual(self.command("polysetl", *files), ["3.5 x\n", ""])
        self.assertEqual(self.command("polysetl", "check", *files), ["", ""])


class FailedOutput(CommandTest):
    def test_every_command_fails_on_a_full_disk(self):
        deck = self.write("p.setlb", "PRINT. 1;")
        commands = [["--help"], ["--version"], ["run", "--help"], ["help"], ["help", "grade"],
                    ["help", "abs"], ["explain"], ["check", "--json", deck], ["srtl", "1"],
                    ["dump", "--stage", "ir", deck], ["convert", "--to", "card", deck], ["repl"]]
        originals = [["stll", "--help"], ["stlc", "--version"], ["stlx", "-v"]]
        for words in [["polysetl", *words] for words in commands] + originals:
            with self.subTest(words), open("/dev/full", "wb") as full:
                errors = self.command(*words, stdin=b"1 + 1\n", stdout=full, status=1)[1]
                self.assertIn("cannot write to standard output", errors)


@unittest.skipIf(IS_SANITIZED, "the sanitizers need more memory than the limit allows")
class RefusedMemory(CommandTest):
    def test_a_source_too_large_to_load_is_an_error(self):
        def limit_data():
            resource.setrlimit(resource.RLIMIT_DATA, (60_000_000, 60_000_000))

        program = self.write("p.stl", "".join(f"x{n} := {n};\n" for n in range(200_000)))
        for words in [[], ["check"], ["dump", "--stage", "ir"]]:
            self.assertIn("out of memory", self.errors(1, *words, program, preexec_fn=limit_data))
        found = json.loads(self.output("check", "--json", program, preexec_fn=limit_data, status=1))
        self.assertIn("out of memory", found["diagnostics"][0]["message"])
