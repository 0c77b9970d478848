"""Checks programs as run_programs.py does, on the WebAssembly build.

Starting Node for each would take minutes, so one process of the given script runs them all. It is
sent a line of JSON for each run, and answers with one.
"""

import json
import subprocess
import sys
from pathlib import Path

from run_programs import Result, main

# It needs the sandbox.
NEED_LINUX = {"sandbox-commands.stl"}


def check(script: str, places: list[Path]) -> int:
    with subprocess.Popen(["node", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          text=True) as node:
        def run(words: list[str], folder: Path, given: str) -> Result:
            assert node.stdin and node.stdout
            request = {"words": words, "folder": str(folder.resolve()), "input": given}
            print(json.dumps(request), file=node.stdin, flush=True)
            answer = json.loads(node.stdout.readline())
            return Result(words, answer["status"], answer["output"], answer["errors"])

        return main(run, places, NEED_LINUX)


if __name__ == "__main__":
    sys.exit(check(sys.argv[1], [Path(word) for word in sys.argv[2:]]))
