"""Talks to `polysetl lsp` as an editor would, for its tests and its benchmark."""

import json
import os
import select
import subprocess
from pathlib import Path
from typing import Any

Json = Any
PATIENCE = 120


def framed(body: bytes) -> bytes:
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def position(line: int, character: int) -> Json:
    return {"line": line, "character": character}


def change(start: tuple[int, int], end: tuple[int, int], text: str) -> Json:
    return {"range": {"start": position(*start), "end": position(*end)}, "text": text}


class Refused(Exception):
    def __init__(self, error: Json) -> None:
        super().__init__(error["message"])
        self.code = error["code"]


class Client:
    def __init__(self, process: "subprocess.Popen[bytes]") -> None:
        assert process.stdin and process.stdout
        self.process = process
        self.to_server = process.stdin
        self.from_server = process.stdout.fileno()
        self.unread = b""
        self.last_id = 0
        self.versions: dict[str, int] = {}
        self.published: dict[str, Json] = {}

    def write(self, data: bytes) -> None:
        self.to_server.write(data)
        self.to_server.flush()

    def send(self, **message: Json) -> None:
        self.write(framed(json.dumps({"jsonrpc": "2.0", **message}).encode()))

    def read_more(self) -> None:
        if not select.select([self.from_server], [], [], PATIENCE)[0]:
            raise TimeoutError("the server does not answer")
        data = os.read(self.from_server, 1 << 16)
        if not data:
            raise EOFError("the server has ended")
        self.unread += data

    def receive(self) -> Json:
        while b"\r\n\r\n" not in self.unread:
            self.read_more()
        header, self.unread = self.unread.split(b"\r\n\r\n", 1)
        length = int(header.removeprefix(b"Content-Length: "))
        while len(self.unread) < length:
            self.read_more()
        message, self.unread = json.loads(self.unread[:length]), self.unread[length:]
        if message.get("method") == "textDocument/publishDiagnostics":
            self.published[message["params"]["uri"]] = message["params"]
        return message

    def request(self, method: str, params: Json = None) -> Json:
        self.last_id += 1
        self.send(id=self.last_id, method=method, params=params)
        while (message := self.receive()).get("id") != self.last_id:
            pass
        if "error" in message:
            raise Refused(message["error"])
        return message["result"]

    def initialize(self, capabilities: Json, **params: Json) -> Json:
        result = self.request("initialize", {"capabilities": capabilities, **params})
        self.send(method="initialized", params={})
        return result["capabilities"]

    def open(self, uri: str, text: str, language: str = "") -> None:
        self.versions[uri] = 1
        self.published.pop(uri, None)
        document = {"uri": uri, "languageId": language, "version": 1, "text": text}
        self.send(method="textDocument/didOpen", params={"textDocument": document})

    def edit(self, uri: str, *changes: Json) -> None:
        self.versions[uri] += 1
        document = {"uri": uri, "version": self.versions[uri]}
        self.send(method="textDocument/didChange",
                  params={"textDocument": document, "contentChanges": changes})

    def diagnostics(self, uri: str) -> Json:
        """Waits for those of the document's latest version."""
        while self.published.get(uri, {}).get("version") != self.versions[uri]:
            self.receive()
        return self.published[uri]["diagnostics"]

    def finish(self) -> int:
        self.request("shutdown")
        self.send(method="exit")
        return self.process.wait(PATIENCE)

    def resident_kilobytes(self) -> int:
        pages = int(Path(f"/proc/{self.process.pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") // 1024
