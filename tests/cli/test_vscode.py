"""The VS Code extension, as `./dev vsix` has packed it."""

import json
import re
import zipfile
from pathlib import Path

from editing import EditorTest
from support import ROOT

HERE = Path(__file__).parent
DIALECTS = {"setl2", "setl", "setlb", "balm", "little"}
# Each sample has the text of some tokens, and how their scopes start.
SAMPLES = {
    "a.stl": ('PROCEDURE f(rw x); -- say "a"\nif x notin {16#ff#, 1..2} then y := "\\"--" + om;', {
        "PROCEDURE": "storage.type", "f": "entity.name.function", '-- say "a"': "comment",
        "if": "keyword.control", "notin": "keyword.other", "16#ff#": "constant.numeric",
        "1": "constant.numeric", "..": "keyword.operator", '\\"': "constant.character",
        "--": "string", "om": "constant.language"}),
    "a.setl": ("#define N .5\nproc g; $ it's\n/* a\nb */ yield 'x$';", {
        "#define": "keyword.control.directive", ".5": "constant.numeric", "$ it's": "comment",
        "g": "entity.name.function", "b ": "comment", "yield": "keyword.control", "x$": "string"}),
    "card.setlb": (f"{'DEFINEF G(S); RETURN ↓S EQ. ≠A≠ OR. 101B; X = NL.;':72}DECK0010", {
        "G": "entity.name.function", "↓": "keyword.other", "EQ.": "keyword.other",
        "≠A≠": "string", "101B": "constant.numeric", "NL.": "constant.language",
        "DECK0010": "comment"}),
    "ascii.setlb": ("A = @X _ S ' X GT. 1\\; B = @X _ S'X LT. 2\\;", {
        "'": "keyword.operator", "GT.": "keyword.other", "LT.": "keyword.other"}),
    "publication.setlb": ("+* M = 1 ** PRINT 'IT''S', 'B'; (∀X ∈ S) NOOP;", {
        "M": "entity.name.function", "'IT''S'": "string", "'B'": "string", "∀": "keyword.other"}),
    "a.balm": ('* A NOTE\nF = PROC(X), IF NULL X THEN "A" ELSE 2 * NIL END;', {
        "* A NOTE": "comment", "F": "entity.name.function", "NULL": "keyword.other",
        '"A"': "string", "*": "keyword.operator", "NIL": "constant.language"}),
    "a.little": ("+* M = /L/** SUBR S; SIZE X(60); IF (X .EQ. 77B) CALL T('A'); /* B */", {
        "/L/": "entity.name.label", "**": "keyword.control.directive", "SIZE": "storage.type",
        "S": "entity.name.function", ".EQ.": "keyword.other", "77B": "constant.numeric",
        "'A'": "string", " B ": "comment"}),
}


