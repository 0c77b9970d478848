"""What the tests of the language server share: an editor's side of the conversation."""

import re
import sys

from support import ROOT, CommandTest

sys.path.append(str(ROOT / "tools"))
from lsp_client import Client, Refused, change, framed, position  # noqa: E402

__all__ = ["EditorTest", "Refused", "change", "framed", "position"]

MODERN = {"textDocument": {
    "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}},
                   "isPreferredSupport": True},
    "completion": {"completionItem": {"documentationFormat": ["markdown"]},
                   "completionItemKind": {"valueSet": list(range(1, 26))}},
    "hover": {"contentFormat": ["markdown"]},
    "documentSymbol": {"hierarchicalDocumentSymbolSupport": True,
                       "symbolKind": {"valueSet": list(range(1, 27))}},
    "publishDiagnostics": {"relatedInformation": True},
    "rename": {"prepareSupport": True},
}}
LINE_END = re.compile(r"\r\n|\r|\n")
UNIT_BYTES = {"utf-8": 1, "utf-16-le": 2, "utf-32-le": 4}


class EditorTest(CommandTest):
    """It counts positions in its own way, so as to check the server's."""

    def connect(self, *options):
        self.client = Client(self.start("polysetl", "lsp", *options, stderr=None))
        self.texts = {}
        self.codec = "utf-16-le"

    def serve(self, *options, capabilities=MODERN, **params):
        self.connect(*options)
        self.offer = self.client.initialize(capabilities, **params)
        # Under the sanitizers, a leak shows in the exit status.
        self.addCleanup(lambda client: self.assertEqual(client.finish(), 0), self.client)

    def uri(self, name):
        return name if ":" in name else (self.folder / name).as_uri()

    def text(self, uri):
        if uri in self.texts:
            return self.texts[uri]
        path = next(path for path in self.folder.rglob("*") if path.as_uri() == uri)
        return path.read_bytes().decode()

    def open(self, name, text=None, language=""):
        uri = self.uri(name)
        self.texts[uri] = self.text(uri) if text is None else text
        self.client.open(uri, self.texts[uri], language)
        return uri

    def point(self, uri, index):
        lines = LINE_END.split(self.text(uri)[:index])
        return len(lines) - 1, len(lines[-1].encode(self.codec)) // UNIT_BYTES[self.codec]

    def index(self, uri, place):
        text = self.text(uri)
        start = [0, *(match.end() for match in LINE_END.finditer(text))][place["line"]]
        units = text[start:].encode(self.codec)[:place["character"] * UNIT_BYTES[self.codec]]
        return start + len(units.decode(self.codec))

    def covered(self, uri, extent):
        return self.text(uri)[self.index(uri, extent["start"]):self.index(uri, extent["end"])]

    def replace(self, uri, start, end, text):
        self.client.edit(uri, change(self.point(uri, start), self.point(uri, end), text))
        self.texts[uri] = self.texts[uri][:start] + text + self.texts[uri][end:]

    def retype(self, uri, old, new):
        start = self.text(uri).index(old)
        self.replace(uri, start, start + len(old), new)

    def ask(self, method, uri, marked=None, **params):
        """`marked` is some text of the document, with ‸ where the cursor is."""
        if marked is not None:
            index = self.text(uri).index(marked.replace("‸", "")) + marked.index("‸")
            params["position"] = position(*self.point(uri, index))
        return self.client.request(f"textDocument/{method}",
                                   {"textDocument": {"uri": uri}, **params})

    def faults(self, uri):
        return [self.covered(uri, each["range"]) for each in self.client.diagnostics(uri)]

    def place(self, location):
        """The file's name, the line counted from 1, and the text there."""
        uri, extent = location["uri"], location["range"]
        return uri.rpartition("/")[2], extent["start"]["line"] + 1, self.covered(uri, extent)

    def edited(self, workspace_edit):
        """What each file would become, by its name."""
        results = {}
        for uri, edits in workspace_edit["changes"].items():
            text = self.text(uri)
            for edit in reversed(edits):
                start, end = (self.index(uri, edit["range"][side]) for side in ["start", "end"])
                text = text[:start] + edit["newText"] + text[end:]
            results[uri.rpartition("/")[2]] = text
        return results

    def tokens(self, uri, method="full", **params):
        """The text, type and modifiers of each."""
        legend = self.offer["semanticTokensProvider"]["legend"]
        numbers = self.ask(f"semanticTokens/{method}", uri, **params)["data"]
        line = column = 0
        tokens = []
        for down, across, length, kind, bits in zip(*[iter(numbers)] * 5):
            line, column = line + down, across + (0 if down else column)
            extent = {"start": position(line, column), "end": position(line, column + length)}
            modifiers = [name for bit, name in enumerate(legend["tokenModifiers"])
                         if bits >> bit & 1]
            tokens.append((self.covered(uri, extent), legend["tokenTypes"][kind], *modifiers))
        return tokens
