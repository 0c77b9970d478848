"""Sources as people have them, and at the limits."""

import itertools
import select

from support import PATIENCE, CommandTest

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

    def test_setlx_is_named(self):
        file = self.write("p.stl", "f := procedure(n) {\n return n;\n};")
        self.assertIn("setlX", self.errors(2, file))

    def test_pasted_characters_are_named(self):
        for extension, text in PROGRAMS.items():
            file = self.write(f"p.{extension}", text.replace("+", "–").encode("cp1252"))
            self.assertIn("U+2013", self.errors(2, file))


class Data(CommandTest):
    FORMS = {name: VARIANTS[name] for name in
             ["byte-order mark", "UTF-16", "UTF-16, big-endian, unmarked", "CRLF", "CR", "Ctrl-Z"]}
    FORMS["UTF-32"] = lambda text: text.encode("utf-32")
    FORMS["Ctrl-Z and padding"] = lambda text: text + "\x1a\r\n\0\0"

    def test_each_form_reads_as_clean_data(self):
        readers = {"setl2": 'read(a, b, c); print(a + b, " ", c = om);',
                   "setlb": "READ A, B, C; PRINT A + B, 'TRUE'; IF C NE. OM. THEN PRINT C;;",
                   "balm": "PRINT(READ() + READ(), READ() EQ UNDEF);"}
        for name, change in self.FORMS.items():
            data = (self.folder / self.write("data", change("12\n34\n"))).read_bytes()
            for dialect, code in readers.items():
                with self.subTest(dialect=dialect, form=name):
                    self.assertEqual(self.output("-d", dialect, "-e", code, stdin=data),
                                     "46 TRUE\n")
            from_file = 'f := open("data", "text-in"); reada(f, a, b, c); print([a, b, c]);'
            self.assertEqual(self.output("-e", from_file), "[12, 34]\n", name)

    def test_a_ctrl_z_in_the_middle_is_data(self):
        self.assertEqual(self.output("-e", "get(a, b); print(#a, #b);", stdin=b"a\x1a\nb"), "21\n")

    def test_no_more_than_the_needed_line_is_waited_for(self):
        for first in [b"\n", b"a\n", b"a\r", b"\x1a\n", b"\xff\n", b"\0\n", "a\n".encode("utf-16")]:
            process = self.start("polysetl", "-e", 'get(a); print("got"); get(b);', bufsize=0)
            process.stdin.write(first)
            self.assertTrue(select.select([process.stdout], [], [], PATIENCE)[0], first)
            self.assertEqual(process.stdout.readline(), b"got\n")

    def test_a_literal_equals_the_same_text_in_data(self):
        programs = {"balm": 'PRINT(READ() EQ "é€");',
                    "setlb": "READ X; IF X EQ. 'é€' THEN PRINT 'TRUE';;"}
        for extension, text in programs.items():
            for source, data in itertools.product(["cp1252", "utf-8", "utf-16"], repeat=2):
                file = self.write(f"p.{extension}", text.encode(source))
                self.assertEqual(self.output(file, stdin='"é€"'.encode(data)), "TRUE\n")
        file = self.write("p.stl", 'get(x); print(x = "é", #x);'.encode("latin-1"))
        self.assertEqual(self.output(file, stdin=b"\xe9"), "TRUE1\n")

    def test_windows_1252_is_converted_when_it_is_named(self):
        self.write("p.stl", 'get(a); print("é€", a);'.encode("cp1252"))
        for name in ["cp1252", "Windows-1252"]:
            self.assertEqual(self.output("--encoding", name, "p.stl", stdin=b"\x80"), "é€€\n")

    def test_the_encoding_can_be_named(self):
        package = 'package p; const c := "é"; end p; package body p; end p;'
        self.write("p.stl", package.encode("cp437"))
        self.write("data", "é".encode("cp437"))
        code = 'use p; get(a); geta(open("data", "text-in"), b); print("é", a, b, c);'
        self.write("main.stl", f"program m; {code} end m;".encode("cp437"))
        self.assertEqual(self.output("--encoding", "cp437", "main.stl", stdin=b"\x82"), "éééé\n")
        ebcdic = self.write("p.setlb", "PRINT 1;\x85PRINT 2;".encode("cp037"))
        self.assertEqual(self.output("--encoding", "IBM037", ebcdic), "1\n2\n")
        looks_like_utf8 = self.write("p.setlb", "PRINT 'Ã©';".encode("latin-1"))
        self.assertEqual(self.output("--encoding", "latin-1", looks_like_utf8), "Ã©\n")
        echo = self.write("echo.stl", "get(a); print(a);")
        self.assertEqual(
            self.output("--encoding", "utf-16be", echo, stdin="集合".encode("utf-16-be")), "集合\n")
        for name in ["klingon", "shift_jis", ""]:
            self.assertIn("--encoding must be", self.errors(2, "--encoding", name, echo))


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
