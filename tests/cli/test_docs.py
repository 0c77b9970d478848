"""Runs the examples in the README and docs.

In a `console` block, a line that starts with `$` is a command, and the lines after it are its
output. A block in a dialect is a program, and a `text` block after it is its output. A `sh` block
needs what is outside the checkout, and is not run.
"""

import re
import subprocess

from support import ROOT, CommandTest

BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
DIALECTS = {"setl2", "setl", "setlb", "balm", "exalt", "little"}
# dialects.md is generated, and another test keeps it current.
PAGES = [ROOT / "README.md", *(p for p in (ROOT / "docs").glob("*.md") if p.stem != "dialects")]


class Docs(CommandTest):
    def run_commands(self, block):
        for command, output in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
            line = command.replace("./dev run", "polysetl")
            process = self.start("bash", "-c", line, stderr=subprocess.STDOUT)
            self.assertEqual(process.communicate(b"")[0].decode(), output, command)

    def test_examples_do_what_the_pages_say(self):
        (self.folder / "corpus").symlink_to(ROOT / "corpus")
        for page in PAGES:
            blocks = BLOCK.findall(page.read_text())
            for (kind, text), following in zip(blocks, [*blocks[1:], None]):
                with self.subTest(page=page.name, example=text):
                    if kind == "console":
                        self.run_commands(text)
                    elif kind in DIALECTS:
                        self.assertEqual(("text", self.output("-d", kind, "-e", text)), following)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for target in re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")

    def test_every_option_is_in_the_command_reference(self):
        reference = (ROOT / "docs/commands.md").read_text()
        for command in ["run", "check", "dump", "repl", "compare", "explain", "srtl"]:
            for option in re.findall(r"--[a-z-]+", self.output(command, "--help")):
                self.assertIn(option, reference)
