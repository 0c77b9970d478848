"""How the language server suits itself to an editor: its abilities, and its names for files."""

import json

from editing import EditorTest, change

SLIP = "x := 1; if x = 1 then null; elsif x = 2 then null; end if;"


class Abilities(EditorTest):
    def serve_documents(self, **abilities):
        self.serve(capabilities={"textDocument": abilities})

    def actions(self, uri):
        return self.ask("codeAction", uri, range=change((0, 0), (1, 0), "")["range"], context={})

    def messages_until_quiet(self):
        """Those that come before the answer to a request."""
        self.client.send(id="quiet", method="nothing")
        messages = []
        while (message := self.client.receive()).get("id") != "quiet":
            messages.append(message)
        return messages

    def test_each_kind_of_text_comes_in_the_format_that_is_preferred_for_it(self):
        for hover, completion in [("markdown", "plaintext"), ("plaintext", "markdown")]:
            self.serve_documents(
                hover={"contentFormat": [hover, completion]},
                completion={"completionItem": {"documentationFormat": [completion, hover]}})
            uri = self.open("a.stl", "print(1);")
            self.assertEqual(self.ask("hover", uri, "‸print")["contents"]["kind"], hover)
            self.assertEqual({item["documentation"]["kind"]
                              for item in self.ask("completion", uri, "‸print")}, {completion})

    def test_only_kinds_that_the_editor_knows_are_sent(self):
        for known, is_modern in [({}, False), ({"valueSet": list(range(1, 26))}, True)]:
            self.serve_documents(completion={"completionItemKind": known},
                                 documentSymbol={"symbolKind": known})
            uri = self.open("a.setlb", "L: X = 1; GO TO L;")
            for items in [self.ask("completion", uri, "‸X"), self.ask("documentSymbol", uri)]:
                self.assertEqual(max(item["kind"] for item in items) > 18, is_modern)

    def test_only_colours_that_the_editor_knows_are_sent(self):
        self.serve_documents(semanticTokens={"tokenTypes": ["function", "number", "decorator"],
                                             "tokenModifiers": ["defaultLibrary"]})
        self.assertEqual(self.offer["semanticTokensProvider"]["legend"],
                         {"tokenTypes": ["function", "number"],
                          "tokenModifiers": ["defaultLibrary"]})
        self.assertEqual(self.tokens(self.open("a.stl", "x := 1; print(x);")),
                         [("1", "number"), ("print", "function", "defaultLibrary")])

    def test_a_fix_is_marked_as_preferred_only_if_that_is_understood(self):
        for is_understood in [False, True]:
            self.serve_documents(codeAction={"codeActionLiteralSupport": {},
                                             "isPreferredSupport": is_understood})
            (action,) = self.actions(self.open("a.stl", SLIP))
            self.assertEqual("isPreferred" in action, is_understood)

    def test_an_older_editor_gets_a_fix_as_a_command(self):
        self.serve(capabilities={"workspace": {"applyEdit": True}})
        (command,) = self.actions(self.open("a.stl", SLIP))
        self.assertEqual(self.offer["executeCommandProvider"]["commands"], [command["command"]])
        self.client.send(id="fix", method="workspace/executeCommand", params=command)
        request = self.client.receive()
        self.assertEqual(request["method"], "workspace/applyEdit")
        self.assertEqual(self.edited(request["params"]["edit"]),
                         {"a.stl": SLIP.replace("elsif", "elseif")})

    def test_an_editor_that_can_apply_no_fix_is_offered_none(self):
        self.serve(capabilities={})
        self.assertFalse(self.offer["codeActionProvider"])
        self.assertEqual(self.actions(self.open("a.stl", SLIP)), [])

    def test_an_editor_that_can_watch_files_is_asked_to(self):
        self.serve()
        self.assertEqual(self.messages_until_quiet(), [])
        self.serve(capabilities={"workspace": {
            "didChangeWatchedFiles": {"dynamicRegistration": True}}})
        (request,) = self.messages_until_quiet()
        self.assertEqual(request["method"], "client/registerCapability")
        self.assertIn("setlb", json.dumps(request["params"]))
        self.client.send(id=request["id"], result=None)
        self.assertEqual(self.messages_until_quiet(), [])

    def test_the_dialect_is_reported_on_request_and_only_when_it_changes(self):
        for is_wanted, reports in [(False, [[], [], []]), (True, [["setl2"], [], ["setl"]])]:
            self.serve(initializationOptions={"reportDialects": is_wanted})
            uri = self.open("a.stl", "")
            for text, wanted in zip(["print(1);", "print(2);", "print(2); $ two"], reports):
                self.client.edit(uri, {"text": text})
                self.assertEqual([each["params"]["dialect"] for each in self.messages_until_quiet()
                                  if each["method"] == "polysetl/dialect"], wanted)

    def test_a_slip_that_changes_the_dialect_gets_one_warning(self):
        self.serve()
        (warning,) = self.client.diagnostics(self.open("a.stl", "x := 1;\nprint(x, 'a', 'b');"))
        self.assertEqual((warning["severity"], warning["range"]["start"]["line"]), (2, 1))


