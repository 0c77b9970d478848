"""Programs that read must answer each line before the next one is typed."""

import os
import pty
import select
import tty

from support import PATIENCE, CommandTest

ECHOERS = {
    "setl2": "for i in [1 .. 6] loop read(x); print(type(x)); end loop; read(x);",
    "setl": "(for i in [1 .. 6]) read(x); print(type x); end; read(x);",
}
LINES = {
    "12": "INTEGER",
    "1.5": "REAL",
    "-2.5e3": "REAL",
    '"a"': "STRING",
    "word": "STRING",
    "[1, 2]": "TUPLE",
}


class InteractiveInput(CommandTest):
    def converse(self, process, keyboard):
        for line, answer in LINES.items():
            os.write(keyboard, line.encode() + b"\n")
            self.assertTrue(select.select([process.stdout], [], [], PATIENCE)[0], line)
            self.assertEqual(process.stdout.readline().decode(), answer + "\n")

    def test_read_answers_at_once_on_a_pipe(self):
        for dialect, program in ECHOERS.items():
            with self.subTest(dialect):
                process = self.start("polysetl", "-d", dialect, "-e", program)
                self.converse(process, process.stdin.fileno())

    def test_read_answers_at_once_on_a_terminal(self):
        for dialect, program in ECHOERS.items():
            with self.subTest(dialect):
                keyboard, terminal = pty.openpty()
                self.addCleanup(os.close, keyboard)
                self.addCleanup(os.close, terminal)
                tty.setcbreak(terminal)
                process = self.start("polysetl", "-d", dialect, "-e", program, stdin=terminal)
                self.converse(process, keyboard)

    def test_stlx_prompts_once_for_each_line(self):
        self.write("p.stl", "program p; read(a); print(a); read(b); print(b); end p;")
        self.command("stll", "-c", "setl2.lib")
        self.command("stlc", "p.stl")
        self.assertEqual(self.command("stlx", "p", stdin=b"1\n2\n")[0], ":1\n:2\n")
