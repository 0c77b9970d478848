#!/usr/bin/env python3
"""Writes every part of the manual that comes from the table of rules.

Those are the note of evidence that ends a section, the reference, and the page on the dialects.
"""

import argparse
import json
import re
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import Any

DOCS = Path(__file__).resolve().parent.parent / "docs"
NOTE = re.compile(r"\n> \*\*Evidence\.\*\*.*\n(?:>.*\n)*")
SECTION_START = re.compile(r"^(?=## )", re.MULTILINE)
STATUSES = ["attested", "reconstructed", "decided"]

Rule = dict[str, Any]


def note_on(rules: list[Rule]) -> str:
    subjects: dict[str, list[str]] = {}
    for rule in sorted(rules, key=lambda rule: STATUSES.index(rule["status"])):
        marks = " ".join(f"[{mark}]" for mark in rule["marks"])
        subjects.setdefault(marks, []).append(rule["subject"])
    text = " ".join(f"{marks}: {'; '.join(items)}." for marks, items in subjects.items())
    return "\n" + textwrap.fill(f"**Evidence.** {text}", 112, initial_indent="> ",
                                subsequent_indent="> ", break_on_hyphens=False) + "\n"


def with_notes(page: Path, rules: list[Rule]) -> str:
    """Yields the page with a note at the end of each section that has marked rules."""
    sections = SECTION_START.split(NOTE.sub("", page.read_text()))
    headings = [section.split("\n")[0].removeprefix("## ") for section in sections]
    for rule in rules:
        if rule["section"] not in headings:
            sys.exit(f"{page.name} has no section '{rule['section']}' for the rule {rule['key']}")
    parts = []
    for heading, section in zip(headings, sections):
        marked = [rule for rule in rules if rule["section"] == heading and rule["is_marked"]]
        parts.append(section.rstrip("\n") + "\n" + (note_on(marked) if marked else ""))
    return "\n".join(parts)


def wanted_pages(polysetl: str) -> dict[Path, str]:
    def output(*words: str) -> str:
        return subprocess.check_output([polysetl, *words], encoding="utf-8")

    rules: list[Rule] = json.loads(output("explain", "--rules", "--json"))["rules"]
    pages = {DOCS / "dialects.md": output("explain", "--markdown")}
    for dialect in {rule["key"].split(".")[0] for rule in rules}:
        pages[DOCS / "reference" / f"{dialect}.md"] = output("help", "-d", dialect, "--markdown")
    for name in {rule["page"] for rule in rules} - {None}:
        on_page = [rule for rule in rules if rule["page"] == name]
        pages[DOCS / name] = with_notes(DOCS / name, on_page)
    return pages


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("polysetl", help="the program, built from the present table")
    parser.add_argument("--check", action="store_true", help="only name the pages that are stale")
    options = parser.parse_args()
    pages = wanted_pages(options.polysetl)
    stale = sorted(page for page, text in pages.items() if page.read_text() != text)
    if options.check and stale:
        names = ", ".join(str(page.relative_to(DOCS)) for page in stale)
        sys.exit(f"these pages are stale; run tools/mark_manual.py: {names}")
    for page in stale:
        page.write_text(pages[page])


if __name__ == "__main__":
    main()
