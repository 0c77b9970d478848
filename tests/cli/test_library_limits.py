"""The built-ins of SETL and SETL2 cannot get round the limits on output and memory."""

from support import CommandTest

FAR = 1_000_000


class Output(CommandTest):
    def test_lengthening_a_file_counts(self):
        programs = [
            ("setl", f"f := open('out', 'w'); ftrunc(f, {FAR});"),
            ("setl", f"putfile('out', 'x'); ftrunc('out', {FAR});"),
            ("setl", f"f := open('out', 'w+'); puts(f, {FAR}, 'x');"),
            ("setl", f"f := open('out', 'w+'); seek(f, {FAR}); x := getc f; printa(f, 1);"),
            ("setl2", f'f := open("out", "random"); puts(f, {FAR}, "x");'),
            ("setl2", f'use string_utility_pak; flat_file_put("out", {FAR}, flat_from_setl("x"));'),
        ]
        for dialect, code in programs:
            with self.subTest(code):
                errors = self.errors(1, "--max-output", "1K", "-d", dialect, "-e", code)
                self.assertIn("too much output", errors)
                self.assertLessEqual(len(self.read("out")), 1024)

    def test_moving_and_shortening_are_free(self):
        self.write("out", "x" * 5000)
        code = (f"f := open('out', 'r+'); puts(f, 4000, 'y'); puts(f, {FAR}, ''); ftrunc(f, 4500);"
                f"g := open('./out', 'a'); seek(g, {FAR}); putc(g, 'z'); print(fsize g);")
        self.assertEqual(self.output("--max-output", "1K", "-d", "setl", "-e", code), "4501\n")


class Patterns(CommandTest):
    def run_within_limit(self, dialect, code, status):
        return self.command("polysetl", "--max-memory", "50M", "-d", dialect, "-e", code,
                            status=status)

    def test_setl_keeps_only_the_groups_that_a_replacement_can_name(self):
        output, _ = self.run_within_limit("setl", "print(mark('aaa', '(a?)' * 5000));", 0)
        self.assertEqual(output, "[1 3]\n")

    def test_what_would_pass_the_limit_is_refused(self):
        for call in ['regex_groups("aaa", "(a?)" * 5000)', 'regex_find("a", "(a)" * 1_000_000)',
                     'regex_replace("a" * 100_000, ".+", "\\\\0" * 10_000)']:
            with self.subTest(call):
                _, errors = self.run_within_limit("setl2", f"use regex; x := {call};", 1)
                self.assertIn("the limit is 50 MB", errors)
