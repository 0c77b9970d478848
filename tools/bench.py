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
PYTHON = "/usr/bin/python3"
TIME_LIMIT = 120
# A run of more seconds than this is not repeated, or the slowest peers would take most of the time.
LONG_RUN = 2.0
EMPTY = "(empty)"

# The title of each column, by the name that selects it.
COLUMNS = {"polysetl": "Polysetl", "no-native": "`--no-native`", "cpython": "CPython",
           "pypy": "PyPy", "stlx": "stlx", "c++": "C++", "order": "`--order setl2`",
           "setl": "SETL", "gnu-setl": "GNU SETL", "setlb": "SETLB"}
OWN_COLUMNS = ("polysetl", "no-native", "order", "setl", "setlb")

Command = list[str]


@dataclass
class Measure:
    times: list[float]
    megabytes: float

    @property
    def seconds(self) -> float:
        return min(self.times)


# None stands for a command that failed.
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
    """The commands take turns, so that a busy spell slows them all. The first run gives memory."""
    row: Row = dict.fromkeys(commands)
    memory = work / "memory"
    for name, command in commands.items():
        watched = ["/usr/bin/time", "-f%M", "-o", str(memory), "timeout", str(TIME_LIMIT), *command]
        if seconds := time_once(watched, expected, work):
            row[name] = Measure([seconds], int(memory.read_text()) / 1024)
    for run in range(1, runs):
        # Whatever follows a peer that has freed much memory is slower, so the order changes.
        for name in reversed(commands) if run % 2 == 1 else commands:
            if (found := row[name]) is None or found.seconds > LONG_RUN:
                continue
            if seconds := time_once(commands[name], expected, work):
                found.times.append(seconds)
            else:
                row[name] = None
    return row


def prepare(command: Command, work: Path) -> None:
    subprocess.run(command, timeout=TIME_LIMIT, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                   cwd=work, check=True)


def compile_for_original(stlx: Path, source: Path, work: Path) -> Command:
    library = str(work / f"{source.stem}.lib")
    prepare([str(stlx.parent / "stll"), "-c", library], work)
    prepare([str(stlx.parent / "stlc"), "-l", library, str(source)], work)
    return [str(stlx), "-l", library, re.findall(r"(?m)^program (\w+)", source.read_text())[0]]


def compile_cpp(source: Path, work: Path) -> Command:
    program = str(work / source.stem)
    # A fused multiplication and addition would round differently from the other twins.
    prepare(["g++", "-std=c++20", "-O2", "-ffp-contract=off", "-o", program, str(source)], work)
    return [program]


def commands_for(name: str, options: argparse.Namespace, work: Path) -> dict[str, Command]:
    """Those of the chosen columns that have a version of the program."""
    stl, python, cpp, setl, setlb = (BENCH / f"{name}.{suffix}"
                                     for suffix in ("stl", "py", "cpp", "setl", "setlb"))
    polysetl = str(options.polysetl)
    main_version = stl if stl.exists() else setlb
    versions: dict[str, tuple[Path, Command | Callable[[], Command]]] = {
        "polysetl": (main_version, [polysetl]),
        "no-native": (main_version, [polysetl, "--no-native"]),
        "cpython": (python, [PYTHON]),
        "pypy": (python, ["pypy3"]),
        "stlx": (stl, lambda: compile_for_original(options.stlx, stl, work)),
        "c++": (cpp, lambda: compile_cpp(cpp, work)),
        "order": (stl, [polysetl, "--order", "setl2"]),
        "setl": (setl, [polysetl, "-d", "setl"]),
        "gnu-setl": (setl, [str(options.gnu_setl), "--maxmem=0"]),
        "setlb": (setlb, [polysetl]),
    }
    if main_version == setlb:
        del versions["setlb"]
    return {column: start() if callable(start) else [*start, str(source)]
            for column, (source, start) in versions.items()
            if column in options.columns and source.exists()}


def ratios_to_polysetl(rows: dict[str, Row], column: str,
                       figure: Callable[[Measure], float]) -> dict[str, float]:
    return {name: figure(other) / figure(own) for name, row in rows.items()
            if name != EMPTY and (own := row["polysetl"]) and (other := row.get(column))}


