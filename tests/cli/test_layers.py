import re
import unittest

from support import ROOT

PORTABLE_FOLDERS = ["balm", "cli", "compat", "core", "dialects", "driver", "examples", "services"]
LIBRARY_HEADERS = ("asmjit/", "fmt/", "gmp.h", "re2/", "toml++/", "zip.h")


def system_headers(path):
    """The standard headers of C++ have no extension, and of those only <csignal> is unportable."""
    names = re.findall(r"^\s*#\s*include\s*<([^>]+\.h|csignal)>", path.read_text(), re.MULTILINE)
    return [name for name in names if not name.startswith(LIBRARY_HEADERS)]


class Layers(unittest.TestCase):
    def test_only_the_platform_and_the_sandbox_include_system_headers(self):
        files = [path for folder in PORTABLE_FOLDERS for path in (ROOT / folder).rglob("*.[ch]pp")]
        files += (ROOT / "platform").glob("*.hpp")
        found = [f"{path.relative_to(ROOT)}: {name}" for path in files
                 if ROOT / "services/sandbox" not in path.parents for name in system_headers(path)]
        self.assertEqual(found, [])

    def test_a_system_header_would_be_noticed(self):
        self.assertIn("unistd.h", system_headers(ROOT / "platform/posix/files.cpp"))
