"""Times the programs of tests/bench beside their peers, checks their output, and prints tables."""

import argparse
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BENCH = ROOT / "tests/bench"
POLYSETL = str(ROOT / "build/bin/polysetl")
PYTHON = "/usr/bin/python3"
TIME_LIMIT = 120
OWN_COLUMNS = ("Polysetl", "--order setl2", "SETL", "SETLB")

Command = list[str]


@dataclass
class Measure:
    seconds: float
    megabytes: float


Row = dict[str, Measure | None]


def time_once(command: Command, expected: str, work: Path) -> float | None:
    """None if the command fails, or prints something else."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, cwd=work,
                          stderr=subprocess.DEVNULL) as process:
        # A timeout in `communicate` would poll, and so round short times up.
        watchdog = threading.Timer(TIME_LIMIT, process.kill)
        watchdog.start()
        output = process.communicate()[0]
        seconds = time.perf_counter() - start
        watchdog.cancel()
    is_right = process.returncode == 0 and output.split() == expected.encode().split()
    return seconds if is_right else None


def measure(commands: dict[str, Command], expected: str, runs: int, work: Path) -> Row:
    """One run for memory, and then the best time. They take turns, so a busy spell slows all."""
    row: Row = dict.fromkeys(commands)
    memory = work / "memory"
    for name, command in commands.items():
        watched = ["/usr/bin/time", "-f%M", "-o", str(memory), "timeout", str(TIME_LIMIT), *command]
        if seconds := time_once(watched, expected, work):
            row[name] = Measure(seconds, int(memory.read_text()) / 1024)
    for run in range(runs):
        # Whatever follows a peer that has freed much memory is slower, so the order changes.
        for name in reversed(commands) if run % 2 == 0 else commands:
            if (best := row[name]) is not None:
                seconds = time_once(commands[name], expected, work)
                row[name] = Measure(min(best.seconds, seconds), best.megabytes) if seconds else None
    return row


def original_command(stlx: Path, source: Path, work: Path) -> Command:
    library = str(work / f"{source.stem}.lib")
    for step in (["stll", "-c", library], ["stlc", "-l", library, str(source)]):
        subprocess.run([str(stlx.parent / step[0]), *step[1:]], timeout=TIME_LIMIT,
                       stdin=subprocess.DEVNULL, capture_output=True, cwd=work, check=True)
    return [str(stlx), "-l", library, re.findall(r"(?m)^program (\w+)", source.read_text())[0]]


def commands_for(source: Path, options: argparse.Namespace, work: Path) -> dict[str, Command]:
    commands = {"Polysetl": [POLYSETL, str(source)]}
    if (python := source.with_suffix(".py")).exists():
        commands |= {"CPython": [PYTHON, str(python)], "PyPy": ["pypy3", str(python)]}
    if options.stlx:
        commands["stlx"] = original_command(options.stlx.resolve(), source, work)
    commands["--order setl2"] = [POLYSETL, "--order", "setl2", str(source)]
    if (setl := source.with_suffix(".setl")).exists():
        commands["SETL"] = [POLYSETL, "-d", "setl", str(setl)]
        if options.gnu_setl:
            commands["GNU SETL"] = [str(options.gnu_setl.resolve()), "--maxmem=0", str(setl)]
    if source.with_suffix(".setlb").exists():
        commands["SETLB"] = [POLYSETL, str(source.with_suffix(".setlb"))]
    return commands


def print_table(title: str, rows: dict[str, Row], figure: Callable[[Measure], float],
                digits: int) -> None:
    columns = list(dict.fromkeys(name for row in rows.values() for name in row))
    lines = [[title, *columns], ["---", *["---:"] * len(columns)]]
    ratios: dict[str, list[float]] = {column: [] for column in columns}
    for name, row in rows.items():
        lines.append([name])
        for column in columns:
            own, other = row["Polysetl"], row.get(column)
            lines[-1].append(f"{figure(other):.{digits}f}" if other else "failed" * (column in row))
            if own and other and name != "(empty)":
                ratios[column].append(figure(other) / figure(own))
    means = [f"{statistics.geometric_mean(some):.2f}" if some else "" for some in ratios.values()]
    for line in [*lines, ["mean ratio to Polysetl", *means]]:
        print("| " + " | ".join(line) + " |")
    print()


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("names", nargs="*", help="the programs to run; by default all")
    parser.add_argument("--runs", type=int, default=3, help="take the best of so many")
    parser.add_argument("--stlx", type=Path, help="the original stlx, with stll and stlc beside it")
    parser.add_argument("--gnu-setl", type=Path, help="GNU SETL's setl")
    options = parser.parse_args()
    known = sorted(path.stem for path in BENCH.glob("*.expected"))
    if unknown := set(options.names) - set(known):
        parser.error(f"there is no benchmark {min(unknown)}; there are {', '.join(known)}")

    rows: dict[str, Row] = {}
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        for name in options.names or known:
            print(f"{name}...", file=sys.stderr)
            source = BENCH / f"{name}.stl"
            commands = commands_for(source, options, work) if source.exists() \
                else {"Polysetl": [POLYSETL, str(source.with_suffix(".setlb"))]}
            expected = source.with_suffix(".expected").read_text()
            rows[name] = measure(commands, expected, options.runs, work)
        empty = {"Polysetl": [POLYSETL, "-e", ""], "CPython": [PYTHON, "-c", "pass"],
                 "PyPy": ["pypy3", "-c", "pass"]}
        rows["(empty)"] = measure(empty, "", 5 * options.runs, work)
    print_table("seconds", rows, lambda found: found.seconds, 3)
    print_table("peak MB", rows, lambda found: found.megabytes, 0)
    own = [row[name] for row in rows.values() for name in OWN_COLUMNS if name in row]
    return 0 if all(own) else 1


if __name__ == "__main__":
    sys.exit(main())