def summarise_ratios(rows: dict[str, Row], column: str,
                     figure: Callable[[Measure], float]) -> dict[str, str]:
    ratios = ratios_to_polysetl(rows, column, figure)
    if not ratios or column == "polysetl":
        return {}
    worst = min(ratios, key=lambda name: ratios[name])
    return {"mean ratio to Polysetl": f"{statistics.geometric_mean(ratios.values()):.2f}",
            "least ratio": f"{ratios[worst]:.2f} ({worst})"}


def summarise_spread(rows: dict[str, Row], column: str) -> dict[str, str]:
    """The spread of a program is how much longer its slowest run took than its quickest."""
    spreads = [max(found.times) / found.seconds - 1 for name, row in rows.items()
               if name != EMPTY and (found := row.get(column)) and len(found.times) > 1]
    if not spreads:
        return {}
    return {"median spread": f"{statistics.median(spreads):.0%}",
            "greatest spread": f"{max(spreads):.0%}"}


def print_table(title: str, rows: dict[str, Row], figure: Callable[[Measure], float], digits: int,
                with_spread: bool = False) -> None:
    columns = [column for column in COLUMNS if any(column in row for row in rows.values())]
    cells = {name: {column: f"{figure(found):.{digits}f}" if found else "failed"
                    for column, found in row.items()} for name, row in rows.items()}
    summaries = [(column, summarise_ratios(rows, column, figure)) for column in columns]
    if with_spread:
        summaries += [(column, summarise_spread(rows, column)) for column in columns]
    for column, summary in summaries:
        for label, text in summary.items():
            cells.setdefault(label, {})[column] = text
    lines = [[title, *(COLUMNS[column] for column in columns)], ["---", *["---:"] * len(columns)]]
    lines += [[name, *(row.get(column, "") for column in columns)] for name, row in cells.items()]
    for line in lines:
        print("| " + " | ".join(line) + " |")
    print()


def parse_options() -> argparse.Namespace:
    def absolute(path: str) -> Path:
        return Path(path).resolve()

    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("names", nargs="*", help="the programs to run; by default all")
    parser.add_argument("--peers", type=lambda text: text.split(","), metavar="PEER,...",
                        help=f"the columns beside Polysetl's, from {', '.join(list(COLUMNS)[1:])}; "
                        "by default all")
    parser.add_argument("--runs", type=int, default=3, help="take the best of so many; a run of "
                        f"over {LONG_RUN:g} seconds is not repeated")
    parser.add_argument("--polysetl", type=absolute, default=ROOT / "build/bin/polysetl",
                        help="another build of Polysetl to measure")
    parser.add_argument("--stlx", type=absolute,
                        help="the original stlx, with stll and stlc beside it")
    parser.add_argument("--gnu-setl", type=absolute, help="GNU SETL's setl")
    options = parser.parse_args()

    known = sorted(path.stem for path in BENCH.glob("*.expected"))
    if unknown := set(options.names) - set(known):
        parser.error(f"there is no benchmark {min(unknown)}; there are {', '.join(known)}")
    options.names = options.names or known
    if unknown := set(options.peers or []) - set(COLUMNS):
        parser.error(f"there is no peer {min(unknown)}; there are {', '.join(COLUMNS)}")
    absent = {peer for peer, path in [("stlx", options.stlx), ("gnu-setl", options.gnu_setl)]
              if path is None}
    if needed := absent & set(options.peers or []):
        parser.error(f"the peer {min(needed)} needs --{min(needed)} PATH")
    options.columns = {"polysetl", *(options.peers or COLUMNS)} - absent
    return options


def main() -> int:
    options = parse_options()
    rows: dict[str, Row] = {}
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        for name in options.names:
            print(f"{name}...", file=sys.stderr)
            expected = (BENCH / f"{name}.expected").read_text()
            rows[name] = measure(commands_for(name, options, work), expected, options.runs, work)
        empty = {"polysetl": [str(options.polysetl), "-e", ""], "cpython": [PYTHON, "-c", "pass"],
                 "pypy": ["pypy3", "-c", "pass"]}
        chosen = {column: empty[column] for column in empty if column in options.columns}
        rows[EMPTY] = measure(chosen, "", 5 * options.runs, work)
    print_table("seconds", rows, lambda found: found.seconds, 3, with_spread=True)
    print_table("peak MB", rows, lambda found: found.megabytes, 0)
    own = [row[column] for row in rows.values() for column in OWN_COLUMNS if column in row]
    return 0 if all(own) else 1


if __name__ == "__main__":
    sys.exit(main())
