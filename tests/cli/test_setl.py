"""SETL wherever a dialect appears, and how a file is found to be in it."""

import shutil
import unittest

from support import ROOT, CommandTest

IN_BOTH = "print(7 / 2, {1});\n"
AS_SETL = "3.5 {1}\n"
AS_SETL2 = "3{1}\n"


class Choosing(CommandTest):
    def test_a_file_that_is_valid_in_both_stays_setl2(self):
        self.assertEqual(self.command("polysetl", self.write("p.stl", IN_BOTH)), [AS_SETL2, ""])

    def test_such_a_file_named_setl_is_setl(self):
        self.assertEqual(self.command("polysetl", self.write("p.setl", IN_BOTH)), [AS_SETL, ""])
        self.assertEqual(self.command("polysetl", "-d", "setl2", "p.setl"), [AS_SETL2, ""])
        self.assertEqual(self.command("polysetl", self.write("p.setl2", IN_BOTH)), [AS_SETL2, ""])

    def test_a_whole_setl2_unit_named_setl_stays_setl2_with_one_warning(self):
        file = self.write("p.setl", f"program p;\n{IN_BOTH}end p;\n")
        output, errors = self.command("polysetl", file)
        self.assertEqual((output, errors.count("warning")), (AS_SETL2, 1))
        self.assertIn("valid in both SETL2 and SETL, and is taken for SETL2; -d setl", errors)
        self.assertEqual(self.command("polysetl", "-d", "setl", file), [AS_SETL, ""])

    def test_a_first_line_that_names_setl_settles_it(self):
        for line in ["#!/usr/bin/setl", "#! /usr/bin/env setl", "#!/bin/polysetl -d setl"]:
            for name in ["p.stl", "p.setl", "p"]:
                file = self.write(name, f"{line}\n{IN_BOTH}")
                self.assertEqual(self.command("polysetl", file), [AS_SETL, ""], line)
        file = self.write("p.stl", "#!/usr/bin/env polysetl\n" + IN_BOTH)
        self.assertEqual(self.output(file), AS_SETL2)

    def test_a_call_that_may_never_run_leaves_a_file_in_setl2(self):
        text = 'if false then x := split("a b"); end if;\n' + IN_BOTH
        output, errors = self.command("polysetl", self.write("p.stl", text))
        self.assertEqual(output, AS_SETL2)
        self.assertIn("only SETL has 'split'; -d setl chooses SETL", errors)
        self.assertEqual(self.output(self.write("p.setl", text)), AS_SETL)

    def test_what_only_setl_has_chooses_it(self):
        signs = ["$ a comment", "x := 'a';", "(for i in [1]) pass; end;", 'x := split("a b");',
                 "p := {}; p.x := 1;"]
        for sign in signs:
            for name in ["p.setl", "p.txt"]:
                file = self.write(name, f"{sign}\n{IN_BOTH}")
                self.assertEqual(self.command("polysetl", file), [AS_SETL, ""], (sign, name))

    def test_a_slip_in_a_file_named_stl_is_announced_with_its_spelling(self):
        slips = {
            "x := 'a';": 'write: x := "a";',
            "x := 'it''s';": """write: x := "it's";""",
            "for i in [1] loop null; end for;": "write: for i in [1] loop null; end loop;",
            "x := 1; /* one */": "write: x := 1; -- one",
            "/* one */ x := 1;": "a comment starts with --",
            "x := .5;": "write: x := 0.5;",
            "x := 1e3;": "write: x := 1.0e3;",
            "x := 16#ff;": "write: x := 16#ff#;",
            "$ a comment": "write: -- a comment",
            "x := round(2.5);": "floor(x + 0.5)",
            "x := round(2.5); y := 'a';": "floor(x + 0.5)",
            "x := 7 div 2;": "write: x := 7 / 2;",
            "x := str 7;": "write: x := str(7);",
            "x := <<1>>;": "write: x := {1};",
            "(for i in [1]) null; end;": "write: for i in [1] loop null; end;",
            "loop for i in [1] do null; end loop;": "write: for i in [1] loop null; end loop;",
            "#define N 1": "there is no preprocessor",
            "p := {}; p.x := 1;": "'x' is not a selector",
        }
        for slip, spelling in slips.items():
            with self.subTest(slip):
                file = self.write("p.stl", f"z := 0;\n{slip}\n{IN_BOTH}")
                output, errors = self.command("polysetl", file)
                self.assertEqual((output, errors.count("warning")), (AS_SETL, 1))
                self.assertRegex(errors, r"^p.stl:2:\d+: warning: p.stl runs as SETL, because")
                self.assertIn(spelling, errors)
                self.assertIn("-d setl2", errors)
        self.assertEqual(self.command("polysetl", "-d", "setl", "p.stl"), [AS_SETL, ""])

    def test_what_only_setl2_has_chooses_it_with_a_warning(self):
        for sign in ["f := lambda; return 1; end lambda;", "use sorting;"]:
            output, errors = self.command("polysetl", self.write("p.setl", f"{sign}\n{IN_BOTH}"))
            self.assertEqual((output, errors.count("warning")), (AS_SETL2, 1))
            self.assertRegex(errors, r"^p.setl:1:\d+: warning: p.setl runs as SETL2, because")

    def test_a_file_of_procedures_runs_with_the_main_one(self):
        parts = self.write("parts.setl", "var two := 2;\nprocedure half(n); print(n / two); end;\n")
        for text in ["half(7);", "$ old\nhalf(7);", "program p; half(7); end program;"]:
            main = self.write("main.setl", text)
            self.assertEqual(self.command("polysetl", main, parts), ["3.5\n", ""])
            self.assertEqual(self.command("polysetl", parts, main), ["3.5\n", ""])
        main = self.write("main.setl", "f := lambda; return 7; end lambda; half(f());")
        self.assertEqual(self.output(main, parts), "3\n")

    def test_isetl_is_named(self):
        for name in ["p.stl", "p.setl"]:
            file = self.write(name, "f := func(x);\n  return x + 1;\nend;\nf(2);\n")
            self.assertIn("looks like ISETL", self.errors(2, file))
        own = self.write("own.setl", "y := func(1);\nprint(y +);\nproc func(x); return x; end;\n")
        self.assertNotIn("ISETL", self.errors(2, own))

    def test_backtracking_is_refused_even_in_text_that_setl2_accepts(self):
        self.assertIn("backtracking", self.errors(2, self.write("p.setl", "print(lev);")))

    def test_a_faulty_file_named_setl_gets_the_errors_of_setl(self):
        errors = self.errors(2, self.write("p.setl", "f := lambda(x);\nprint(1 +);\nend lambda;\n"))
        self.assertIn("p.setl:3:", errors)

    def test_errors_in_a_file_named_stl_are_those_of_the_nearer_dialect(self):
        old = "$ old\n(for i in [1 .. 3])\n  print('i', i +);\nend;\n"
        errors = self.errors(2, self.write("old.stl", old))
        self.assertEqual(errors.count("error"), 1)
        self.assertIn("old.stl:3:", errors)
        new = "f := lambda(x); return x; end lambda;\nprint(f(1) +);\n"
        errors = self.errors(2, self.write("new.stl", new))
        self.assertEqual(errors.count("error"), 1)
        self.assertIn("new.stl:2:", errors)


