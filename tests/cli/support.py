"""Runs the built programs in a folder of their own."""

import ctypes
import errno
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("POLYSETL_BUILD", ROOT / "build/test"))
PROGRAMS = BUILD / "bin"
PATIENCE = 120
IS_SANITIZED = "POLYSETL_SANITIZE:BOOL=ON" in (BUILD / "CMakeCache.txt").read_text()


def without_system_calls(*names):
    """Yields a `preexec_fn` that makes the kernel seem too old to have these calls."""
    allow, fail_with = 0x7FFF0000, 0x00050000
    library = ctypes.CDLL("libseccomp.so.2")
    library.seccomp_init.restype = ctypes.c_void_p

    def load_filter():
        rules = ctypes.c_void_p(library.seccomp_init(allow))
        for name in names:
            number = library.seccomp_syscall_resolve_name(name.encode())
            library.seccomp_rule_add(rules, fail_with | errno.ENOSYS, number, 0)
        library.seccomp_load(rules)

    return load_filter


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
