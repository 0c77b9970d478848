"""Machine code changes nothing that a user can see. Each program runs long enough to be hot."""

import ctypes
import platform
import re
import signal
import unittest

from support import BUILD, CommandTest

CACHE = (BUILD / "CMakeCache.txt").read_text()
HAS_NATIVE = ("POLYSETL_NATIVE:BOOL=ON" in CACHE and "asmjit_DIR-NOTFOUND" not in CACHE
              and platform.machine() == "x86_64")

SHOW_PAGES = """
    total := 0;
    for i in [1 .. 50_000] loop total +:= i mod 7; end loop;
    print(total);
    pages := open("/proc/self/maps", "text-in");
    loop geta(pages, line); if line = om then exit; end if; print(line); end loop;
"""
ANONYMOUS_CODE = re.compile(r"r-xp 00000000 00:00 0 *$", re.MULTILINE)


def refuse_executable_memory():
    """A `preexec_fn` that fails `mprotect` to executable, as a hardened system does."""
    allow, fail_with_eacces, masked_equal, executable = 0x7FFF0000, 0x0005000D, 7, 4

    class Comparison(ctypes.Structure):
        _fields_ = [("argument", ctypes.c_uint), ("op", ctypes.c_int),
                    ("mask", ctypes.c_uint64), ("value", ctypes.c_uint64)]

    library = ctypes.CDLL("libseccomp.so.2")
    library.seccomp_init.restype = ctypes.c_void_p
    rules = ctypes.c_void_p(library.seccomp_init(allow))
    library.seccomp_rule_add_array(
        rules, fail_with_eacces, library.seccomp_syscall_resolve_name(b"mprotect"), 1,
        ctypes.byref(Comparison(2, masked_equal, executable, executable)))
    library.seccomp_load(rules)


class Pages(CommandTest):
    def pages(self, *options, **how):
        output = self.output(*options, "-e", SHOW_PAGES, **how)
        self.assertTrue(output.startswith("150003\n"), output)
        return output

    @unittest.skipUnless(HAS_NATIVE, "this build only interprets")
    def test_hot_code_is_compiled_into_pages_that_cannot_be_written(self):
        pages = self.pages()
        self.assertRegex(pages, ANONYMOUS_CODE)
        self.assertNotRegex(pages, r" .wx. ")

    def test_no_native_compiles_nothing(self):
        self.assertNotRegex(self.pages("--no-native"), ANONYMOUS_CODE)

    def test_the_prompt_takes_no_native(self):
        pages = self.output("repl", "--no-native", stdin=SHOW_PAGES.encode())
        self.assertIn("[stack]", pages)
        self.assertNotRegex(pages, ANONYMOUS_CODE)

    def test_the_interpreter_runs_alone_where_the_system_refuses(self):
        self.assertNotRegex(self.pages(preexec_fn=refuse_executable_memory), ANONYMOUS_CODE)


class SameAsInterpreted(CommandTest):
    def both(self, code, *options, status=0):
        """Yields the output and errors, having seen that `--no-native` gives the same."""
        texts = self.command("polysetl", *options, "-e", code, status=status)
        self.assertEqual(
            texts, self.command("polysetl", "--no-native", *options, "-e", code, status=status))
        return texts

    def test_integers_overflow_into_long_ones(self):
        code = "x := 2 ** 62 - 5000; for i in [1 .. 9000] loop x +:= 1; end loop; print(x);"
        self.assertEqual(self.both(code)[0], f"{2**62 + 4000}\n")

    def test_division_by_constants_is_exact(self):
        for divisor in [1, 2, 3, 7, 10, 641, 2**31 - 1, 2**32 + 1, 2**61 + 1, 2**62 - 1]:
            code = f"""total := 0;
                for i in [0 .. 4999] loop
                   for x in [i, 2 ** 62 - 1 - i, (i * {divisor} - 1) mod 2 ** 62] loop
                      total +:= x / {divisor} * 3 + x mod {divisor};
                   end loop;
                end loop;
                print(total);"""
            total = sum(x // divisor * 3 + x % divisor for i in range(5000)
                        for x in [i, 2**62 - 1 - i, (i * divisor - 1) % 2**62])
            self.assertEqual(self.output("-e", code), f"{total}\n", divisor)

    def test_a_real_overflows_at_the_same_place(self):
        code = "x := 1.0; for i in [1 .. 9999] loop y := x * x; x := x * 1.05; print(i); end loop;"
        self.assertIn("y := x * x", self.both(code, status=1)[1])

    def test_an_error_in_an_inlined_call_shows_every_call(self):
        code = """program p;
            for i in [1 .. 9999] loop outer(7000 - i); end loop;
            procedure outer(n); return inner(n) + 1; end outer;
            procedure inner(n); return 1 / n; end inner;
            end p;"""
        self.assertRegex(self.both(code, status=1)[1], r"(?s)inner.*outer")

    def test_recursion_goes_as_deep(self):
        code = """program p; print(down({}));
            procedure down(n); return if n = 0 then 0 else one() + down(n - 1) end if; end down;
            procedure one(); return 1; end one;
            end p;"""
        self.assertEqual(self.both(code.format(2_000_000))[0], "2000000\n")
        self.assertIn("nested too deeply", self.both(code.format(-1), status=1)[1])
        self.assertIn("out of memory: the limit is 1 MB",
                      self.both(code.format(-1), "--max-memory", "1M", status=1)[1])

    def test_the_memory_limit_holds(self):
        code = "t := []; for i in [1 .. 99_999_999] loop t := [t, i]; end loop;"
        self.assertIn("the limit is 5 MB", self.both(code, "--max-memory", "5M", status=1)[1])

    def test_it_runs_in_the_sandbox(self):
        code = "print(+/[i * i : i in [1 .. 9999]]);"
        self.assertEqual(self.both(code, "--sandbox")[0], "333283335000\n")


class Stopping(CommandTest):
    ENDLESS = {
        "setl2": "x := 0; print(1); loop x := (x + 1) mod 9; end loop;",
        "balm": "X = 0; PRINT(1); WHILE 1 REPEAT X = 1 - X;",
    }

    def test_the_time_limit_stops_a_loop_that_calls_nothing(self):
        for dialect, code in self.ENDLESS.items():
            self.assertIn("the time limit ran out here",
                          self.errors(1, "--timeout", "0.3", "-d", dialect, "-e", code))

    def test_the_time_limit_stops_a_loop_in_an_inlined_call(self):
        code = """program p;
            for i in [1 .. 99_999] loop wait(if i = 99_999 then -1 else 3 end if); end loop;
            procedure wait(n); while n /= 0 loop n -:= 1; end loop; end wait;
            end p;"""
        errors = self.errors(1, "--timeout", "0.5", "-e", code)
        self.assertIn("the time limit ran out here", errors)
        self.assertRegex(errors, r"\bwait\b")

    def test_the_time_limit_stops_a_recursion_without_loops(self):
        code = """program p; print(f(90));
            procedure f(n); return if n < 2 then n else f(n - 1) + f(n - 2) end if; end f;
            end p;"""
        self.assertIn("the time limit ran out here", self.errors(1, "--timeout", "0.3", "-e", code))

    def test_ctrl_c_stops_a_hot_loop(self):
        code = """x := 0;
            loop x +:= 1; if x = 99_999 then print(1); read(y); end if; end loop;"""
        process = self.start("polysetl", "-e", code)
        self.assertEqual(process.stdout.readline(), b"1\n")
        process.stdin.close()
        process.send_signal(signal.SIGINT)
        self.assertIn(b"interrupted", process.stderr.read())
