"""Measures `polysetl mend` on the corpus, damaged by a model of slips and by a real scanner.

A program runs rightly if it prints what the undamaged one prints. A change is wrong unless it
lowers the edit distance to the undamaged text. Letter case and the width of a gap do not count.
"""

import argparse
import json
import os
import random
import re
import subprocess
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

import scan_slips

ROOT = Path(__file__).resolve().parent.parent
FONT = "/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf"
COLUMNS = ["programs", "right before", "right after", "changes", "wrong", "doubts"]


def corpus_programs() -> list[Path]:
    """Those in corpus/mixed are parts of one program, and cannot run alone."""
    paths = sorted((ROOT / "corpus").glob("*/*"))
    return [p for p in paths if p.suffix in scan_slips.REMARKS and p.parent.name != "mixed"]


def polysetl_on(polysetl: Path, words: list[str], text: str, extension: str) -> tuple[int, str]:
    done = subprocess.run(
        [polysetl, *words, "-d", extension[1:], "-"],
        input=text,
        capture_output=True,
        text=True,
        errors="replace",
        timeout=600,
    )
    return done.returncode, done.stdout


@cache
def outcome_of(polysetl: Path, text: str, extension: str) -> tuple[int, str]:
    return polysetl_on(polysetl, ["run", "--timeout", "10", "--max-output", "1M"], text, extension)


def essence(text: str) -> str:
    """A gap counts only between two words."""
    return re.sub(r"(?<!\w) | (?!\w)", "", " ".join(text.lower().split()))


def distance(left: str, right: str) -> int:
    """The edit distance, by Myers's method with a bit for each character of `left`."""
    if not left:
        return len(right)
    places: Counter[str] = Counter()
    for at, character in enumerate(left):
        places[character] |= 1 << at
    last = 1 << (len(left) - 1)
    rises, falls, score = 2 * last - 1, 0, len(left)
    for character in right:
        same = places[character] | falls
        same |= ((same & rises) + rises) ^ rises
        up, down = falls | ~(same | rises), same & rises
        score += bool(up & last) - bool(down & last)
        up, down = up << 1 | 1, down << 1
        rises, falls = (down | ~(same | up)) & (2 * last - 1), up & same & (2 * last - 1)
    return score


def is_wrong(change: tuple[int, int, str], damaged: str, original: str) -> bool:
    """Whether the change, made alone, fails to bring the text nearer to the original."""
    begin, end, new = change
    scanned = damaged.encode()
    changed = (scanned[:begin] + new.encode() + scanned[end:]).decode()
    before, after = (distance(essence(text), essence(original)) for text in (damaged, changed))
    return after >= before and essence(changed) != essence(damaged)


def measure(polysetl: Path, program: Path, damaged: str, is_verbose: bool) -> Counter[str]:
    original, extension = program.read_text(), program.suffix
    log = json.loads(polysetl_on(polysetl, ["mend", "--json"], damaged, extension)[1])
    expected = outcome_of(polysetl, original, extension)
    is_right = outcome_of(polysetl, log["text"], extension) == expected
    wrong = [
        change
        for change in log["changes"]
        if is_wrong((change["begin"], change["end"], change["new"]), damaged, original)
    ]
    if is_verbose and (wrong or not is_right):
        meant = {essence(line) for line in original.splitlines()}
        left = [line for line in log["text"].splitlines() if essence(line) not in meant]
        notes = [f"wrong: {change}" for change in wrong] + [f"left: {line}" for line in left]
        print(program.name, *notes, sep="\n  ", flush=True)
    was_right = outcome_of(polysetl, damaged, extension) == expected
    figures = [1, was_right, is_right, len(log["changes"]), len(wrong), len(log["doubts"])]
    return Counter(dict(zip(COLUMNS, figures)))


def modelled(program: Path, seed: int, lines_per_slip: int) -> str:
    text = program.read_text()
    slips = scan_slips.choose_slips(text, program.suffix, f"{program.name} {seed}", lines_per_slip)
    return scan_slips.with_slips(text, slips)


def scanned(program: Path, seed: int) -> str:
    """What Tesseract reads from the listing, printed askew, blurred and speckled."""
    from PIL import Image, ImageDraw, ImageFilter, ImageFont  # type: ignore[import]

    size, margin = 30, 60
    chance = random.Random(f"{program.name} {seed}")
    font = ImageFont.truetype(FONT, size)
    lines = program.read_text().splitlines()
    width = int(max(font.getlength(line) for line in lines)) + 2 * margin
    page = Image.new("L", (width, len(lines) * size * 3 // 2 + 2 * margin), 255)
    pen = ImageDraw.Draw(page)
    for index, line in enumerate(lines):
        pen.text((margin, margin + index * size * 3 // 2), line, chance.randint(0, 70), font)
    for _ in range(page.width * page.height // 40):
        pen.point((chance.randrange(page.width), chance.randrange(page.height)), 255)
    page = page.rotate(chance.uniform(-0.4, 0.4), Image.BICUBIC, fillcolor=255)
    with tempfile.NamedTemporaryFile(suffix=".png") as image:
        page.filter(ImageFilter.GaussianBlur(1)).save(image.name)
        return subprocess.run(
            ["tesseract", image.name, "-", "--psm", "6", "--dpi", "200"],
            env=os.environ | {"OMP_THREAD_LIMIT": "1"},
            capture_output=True,
            text=True,
            check=True,
        ).stdout


def show(results: list[tuple[Path, Counter[str]]]) -> None:
    print(f"| dialect | {' | '.join(COLUMNS)} |\n|---{'|---' * len(COLUMNS)}|")
    for dialect in [*scan_slips.REMARKS, ".all"]:
        chosen = [figures for path, figures in results if dialect in (path.suffix, ".all")]
        total = sum(chosen, Counter[str]())
        cells = {column: str(total[column]) for column in COLUMNS}
        cells["right after"] += f" ({total['right after'] / max(total['programs'], 1):.1%})"
        cells["wrong"] += f" ({total['wrong'] / max(total['changes'], 1):.1%})"
        print(f"| {dialect[1:]} | {' | '.join(cells.values())} |")


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench-mend", description=__doc__)
    parser.add_argument("--polysetl", type=Path, default=ROOT / "build/bin/polysetl")
    parser.add_argument("--tesseract", action="store_true", help="use the real scanner")
    parser.add_argument("--first-seed", type=int, default=1000)
    parser.add_argument("--seeds", type=int, default=5, help="how many for each program")
    parser.add_argument("--lines-per-slip", type=int, default=scan_slips.LINES_PER_SLIP)
    parser.add_argument("--only", default="", help="a pattern for the programs' names")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--verbose", action="store_true", help="show what was not mended")
    options = parser.parse_args()

    def trial(program: Path, seed: int) -> tuple[Path, Counter[str]]:
        if options.tesseract:
            damaged = scanned(program, seed)
        else:
            damaged = modelled(program, seed, options.lines_per_slip)
        return program, measure(options.polysetl, program, damaged, options.verbose)

    seeds = range(options.first_seed, options.first_seed + options.seeds)
    programs = [path for path in corpus_programs() if re.search(options.only, path.name)]
    with ThreadPoolExecutor(options.jobs) as pool:
        trials = [pool.submit(trial, program, seed) for seed in seeds for program in programs]
        show([each.result() for each in trials])


if __name__ == "__main__":
    main()
