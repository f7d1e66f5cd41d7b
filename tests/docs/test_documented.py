"""What the docs promise stays: commands, flags, variables and columns."""

import re

import pytest

from sifdesk.cli import sifdesk
from sifdesk.office.books.definitions import BOOKS
from tests.helpers import ROOT, command

PAGES = {path: path.read_text("utf-8") for path in (ROOT / "docs").rglob("*.md")}


def table(page, heading):
    """The rows of the first table under that heading."""
    section = PAGES[ROOT / "docs" / "reference" / page].split(f"\n## {heading}\n")[1]
    lines = re.search(r"(?m)(^\|.*\n)+", section)[0].splitlines()[2:]
    return [[cell.strip(" `") for cell in re.split(r"(?<!\\)\|", line)[1:-1]] for line in lines]


def lacking(line):
    """The words of a documented command line that the program does not take."""
    found, words = sifdesk, re.sub(r"--(db|user) \S+", "", line).split()
    while hasattr(found, "commands") and words and re.fullmatch("[a-z-]*[a-z]", words[0]):
        if words[0].startswith("-"):
            break
        if words[0] not in found.commands:
            return [words[0]]
        found = found.commands[words.pop(0)]
    options = {flag: one for one in (*sifdesk.params, *found.params) for flag in one.opts}
    gone = [flag for flag in re.findall("--[a-z-]+", line) if flag not in {*options, "--help"}]
    for flag, listed in re.findall(r"(--[a-z-]+) ([a-z-]+(?:\\?\|[a-z-]+)+)", line):
        offered = getattr(getattr(options.get(flag), "type", None), "choices", None)
        gone += [one for one in re.findall("[a-z-]+", listed) if offered and one not in offered]
    return gone


def test_every_documented_command_and_flag_is_there():
    lines = [row[0] for name in ("Commands", "Options") for row in table("commands.md", name)]
    assert len(lines) >= 23
    for text in PAGES.values():
        lines += re.findall(r"`sifdesk ([^`\\]+)`", text)
        for block in re.findall(r"(?s)```.*?```", text):
            lines += re.findall(r"(?m)^sifdesk ([^#\n]+)", block)
    assert {line: gone for line in lines if (gone := lacking(line))} == {}


@pytest.mark.parametrize(
    ("line", "gone"),
    [
        ("bundle burn FILE", "burn"),
        ("assess YEAR [--accept REASON]", "--accept"),
        ("import PATH --decimal-mark point|dash", "dash"),
    ],
)
def test_a_command_that_is_not_there_would_be_noticed(line, gone):
    assert lacking(line) == [gone]


def test_every_documented_variable_is_read():
    source = "".join(path.read_text("utf-8") for path in (ROOT / "sifdesk").rglob("*.py"))
    names = [row[0] for row in table("commands.md", "Environment")]
    assert names and [name for name in names if f'"{name}"' not in source] == []


def test_every_documented_column_of_a_book_is_there():
    rows = table("books.md", "Columns")
    assert len(rows) >= 15
    for book, columns, *_rules in rows:
        assert set(re.findall(r"\w+", columns)) <= {one.name for one in BOOKS[book].columns}


def test_every_documented_column_of_a_result_is_written(five, tmp_path):
    command(five, "assess", 2023, "--out", tmp_path)
    command(five, "ledger", "--out", tmp_path / "ledger")
    rows = table("commands.md", "Result files")
    assert len(rows) >= 5
    for name, _per, columns in rows:
        heading = (tmp_path / name).read_text("utf-8-sig").splitlines()[0]
        assert set(columns.split(", ")) <= set(heading.split(","))


def test_every_module_named_beside_a_section_of_the_law_is_there():
    reference = ROOT / "docs" / "reference"
    named = re.findall(r"`([\w/]+\.py)`", PAGES[reference / "the-act.md"])
    for *_cells, modules in table("tea-tariff.md", "Paragraphs"):
        named += [f"tea/{module}.py" for module in re.findall(r"\w+", modules)]
    assert len(named) >= 80
    assert [name for name in named if not (ROOT / "sifdesk" / name).is_file()] == []
