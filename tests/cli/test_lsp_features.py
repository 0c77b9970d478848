"""What the language server says about programs, in each dialect and across files."""

import json

from editing import EditorTest, Refused, change

# Each has a procedure Twice with a parameter Item, a variable Total, and one misread name.
PROGRAMS = {
    "a.stl": """program p;
  var Total := 3;
  print(Twice(Total), abs(Tota1));  -- Total
  procedure Twice(Item); return Item * 2; end Twice;
end p;
""",
    "a.setl": """program p;
  Total := 3;
  print(Twice(Total), abs(Tota1));  $ Total
  proc Twice(Item); return Item * 2; end proc Twice;
end program p;
""",
    "a.setlb": """DEFINEF Twice(Item); RETURN Item * 2; END Twice;
Total = 3;
PRINT. Twice(Total), ABS. Tota1;  /* Total */
""",
    "a.balm": """Twice = PROC(Item), Item * 2 END;
Total = 3;
PRINT(Twice(Total), LENGTH(Tota1));  /* Total */
""",
    "a.little": """SIZE Total(60), Mask(60); Total = 3;
Mask = Twice(Total) .AND. Tota1;  /* Total */
FNCT Twice(Item); SIZE Twice(60); SIZE Item(60); Twice = Item * 2; RETURN; END;
""",
}
BUILT_INS = {"a.stl": "abs", "a.setl": "abs", "a.setlb": "ABS.", "a.balm": "LENGTH",
             "a.little": ".AND."}


class FeatureTest(EditorTest):
    def labels(self, uri, marked):
        return [item["label"] for item in self.ask("completion", uri, marked)]

    def renamed(self, uri, marked, name):
        return self.edited(self.ask("rename", uri, marked, newName=name))

    def fixes(self, uri):
        (fault,) = self.client.diagnostics(uri)
        actions = self.ask("codeAction", uri, range=fault["range"], context={"diagnostics": []})
        return [text for action in actions for text in self.edited(action["edit"]).values()]