class ManyErrors(EditorTest):
    def test_each_of_a_thousand_is_marked(self):
        self.serve()
        for name, line in [("a.stl", "x := );"), ("a.setl", "x := );"), ("a.setlb", "X = );"),
                           ("a.balm", "X = );"), ("a.little", "X = );")]:
            faults = self.client.diagnostics(self.open(name, f"{line}\n" * 1000))
            self.assertEqual([each["range"]["start"]["line"] for each in faults
                              if each["severity"] == 1], list(range(1000)), name)


class Links(EditorTest):
    PACKAGE = "package p; const size := 1; end p; package body p; end p;"
    USER = "program m; use p; print(size); end m;"

    def link(self, name, target):
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).symlink_to(self.folder / target)

    def renamed_files(self, uri):
        changes = self.ask("rename", uri, "‸size", newName="area")["changes"]
        return sorted(each.removeprefix(self.folder.as_uri() + "/") for each in changes)

    def test_files_are_named_as_the_editor_names_its_workspace(self):
        self.write("real/lib/p.stl", self.PACKAGE)
        self.write("real/more/m.stl", self.USER)
        self.write("real/m.stl", self.USER)
        self.link("course", "real")
        self.serve("-I", "real/lib", rootUri=self.uri("course"))
        uri = self.open("course/m.stl", self.USER)
        self.assertEqual(self.ask("definition", uri, "‸size")["uri"], self.uri("course/lib/p.stl"))
        self.assertEqual(self.renamed_files(uri),
                         ["course/lib/p.stl", "course/m.stl", "course/more/m.stl"])

    def test_a_linked_folder_is_searched_once(self):
        self.write("course/lib/p.stl", self.PACKAGE)
        self.write("elsewhere/m.stl", self.USER)
        self.link("course/week1", "elsewhere")
        self.link("elsewhere/circle", "course")
        self.serve("-I", "course/lib", rootUri=self.uri("course"))
        self.assertEqual(self.renamed_files(self.open("course/lib/p.stl")),
                         ["course/lib/p.stl", "course/week1/m.stl"])

    def test_a_linked_file_is_the_same_as_its_target(self):
        self.write("given/p.stl", self.PACKAGE)
        self.link("mine/p.stl", "given/p.stl")
        self.serve(rootUri=self.folder.as_uri())
        user = self.open(self.write("mine/m.stl", self.USER))
        self.assertEqual(len(self.renamed_files(user)), 2)
        target = self.open("given/p.stl", "\n" + self.PACKAGE)
        self.assertEqual(self.place(self.ask("definition", user, "‸size")), ("p.stl", 2, "size"))
        self.assertEqual(self.renamed_files(target), ["given/p.stl", "mine/m.stl"])

    def test_an_unsaved_edit_counts_through_a_link_in_an_include(self):
        self.write("real/t.setl", "")
        self.link("lib", "real")
        self.serve()
        self.open("real/t.setl", "proc twice(x); return 2 * x; end proc;\n")
        uri = self.open("a.setl", 'print(twice(1));\n#include "lib/t.setl"\n')
        self.assertEqual(self.ask("definition", uri, "‸twice")["uri"], self.uri("real/t.setl"))

    def test_one_file_may_be_open_under_two_names(self):
        self.write("real/a.stl", "")
        self.link("alias", "real")
        self.serve()
        first, second = self.open("real/a.stl", "x := ];"), self.open("alias/a.stl", "x := );")
        self.assertEqual([self.faults(first), self.faults(second)], [["]"], [")"]])
        self.client.send(method="textDocument/didClose", params={"textDocument": {"uri": second}})
        self.retype(first, "]", "}")
        self.assertEqual(self.faults(first), ["}"])
