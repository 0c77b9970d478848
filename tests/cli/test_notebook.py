"""Talks to an installed copy of the kernel through Jupyter's own client, over loopback."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import nbformat
from jupyter_client.manager import start_new_kernel
from nbclient import NotebookClient

from support import BUILD, PATIENCE, ROOT
from test_native import ANONYMOUS_CODE, SHOW_PAGES


def setUpModule():
    folder = tempfile.TemporaryDirectory()
    unittest.addModuleCleanup(folder.cleanup)
    subprocess.run(["cmake", "--install", BUILD, "--component", "kernel", "--prefix", folder.name],
                   check=True, stdout=subprocess.DEVNULL)
    environment = mock.patch.dict(
        os.environ, HOME=folder.name, JUPYTER_PATH=str(Path(folder.name, "share/jupyter")))
    environment.start()
    unittest.addModuleCleanup(environment.stop)


class Kernel(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.manager, cls.client = start_new_kernel(
            kernel_name="polysetl", startup_timeout=PATIENCE, cwd=ROOT / "corpus")
        cls.addClassCleanup(cls.manager.shutdown_kernel)
        cls.addClassCleanup(cls.client.stop_channels)

    def execute(self, code, status="ok", on_output=lambda: None, on_input=None):
        """Yields the streams' text, the result's forms and the error's report, by their names."""
        shown = {}

        def take(message):
            content = message["content"]
            if message["msg_type"] == "stream":
                shown[content["name"]] = shown.get(content["name"], "") + content["text"]
                on_output()
            elif message["msg_type"] == "execute_result":
                shown.update(content["data"])
            elif message["msg_type"] == "error":
                shown["error"] = "".join(content["traceback"])

        reply = self.client.execute_interactive(
            code, timeout=PATIENCE, output_hook=take, stop_on_error=False,
            allow_stdin=on_input is not None, stdin_hook=on_input and (lambda _: on_input()))
        self.assertEqual(reply["content"]["status"], status, shown)
        return shown

    def value(self, code):
        return self.execute(code)["text/plain"]

    def error(self, code, **options):
        return self.execute(code, "error", **options)["error"]

    def ask(self, request, *arguments):
        return request(*arguments, reply=True, timeout=PATIENCE)["content"]

    def test_no_native_compiles_nothing(self):
        manager, self.client = start_new_kernel(
            kernel_name="polysetl", startup_timeout=PATIENCE, extra_arguments=["--no-native"])
        self.addCleanup(manager.shutdown_kernel)
        self.addCleanup(self.client.stop_channels)
        pages = self.execute(SHOW_PAGES)["stdout"]
        self.assertIn("[stack]", pages)
        self.assertNotRegex(pages, ANONYMOUS_CODE)

    def test_a_comparison_names_the_dialects_and_passes_warnings_on(self):
        with tempfile.TemporaryDirectory() as folder:
            slip = Path(folder, "slip.stl")
            slip.write_text("print('a');")
            shown = self.execute(f"%%compare {slip}\n%%setlb\nPRINT. 1;")
        self.assertRegex(shown["text/plain"], r"SETL +\S? *SETLB")
        self.assertIn("-d setl", shown["text/html"])

    def test_definitions_last_in_each_dialect_and_survive_errors(self):
        self.assertEqual(self.execute("x := 2; procedure twice(n); return 2 * n; end twice;"), {})
        self.execute("%%setlb\nX = 5;")
        self.assertIn("division by zero", self.error("x / 0"))
        self.assertRegex(self.error("%%setlb\n\nX = ;"), r"In \[\d+\]:3:")
        self.assertEqual(self.execute('print("é"); x; {twice(x)}'),
                         {"stdout": "é\n2\n", "text/plain": "{4}"})
        self.assertEqual(self.value("%%setlb\n<X, 1>"), "<5 1>")
        self.assertEqual(self.value("%%setl\n[1, 2]"), "[1 2]")
        self.assertEqual(self.value("%%balm\nLIST(1, 2);"), "(1 2)")

    def test_a_cell_may_mix_units_and_statements(self):
        self.assertEqual(self.execute("""print(1);
            package p; const seven := 7; end p; package body p; end p;
            use p; seven"""), {"stdout": "1\n", "text/plain": "7"})

    def test_a_dialect_without_a_prompt_runs_the_cell_as_a_program(self):
        self.assertEqual(self.execute("%%exalt\nPRINT 1 + 2"), {"stdout": "3\n"})

    def test_any_bytes_and_the_output_of_commands_arrive(self):
        self.assertEqual(self.execute('print(char(233)); x := system("echo hi >&2");'),
                         {"stdout": "é\n", "stderr": "hi\n"})

    def test_output_comes_as_it_is_printed_and_a_run_can_be_interrupted(self):
        code = 'kept := 9; print("started"); loop null; end loop;'
        self.assertIn("interrupted", self.error(code, on_output=self.manager.interrupt_kernel))
        self.manager.interrupt_kernel()
        self.assertEqual(self.value("kept"), "9")

    def test_input(self):
        lines = iter(["4", "5", "\x04"])
        shown = self.execute("read(a, b, c); [a + b, c = om]",
                             on_input=lambda: self.client.input(next(lines)))
        self.assertEqual(shown["text/plain"], "[9, TRUE]")
        self.assertEqual(self.value("read(a); a = om"), "TRUE")
        self.assertIn("interrupted", self.error("read(a);", on_input=self.manager.interrupt_kernel))

    def test_completion_and_help(self):
        self.execute("procedure is_lucky(n); return n = 7; end is_lucky;")
        reply = self.ask(self.client.complete, 'print("é", is_')
        self.assertLessEqual({"is_lucky", "is_map"}, set(reply["matches"]))
        self.assertEqual((reply["cursor_start"], reply["cursor_end"]), (11, 14))
        self.assertEqual(self.ask(self.client.complete, "%%balm\nmakv")["matches"], ["MAKVECTOR"])
        self.assertEqual(self.ask(self.client.complete, "%%gr")["matches"], ["graph"])
        for code, text in {"is_lucky(": "procedure is_lucky(n)", "%%balm\nGENSYM": "new"}.items():
            self.assertIn(text, self.ask(self.client.inspect, code)["data"]["text/plain"])
        self.assertFalse(self.ask(self.client.inspect, "no_such_name")["found"])
        self.assertIn("%%graph", self.value("%%help"))
        self.assertIn("lpad(s, n)", self.value("%%help lpad"))
        self.assertIn("regex_find", self.value("%%help regex"))

    def test_a_console_can_ask_whether_an_entry_is_finished(self):
        for code, status in {"if true then": "incomplete", "1 + 2": "complete"}.items():
            self.client.is_complete(code)
            self.assertEqual(self.client.get_shell_msg(timeout=PATIENCE)["content"]["status"],
                             status)

    def test_compare(self):
        shown = self.execute('%%compare\nread(x); print({x}, "<b>");\n'
                             "%%setlb\nREAD X; PRINT {X}, '<b>';\n%%input\n7")
        self.assertIn("{7}<b> | {7} <b>", shown["text/plain"])
        self.assertIn("The programs agree", shown["text/html"])
        self.assertNotIn("<b>", shown["text/html"])
        self.assertIn("agree", self.value("%%compare algorithms/sieve.stl algorithms/sieve.balm"))

    def test_srtl(self):
        self.execute("%%setlb\nFIVE = 5;")
        self.assertIn("24000000000002400000", self.value("%%srtl\nFIVE"))

    def test_graph(self):
        for code, arrows in {'%%graph\n{[1, "<a\\"&>"], [1, 1]}': 2, "%%graph {[1, {2, 3, 4}]}": 3,
                             "%%graph setlb\n{<1, 2, 'LABEL'>}": 1, "%%graph\n{}": 0}.items():
            self.assertEqual(self.execute(code)["image/svg+xml"].count('class="edge"'), arrows)

    def test_mistakes_in_magics_are_explained(self):
        for code, message in {"%%cobol": "%%setlb", "1;\n%%setlb": "must start", "%%srtl": "SETLB",
                              "%%graph\n{1}": "one member is 1", "%%graph\nx := 1;": "no value",
                              "%%compare\nprint(1);": "two programs"}.items():
            self.assertIn(message, self.error(code))


class Tour(unittest.TestCase):
    def test_every_cell_runs_and_shows_something(self):
        tour = nbformat.read(ROOT / "corpus/tour.ipynb", as_version=4)
        NotebookClient(tour, timeout=PATIENCE, startup_timeout=PATIENCE).execute()
        texts = []
        for cell in tour.cells:
            if cell.cell_type == "code":
                self.assertTrue(cell.outputs, cell.source)
                self.assertNotIn("stderr", [output.get("name") for output in cell.outputs])
                texts.append("".join(output.get("text") or output.data["text/plain"]
                                     for output in cell.outputs))
        self.assertEqual([texts[2], *texts[4:8]],
                         ["{2, 3, 4}", "{2 3 4}", "{2 3 4} {2 3 4} 12\n", "{2 3 4}", "2\n3\n4\n"])
        self.assertIn("The programs agree", texts[8])
        self.assertEqual(texts[-3:-1], ["<11 12 13 14 15> <1 4 9 16 25>\n15 5 85\n", "321"])
