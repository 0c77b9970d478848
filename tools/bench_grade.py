"""Times `polysetl grade` on a class, and on one ten times as large."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CASES = 10
CLASS_SIZES = [200, 2000]
# Every one is right, which is the slowest case, since a pass is run again under three orders.
SOLUTIONS = [
    (".stl", "read(n); print({d in [1 .. n] | n mod d = 0});"),
    (".setlb", "READ N; PRINT. ≤D, 1<=D<=N ↑ (N/D)*D EQ. N≥;"),
]


def write_cases(folder: Path) -> None:
    folder.mkdir()
    for index in range(CASES):
        number = 60 + 12 * index
        divisors = ", ".join(str(d) for d in range(1, number + 1) if number % d == 0)
        (folder / f"{index}.in").write_text(f"{number}\n")
        (folder / f"{index}.expected").write_text(f"{{{divisors}}}\n")


def time_class(polysetl: Path, work: Path, size: int) -> float:
    names = []
    for student in range(size):
        extension, text = SOLUTIONS[student % len(SOLUTIONS)]
        names.append(f"student{student}{extension}")
        (work / names[-1]).write_text(text, encoding="utf-8")
    start = time.perf_counter()
    result = subprocess.run([str(polysetl), "grade", "--json", "--jobs", "2", "cases", *names],
                            cwd=work, stdout=subprocess.PIPE, check=True)
    seconds = time.perf_counter() - start
    passes = sum(entry["passed"] for entry in json.loads(result.stdout)["submissions"])
    if passes != size * CASES:
        sys.exit(f"only {passes} of {size * CASES} runs passed")
    return seconds


def main(polysetl: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        write_cases(work / "cases")
        times = [time_class(polysetl, work, size) for size in CLASS_SIZES]
    print("| submissions | seconds | ratio |\n|---:|---:|---:|")
    for size, seconds in zip(CLASS_SIZES, times):
        print(f"| {size} | {seconds:.1f} | {seconds / times[0]:.1f} |")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
