"""Sources as people have them, and at the limits."""

from support import CommandTest

PROGRAMS = {
    "stl": "program p;\n  x := 40;\n  print(x + 2);\nend p;\n",
    "setlb": "DO;\n  X = 40;\n  PRINT. X + 2;\nCOMPUTE;\n",
    "balm": "F = PROC(X), X + 2 END;\n  X = 40;\n  PRINT(F(X));\n",
    "exalt": "LET X = 40\n  LET Y = 2\n  PRINT X + Y\n",
}


def cards(text, line_end):
    lines = text.splitlines()
    return "".join(f"{line:72}DECK{10 * n:04}{line_end}" for n, line in enumerate(lines, 1))


VARIANTS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16, big-endian, unmarked": lambda text: text.encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "tabs and form feeds": lambda text: "\f" + text.replace("  ", "\t"),
    "no-break spaces": lambda text: text.replace(" ", "\xa0"),
    "no-break spaces in Latin-1": lambda text: text.replace(" ", "\xa0").encode("latin-1"),
    "Ctrl-Z": lambda text: text + "\x1a",
    "NUL padding": lambda text: text + "\0" * 99,
    "#! line": lambda text: "#!/usr/bin/env polysetl\n" + text,
    "other case": str.swapcase,
    "cards": lambda text: cards(text, "\n"),
    "cards without line ends": lambda text: cards(text, ""),
}


class Variants(CommandTest):
    def test_each_gives_the_result_of_a_clean_file(self):
        for extension, text in PROGRAMS.items():
            for name, change in VARIANTS.items():
                with self.subTest(extension=extension, variant=name):
                    file = self.write(f"p.{extension}", change(text))
                    self.assertEqual(self.output(file), "42\n")

    def test_the_extension_may_be_in_capitals_or_unknown(self):
        for extension, text in PROGRAMS.items():
            for name in [f"P.{extension.upper()}", "p.txt"]:
                self.assertEqual(self.output(self.write(name, text)), "42\n")

    def test_an_unclear_dialect_names_the_flag(self):
        self.assertIn("--dialect", self.errors(2, self.write("p.txt", "x = 1;")))

    def test_other_setls_are_named(self):
        others = {
            "setlX": "f := procedure(n) {\n return n;\n};",
            "CIMS SETL": "program p;\n$ a comment\n(for x in s) print(x); end;\nend program;",
            "GNU SETL": "print(f(1));\nproc f(n);\n return n;\nend proc;",
        }
        for name, text in others.items():
            self.assertIn(name, self.errors(2, self.write("p.stl", text)))

    def test_pasted_characters_are_named(self):
        for extension, text in PROGRAMS.items():
            file = self.write(f"p.{extension}", text.replace("+", "–").encode("cp1252"))
            self.assertIn("U+2013", self.errors(2, file))

    def test_data_may_have_a_byte_order_mark_and_crlf(self):
        data = b"\xef\xbb\xbf12\r\n34\r\n"
        readers = [("setl2", "get(a); read(b); print(#a + b);"), ("setlb", "READ A, B; PRINT B+2;")]
        for dialect, code in readers:
            self.assertEqual(self.output("-d", dialect, "-e", code, stdin=data), "36\n")


class Limits(CommandTest):
    PRINTS = {"stl": "print({});", "setlb": "PRINT {};", "balm": "PRINT({});", "exalt": "PRINT {}"}

    def test_deep_nesting_works_and_deeper_is_an_error(self):
        for extension, form in self.PRINTS.items():
            def nested(depth):
                return self.write(f"p.{extension}", form.format("(" * depth + "1" + ")" * depth))

            self.assertEqual(self.output(nested(2000)), "1\n")
            self.assertIn("nested more than", self.errors(2, nested(200_000)))

    def test_very_long_expressions(self):
        for extension, form in self.PRINTS.items():
            file = self.write(f"p.{extension}", form.format("+".join(["1"] * 50_000)))
            self.assertEqual(self.output(file), "50000\n")

    def test_deeply_nested_data(self):
        readers = [("setl2", "read(x); print(#x);", "[]"), ("setlb", "READ X; PRINT #X;", "<>"),
                   ("balm", "PRINT(LENGTH(READ()));", "()")]
        for dialect, code, (opening, closing) in readers:
            data = (opening * 300_000 + closing * 300_000).encode()
            self.assertEqual(self.output("-d", dialect, "-e", code, stdin=data), "1\n")

    def test_endless_recursion_folds_its_stack(self):
        errors = self.errors(1, "-e", "f(); procedure f; g(); end f; procedure g; f(); end g;")
        self.assertLess(len(errors.splitlines()), 40)

    def test_endless_recursion_through_the_library(self):
        code = "F = PROC(X), MAPX(LIST(X), F) END; F(1);"
        self.assertIn("deep", self.errors(1, "-d", "balm", "-e", code))
