"""Times the npm package beside the native program with --no-native, on tests/bench."""

import argparse
import resource
import statistics
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BENCH = ROOT / "tests/bench"
TARGET = 2.5


def processor_seconds(command: list[str], program: Path) -> float:
    """Counts all threads, so the engine's compilers and Node's own start are included."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.run([*command, program.name], cwd=BENCH, check=True,
                            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if output.split() != program.with_suffix(".expected").read_bytes().split():
        sys.exit(f"{command[0]} printed something else for {program.name}")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="the benchmarks to run; by default, all")
    parser.add_argument("--native", default=str(ROOT / "build/bin/polysetl"))
    parser.add_argument("--runs", type=int, default=3, help="the least time of so many counts")
    options = parser.parse_args()
    commands = [[options.native, "--no-native"], ["node", str(ROOT / "build/npm/polysetl.js")]]
    programs = [BENCH / f"{name}.stl" for name in options.names] or sorted(BENCH.glob("*.stl"))

    print("| processor seconds | `--no-native` | Node | ratio |\n|---|--:|--:|--:|")
    ratios = []
    for program in programs:
        native, node = (min(processor_seconds(command, program) for _ in range(options.runs))
                        for command in commands)
        ratios.append(node / native)
        print(f"| {program.stem} | {native:.2f} | {node:.2f} | {ratios[-1]:.2f} |", flush=True)
    print(f"\nThe geometric mean is {statistics.geometric_mean(ratios):.2f}, "
          f"and the target is at most {TARGET}.")


if __name__ == "__main__":
    main()
