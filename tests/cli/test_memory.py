"""A refusal of memory, by a limit or by the system, is an error that says so."""

import resource
import unittest

from support import IS_SANITIZED, CommandTest

RECURSION = """program p; print(down({}));
    procedure down(n); return if n = 0 then 0 else 1 + down(n - 1) end if; end down;
    end p;"""


class MemoryLimit(CommandTest):
    def test_calls_that_fill_a_small_limit_are_not_blamed_on_recursion(self):
        self.write("deep.stl", RECURSION.format(200_000))
        self.assertEqual(self.output("deep.stl"), "200000\n")
        report = self.errors(1, "--max-memory", "4M", "deep.stl")
        self.assertRegex(report, r"out of memory: the limit is 4 MB, with \d+ calls in progress")
        self.assertNotIn("recursion", report)

    def test_the_verdict_of_grade_names_memory(self):
        self.write("cases/deep.expected", "200000\n")
        self.write("deep.stl", RECURSION.format(200_000))
        report = self.output("grade", "--max-memory", "4M", "cases", "deep.stl", status=1)
        self.assertIn("out of memory", report)
        self.assertNotIn("recursion", report)

    def test_a_limit_below_a_megabyte_is_named(self):
        report = self.errors(1, "--max-memory", "100K", "-e", "print(99999 * [1]);")
        self.assertIn("the limit is 100 KB", report)


@unittest.skipIf(IS_SANITIZED, "AddressSanitizer cannot start under a limit of the system's")
class SystemRefusal(CommandTest):
    def expect_refusal(self, code, *options, megabytes=100):
        def limit_data():
            resource.setrlimit(resource.RLIMIT_DATA, (megabytes << 20, megabytes << 20))

        self.write("p.stl", code)
        report = self.errors(1, *options, "p.stl", preexec_fn=limit_data)
        self.assertIn("error: out of memory: the system refused", report)

    def test_while_reading_a_source(self):
        assignments = "".join(f"x := {number};\n" for number in range(200_000))
        self.expect_refusal(f"program p; {assignments} end p;")

    def test_while_reading_a_source_in_the_sandbox(self):
        self.write("p.stl", "".join(f"x{number} := {number};\n" for number in range(400_000)))
        report = self.errors(1, "--sandbox", "--max-memory", "10M", "p.stl")
        self.assertIn("error: out of memory", report)

    def test_for_values(self):
        self.expect_refusal("t := []; loop t := [t, 9999 * [1]]; end loop;")

    def test_for_long_integers(self):
        self.expect_refusal("x := 2 ** 8000000; t := []; loop t with:= x * (2 ** 64); end loop;")

    def test_for_calls(self):
        self.expect_refusal(RECURSION.format(2_400_000))

    def test_for_the_stack_of_a_walk_over_a_value(self):
        self.expect_refusal("t := []; for i in [1 .. 500000] loop t := [t]; end loop; s := {t};"
                            "print(#str(t));", megabytes=150)

    def test_while_looking_for_cycles(self):
        self.expect_refusal("""program p; f := om; loop f := wrap(f); end loop;
            procedure wrap(g); return lambda(); return g; end lambda; end wrap; end p;""")
