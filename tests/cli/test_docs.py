"""Runs the examples in the README, the docs and the course.

In a `console` block, a line that starts with `$` is a command, and the lines after it are its
output. A block in a dialect is a program. The `text` block after it is its output, and an `input`
block between the two is what it reads. A `sh` block needs what is outside the checkout, and is not
run.
"""

import re
import subprocess

from support import ROOT, CommandTest

BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
DIALECTS = {"setl2", "setl", "setlb", "balm", "exalt", "little"}
# dialects.md is generated, and another test keeps it current.
PAGES = [ROOT / "README.md", *(p for p in (ROOT / "docs").glob("*.md") if p.stem != "dialects")]
PAGES += (ROOT / "course").rglob("*.md")
# These are generated too, and the unit tests run their examples.
REFERENCE_PAGES = {dialect: ROOT / "docs/reference" / f"{dialect}.md" for dialect in DIALECTS}


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


class Docs(CommandTest):
    def run_commands(self, block):
        for command, output in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
            line = command.replace("./dev run", "polysetl")
            process = self.start("bash", "-c", line, stderr=subprocess.STDOUT)
            self.assertEqual(process.communicate(b"")[0].decode(), output, command)

    def run_program(self, dialect, program, following):
        stdin = following.pop(0)[1] if following[0][0] == "input" else ""
        output, warnings = self.command("polysetl", "-d", dialect, "-e", program,
                                        stdin=stdin.encode())
        self.assertEqual(("text", output), following[0])
        self.assertEqual(warnings, "")

    def test_examples_do_what_the_pages_say(self):
        for name in ["corpus", "course"]:
            (self.folder / name).symlink_to(ROOT / name)
        for page in PAGES:
            blocks = BLOCK.findall(page.read_text())
            for index, (kind, text) in enumerate(blocks):
                with self.subTest(page=page.name, example=text):
                    if kind == "console":
                        self.run_commands(text)
                    elif kind in DIALECTS:
                        self.run_program(kind, text, blocks[index + 1:])

    def test_reference_pages_are_current(self):
        for dialect, page in REFERENCE_PAGES.items():
            words = ["help", "-d", dialect, "--markdown"]
            self.assertTrue(self.output(*words) == page.read_text(),
                            f"run: ./dev run {' '.join(words)} > {page.relative_to(ROOT)}")

    def test_links_lead_somewhere(self):
        for page in [*PAGES, *REFERENCE_PAGES.values()]:
            for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
                target = page.parent / path if path else page
                with self.subTest(page=page.name, link=f"{path}#{anchor}"):
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors_of(target))

    def test_every_option_is_in_the_command_reference(self):
        reference = (ROOT / "docs/commands.md").read_text()
        commands = re.findall(r"^  (\w+) ", self.output("help"), re.MULTILINE)
        self.assertIn("run", commands)
        for command in commands:
            self.assertRegex(reference, rf"`polysetl \[?{command}\b")
            for option in re.findall(r"--[a-z-]+", self.output(command, "--help")):
                self.assertIn(option, reference)
