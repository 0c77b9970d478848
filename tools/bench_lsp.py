"""Types into a file through `polysetl lsp`, and shows the server's delay and its memory.

Each edit adds or removes one character, and is followed by a wait for its diagnostics. The file on
disk is not changed.
"""

import argparse
import itertools
import random
import statistics
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from lsp_client import Client, Json, change

# Most of the way through this, the program has a syntax error, as it has while anyone types.
TYPED = "total = (1 + 2);"
STAGES = 5


def keystrokes(text: str) -> Iterator[Json]:
    """Types at the start of one line after another, and rubs it out again."""
    lines = text.count("\n") + 1
    chooser = random.Random(1973)
    while True:
        line = chooser.randrange(lines)
        for column, character in enumerate(TYPED):
            yield change((line, column), (line, column), character)
        for column in reversed(range(len(TYPED))):
            yield change((line, column), (line, column + 1), "")


def milliseconds_since(start: float) -> float:
    return (time.perf_counter() - start) * 1000


def measure(client: Client, file: Path, edits: int) -> None:
    uri, text = file.as_uri(), file.read_text(errors="replace")
    client.initialize({})
    start = time.perf_counter()
    client.open(uri, text)
    found = client.diagnostics(uri)
    print(f"{file.name} has {len(text.splitlines())} lines and {len(found)} diagnostics, "
          f"which came {milliseconds_since(start):.0f} ms after it was opened.\n")
    print("| edits | median delay, ms | 99th percentile | longest | resident memory, MB |")
    print("|---:|---:|---:|---:|---:|")
    typing = keystrokes(text)
    for stage in range(1, STAGES + 1):
        delays = []
        for keystroke in itertools.islice(typing, edits // STAGES):
            start = time.perf_counter()
            client.edit(uri, keystroke)
            client.diagnostics(uri)
            delays.append(milliseconds_since(start))
        delays.sort()
        print(f"| {stage * len(delays)} | {statistics.median(delays):.1f} "
              f"| {delays[len(delays) * 99 // 100]:.1f} | {delays[-1]:.1f} "
              f"| {client.resident_kilobytes() / 1024:.1f} |", flush=True)
    client.finish()


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench-lsp", description=__doc__)
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--edits", type=int, default=10_000, help="how many; by default 10,000")
    parser.add_argument("--polysetl", type=Path, help="the program to measure",
                        default=Path(__file__).resolve().parent.parent / "build/bin/polysetl")
    arguments = parser.parse_args()
    if not arguments.file.is_file():
        parser.error(f"there is no file {arguments.file}")
    if arguments.edits < STAGES:
        parser.error(f"--edits must be at least {STAGES}")
    with subprocess.Popen([arguments.polysetl, "lsp"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as server:
        measure(Client(server), arguments.file.resolve(), arguments.edits)


if __name__ == "__main__":
    main()