class EveryDialect(FeatureTest):
    def for_each(self, check, misreads=False):
        self.serve()
        for name, text in PROGRAMS.items():
            with self.subTest(name):
                text = text if misreads else text.replace("Tota1", "Total")
                check(name, self.open(name, text), text)

    def test_diagnostics_are_those_of_check(self):
        def check(name, uri, text):
            output = self.start("polysetl", "check", "--json", self.write(name, text)).stdout
            self.assertEqual(
                [each["message"].split("\n")[0] for each in self.client.diagnostics(uri)],
                [each["message"] for each in json.load(output)["diagnostics"]])
            self.assertEqual(self.faults(uri), ["Tota1"])
            self.retype(uri, "Tota1", "Total")
            self.assertEqual(self.faults(uri), [])
        self.for_each(check, misreads=True)

    def test_a_quick_fix_mends_a_slip(self):
        def check(name, uri, text):
            self.assertEqual(self.fixes(uri)[0].lower(), text.replace("Tota1", "Total").lower())
        self.for_each(check, misreads=True)

    def test_hover_explains_built_ins_and_the_programs_own_names(self):
        def check(name, uri, text):
            word = BUILT_INS[name]
            shown = self.ask("hover", uri, f"{word[0]}‸{word[1:]}")
            self.assertEqual(self.covered(uri, shown["range"]), word)
            self.assertIn(word, shown["contents"]["value"])
            shown = self.ask("hover", uri, "Tw‸ice(Total")["contents"]["value"]
            self.assertRegex(shown, r"(?is)twice.*on line [134]")
        self.for_each(check)

    def test_completion_offers_what_is_visible(self):
        def check(name, uri, text):
            outside = self.labels(uri, "Twice(To‸tal")
            self.assertLessEqual({"Total", "Twice", BUILT_INS[name]}, set(outside))
            self.assertNotIn("Item", outside)
            self.assertIn("Item", self.labels(uri, "It‸em * 2"))
            self.assertEqual(len(outside), len({label.lower() for label in outside}))
        self.for_each(check)

    def test_definition_and_references(self):
        def check(name, uri, text):
            found = self.ask("definition", uri, "‸Item * 2")
            self.assertEqual(self.index(uri, found["range"]["start"]), text.index("Item"))
            for includes, count in [(True, text.count("Item")), (False, 1)]:
                uses = self.ask("references", uri, "Item‸ * 2",
                                context={"includeDeclaration": includes})
                self.assertEqual([self.covered(uri, use["range"]) for use in uses],
                                 ["Item"] * count)
            self.assertIsNone(self.ask("definition", uri, "‸" + BUILT_INS[name]))
            marks = self.ask("documentHighlight", uri, "Twice(‸Total")
            assigned, _, read = marks[-3:]
            self.assertEqual((assigned["kind"], read["kind"]), (3, 2))
        self.for_each(check)

    def test_rename_changes_every_use_and_no_comment(self):
        def check(name, uri, text):
            self.assertEqual(self.renamed(uri, "‸Twice(Total", "Double"),
                             {name: text.replace("Twice", "Double")})
            self.assertEqual(self.renamed(uri, "Twice(‸Total", "N"),
                             {name: text.replace("Total", "N", text.count("Total") - 1)})
        self.for_each(check)

    def test_rename_refuses_what_would_change_the_program(self):
        def check(name, uri, text):
            for new_name in ["Twice", "2x", "a b", "", "é"]:
                with self.assertRaisesRegex(Refused, f"'{new_name}'"):
                    self.renamed(uri, "Twice(‸Total", new_name)
            with self.assertRaisesRegex(Refused, "that the program defines"):
                self.ask("prepareRename", uri, "‸" + BUILT_INS[name])
            self.retype(uri, "(Item)", "(Item ]")
            with self.assertRaisesRegex(Refused, "Mend the errors"):
                self.renamed(uri, "Twice(‸Total", "Sum")
        self.for_each(check)

    def test_the_outline_has_procedures_and_variables(self):
        def check(name, uri, text):
            symbols = self.ask("documentSymbol", uri)
            for symbol in symbols:
                symbols += symbol.get("children", [])
                self.assertEqual(self.covered(uri, symbol["selectionRange"]), symbol["name"])
            by_name = {symbol["name"]: symbol for symbol in symbols}
            self.assertEqual([by_name[each]["kind"] for each in ["Twice", "Total"]], [12, 13])
            self.assertIn("Item * 2", self.covered(uri, by_name["Twice"]["range"]))
            self.assertNotIn("Item", by_name)
        self.for_each(check)

    def test_semantic_tokens_tell_the_kinds_of_name_apart(self):
        def check(name, uri, text):
            tokens = self.tokens(uri)
            self.assertLessEqual(
                {("Twice", "function"), ("Item", "parameter", "declaration"), ("Item", "parameter"),
                 ("Total", "variable"), ("2", "number"), ("*", "operator")}, set(tokens))
            self.assertIn("comment", [token[1] for token in tokens])
        self.for_each(check)

    def test_names_are_still_known_after_a_syntax_error(self):
        def check(name, uri, text):
            self.retype(uri, "= 3", "= 3 + ]")
            self.assertEqual(self.faults(uri)[:1], ["]"])
            found = self.ask("definition", uri, "‸Item * 2")
            self.assertEqual(self.covered(uri, found["range"]), "Item")
        self.for_each(check)


