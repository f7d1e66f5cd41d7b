"""What an OpenDocument sheet shows, where that differs from the value that Calamine gives."""

import re
from decimal import Decimal
from xml.etree.ElementTree import Element, fromstring

from sifdesk.sheets.formats.grid import Merge, Rows

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"


def apply_display(content: bytes, sheets: dict[str, Rows]) -> dict[str, list[Merge]]:
    """Correct the sheets' percentages and leading zeros, and return their merged cells."""
    merges: dict[str, list[Merge]] = {}
    for table in fromstring(content).iter(f"{_TABLE}table"):
        name = table.get(f"{_TABLE}name", "")
        rows, start, merges[name] = sheets.get(name, []), 0, []
        for row in table.iter(f"{_TABLE}table-row"):
            end = start + int(row.get(f"{_TABLE}number-rows-repeated", 1))
            for values in rows[start:end]:
                spans = _apply_to_row(row, values)
                merges[name] += [Merge(start, start + down - 1, left) for left, down in spans]
            start = end
    return merges


def _apply_to_row(row: Element, values: list[object]) -> list[tuple[int, int]]:
    start, spans = 0, []
    for cell in row:
        end = start + int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        for place in range(start, min(end, len(values))):
            values[place] = _as_displayed(cell, values[place])
        if down := cell.get(f"{_TABLE}number-rows-spanned"):
            spans.append((start, int(down)))
        start = end
    return spans


def _as_displayed(cell: Element, value: object) -> object:
    shown = "".join(text for line in cell.findall(f"{_TEXT}p") for text in line.itertext())
    if type(value) in (int, float):
        if cell.get(f"{_OFFICE}value-type") == "percentage":
            return Decimal(repr(value)) * 100
        if re.fullmatch("0[0-9]+", shown) and int(shown) == value:
            return shown
    return shown if value == "" else value  # an error has no value, only its text
