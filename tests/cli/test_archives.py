import resource
import struct

from support import BUILD, ROOT, CommandTest

PACKAGE = "package p; procedure f; end p;\n"
BODY = "package body p;\nprocedure f; return {}; end f; end p;\n"
PROGRAM = "program m; use p; assert false; print(f(), command_line); end m;\n"


class OriginalCommands(CommandTest):
    def setUp(self):
        super().setUp()
        self.command("stll", "-c", "setl2.lib")

    def compile(self, name, text, *flags, status=0):
        self.write(f"{name}.stl", text)
        return self.command("stlc", *flags, name, status=status)

    def test_units_compile_one_at_a_time_and_are_replaced(self):
        self.compile("spec", PACKAGE, "-n", "-o", "2")
        self.compile("main", PROGRAM)
        for result in ["1", "2"]:
            self.compile("body", BODY.format(result))
            self.assertEqual(self.command("stlx", "M", "-x", "y")[0], result + '["-x", "y"]\n')
        self.assertIn("Assert failed", "".join(self.command("stlx", "-a", "f", "m", status=1)))

    def test_a_file_is_stored_as_a_unit_and_read_as_lines(self):
        self.write("old.txt", b"replaced")
        self.write("notes.txt", b"one\r\n\ntwo\rthree\n\xe9")
        self.write("empty.txt", b"")
        self.command("stlc", "-u", "old.txt", "m")
        self.compile("main", """program m;
            t := library_file("M");
            print(t(1 .. 4), abs(t(5)), library_file("nothing"), library_file("absent"));
            end m;""", "-u", "notes.txt", "m", "-u", "empty.txt", "Nothing")
        self.assertEqual(self.command("stlx", "m")[0], '["one", "", "two", "three"]233[]<om>\n')
        self.assertIn("m file (notes.txt", self.command("stll", "setl2.lib")[0])
        self.assertIn("one word", self.command("stlc", "-u", "old.txt", "a b", status=2)[1])
        self.assertIn("absent", self.command("stlc", "-u", "absent", "a", status=2)[1])

    def test_an_abend_has_the_original_frame_and_line(self):
        self.compile("all", PACKAGE + BODY.format("1 / 0") + PROGRAM)
        self.assertRegex(self.command("stlx", "m", status=1)[1], r"Abnormal End.*\n *line +=> 3")

    def test_a_file_with_errors_stores_nothing(self):
        self.compile("bad", "program m; x := ; end m;", "-s", status=2)
        self.assertIn("error", self.read("bad.lis"))
        self.assertIn("not found", self.command("stlx", "m", status=2)[1])

    def test_environment_variables(self):
        self.compile("parts", PACKAGE + BODY.format(1))
        self.environment |= {"SETL2_LIB": "own.x", "SETL2_LIBPATH": "none.a;*.lib"}
        self.command("stll", "-c", "own.x")
        self.compile("main", PROGRAM)
        self.assertEqual(self.command("stlx", "m")[0], "1[]\n")
        self.environment["STLC_OPTIONS"] = "-i"
        self.compile("loose", "program l; x := 1; end l;", status=2)
        self.compile("loose", "program l; x := 1; end l;", "-i")

    def test_an_original_library_must_be_recompiled(self):
        self.write("old.lib", b"S2Lb\0\0\0\0")
        self.assertIn("recompile", self.command("stlx", "-l", "old.lib", "m", status=2)[1])

    def test_a_library_of_format_1_opens(self):
        library = ROOT / "tests/fuzz/findings/library/valid-format-1"
        self.assertEqual(self.command("stlx", "-l", library, "main")[0], "stored\n")

    def test_compilers_at_once_lose_no_unit(self):
        names = [self.write(f"u{n}.stl", f"program u{n}; null; end u{n};") for n in range(12)]
        for process in [self.start("stlc", name) for name in names]:
            self.assertEqual(process.wait(), 0)
        self.assertEqual(len(self.command("stll", "setl2.lib")[0].splitlines()), 12)

    def test_a_write_that_is_cut_short_leaves_the_library_whole(self):
        self.compile("spec", PACKAGE)
        before = self.read("setl2.lib")
        self.write("big.stl", "program big;" + " null;" * 2000 + " end big;")
        self.command("stlc", "big", status=1,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (999, 999)))
        self.assertEqual(self.read("setl2.lib"), before)


class BinaryFiles(CommandTest):
    READER = 'getb(open("/old/place/data", "binary-in"), x); print(x);'

    def read_back(self, data, status=0):
        self.write("data", data)
        return self.command("polysetl", "--map-path", "/old/place=.", "-e", self.READER,
                            status=status)

    def test_files_of_three_machines(self):
        for order, word in [(">", "i"), ("<", "i"), ("<", "q")]:
            value = struct.pack(f"{order}i{word}", 12, 2) + b"hi"
            heading = b"setl2bin" + struct.pack(f"{order}i2{word}", 77, 680000000, len(value))
            self.assertEqual(self.read_back(heading + value)[0], "hi\n")

    def test_what_is_written_reads_back_and_a_cut_file_is_an_error(self):
        self.output("-e", 'putb(open("data", "binary-out"), [2 ** 70, {1.5}, "text"]);')
        data = (self.folder / "data").read_bytes()
        whole = '[1180591620717411303424, {1.5000000000}, "text"]\n'
        self.assertEqual(self.read_back(data)[0], whole)
        self.assertIn("cut", self.read_back(data[:-5], status=1)[1])

    def test_an_atom_from_another_run_is_an_error(self):
        value = struct.pack(">3i", 1, 9, 680000000)
        data = b"setl2bin" + struct.pack(">3i", 77, 680000000, len(value)) + value
        self.assertIn("another run", self.read_back(data, status=1)[1])

    def test_reading_an_object_loads_its_class(self):
        self.write("c.stl", "class c; var v := 5; end c; class body c; end c;")
        self.output("-e", 'use c; putb(open("data", "binary-out"), c());')
        self.assertIn("5", self.read_back((self.folder / "data").read_bytes())[0])


class CallOut(CommandTest):
    def call(self, code, status=0):
        library = BUILD / "tests/libtest_callout.so"
        return self.command("polysetl", "--callout", library, "-e", code, status=status)

    def test_arguments_and_results(self):
        output, _ = self.call('print([callout(1, om, ["a", "b"]), callout(3, om, [])]);')
        self.assertEqual(output, '["2 strings, ending with b", ""]\n')

    def test_call_backs_nest(self):
        output, _ = self.call("""
            print(callout(2, answer, ["3"]));
            procedure answer(service, words);
              n := unstr(words(1));
              return if n = 0 then service else callout(2, answer, [str(n - 1)]) + "!" end if;
            end answer;""")
        self.assertEqual(output, "asked!!!\n")

    def test_errors_on_either_side(self):
        self.assertIn("gave up on x", self.call('callout(4, om, ["x"]);', status=1)[1])
        failing = 'callout(2, lambda(s, w); return 1 / 0; end lambda, ["x"]);'
        self.assertIn("zero", self.call(failing, status=1)[1])
        self.assertIn("--callout", self.errors(1, "-e", "callout(1, om, []);"))
