"""The values of options: the ways to write a good one, and what is said of a bad one."""

import re
import subprocess

from support import CommandTest

ENDLESS = "-e", "loop null; end loop;"
CHATTY = "-e", 'loop nprint(1000 * "x"); end loop;'


class Options(CommandTest):
    def complaint(self, *words):
        return self.errors(2, *words).splitlines()[0].removeprefix("polysetl: error: ")

    def test_a_time_may_have_a_unit(self):
        for time in ["0.05", "5e-2", "50ms", ".05s", "0.05 Seconds", "0.001m", "0.00001h"]:
            self.assertIn("time limit", self.errors(1, "--timeout", time, *ENDLESS), time)
        for time in ["100", "+100", "0x64", "100s", "2m", "2min", "1.5h", "100000ms", "1e300"]:
            self.assertEqual(self.output("--timeout", time, "-e", "print(1);"), "1\n", time)

    def test_a_size_may_have_a_unit_and_a_fraction(self):
        sizes = {"1500": 1500, "1e3": 1000, "0x10": 16, "010": 8, "7b": 7, "K": 1024, "2k": 2048,
                 "2 KB": 2048, "2Ki": 2048, "2KiB": 2048, "1.5K": 1536, ".25M": 262144,
                 "0.0001G": 107374}
        for size, count in sizes.items():
            self.assertEqual(len(self.output("--max-output", size, *CHATTY, status=1)), count, size)
        for size in ["1.5G", "1T", "18446744073709551615", "99E"]:
            self.assertEqual(self.output("--max-output", size, "-e", "print(1);"), "1\n", size)

    def test_a_bad_value_gets_a_sentence(self):
        kinds = [
            ("run --timeout", ["", "0", "-1", "0s", "s", "5x", "soon", "inf", "nan", "1,5"],
             "a time above zero, such as 5, 5s, 500ms or 2m"),
            ("run --max-memory", ["", "0", "-1", "-1K", "1.5", "0.0001K", "5X", "lots", "1..5G"],
             "a size above zero, such as 4096, 100K, 500M or 1.5G"),
            ("grade cases work --jobs", ["0", "-1", "257", "1.5", "two"],
             "a whole number from 1 to 256"),
            ("dump a.stl --stage", ["all"], "one of tokens, tree, ir or bytecode"),
            ("check a.stl --notation", ["ascii"], "one of card, cdc-ascii or publication"),
            ("lsp -I", ["nowhere"], "a folder that exists"),
        ]
        for command, values, wanted in kinds:
            words = command.split()
            for value in values:
                self.assertEqual(self.complaint(*words, value),
                                 f"{words[-1]}: '{value}' is not {wanted}")

    def test_a_value_that_is_missing_repeated_or_unwanted_gets_a_sentence(self):
        self.assertEqual(self.complaint("run", "-d"), "--dialect needs a value after it")
        self.assertEqual(self.complaint("run", "-e", "1", "-e", "2", "-e"),
                         "-e needs a value after it")
        self.assertEqual(self.complaint("run", "--timeout", "1", "--timeout", "2"),
                         "--timeout may be given only once")
        self.assertEqual(self.complaint("run", "--trace=all"), "--trace takes no value")

    def test_no_option_of_any_command_is_refused_in_jargon(self):
        listed = self.output("--help").partition("Subcommands:")[2]
        commands = [["polysetl", name] for name in re.findall(r"^  (\w+) ", listed, re.MULTILINE)]
        self.assertIn(["polysetl", "grade"], commands)
        for command in [*commands, ["stll"], ["stlc"], ["stlx"]]:
            usage = self.command(*command, "--help")[0]
            for option in re.findall(r"^  (?:-\w,)?(--?[a-zA-Z-]+)", usage, re.MULTILINE):
                words = [f"{option}=@"] if option.startswith("--") else [option, "@"]
                errors = self.start(*command, *words).communicate(b"")[1].decode()
                self.assertNotRegex(errors, r"not in |convert:|\d{20}|TEXT|At Most|not recognized")

    def test_a_file_with_the_name_of_a_newer_command_is_still_run(self):
        for name in ["help", "convert", "extract", "mend", "grade", "lsp"]:
            self.write(name, 'program p; print("ran"); end p;')
            process = self.start("polysetl", name, stdin=subprocess.DEVNULL)
            self.assertEqual(process.communicate()[0], b"ran\n")
