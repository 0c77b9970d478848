"""CIMS SETL across files, at the prompt, in an editor, and on the printed page."""

from editing import EditorTest
from support import CommandTest

FILES = {
    "shop.setl": """directory shop;
  var stock;
  macro size; #stock endm;
  program shop - main: reads stock; imports deliver(item);
  module shop - store: writes stock; exports deliver(item);
end directory;
""",
    "main.setl": "program shop - main;\n  deliver('nut');\n  print(size);\nend main;\n",
    "store.setl": """module shop - store;
  proc deliver(item); stock := {item}; end proc;
end module shop - store;
""",
}


class Running(CommandTest):
    def setUp(self):
        super().setUp()
        for name, text in FILES.items():
            self.write(name, text)

    def test_units_may_be_given_in_any_order_or_found(self):
        for names in [FILES, reversed(FILES), ["main.setl"], ["store.setl"]]:
            self.assertEqual(self.command("polysetl", *names), ["1\n", ""])

    def test_a_unit_that_two_files_have_must_be_named(self):
        self.write("old.setl", FILES["store.setl"].replace("{item}", "{}"))
        self.assertIn("cannot find module shop - store", self.errors(2, "main.setl"))
        self.assertEqual(self.output("main.setl", "old.setl"), "0\n")

    def test_an_error_shows_a_definition_in_another_file(self):
        self.write("main.setl", "program shop - main;\n  print(size);\nend program;\n")
        errors = self.errors(1, "main.setl")
        self.assertIn("main.setl:2:9: error", errors)
        self.assertIn("shop.setl:3:9: note: in the macro size", errors)

    def test_macros_and_libraries_last_at_the_prompt(self):
        entries = ("macro twice(x);\n2 * (x) endm;\n"
                   "library lib; exports one; proc one; return 1; end; end;\n"
                   "libraries lib;\ntwice(one)\ndrop twice;\ntwice := 5;\ntwice\n")
        self.assertEqual(self.command("polysetl", "repl", "-d", "setl", stdin=entries.encode()),
                         ["2\n5\n", ""])

    def test_a_title_heads_pages_of_sixty_lines(self):
        program = ("get('', title); title(title); (for n in [1 .. 116]) print(n); end;"
                   "title('B'); title; (for n in [1 .. 70]) print(n); end; eject; print(0);")
        pages = self.output("-d", "setl", "-e", program, stdin=b"A\n").split("\f")
        self.assertEqual([page.count("\n") for page in pages], [0, 60, 60, 72, 1])
        self.assertEqual([page.split("\n")[:3] for page in pages[1:]], [
            ["A    page 1", "", "1"], ["A    page 2", "", "59"], ["B    page 3", "", "1"],
            ["0", ""]])


class Editing(EditorTest):
    def setUp(self):
        super().setUp()
        for name, text in FILES.items():
            self.write(name, text)
        self.serve()

    def assert_renames(self, uri, marked, name):
        edit = self.ask("rename", uri, marked, newName="other")
        self.assertEqual(self.edited(edit), {
            file: text.replace(name, "other") for file, text in FILES.items() if name in text})

    def test_names_are_resolved_across_files_and_in_macros(self):
        main, store = self.open("main.setl"), self.open("store.setl")
        self.assertEqual([self.faults(main), self.faults(store)], [[], []])
        self.assert_renames(main, "‸deliver", "deliver")
        self.assert_renames(main, "‸size", "size")
        self.assert_renames(main, "‸shop", "shop")
        self.assert_renames(store, "‸stock", "stock")
        self.assert_renames(store, "‸store", "store")

    def test_a_fresh_name_belongs_to_its_macro(self):
        text = "macro keep(a; t); t := a; print(t) endm;\nt := 1;\nkeep(t);\n"
        uri = self.open("fresh.setl", text)
        renamed = "macro keep(a; u); u := a; print(u) endm;\nt := 1;\nkeep(t);\n"
        self.assertEqual(self.edited(self.ask("rename", uri, "a; ‸t", newName="u")),
                         {"fresh.setl": renamed})
