"""The prompt, through a pseudo-terminal."""

import fcntl
import os
import pty
import select
import termios

from support import CommandTest

UP = "\x1b[A"


def take_terminal():
    os.setsid()
    fcntl.ioctl(0, termios.TIOCSCTTY, 0)


class Repl(CommandTest):
    def setUp(self):
        super().setUp()
        self.open_prompt()

    def open_prompt(self):
        self.terminal, far_end = pty.openpty()
        self.addCleanup(os.close, self.terminal)
        self.process = self.start("polysetl", stdin=far_end, stdout=far_end, stderr=far_end,
                                  preexec_fn=take_terminal)
        os.close(far_end)
        self.unread = b""
        self.await_text("setl2> ")

    def await_text(self, text):
        while text.encode() not in self.unread:
            self.assertTrue(select.select([self.terminal], [], [], 30)[0], self.unread)
            self.unread += os.read(self.terminal, 4096)
        self.unread = self.unread.split(text.encode(), 1)[1]

    def enter(self, line, *replies):
        os.write(self.terminal, line.encode() + b"\n")
        for text in ["\n", *replies, "> "]:
            self.await_text(text)

    def press(self, keys, *replies):
        os.write(self.terminal, keys.encode())
        for text in replies:
            self.await_text(text)

    def test_definitions_are_kept_across_lines_and_errors(self):
        self.enter("procedure double(n);", ".....")
        self.enter("return 2 * n; end double;", "setl2")
        self.enter("1 / 0;", "zero", "setl2")
        self.enter("x := ;", "expected", "setl2")
        self.enter("[double(21)]", "[42]")

    def test_each_dialect_keeps_its_own_state(self):
        self.enter("x := 1;")
        self.enter(":dialect setlb", "setlb")
        self.enter("(∀ 1<=I<=3)", ".....")
        self.enter("X = I * 11;;")
        self.enter("{X}", "{33}")
        self.enter(":dialect balm", "balm")
        self.enter("=A : NIL;", "(A)")
        self.enter(":dialect setl2")
        self.enter("x + 99;", "100")

    def test_load_and_help(self):
        self.enter(":load " + self.write("f.setlb", "DEFINEF F(N); RETURN N+1; END;"), "setlb")
        self.enter("F(41)", "42")
        self.enter(":help", ":dialect")
        self.enter(":load missing.stl", "missing.stl")

    def test_ctrl_c_stops_a_run_or_drops_an_entry(self):
        os.write(self.terminal, b"print(6 * 7); loop null; end loop;\n")
        self.await_text("42")
        os.write(self.terminal, b"\x03")
        self.await_text("interrupted")
        self.await_text("setl2> ")
        self.enter("if true then", ".....")
        os.write(self.terminal, b"abc")
        self.await_text("abc")
        os.write(self.terminal, b"\x03")
        self.await_text("setl2> ")
        self.enter("2 ** 10;", "1024")

    def test_history_outlasts_the_process(self):
        self.enter("111 * 3;", "333")
        os.write(self.terminal, b":quit\n")
        self.assertEqual(self.process.wait(30), 0)
        self.open_prompt()
        self.enter("\x10\x10", "333")

    def test_an_entry_of_several_lines_is_recalled_whole_in_a_later_run(self):
        self.enter("for n in [1 .. 3] loop", ".....")
        self.enter("print(n * 111);", ".....")
        self.enter("end loop;", "333", "setl2")
        self.press("\x04")
        self.assertEqual(self.process.wait(30), 0)
        self.open_prompt()
        self.press(UP, "for n in", "print(n * 111);", "end loop;")
        self.enter(" print(1000 + 1);", "222", "333", "1001", "setl2")

    def test_tab_completes_built_ins_and_keywords(self):
        self.press("asse\t", "rt")
        self.press(" is_boo\t", "lean")
        self.enter("(1);", "assert")
        self.press("is_s\t", "is_set is_string", "setl2> is_s")
        self.press("t\t", "ring")
        self.enter("(1)", "FALSE")

    def test_tab_completes_what_the_user_has_defined(self):
        for dialect, definition in [
            ("setl2", "procedure quadruple(quantity); return 4 * quantity; end quadruple;"),
            ("setl", "proc quadruple(quantity); return 4 * quantity; end proc;"),
            ("setlb", "DEFINEF QUADRUPLE(QUANTITY); RETURN 4*QUANTITY; END;"),
            ("balm", "QUADRUPLE = PROC(QUANTITY), 4*QUANTITY END;"),
        ]:
            self.enter(f":dialect {dialect}")
            self.enter(definition)
            self.press("qua\t", "ruple" if definition.islower() else "RUPLE")
            self.enter("(111);" if dialect == "balm" else "(111)", "444")

    def test_tab_completes_commands_and_files(self):
        self.write("año one/première.stl", "answer := 6 * 7;")
        self.press(":lo\t", "ad ")
        self.press("añ\t", "o one/")
        self.press("\t", "première.stl")
        self.enter("")
        self.press("ans\t", "wer")
        self.enter("", "42")
        self.press('fexists("a\t', "o one/")
        self.enter('")', "TRUE")
        self.press(":dialect b\t", "alm")
        self.enter("", "balm")

    def test_a_tab_that_indents_or_is_pasted_stays_a_tab(self):
        self.enter("\tif\ttrue then print(6 * 7); end if;", "42")

    def test_help_needs_no_colon(self):
        self.enter("help", ":dialect", "setl2")
        self.enter("help lpad", "lpad(s, n)", "[7  ]", "setl2")
        self.enter("help(lpda);", "did you mean 'lpad'", "setl2")
        self.enter(":help setlb lesf", "F LESF. X", "setl2")
        self.enter("help := 6 * 7;")
        self.enter("help", "42")
        self.enter(":help help", "You defined it", "6 * 7")

    def test_quit_needs_no_colon(self):
        for word in ["quit", "QUIT;", "exit()"]:
            self.press(word + "\n")
            self.assertEqual(self.process.wait(30), 0)
            self.open_prompt()