class Details(FeatureTest):
    def test_a_hint_comes_with_its_fix(self):
        self.serve()
        text = "x := 1;\r\nif x = 1 then null;\r\nelsif x = 2 then null;\r\nend if;"
        uri = self.open("a.stl", text)
        self.assertIn("elseif", self.client.diagnostics(uri)[0]["message"])
        self.assertEqual(self.fixes(uri), [text.replace("elsif", "elseif")])

    def test_glyphs_are_completed_by_name_in_the_notation_of_the_deck(self):
        self.serve()
        for start, typed, result in [("S = {1};", "(fora", "(∀"), ("S = {1};", "(\\fora", "(∀"),
                                     ("S = ↓S;", "(fora", "(∨"), ("S = @1\\", "fora", "!")]:
            uri = self.open("a.setlb", start + typed)
            (item,) = [item for item in self.ask("completion", uri, typed + "‸")
                       if "fora" in item.get("filterText", "").replace(" ", "")]
            self.assertEqual(self.edited({"changes": {uri: [item["textEdit"]]}}),
                             {"a.setlb": start + result})

    def test_nothing_is_completed_or_explained_in_a_comment_or_string(self):
        self.serve()
        uri = self.open("a.stl", 'print("abs"); -- abs')
        for marked in ['"a‸bs"', "-- abs‸"]:
            self.assertEqual(self.labels(uri, marked), [])
            self.assertIsNone(self.ask("hover", uri, marked))

    def test_rename_keeps_sequence_fields_in_their_columns(self):
        self.serve()

        def deck(name, line_end):
            cards = [f"{name} = ≠É≠;", f"PRINT. {name}, {name}", ";"]
            return "".join(f"{card:72}DECK{n:04}{line_end}" for n, card in enumerate(cards, 1))

        for line_end in ["\n", "\r\n", ""]:
            uri = self.open("a.setlb", deck("WORD", line_end))
            for name in ["W", "LONGERWORD"]:
                self.assertEqual(self.renamed(uri, "‸WORD", name),
                                 {"a.setlb": deck(name, line_end)})
            with self.assertRaises(Refused):
                self.renamed(uri, "‸WORD", "W" * 40)

    def test_rename_reaches_into_macros(self):
        self.serve()
        for name, text in [
            ("a.setlb", "+* BUMP(BY) = SUM = SUM + BY ** SUM = 1; BUMP(SUM); PRINT. 0, SUM;"),
            ("b.setlb", "+* BUMP = SUM = SUM + 1 ** DEFINE F(SUM); BUMP; PRINT. 0, SUM; END F;\n"
                        "DEFINE G(SUM); BUMP; END G;"),
        ]:
            self.assertEqual(self.renamed(self.open(name, text), "0, ‸SUM", "N"),
                             {name: text.replace("SUM", "N")})
        uri = self.open("a.setl", "#define BUMP SUM +:= 1\nSUM := 1; BUMP; print(0, SUM);")
        with self.assertRaisesRegex(Refused, "comes out of a macro at .*a.setl:2:11"):
            self.renamed(uri, "0, ‸SUM", "N")

    def test_rename_refuses_a_name_that_is_taken(self):
        self.serve()
        uri = self.open("a.stl", "program p; var a := 1; print(f(2));\n"
                                 "procedure f(b); return abs(a + b); end f; end p;")
        for name in ["a", "abs"]:
            with self.assertRaisesRegex(Refused, "would change what some name"):
                self.renamed(uri, "f(‸b)", name)
        with self.assertRaisesRegex(Refused, "would cause an error"):
            self.renamed(uri, "f(‸b)", "if")

    def test_tokens_of_several_lines_are_split_and_a_range_gets_its_own(self):
        self.serve()
        uri = self.open("a.setlb", "/* A\r\n\r\n😀 */ PRINT. 1;\nPRINT. 2;")
        self.assertEqual(self.tokens(uri)[:2], [("/* A", "comment"), ("😀 */", "comment")])
        self.assertEqual(self.tokens(uri, "range", range=change((3, 0), (4, 0), "")["range"]),
                         [("PRINT.", "keyword"), ("2", "number")])

    def test_an_older_editor_gets_a_flat_outline_and_plain_text(self):
        self.serve(capabilities={})
        uri = self.open("a.stl", PROGRAMS["a.stl"].replace("Tota1", "Total"))
        self.assertEqual([(each["name"], each.get("containerName"), each["location"]["uri"])
                          for each in self.ask("documentSymbol", uri)],
                         [("p", None, uri), ("Total", "p", uri), ("Twice", "p", uri)])
        shown = self.ask("hover", uri, "‸abs")["contents"]
        self.assertEqual((shown["kind"], shown["value"][:4]), ("plaintext", "abs("))

    def test_the_dialect_is_that_of_a_run_unless_the_user_chose_another(self):
        self.serve()
        old_setl = "(for x in [1]) print(x); end;"
        [warning] = self.client.diagnostics(self.open("a.stl", old_setl, "setl2"))
        self.assertIn("runs as SETL", warning["message"])
        self.assertEqual(self.faults(self.open("b.stl", "PRINT. 1;", "setlb")), [])
        self.assertNotEqual(self.faults(self.open("c.setl", old_setl, "setl2")), [])


