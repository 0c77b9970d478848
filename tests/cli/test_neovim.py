"""The language server through a real editor, set up with the lines that the manual gives."""

import json
import re
from pathlib import Path

from support import ROOT, CommandTest

SHAPES = """package shapes;
  procedure square(x);
end shapes;
package body shapes;
  procedure square(x); return x * x; end square;
end shapes;
"""
MAIN = """program main;
  use shapes;
  var total;
  total := 9.0;
  print("é😀", square(3), sqrt(tota1));
end main;
"""


class Neovim(CommandTest):
    def test_a_session_of_editing(self):
        manual = (ROOT / "docs/editors.md").read_text()
        (setup,) = re.findall(r"^```lua\n(.*?)^```", manual, re.MULTILINE | re.DOTALL)
        self.write(".config/nvim/init.lua", setup.replace("/path/to/polysetl", str(ROOT)))
        self.write("shapes.stl", SHAPES)
        self.write("main.stl", MAIN.replace("\n", "\r\n"))
        self.write("deck.setlb", "TOTAL = ↓≤1,2≥;\n")
        script = Path(__file__).with_name("neovim_session.lua")
        output, _ = self.command("nvim", "--headless", "-n", "-c", f"luafile {script}")
        seen = json.loads(output)

        self.assertEqual(seen["slips"], ["tota1"])
        self.assertEqual(seen["errors"], ["]"])
        self.assertIn("square root", seen["hover"])
        self.assertEqual(seen["references"], [["main.stl", 5], ["shapes.stl", 2],
                                              ["shapes.stl", 5], ["shapes.stl", 5]])
        self.assertEqual(seen["outline"], ["[Module] main", "[Variable] total"])
        self.assertEqual(seen["definition"], "area")
        self.assertIn("TOTAL", seen["completions"])
        self.assertIn("↑", seen["glyphs"])
        self.assertEqual(self.read("shapes.stl"), SHAPES.replace("square", "area"))
        self.assertEqual(self.read("main.stl"),
                         MAIN.replace("square", "area").replace("tota1", "total"))
        self.assertEqual(self.output("main.stl").split()[0], "é😀93.0000000000")