class Running(CommandTest):
    def prompt(self, entries):
        return self.command("polysetl", "repl", "-d", "setl", stdin=entries.encode())

    def test_the_prompt_keeps_variables_procedures_and_operators(self):
        output, errors = self.prompt(
            "x := 7\nx / 2\nop twice(n);\n  return 2 * n;\nend;\ntwice x\n"
            "(for i in {2, 1})\n  print(i);\nend;\n"
            "var x;\nproc f(n); return g(n) + x; end;\nproc g(n); return n; end;\nf(1)\n"
            "proc g(n); return 100; end;\nf(1)\n['a b', om, true]\n"
        )
        self.assertEqual((output, errors), ("3.5\n14\n1\n2\n8\n107\n['a b' * #T]\n", ""))

    def test_the_prompt_goes_on_after_an_error(self):
        output, errors = self.prompt("x := 1;\nconst x = 2; goto nowhere;\nx +:= {};\nx\n")
        self.assertEqual((output, errors.count("error")), ("1\n", 2))

    def test_a_trace_shows_statements_and_values(self):
        trace = self.errors(0, "--trace", "-d", "setl", "-e", "s := {2, 1};\nx from s;")
        for text in ["s := {2, 1}", "s = {1 2}", "x from s", "x = 1"]:
            self.assertIn(text, trace)

    def test_compare_reads_its_output(self):
        old = self.write("old.setl", "print({2, 1}, ['a b', om, true]);")
        new = self.write("new.stl", 'print({1, 2}, " ", ["a b", om, true]);')
        self.output("compare", old, new)
        self.output("compare", old, self.write("other.stl", 'print({1, 3});'), status=1)

    def test_setl2_can_use_it(self):
        routines = """
            var calls_made := 0;
            proc half(n); calls_made +:= 1; return n / 2; end proc;
            proc grow(rw t); t with:= calls_made; end proc;
            proc tally(items(*)); return #items; end proc;
        """
        main = "use old; t := []; h := half(7); grow(t); print([h, 7 / 2, t, tally(1, 2)]);"
        for folder, name in [("a", "old.setl"), ("b", "old.stl")]:
            self.write(f"{folder}/{name}", routines)
            output = self.output(self.write(f"{folder}/main.stl", main))
            self.assertEqual(output, "[3.5000000000, 3, [1], 2]\n")

    def test_stop_gives_the_exit_status(self):
        self.assertEqual(self.output("-d", "setl", "-e", "print(1); stop 3;", status=3), "1\n")

    def test_include_follows_the_search_path_and_the_sandbox(self):
        self.write("parts/part.setl", "print('part');")
        found = self.write("work/found.setl", '#include "part.setl"\n')
        self.assertEqual(self.output("-I", "parts", found), "part\n")
        outside = self.write("work/outside.setl", '#include "../parts/part.setl"\n')
        self.assertEqual(self.output(outside), "part\n")
        self.assertIn("sandbox", self.errors(2, "--sandbox", outside))

    def test_a_macro_that_doubles_itself_is_refused_in_little_memory(self):
        chain = "".join(f"#define M{n + 1} M{n} + M{n}\n" for n in range(60)) + "print(M60);\n"
        nest = "#define D(x) x + x\nprint(" + "D(" * 60 + "1" + ")" * 60 + ");\n"
        for text in [chain, nest]:
            errors = self.errors(2, "--max-memory", "64M", self.write("p.setl", text))
            self.assertIn("macros expand to more than", errors)

    def test_a_file_that_includes_itself_is_an_error(self):
        file = self.write("p.setl", '#include "p.setl"\n#include "p.setl"\n')
        self.assertIn("include itself", self.errors(2, file))

    @unittest.skipUnless(shutil.which("vim"), "needs Vim")
    def test_vim_tells_the_two_apart(self):
        files = {"a.setl": IN_BOTH, "b.stl": "$ old\n" + IN_BOTH, "c.stl": IN_BOTH}
        for name, text in files.items():
            self.command(
                "vim", "-es", "-u", "NONE", "-i", "NONE", "-N",
                "--cmd", f"set runtimepath+={ROOT / 'packaging/vim'}", "--cmd", "syntax on",
                "-c", "call writefile([b:current_syntax], 'found', 'a')", "-c", "quit",
                self.write(name, text),
            )
        self.assertEqual(self.read("found").split(), ["setl", "setl", "setl2"])
