"""The language server's side of the protocol: its life, its positions, and bad messages."""

import json
import os
import random
import unittest

from editing import EditorTest, Refused, change, framed, position
from support import IS_SANITIZED, PATIENCE


class Life(EditorTest):
    def refusal(self, method, params=None):
        with self.assertRaises(Refused) as caught:
            self.client.request(method, params)
        return caught.exception.code

    def test_requests_are_served_only_between_initialize_and_shutdown(self):
        self.connect()
        self.assertEqual(self.refusal("shutdown"), -32002)
        self.client.initialize({})
        self.assertEqual(self.refusal("initialize", {}), -32600)
        self.assertEqual(self.refusal("textDocument/frobnicate"), -32601)
        self.assertIsNone(self.client.request("shutdown"))
        self.assertEqual(self.refusal("textDocument/hover"), -32600)
        self.client.send(method="exit")
        self.assertEqual(self.client.process.wait(PATIENCE), 0)

    def test_it_ends_when_the_editor_goes_away(self):
        for last_words in [b"", framed(b'{"method": "exit"}'), b"Content-Length: 99\r\n\r\n{"]:
            self.assertEqual(self.output("lsp", "--stdio", stdin=last_words, status=1), "")

    def test_it_ends_when_the_editor_stops_listening(self):
        self.connect()
        self.client.process.stdout.close()
        self.client.send(id=1, method="initialize", params={})
        self.assertEqual(self.client.process.wait(PATIENCE), 1)

    def test_it_never_runs_a_program(self):
        self.write("lsp", 'program p; system("touch ran"); end p;')
        self.serve()
        for name, text in {
            "a.stl": 'program p; const c := system("touch ran"); loop null; end loop; end p;',
            "a.setl": 'system("touch ran"); loop do pass; end loop;',
            "a.setlb": "L: GO TO L;",
            "a.balm": "WHILE TRUE REPEAT PRINT(1);",
        }.items():
            self.assertTrue(self.tokens(self.open(name, text)))
        self.assertFalse((self.folder / "ran").exists())

    def test_an_include_cannot_take_its_input_or_make_it_wait(self):
        os.mkfifo(self.folder / "pipe")
        self.serve()
        uri = self.open("a.setl", '#include "/dev/stdin"\n#include "pipe"\nprint(1);')
        self.assertTrue(self.client.diagnostics(uri))
        self.assertIn(("1", "number"), self.tokens(uri))

    def test_closing_a_document_clears_its_diagnostics(self):
        self.serve()
        uri = self.open("a.stl", "x := ;")
        self.assertEqual(self.faults(uri), [";"])
        self.client.send(method="textDocument/didClose", params={"textDocument": {"uri": uri}})
        self.assertEqual(self.client.receive()["params"], {"uri": uri, "diagnostics": []})

    @unittest.skipIf(IS_SANITIZED, "the sanitizer holds on to freed memory")
    def test_it_does_not_grow_over_ten_thousand_edits(self):
        self.serve()
        uris = [self.open(name, text) for name, text in {
            "a.stl": "x := 1; print(x + 12345678901234567890123);",
            "a.setl": "#define N 1\nx := N; print(x);",
            "a.setlb": "+* N = 1 ** X = N; PRINT. X;",
            "a.balm": "X = PROC(Y), Y END; PRINT(X(1));",
        }.items()]
        sizes = []
        for count in range(10_000):
            uri = uris[count // 500 % len(uris)]
            self.client.edit(uri, {"text": f"{self.texts[uri]} name{count}"})
            self.client.diagnostics(uri)
            if count % 2000 == 1999:
                sizes.append(self.client.resident_kilobytes())
        self.assertLess(sizes[-1] - sizes[0], 1024, sizes)


class Positions(EditorTest):
    def test_the_encoding_is_the_first_of_the_editors_that_is_known(self):
        for offered, chosen, column in [(None, "utf-16", 16), (["utf-7", "utf-8"], "utf-8", 21),
                                        (["utf-32", "utf-16"], "utf-32", 15)]:
            self.serve(capabilities={"general": {"positionEncodings": offered}})
            self.assertEqual(self.offer["positionEncoding"], chosen)
            (fault,) = self.client.diagnostics(self.open("a.setl", 'print("é∀😀",\t+ );'))
            self.assertEqual(fault["range"]["start"], position(0, column))

    def test_every_kind_of_line_end_counts_as_one(self):
        self.serve()
        for start in ["", "\ufeff", "#!/usr/bin/env polysetl\r\n"]:
            uri = self.open("a.stl", start + 'a := ];\r\nb := "\f\u2028";\rc := );\n\r\nd := };\r')
            self.assertEqual(self.faults(uri), ["]", ")", "}"])

    def test_a_deck_without_line_ends_is_one_line(self):
        self.serve()
        cards = ["X = ≠É≠;", "PRINT. X;", "Y = );"]
        deck = "".join(f"{card:72}DECK{number:04}" for number, card in enumerate(cards))
        self.assertEqual(self.faults(self.open("a.setlb", deck)), [")"])

    def test_random_edits_leave_the_text_as_the_editor_has_it(self):
        pieces = ["a1", " ", '"é😀"', '"∀"', "\n", "\r\n", "\r", "\t", "12", ";", "-- 😀"]
        chooser = random.Random(1973)
        for encoding, codec in [("utf-16", "utf-16-le"), ("utf-8", "utf-8"),
                                ("utf-32", "utf-32-le")]:
            self.serve("-d", "setl2", capabilities={"general": {"positionEncodings": [encoding]}})
            self.codec = codec
            uri = self.open("a.stl", "")
            for _ in range(200):
                text = self.texts[uri]
                places = [n for n in range(len(text) + 1) if text[max(n - 1, 0):n + 1] != "\r\n"]
                first = chooser.randrange(len(places))
                start, end = places[first], chooser.choice(places[first:first + 4])
                self.replace(uri, start, end, "".join(chooser.choices(pieces, k=2)))
            tokens = self.tokens(uri)
            self.assertGreater(len(tokens), 20)
            self.assertEqual(tokens, self.tokens(self.open("b.stl", self.texts[uri])))

    def test_changes_apply_in_order_and_a_place_beyond_the_text_is_its_end(self):
        self.serve()
        uri = self.open("a.stl", "print(1\r\n")
        self.client.edit(uri, change((0, 99), (0, 99), ");"), change((9, 0), (9, 9), "print(]);"))
        self.texts[uri] = "print(1);\r\nprint(]);"
        self.assertEqual(self.faults(uri), ["]"])

    def test_bytes_that_are_not_unicode_keep_their_columns(self):
        self.serve()
        for name, odd in [("a.stl", b"\xe9"), ("b.stl", rb"\ud83d"), ("c.stl", rb"\uDE00")]:
            document = {"uri": self.uri(name), "version": 1, "text": 'print("@😀\\\\ud800", ]);'}
            message = {"method": "textDocument/didOpen", "params": {"textDocument": document}}
            self.client.write(framed(json.dumps(message).encode().replace(b"@", odd)))
            (fault,) = self.client.receive()["params"]["diagnostics"]
            self.assertEqual(fault["range"]["start"], position(0, 20))

    def test_a_uri_comes_back_as_the_editor_spelt_it(self):
        self.serve()
        for uri in [self.uri("a b%é.stl"), self.uri("c.stl").replace("c.stl", "%63.stl"),
                    "untitled:Untitled-1"]:
            self.assertEqual(self.faults(self.open(uri, "x := ;", "setl2")), [";"])


class BadMessages(EditorTest):
    def test_each_gets_its_error_and_the_next_is_served(self):
        self.serve()
        uri = self.open("a.stl", "print(1);")
        self.client.diagnostics(uri)
        for data, code in [
            (framed(b"{"), -32700),
            (framed(b""), -32700),
            (framed(b"\xff\xfe\0"), -32700),
            (framed(b"[" * 100_000), -32700),
            (framed(b"[" * 100_000 + b"]" * 100_000), -32600),
            (framed(b"7"), -32600),
            (framed(b"{}"), -32600),
            (framed(b'{"id": [1], "method": "shutdown"}'), -32600),
            (framed(b'{"id": "a", "method": 3}'), -32600),
            (framed(b'{"id": "a", "method": "textDocument/hover"}'), -32602),
            (b"Content-Length: -5\r\n\r\n{}", -32700),
            (b"Content-Length: many\r\n\r\n{}", -32700),
            (b"Content-Length: 99999999999999999999999\r\n\r\n{}", -32700),
            (b"Content-Type: text/plain\r\n\r\n" + b"x" * 100_000, -32700),
            (b'Content-Length: 3\r\n\r\n{"id": 1, "method": "shutdown"}', -32700),
        ]:
            with self.subTest(data=data[:60]):
                self.client.write(data)
                self.assertEqual(self.client.receive()["error"]["code"], code)
                self.assertIn(("1", "number"), self.tokens(uri))

    def test_headers_may_vary_and_arrive_in_pieces(self):
        self.serve()
        body = b'{"id": "x", "method": "nothing"}'
        data = b"\r\ncontent-length:%d\nContent-Type: a/b; charset=utf-8\n\n%s" % (len(body), body)
        for index in range(len(data)):
            self.client.write(data[index:index + 1])
        self.assertEqual(self.client.receive()["id"], "x")

    def test_parameters_of_any_shape_are_survived(self):
        self.serve()
        uri = self.open("a.stl", "x := 1; print(x);")
        extent = change((0, 0), (0, 1), "")["range"]
        sound = {"textDocument": {"uri": uri}, "position": position(0, 0), "range": extent,
                 "newName": "y", "context": {"only": ["quickfix"], "includeDeclaration": True}}
        oddities = [None, -1, 1.5, 2**64 - 1, "", "file:///nowhere/a.stl", "file:///", [], {}]

        def spoilt(value):
            yield from oddities
            for key in value if isinstance(value, dict) else []:
                yield from ({**value, key: part} for part in spoilt(value[key]))

        for method in ["hover", "completion", "definition", "references", "rename", "codeAction",
                       "prepareRename", "documentHighlight", "documentSymbol",
                       "semanticTokens/range"]:
            for params in spoilt(sound):
                try:
                    self.client.request(f"textDocument/{method}", params)
                except Refused as refusal:
                    self.assertIn(refusal.code, [-32602, -32803], (method, params, refusal))
        other = {"uri": self.uri("b.stl"), "version": 1, "text": "x", "languageId": "setl"}
        for method in ["didOpen", "didChange", "didSave", "didClose"]:
            changes = [change((0, 0), (0, 1), "y")]
            for params in spoilt({"textDocument": other, "contentChanges": changes}):
                self.client.send(method=f"textDocument/{method}", params=params)
        self.assertIn(("1", "number"), self.tokens(uri))

    def test_a_malformed_change_changes_nothing(self):
        self.serve()
        uri = self.open("a.stl", "print(1);")
        self.client.diagnostics(uri)
        self.client.edit(uri, {"text": "spoilt"}, change((0, -1), (0, 0), ""))
        self.assertEqual(self.client.receive()["method"], "window/logMessage")
        self.assertIn(("1", "number"), self.tokens(uri))

    def test_a_document_that_is_no_program_gets_a_diagnostic(self):
        self.serve()
        for name, text, message in [("a.stl", "\0\1\2\3\4\5x", "is not a text file"),
                                    ("a.txt", "Dear Sir", "cannot tell which dialect")]:
            (fault,) = self.client.diagnostics(self.open(name, text))
            self.assertIn(message, fault["message"])
