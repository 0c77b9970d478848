import json
import signal

from support import CommandTest


class Running(CommandTest):
    def test_code_standard_input_and_arguments(self):
        self.assertEqual(self.output("-e", "print(command_line);", "--", "-a"), '["-a"]\n')
        self.assertEqual(self.output("-d", "setlb", "-", stdin=b"PRINT. 1;"), "1\n")

    def test_files_come_in_any_order(self):
        self.write("main.stl", "program m; use p; print(c); end m;")
        self.write("lib/p.stl", "package p; const c := 7; end p; package body p; end p;")
        self.assertEqual(self.output("main.stl", "lib/p.stl"), "7\n")
        self.assertEqual(self.output("-I", "lib", "main.stl"), "7\n")

    def test_choosing_a_program(self):
        self.write("two.stl", "program a; print(1); end a; program b; print(2); end b;")
        self.assertIn("--program", self.errors(2, "two.stl"))
        self.assertEqual(self.output("--program", "A", "two.stl"), "1\n")

    def test_bad_command_lines(self):
        self.assertIn("missing.stl", self.errors(2, "missing.stl"))
        self.assertIn("--order", self.errors(2, "--order", "odd", "-e", "null;"))
        self.assertIn("--frob", self.errors(2, "--frob", "-e", "null;"))

    def test_check_reports_without_running(self):
        self.write("a.stl", "print(1);\nx := ;")
        self.write("b.balm", "INFIX(=OP, 1, 1, =LIST); PRINT(1 OP 2);")
        report = json.loads(self.output("check", "--json", "a.stl", "b.balm", status=2))
        self.assertEqual([(d["file"], d["line"]) for d in report["diagnostics"]], [("a.stl", 2)])

    def test_every_stage_of_every_dialect_dumps(self):
        programs = {"stl": "print(x+1);", "setlb": "PRINT X+1;", "balm": "PRINT(X+1);",
                    "exalt": "PRINT X+1"}
        for extension, code in programs.items():
            for stage, sign in {"tokens": "+", "tree": "+", "ir": "Add", "bytecode": "Add"}.items():
                file = self.write(f"p.{extension}", code)
                self.assertIn(sign, self.output("dump", "--stage", stage, file))

    def test_random_order_is_repeatable_and_differs(self):
        def order(seed):
            code = "s := {1 .. 20}; print([x : x in s]);"
            return self.output("--order", f"random:{seed}", "-e", code)

        self.assertEqual(order(1), order(1))
        self.assertNotEqual(order(1), order(2))

    def test_trace_shows_statements_values_and_choices(self):
        deck = "DEFINEF F(A,B); RETURN 9; END;\n<'PLS',0,0,F> IN ALIAS2;\nVARDEF(T.);\nX = 1 + 2;"
        trace = self.errors(0, "--trace", self.write("t.setlb", deck))
        self.assertRegex(trace, r"(?s)t.setlb:4.*X = 1 \+ 2.*alias of PLS. calls F.*X\W+9")
        code = """class c; end c; class body c; procedure self + n; return n; end; end c;
                  program p; use c; y := c() + 4; end p;"""
        self.assertRegex(self.errors(0, "--trace", "-e", code), r"(?s)calls c.self \+.*y\W+4")

    def test_text_and_random_files(self):
        code = """f := open("data", "text-out"); printa(f, "abcdef"); close(f);
                  f := open("data", "random"); puts(f, 2, "XY"); gets(f, 1, 4, part);
                  print(part, fsize(f), fexists("data"), open("missing", "text-in"));"""
        self.assertEqual(self.output("-e", code), "aXYd7TRUE<om>\n")

    def test_latin_1_strings_keep_their_bytes(self):
        file = self.write("p.stl", 'print(#"é", " ", abs("é"));'.encode("latin-1"))
        self.assertEqual(self.output(file), "1 233\n")

    def test_errors_of_the_example_dialect(self):
        cases = [("CALL _SETK(1)", 2, "subset"), ("CALL NOWHERE", 2, "no subroutine"),
                 ("CALL _ISORT(A)", 2, "takes 3"), ("SUBROUTINE P", 2, "no END"),
                 ("PRINT X", 1, "X has not been given"), ("LET A = [1]\nPRINT A(2)", 1, "1 to 1")]
        for code, status, message in cases:
            self.assertIn(message, self.errors(status, "-d", "exalt", "-e", code))

    def test_srtl_shows_words_and_collects(self):
        self.assertIn("24000000000002400000", self.output("srtl", "5"))
        listing = self.output("srtl", "--collect", "{<1,2>, <1,3>}", "[+: 1<=I<=2] <I>", "-7")
        self.assertIn("The heap after collection: 0 words", listing)
        self.assertIn("display code", self.errors(1, "srtl", "'~'"))


class NothingLost(CommandTest):
    WRITER = 'f := open("out", "text-out"); printa(f, "kept"); print("shown");'

    def test_files_are_flushed_on_an_error_and_on_stop(self):
        for ending, status in [("x := 1 / 0;", 1), ("stop;", 0)]:
            self.assertEqual(self.output("-e", self.WRITER + ending, status=status), "shown\n")
            self.assertEqual(self.read("out"), "kept\n")

    def test_files_are_flushed_on_ctrl_c(self):
        process = self.start("polysetl", "-e", self.WRITER + "get(line);")
        self.assertEqual(process.stdout.readline(), b"shown\n")
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(30), 130)
        self.assertEqual(self.read("out"), "kept\n")

    def test_a_full_disk_is_an_error(self):
        with open("/dev/full", "wb") as full:
            self.assertIn("No space", self.errors(1, "-e", "print(1);", stdout=full))
        self.assertIn("No space", self.errors(1, "-e", 'printa(open("/dev/full", "text-out"), 1);'))

    def test_a_closed_pipe_ends_the_run_quietly(self):
        process = self.start("polysetl", "-e", "loop print(1); end loop;")
        process.stdout.readline()
        process.stdout.close()
        self.assertEqual((process.wait(30), process.stderr.read()), (0, b""))


class CompiledCode(CommandTest):
    LIMITED = "-d", "balm", "--max-memory", "2M", "-e"

    def test_it_is_freed_when_nothing_refers_to_it(self):
        code = """FOR I=(1, 3000) REPEAT F = EXECUTE(LIST(=PROC, NIL, LIST(=PROC, NIL, I)));
                  G = F(); F = NIL; EXECUTE(1); PRINT(G());"""
        self.assertEqual(self.output(*self.LIMITED, code), "3000\n")

    def test_it_is_kept_while_it_runs(self):
        code = "F = PROC(), F = NIL, FOR I=(1, 50) REPEAT EXECUTE(I), 7 END; PRINT(F());"
        self.assertEqual(self.output(*self.LIMITED, code), "7\n")

    def test_what_is_kept_counts_as_memory(self):
        code = "L = NIL; FOR I=(1, 3000) REPEAT L = EXECUTE(LIST(=PROC, NIL, I)) : L;"
        self.assertIn("the limit is 2 MB", self.errors(1, *self.LIMITED, code))
