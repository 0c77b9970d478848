"""The prompt, through a pseudo-terminal."""

import fcntl
import os
import pty
import select
import termios

from support import CommandTest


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