class Extension(EditorTest):
    def setUp(self):
        super().setUp()
        with zipfile.ZipFile(ROOT / "build/polysetl.vsix") as package:
            package.extractall(self.folder)
        self.extension = self.folder / "extension"

    def node(self, script, *words):
        return json.loads(self.command("node", HERE / script, self.extension, *words)[0])

    def colour(self, files):
        self.environment["NODE_PATH"] = str(ROOT / "build/vscode/node_modules")
        return self.node("textmate_tokens.js", *files)

    def test_the_manifest_names_what_is_there(self):
        manifest = json.loads((self.extension / "package.json").read_text())
        self.assertEqual(self.output("--version"), f"polysetl {manifest['version']}\n")
        languages = manifest["contributes"]["languages"]
        self.assertEqual({language["id"] for language in languages}, DIALECTS)
        for language in languages:
            rules = json.loads((self.extension / language["configuration"]).read_text())
            self.assertIn("comments", rules)

    def test_the_grammars_give_tokens_their_scopes(self):
        results = self.colour([self.write(name, text) for name, (text, _) in SAMPLES.items()])
        for name, (_, wanted) in SAMPLES.items():
            for text, start in wanted.items():
                scopes = [scope for _, token, scope in results[name] if token == text]
                self.assertTrue(scopes and all(scope.startswith(start) for scope in scopes),
                                (name, text, results[name]))

    def test_the_grammars_find_the_same_comments_strings_and_numbers_as_the_lexers(self):
        kinds = {"comment": "comment", "string": "string|constant.character",
                 "number": "constant.numeric"}
        files = [path for path in (ROOT / "corpus").glob("*/*") if path.suffix != ".md"]
        self.assertGreater(len(files), 50)
        self.serve()
        for file, coloured in self.colour(files).items():
            scanned = self.tokens(self.open(Path(file).as_uri(), Path(file).read_text()))
            for kind, scopes in kinds.items():
                self.assertEqual(
                    "".join(text for _, text, scope in coloured if re.match(scopes, scope)),
                    "".join(token[0] for token in scanned if token[1] == kind), (file, kind))

    def test_it_starts_the_server_for_every_dialect(self):
        server = self.node("vscode_stand_in.js", "a.stl", "setl2", "-I", ".")["server"]
        self.assertEqual(set(server["languages"]), DIALECTS)
        self.serve(*server["words"][2:])
        self.assertEqual(server["words"], ["polysetl", "lsp", "-I", str(self.folder)])

    def test_a_folder_in_the_settings_is_the_same_for_the_server_and_for_a_run(self):
        self.write("lib/p.stl", "package p; const c := 7; end p; package body p; end p;")
        file = self.folder / self.write("week1/a.stl", "program m; use p; print(c); end m;")
        self.environment["UNITS"] = "lib"
        for options in [["-I", "lib"], ["-Ilib"], ["-I", "~/lib"], ["-I", "${env:UNITS}"],
                        ["-I${workspaceFolder}/lib"], ["-I", "${workspaceFolder:course}${/}lib"],
                        ["-I", "${userHome}/../${workspaceFolderBasename}${pathSeparator}lib"]]:
            seen = self.node("vscode_stand_in.js", file, "setl2", *options)
            for words in [seen["server"]["words"][2:], seen["run"]["words"][2:-1]]:
                self.assertEqual("".join(words), f"-I{self.folder}/lib", options)
        self.assertEqual(self.command(*seen["run"]["words"])[0], "7\n")

    def test_the_path_of_the_program_is_expanded_too(self):
        for setting in ["bin/polysetl", "${workspaceFolder}/bin/polysetl"]:
            self.environment["SETTING_PATH"] = setting
            seen = self.node("vscode_stand_in.js", self.folder / "week1/a.stl", "setl2")
            self.assertEqual([seen[use]["words"][0] for use in ["server", "run"]],
                             [f"{self.folder}/bin/polysetl"] * 2)

    def test_a_variable_without_a_value_is_named(self):
        for variable in ["${fileDirname}", "${workspaceFolder:other}"]:
            seen = self.node("vscode_stand_in.js", "a.stl", "setl2", "-I", variable)
            self.assertIn(variable, seen["errors"][0])
            self.assertFalse({"server", "run"} & set(seen))

    def test_the_status_bar_shows_the_dialect_that_the_server_took(self):
        seen = self.node("vscode_stand_in.js", "a.stl", "setl2")
        self.assertEqual(seen["server"]["initializationOptions"], {"reportDialects": True})
        self.assertEqual(seen["status"]["text"], "Runs as SETL")

    def test_the_run_command_saves_and_runs_the_open_file(self):
        for name, language, text in [
            ("it's $a b.stl", "setl2", "print(7.0 / 2.0);"),
            ("old.stl", "setl2", "(for x in [7]) print(x / 2); end;"),
            ("chosen.stl", "setl", "print(7 / 2);"),
        ]:
            seen = self.node("vscode_stand_in.js", self.folder / self.write(name, text), language)
            self.assertTrue(seen["saved"])
            self.assertEqual(seen["run"]["cwd"], str(self.folder))
            self.assertRegex(self.command(*seen["run"]["words"])[0], r"^3\.50*\n$")
