"""Runs programs, and checks each against what its comments say.

    expect: TEXT          the next line of output
    error: TEXT           an error in the source, on this line
    runtime error: TEXT   an error while it runs, on this line
    warning: TEXT         a warning from `check`, on this line
    note: TEXT            more that standard error must hold
    input: TEXT           the next line of input
    options: WORDS        for the command line

Each program runs with and without the optimiser. A file that says none of these is there to be used
by another.
"""

import re
import shlex
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable, Collection
from pathlib import Path

EXTENSIONS = {".stl", ".setl", ".setlb", ".balm", ".little", ".exalt"}
DIRECTIVE = re.compile(
    r"(?:--|\*|\$) (expect|error|runtime error|warning|note|input|options):"
    r" ?(.*?)(?: ?\*/)?$"
)

Directives = dict[str, list[tuple[int, str]]]
Result = subprocess.CompletedProcess[str]
# It runs Polysetl with some words, in a folder, on an input.
Runner = Callable[[list[str], Path, str], Result]


def program_runner(polysetl: Path) -> Runner:
    return lambda words, folder, given: subprocess.run(
        [polysetl, *words], cwd=folder, input=given, capture_output=True, text=True, timeout=300
    )


def read_directives(path: Path) -> Directives:
    found: Directives = defaultdict(list)
    for number, line in enumerate(path.read_text().split("\n"), 1):
        if match := DIRECTIVE.search(line):
            found[match[1]].append((number, match[2]))
    return found


def diagnostic_faults(stderr: str, severity: str, wanted: list[tuple[int, str]]) -> list[str]:
    reported = re.findall(rf"^[^ ]+?:(\d+):\d+: {severity}: (.*)$", stderr, re.MULTILINE)
    if len(reported) == len(wanted) and all(
        int(line) == number and text in message
        for (line, message), (number, text) in zip(reported, wanted)
    ):
        return []
    return [f"wanted these {severity}s: {wanted}"]


def faults_of(run: Runner, path: Path, says: Directives, mode: str) -> list[str]:
    def texts(directive: str) -> list[str]:
        return [text for _, text in says[directive]]

    # A file that is also valid SETL2 would otherwise run as SETL2.
    dialect = ["-d", "setl"] if path.suffix == ".setl" else []
    options = shlex.split(" ".join(texts("options")))
    result = run(
        [*mode.split(), *dialect, *options, path.name],
        path.parent,
        "".join(line + "\n" for line in texts("input")),
    )
    if mode == "check":
        faults = diagnostic_faults(result.stderr, "warning", says["warning"])
    else:
        faults = diagnostic_faults(result.stderr, "error", says["error"] + says["runtime error"])
        faults += [f"wanted the note {text}" for text in texts("note") if text not in result.stderr]
        if [line.rstrip() for line in result.stdout.splitlines()] != texts("expect"):
            faults.append("wanted this output:\n" + "\n".join(texts("expect")))
        if result.returncode != (2 if says["error"] else 1 if says["runtime error"] else 0):
            faults.append(f"the exit status is {result.returncode}")
    return faults and [*faults, f"but `{mode}` printed:\n{result.stdout}{result.stderr}"]


def main(run: Runner, places: list[Path], left_out: Collection[str] = ()) -> int:
    paths = [path for place in places for path in [place, *sorted(place.rglob("*"))]]
    passed = failed = 0
    for path in paths:
        if path.suffix not in EXTENSIONS or not (says := read_directives(path)):
            continue
        if path.name in left_out:
            print(f"left out {path}")
            continue
        modes = ["run", "run --plain"] + (["check"] if says["warning"] else [])
        faults = [fault for mode in modes for fault in faults_of(run, path, says, mode)]
        if faults:
            print(f"FAILED {path}", *faults, sep="\n")
        passed += not faults
        failed += bool(faults)
    print(f"{passed} passed, {failed} failed")
    return 0 if passed > 0 and failed == 0 else 1


if __name__ == "__main__":
    runner = program_runner(Path(sys.argv[1]).resolve())
    sys.exit(main(runner, [Path(word) for word in sys.argv[2:]]))
