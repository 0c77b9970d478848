"""A seeded model of what a scanner does to a listing.

It shares no table with the mender. A slip falls on any place in the code where it could happen,
whether or not anything could reveal it. Strings and comments are spared, since a slip there is
beyond all evidence; the trial with a real scanner damages them too.
"""

import random
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

LINES_PER_SLIP = 4
LOOKALIKES = {
    "O": "0", "o": "0", "0": "O", "I": "1l", "i": "1l", "l": "1I", "1": "Il",
    "S": "5", "s": "5", "5": "S", "B": "8", "8": "B",
}  # fmt: skip
STAND_INS = {
    "∈": ["€", "\\in ", "ε"], "∀": ["V", "\\forall "], "∃": ["3", "\\exists "],
    "∨": ["V", "\\vee "], "→": ["+", "\\rightarrow "], "↑": ["+", "\\uparrow "],
    "↓": ["+", "\\downarrow "], "≤": ["\\leq "], "≥": ["\\geq "],
}  # fmt: skip
STRING = r"""'[^'\n]*'|"[^"\n]*"|≠[^≠\n]*≠"""
COMMENT = r"/\*(?s:.*?)\*/"
REMARKS = {
    ".setlb": f"{COMMENT}|{STRING}",
    ".little": f"{COMMENT}|{STRING}",
    ".balm": rf"{COMMENT}|^\*.*|{STRING}",
    ".setl": rf"\$.*|--.*|{STRING}",
}


@dataclass(frozen=True)
class Slip:
    begin: int
    end: int
    text: str


def lookalikes(code: str, chance: random.Random) -> Iterator[Slip]:
    for at, character in enumerate(code):
        if character in LOOKALIKES:
            yield Slip(at, at + 1, chance.choice(LOOKALIKES[character]))


def points_and_commas(code: str, _: random.Random) -> Iterator[Slip]:
    for found in re.finditer("[.,]", code):
        yield Slip(*found.span(), "," if found[0] == "." else ".")


def insides_of_names(code: str) -> Iterator[int]:
    for name in re.finditer(r"\b[A-Za-z]\w+", code):
        yield from range(name.start() + 1, name.end())


def blanks_in_names(code: str, _: random.Random) -> Iterator[Slip]:
    return (Slip(at, at, " ") for at in insides_of_names(code))


def broken_lines(code: str, _: random.Random) -> Iterator[Slip]:
    return (Slip(at, at, "\n") for at in insides_of_names(code))


def stand_ins(code: str, chance: random.Random) -> Iterator[Slip]:
    for at, character in enumerate(code):
        if character in STAND_INS:
            yield Slip(at, at + 1, chance.choice(STAND_INS[character]))


def page_breaks(code: str, chance: random.Random) -> Iterator[Slip]:
    for found in re.finditer(r"(?<=[^\s\0]\n)(?=.*[^\s\0])", code):
        page = chance.randint(2, 30)
        heading = chance.choice([f"SETL {chance.randint(1, 199)}-{page}", f"-{page}-", str(page)])
        yield Slip(*found.span(), " " * chance.choice([0, 30]) + heading + "\n")


Kind = Callable[[str, random.Random], Iterator[Slip]]
WEIGHTS: dict[Kind, int] = {
    lookalikes: 50,
    points_and_commas: 15,
    blanks_in_names: 10,
    page_breaks: 10,
    stand_ins: 10,
    broken_lines: 5,
}


def code_of(text: str, extension: str) -> str:
    """The text with a zero in place of each character of its strings and comments."""
    return re.sub(REMARKS[extension], lambda found: "\0" * len(found[0]), text, flags=re.MULTILINE)


def choose_slips(text: str, extension: str, seed: str, lines_per_slip: int) -> list[Slip]:
    """They are in the order of the text, and no two touch."""
    chance = random.Random(seed)
    code = code_of(text, extension)
    lines = sum(1 for line in code.splitlines() if line.strip("\0 "))
    places = {kind: list(kind(code, chance)) for kind in WEIGHTS}
    kinds = [kind for kind in WEIGHTS if places[kind]]
    slips: list[Slip] = []
    while len(slips) < -(-lines // lines_per_slip):
        (kind,) = chance.choices(kinds, [WEIGHTS[kind] for kind in kinds])
        slip = chance.choice(places[kind])
        if all(slip.end < other.begin or other.end < slip.begin for other in slips):
            slips.append(slip)
    return sorted(slips, key=lambda slip: slip.begin)


def with_slips(text: str, slips: list[Slip]) -> str:
    for slip in reversed(slips):
        text = text[:slip.begin] + slip.text + text[slip.end:]
    return text
