"""The limits and the sandbox, as `run`, `check` and `compare` have them."""

import json
import resource
import unittest

from support import IS_SANITIZED, CommandTest, without_system_calls

READER = 'geta(open("{}", "text-in"), line); print(line);'


class Output(CommandTest):
    def test_it_stops_at_the_limit_in_every_dialect(self):
        loops = {"setl2": "loop print(1234); end loop;", "balm": "WHILE 1 REPEAT PRINT(1234);",
                 "setlb": "(WHILE T.) PRINT 1234;;"}
        for dialect, code in loops.items():
            output, errors = self.command("polysetl", "--max-output", "1K", "-d", dialect,
                                          "-e", code, status=1)
            self.assertEqual(output, ("1234\n" * 205)[:1024])
            self.assertIn("too much output: the limit is 1 KB", errors)

    def test_output_that_just_fits_is_no_error(self):
        self.assertEqual(self.output("--max-output", "3", "-e", "print(12);"), "12\n")

    def test_files_count_too(self):
        code = 'f := open("out", "text-out"); for i in [1 .. 9999] loop printa(f, i); end loop;'
        self.assertIn("too much output", self.errors(1, "--max-output", "1K", "-e", code))
        self.assertLessEqual(len(self.read("out")), 1024)


class Memory(CommandTest):
    @unittest.skipIf(IS_SANITIZED, "AddressSanitizer cannot start with little address space")
    def test_a_refusal_by_the_system_does_not_quote_our_limit(self):
        errors = self.errors(1, "--max-memory", "8G", "-e", 's := 1_500_000_000 * "x";',
                             preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, [2**30] * 2))
        self.assertIn("the system refused", errors)

    def test_in_the_sandbox_our_limit_comes_before_the_systems(self):
        for code in ["s := {}; loop s with:= [#s, str(#s)]; end loop;",
                     "t := [1]; loop t +:= t; end loop;"]:
            self.assertIn("the limit is 20 MB",
                          self.errors(1, "--sandbox", "--max-memory", "20M", "-e", code))


class Compare(CommandTest):
    def test_a_time_limit_inside_one_operation_still_gives_a_report(self):
        files = self.write("a.stl", "print(1);\nx := 3 ** 300_000_000;"), self.write("b.stl", "")
        report = json.loads(self.output("compare", "--json", "--timeout", "0.5", *files, status=1))
        self.assertEqual(report["programs"][0]["ending"], "time limit")
        self.assertEqual(report["programs"][0]["output"], ["1"])

    def test_input_that_never_comes_is_a_time_limit(self):
        files = self.write("a.stl", "read(x);"), self.write("b.stl", "")
        process = self.start("polysetl", "compare", "--timeout", "0.2", *files)
        self.assertIn(b"time limit", process.stdout.read())

    def test_the_options_reach_the_programs(self):
        self.write("new/data", b"\x82")
        file = self.write("a.stl", READER.format("/old/data") + "print(command_line); print(1);")
        report = json.loads(self.output(
            "compare", "--json", "--map-path", "/old=new", "--encoding", "cp437",
            "--max-output", "9", file, file, "--", "x", status=1))
        self.assertEqual(report["programs"][0]["output"], ["é", '["x"]'])
        self.assertIn("too much output", report["programs"][0]["error"])


class Sandbox(CommandTest):
    def confined(self, code):
        return "--sandbox", self.write("class/p.stl", code)

    def test_reads_only_inside_the_programs_folder(self):
        self.write("secret", "no")
        self.write("class/data", "yes")
        (self.folder / "class/link").symlink_to("../secret")
        for limiter in [None, without_system_calls("landlock_create_ruleset", "seccomp")]:
            self.assertEqual(
                self.output(*self.confined(READER.format("class/data")), preexec_fn=limiter),
                "yes\n")
            for name in ["secret", "class/../secret", "class/link"]:
                errors = self.errors(1, *self.confined(READER.format(name)), preexec_fn=limiter)
                self.assertIn(f"the sandbox does not allow reading '{name}'", errors)

    def test_refuses_writing_commands_and_the_environment(self):
        for code in ['open("class/new", "text-out");', 'system("true");', 'getenv("HOME");']:
            self.assertIn("sandbox", self.errors(1, *self.confined(code)))
        self.assertFalse((self.folder / "class/new").exists())

    def test_each_unit_reads_only_under_its_own_folder_in_any_order(self):
        self.write("teacher/key", "secret")
        self.write("student/data", "own")
        test = self.write("teacher/test.stl", "program t; use p; f(command_line(1));"
                          + READER.format("teacher/key") + "end t;")
        package = self.write("student/p.stl", """package p; procedure f(name); end p;
            package body p; procedure f(name); geta(open(name, "text-in"), x); print(x); end f;
            end p;""")
        for files in [(test, package), (package, test)]:
            self.assertEqual(self.output("--sandbox", *files, "--", "student/data"),
                             "own\nsecret\n")
            self.assertIn("reading 'teacher/key', which is outside the folder of student/p.stl",
                          self.errors(1, "--sandbox", *files, "--", "teacher/key"))

    def test_use_cannot_quote_a_file_outside(self):
        self.write("key.setlb", "SECRET WORDS )")
        file = self.write("class/p.stl", 'program p; use "../key.setlb"; end p;')
        self.assertIn("SECRET", self.errors(2, "check", file))
        for command in ["check", "run"]:
            errors = self.errors(2, command, "--sandbox", file)
            self.assertNotIn("SECRET", errors)
            self.assertIn("the sandbox does not allow reading 'class/../key.setlb'", errors)

    def test_units_come_from_the_folder_the_search_path_and_the_files_given(self):
        package = "package {0}; const {0}{0} := 1; end {0}; package body {0}; end {0};"
        self.write("class/a.stl", package.format("a"))
        self.write("elsewhere/b.stl", package.format("b"))
        self.write("lib/c.stl", package.format("c"))
        (self.folder / "lib/b.stl").symlink_to("../elsewhere/b.stl")
        deck = self.write("decks/d.setlb", "DEFINEF ONE(); RETURN 1; END;")
        program = self.confined("program p; use a, b, c, d; print(aa + bb + cc + one()); end p;")
        self.assertEqual(self.output("-I", "lib", *program, deck), "4\n")

    def test_a_stored_program_runs_in_it(self):
        self.write("class/data", "yes")
        self.write("class/p.stl", "program p;" + READER.format("class/data") + "end p;")
        self.command("stll", "-c", "setl2.lib")
        self.command("stlc", "class/p.stl")
        self.assertEqual(self.command("stlx", "--sandbox", "p")[0], "yes\n")