class SeveralFiles(FeatureTest):
    HEADER = "package shapes;\n  procedure square(x);\nend shapes;\n"
    BODY = "package body shapes;\n  procedure square(x); return x * x; end square;\nend shapes;\n"
    MAIN = "program main;\n  use shapes;\n  print(square(3), shapes.square(4));\nend main;\n"
    STRANGER = "program other; square := 1; print(square); end other;"

    def setUp(self):
        super().setUp()
        self.write("lib/shapes.stl", self.HEADER)
        self.write("lib/shapes_body.stl", self.BODY.replace("\n", "\r\n"))
        self.write("one/main.stl", self.MAIN)
        self.write("two/more.stl", self.MAIN)
        self.write("two/other.stl", self.STRANGER)
        self.serve("-I", "lib", rootUri=self.folder.as_uri())
        self.main = self.open("one/main.stl")

    def await_faults(self, uri, wanted):
        while self.faults(uri) != wanted:
            self.client.receive()

    def test_definition_leads_into_a_file_that_is_not_open(self):
        self.assertEqual(self.faults(self.main), [])
        self.assertEqual(self.place(self.ask("definition", self.main, "‸square(3)"))[1:],
                         (2, "square"))
        self.assertEqual(self.place(self.ask("definition", self.main, "use ‸shapes")),
                         ("shapes.stl", 1, "shapes"))
        self.write("lib/shapes.stl", "-- moved down\n" + self.HEADER)
        self.assertEqual(self.place(self.ask("definition", self.main, "use ‸shapes")),
                         ("shapes.stl", 2, "shapes"))

    def test_rename_reaches_every_user_from_any_of_them(self):
        wanted = {"shapes.stl": self.HEADER, "shapes_body.stl": self.BODY.replace("\n", "\r\n"),
                  "main.stl": self.MAIN, "more.stl": self.MAIN}
        for name in ["one/main.stl", "lib/shapes.stl", "lib/shapes_body.stl"]:
            for old, marked in [("square", "‸square"), ("shapes", "‸shapes;")]:
                self.assertEqual(self.renamed(self.open(name), marked, "area"),
                                 {file: text.replace(old, "area") for file, text in wanted.items()})

    def test_rename_refuses_a_name_that_another_user_has_for_itself(self):
        self.write("two/quiet.stl", "program quiet; use shapes; area := 1; print(area); end quiet;")
        self.write("lib/shapes.stl", self.HEADER.replace(";", "; var size;", 1))
        with self.assertRaisesRegex(Refused, "in quiet.stl"):
            self.renamed(self.open("lib/shapes.stl"), "‸size", "area")

    def test_methods_that_one_call_may_mean_are_renamed_together(self):
        texts = {f"{name}.stl": f"class {name}; procedure speak; end {name};\nclass body {name}; "
                                f"procedure speak; print(1); end speak; end {name};"
                 for name in ["cat", "dog"]}
        texts["zoo.stl"] = "program zoo; use cat, dog; x := cat(); x.speak(); end zoo;"
        for name, text in texts.items():
            self.write(name, text)
        self.assertEqual(self.renamed(self.open("cat.stl"), "‸speak", "call"),
                         {name: text.replace("speak", "call") for name, text in texts.items()})

    def test_an_unsaved_edit_counts_in_the_files_that_use_it(self):
        header = self.open("lib/shapes.stl")
        self.client.edit(header, {"text": "package shapes; procedure square(x, y); end shapes;"})
        while not self.client.diagnostics(self.main):
            self.client.receive()
        self.client.send(method="textDocument/didClose", params={"textDocument": {"uri": header}})
        self.await_faults(self.main, [])

    def test_an_error_in_a_used_file_is_shown_with_its_place(self):
        self.write("lib/shapes.stl", self.HEADER.replace("(x)", "(x]"))
        self.client.send(method="workspace/didChangeWatchedFiles", params={"changes": []})
        while not self.client.diagnostics(self.main):
            self.client.receive()
        fault = next(each for each in self.client.diagnostics(self.main)
                     if each["message"].startswith("in shapes.stl: "))
        self.assertEqual(self.place(fault["relatedInformation"][0]["location"]),
                         ("shapes.stl", 2, "]"))

    def test_completion_after_a_unit_offers_its_members(self):
        self.assertEqual(self.labels(self.main, "shapes.‸square"), ["square"])

    def test_the_outline_of_a_body_has_its_procedures(self):
        uri = self.open("lib/shapes_body.stl")
        (unit,) = self.ask("documentSymbol", uri)
        self.assertEqual([self.covered(uri, each["range"]) for each in unit["children"]],
                         ["procedure square(x); return x * x; end square;"])
        (unit,) = self.ask("documentSymbol", self.open("lib/shapes.stl"))
        self.assertEqual([each["name"] for each in [unit, *unit["children"]]], ["shapes", "square"])

    def test_definition_leads_into_an_included_file(self):
        self.write("one/tools.setl", "proc twice(x); return 2 * x; end proc;\n")
        uri = self.open("one/a.setl", 'print(twice(1));\n#include "tools.setl"\n')
        self.assertEqual(self.place(self.ask("definition", uri, "‸twice")),
                         ("tools.setl", 1, "twice"))
