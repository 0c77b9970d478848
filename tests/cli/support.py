"""Runs the built programs in a folder of their own."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("POLYSETL_BUILD", ROOT / "build"))
PROGRAMS = BUILD / "bin"
PATIENCE = 120


class CommandTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name).resolve()
        self.environment = {
            "PATH": f"{PROGRAMS}:{os.environ['PATH']}",
            "HOME": folder.name,
            "TERM": "dumb",
        }

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def read(self, name):
        return (self.folder / name).read_text()

    def start(self, *words, **options):
        streams = {name: subprocess.PIPE for name in ["stdin", "stdout", "stderr"]}
        process = subprocess.Popen(
            words, cwd=self.folder, env=self.environment, **(streams | options)
        )
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def command(self, *words, stdin=b"", status=0, **options):
        """Yields standard output and standard error."""
        process = self.start(*words, **options)
        output, errors = process.communicate(stdin, timeout=PATIENCE)
        texts = [(data or b"").decode(errors="replace") for data in (output, errors)]
        self.assertEqual(process.returncode, status, texts)
        return texts

    def output(self, *words, **options):
        return self.command("polysetl", *words, **options)[0]

    def errors(self, status, *words, **options):
        return self.command("polysetl", *words, status=status, **options)[1]
