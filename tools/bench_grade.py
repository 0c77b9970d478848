"""Times `polysetl grade` on a class, and on one ten times as large.

usage: bench_grade.py POLYSETL [CLASS-SIZE...]
"""

import json
import subprocess
import sys
import tempfile
import time
import zipfile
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


def write_files(work: Path, size: int) -> list[str]:
    names = []
    for student in range(size):
        extension, text = SOLUTIONS[student % len(SOLUTIONS)]
        names.append(f"student{student}{extension}")
        (work / names[-1]).write_text(text, encoding="utf-8")
    return names


def write_zip(work: Path, size: int) -> list[str]:
    with zipfile.ZipFile(work / "class.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for student in range(size):
            extension, text = SOLUTIONS[student % len(SOLUTIONS)]
            archive.writestr(f"Student {student}_1_assignsubmission_file_/answer{extension}", text)
    return ["class.zip"]


def measure(polysetl: Path, work: Path, submissions: list[str], size: int) -> tuple[float, float]:
    """Yields the seconds, and the most megabytes that the command or any one run held."""
    peak = work / "peak"
    start = time.perf_counter()
    result = subprocess.run(["/usr/bin/time", "--format=%M", f"--output={peak}", str(polysetl),
                             "grade", "--json", "--jobs", "2", "cases", *submissions],
                            cwd=work, stdout=subprocess.PIPE, check=True)
    seconds = time.perf_counter() - start
    passes = sum(entry["passed"] for entry in json.loads(result.stdout)["submissions"])
    if passes != size * CASES:
        sys.exit(f"only {passes} of {size * CASES} runs passed")
    return seconds, int(peak.read_text()) / 1024


def main(polysetl: Path, sizes: list[int]) -> None:
    rows = ["| form | submissions | seconds | ms each | peak MB |", "|---|---:|---:|---:|---:|"]
    trials = [("files", write_files, size) for size in sizes] + [("one zip", write_zip, sizes[0])]
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        write_cases(work / "cases")
        for form, write, size in trials:
            seconds, megabytes = measure(polysetl, work, write(work, size), size)
            rows.append(f"| {form} | {size} | {seconds:.1f} | {1000 * seconds / size:.0f} "
                        f"| {megabytes:.0f} |")
    print("\n".join(rows))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), [int(size) for size in sys.argv[2:]] or CLASS_SIZES)
