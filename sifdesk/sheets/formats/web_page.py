"""The tables of a web page, or of one saved as a single file (MHTML). No link is followed."""

import codecs
import email
import io
import re
from dataclasses import dataclass, field
from html import unescape
from html.parser import HTMLParser
from typing import NamedTuple

from sifdesk.sheets.formats import limits
from sifdesk.sheets.formats.grid import Grid, NoValue
from sifdesk.sheets.formats.heading_words import HEADING_ROWS, known_headings
from sifdesk.sheets.formats.number_formats import as_shown, day_of, scale_of, shows
from sifdesk.sheets.formats.sheet_builder import SheetBuilder

_CHARSET = re.compile(rb"""(?:charset|encoding)\s*=\s*["']?([\w-]{1,30})""", re.IGNORECASE)
_HIDING = re.compile(r"display\s*:\s*none|visibility\s*:\s*(hidden|collapse)", re.IGNORECASE)
_FORMAT = re.compile(r"""mso-number-format\s*:\s*["']?((?:\\.|[^;"'])*)""", re.IGNORECASE)
_LOOKS_LIKE_A_DATE = re.compile(r"\d+([/.-])\d+\1\d+|\d[ -][^\W\d]{3,}\.?[ -]\d|[a-z] \d+, \d")
_WORKSHEET = re.compile(r"<x:ExcelWorksheet>", re.IGNORECASE)
_UNSEEN = ("script", "style", "title", "xml", "template", "comment")
_PIECE = 1 << 16
_STATED_TOTAL = re.compile(r"\s*(grand )?total\b[^\d\n]{0,30}\d", re.IGNORECASE)
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")  # a footnote's mark is no part of a figure

Attributes = dict[str, str]


def declared_text(content: bytes, charset: str | None = None) -> str | None:
    """Decode a page that names its encoding, unless it is UTF-8 whatever it says."""
    named = _CHARSET.search(content[:4000])
    for encoding in ("utf-8-sig", charset or (named and named[1].decode())):
        try:
            if encoding and b"\0" not in content[:100]:
                is_latin = codecs.lookup(encoding).name in ("iso8859-1", "ascii")
                return content.decode("cp1252" if is_latin else encoding)  # as browsers do
        except (LookupError, UnicodeError):
            continue
    return None


def page_sheets(text: str) -> list[Grid]:
    """Read a page's tables. They follow each other in one sheet, until one has other headings."""
    built = SheetBuilder()
    _Page(built, {}, from_1904="<x:Date1904" in text).read(text)
    return built.sheets


def archive_sheets(content: bytes) -> list[Grid]:
    """Read the pages within an MHTML file, with the names that Excel gave them as sheets."""
    limits.check_parts(content.count(b"\nContent-Type:"))
    built, (pages, rules) = SheetBuilder(), _pages_and_rules(content)
    index = pages[0][1] if pages else ""
    listed = {_last_name(_found('HRef="([^"]*)', one)): one for one in _WORKSHEET.split(index)[1:]}
    for name, text in pages:
        entry = listed.get(name, "").partition("</x:ExcelWorksheet>")[0]
        first, title = len(built.sheets), unescape(_found("<x:Name>([^<]*)", entry))
        _Page(built, dict(rules), title, from_1904="<x:Date1904" in index).read(text)
        for sheet in built.sheets[first:]:
            sheet.hidden |= bool(_found(r"<x:Visible>(\w*Hidden)", entry + text[:20_000]))
    return built.sheets


def _pages_and_rules(content: bytes) -> tuple[list[tuple[str, str]], dict[str, str]]:
    pages, rules = [], dict[str, str]()
    for part in email.message_from_binary_file(io.BytesIO(content)).walk():
        body, name = part.get_payload(decode=True), _last_name(str(part["Content-Location"]))
        if isinstance(body, bytes) and name != "tabstrip.htm":
            text = declared_text(body, part.get_content_charset())
            text = body.decode("cp1252", "replace") if text is None else text
            if part.get_content_type() == "text/css":
                rules |= _rules(text)
            elif part.get_content_type() in ("text/html", "application/vnd.ms-excel"):
                pages.append((name, text))
    return pages, rules


def _found(pattern: str, text: str) -> str:
    found = re.search(pattern, text, re.IGNORECASE)
    return found[1] if found else ""


def _span(attributes: Attributes, name: str) -> int:
    return max(int(_found(r"(\d{1,9})", attributes[name]) or 1), 1) if name in attributes else 1


def _last_name(address: str) -> str:
    return address.strip().rpartition("/")[2].lower()


def _rules(css: str) -> dict[str, str]:
    """Return the declarations of each class and id, leaving out those for print."""
    rules: dict[str, str] = {}
    printing = False
    for rule in css.split("}"):
        selectors, brace, declared = rule.rpartition("{")
        printing = bool(brace) and (printing or bool(re.search(r"@media\s+print", selectors)))
        for selector in () if printing else selectors.split(","):
            if name := _found(r"([.#][\w-]+)$", selector.strip()[-100:]):
                rules[name] = f"{declared};{rules.get(name, '')}"[:2000]
    return rules


class _Cell(NamedTuple):
    value: object
    across: int
    down: int


@dataclass
class _Row:
    hidden: bool
    cells: list[_Cell] = field(default_factory=list)


@dataclass
class _Table:
    hidden: bool
    rows: list[_Row] = field(default_factory=list)
    hidden_columns: set[int] = field(default_factory=set)
    declared_columns: int = 0
    group_hidden: bool = False
    row_is_open: bool = False
    cell: Attributes | None = None  # of the one that is open
    text: list[str] = field(default_factory=list)


def _is_another_list(table: _Table, headings: list[object]) -> bool:
    """Tell whether a table has headings of its own and another width, as a summary has."""
    first = [str(cell.value) for cell in table.rows[0].cells]
    is_headed = len(first) > 1 and all(text and not re.search(r"\d", text) for text in first)
    widths = {len(row.cells) for row in table.rows}
    return is_headed and len(table.rows) > 1 and len(headings) not in widths


class _Page(HTMLParser):
    """Reads tables as a browser does, in which most end tags may be left out."""

    def __init__(
        self, built: SheetBuilder, rules: dict[str, str], title: str = "", *, from_1904: bool
    ) -> None:
        super().__init__()
        self._built, self._rules, self._title, self._from_1904 = built, rules, title, from_1904
        self._tables: list[_Table] = []
        self._unseen = ""  # the tag whose content is not shown
        self._hiding: list[str] = []  # a hidden element that is open, and those like it within
        self._starts_sheet, self._in_title, self._raised = True, False, False
        self._headings: list[object] | None = None
        self._next_row = self._cells = 0

    def read(self, text: str) -> None:
        for start in range(0, len(text), _PIECE):
            self.feed(text[start : start + _PIECE])
            if not self._unseen:  # a tag that never ends would be read again and again
                limits.check_tag(len(self.rawdata))
        if self._tables and "<" in self.rawdata:
            raise ValueError(self.rawdata[:20])  # cut off
        self.feed("<br>")  # which brings out the last text
        while self._tables:
            self._end_table()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        hidden = "hidden" in attributes or bool(_HIDING.search(self._style(attributes)))
        table = self._tables[-1] if self._tables else None
        self._raised |= tag == "sup"
        if tag in _UNSEEN:
            self._unseen = self._unseen or tag
        elif tag in ("div", "span") and (tag in self._hiding or (hidden and not self._hiding)):
            self._hiding.append(tag)
        elif tag == "table":
            if len(self._tables) >= limits.DEEPEST:
                raise limits.too_deep()
            self._unseen = ""
            self._tables.append(_Table(hidden or bool(self._hiding or (table and table.hidden))))
        elif table is None:
            if tag == "a" and re.fullmatch(r"table\d+", attributes.get("name", "")):
                self._starts_sheet = True  # LibreOffice's mark, with the name in emphasis
            self._in_title = tag == "em" and self._starts_sheet
        elif tag in ("tbody", "thead", "tfoot"):
            table.group_hidden = hidden
        elif tag == "col":
            first = table.declared_columns
            table.declared_columns = min(first + _span(attributes, "span"), limits.MOST_COLUMNS)
            table.hidden_columns.update(range(first, table.declared_columns) if hidden else ())
        elif tag in ("tr", "td", "th"):
            self._end_cell(table)
            if tag == "tr" or not table.row_is_open:
                table.rows.append(_Row(table.group_hidden or (hidden and tag == "tr")))
            table.row_is_open, table.cell = True, None if tag == "tr" else attributes
            if hidden and tag != "tr" and len(cells := table.rows[-1].cells) < limits.MOST_COLUMNS:
                table.hidden_columns.add(sum(cell.across for cell in cells))
            self._cells += 1
            limits.check_extent(len(table.rows), 0, self._cells)
        elif tag in ("br", "p", "div"):
            table.text.append("\n")

    def handle_endtag(self, tag: str) -> None:
        self._in_title = False
        self._raised &= tag not in ("sup", "td", "th", "tr")
        if tag == self._unseen:
            self._unseen = ""
        elif tag in self._hiding:
            self._hiding.pop()
        elif tag == "table" and self._tables:
            self._end_table()
        elif tag in ("tr", "td", "th") and self._tables:
            self._end_cell(self._tables[-1])
            self._tables[-1].row_is_open &= tag != "tr"

    def handle_data(self, data: str) -> None:
        if self._unseen == "style":
            self._rules |= _rules(data)
        elif self._in_title:
            self._title = data.strip()
        elif self._tables and not self._unseen and (self._tables[-1].hidden or not self._hiding):
            data = data.translate(_RAISED) if self._raised else data
            self._tables[-1].text.append(data.replace("\n", " "))
        elif self._next_row and not (self._unseen or self._hiding) and _STATED_TOTAL.match(data):
            self._put(_Table(False, [_Row(False, [_Cell(data.strip(), 1, 1)])]))

    def _style(self, attributes: Attributes) -> str:
        names = [f".{name}" for name in attributes.get("class", "").split()]
        ruled = (self._rules.get(name, "") for name in (*names, f"#{attributes.get('id')}"))
        return ";".join([attributes.get("style", ""), *ruled])

    def _end_cell(self, table: _Table) -> None:
        if (cell := table.cell) is not None:
            lines = (" ".join(line.split()) for line in "".join(table.text).split("\n"))
            value = self._value(cell, "\n".join(filter(None, lines)))
            spans = _span(cell, "colspan"), _span(cell, "rowspan")
            table.rows[-1].cells.append(_Cell(value, *spans))
        table.cell, table.text = None, []

    def _value(self, cell: Attributes, shown: str) -> object:
        """Return a cell's text, or the number that Excel or LibreOffice put beside it."""
        if "x:err" in cell:
            return NoValue(cell["x:err"] or shown)
        try:
            value = float(cell.get("x:num") or cell.get("sdval", ""))
        except ValueError:
            if not shown and cell.get("x:fmla") and "x:str" not in cell:
                return NoValue(cell["x:fmla"], uncalculated=True)
            return shown
        if _LOOKS_LIKE_A_DATE.search(shown) and 0 < value < 1e6 and not shows(value, shown):
            # Not every page says from which year its days count, but the year that it shows does.
            days = (day_of(value, from_1904=old) for old in (self._from_1904, not self._from_1904))
            numbers = re.findall("[0-9]+", shown)[:3]
            fits = (day for day in days if f"{day:%Y}" in numbers or f"{day:%y}" in numbers)
            return next(fits, shown)
        code = _found(_FORMAT.pattern, self._style(cell)).replace("\\0022", '"').replace("\\", "")
        scale = scale_of(code or cell.get("sdnum", "").split(";", 2)[-1])
        return as_shown(value, shown, 0 if "%" in shown else scale)

    def _end_table(self) -> None:
        table = self._tables.pop()
        self._end_cell(table)
        values = [cell.value for row in table.rows for cell in row.cells]
        if self._tables and len(values) == 1 and not table.hidden:  # it only frames a cell's text
            self._tables[-1].text.append(str(values[0]))
        elif any(value != "" for value in values):
            for frame in self._tables:  # which lay out the page, and have rows above this table
                if frame.rows[:-1] and self._built.sheets:
                    self._put(_Table(frame.hidden, frame.rows[:-1]))
                frame.rows, frame.cell = frame.rows[-1:], None
            self._choose_sheet(table)
            self._put(table)

    def _choose_sheet(self, table: _Table) -> None:
        tops = ([cell.value for cell in row.cells] for row in table.rows[:HEADING_ROWS])
        headings = next((row for row in tops if known_headings(row, french=True) > 1), None)
        differs = self._headings and (
            headings != self._headings if headings else _is_another_list(table, self._headings)
        )
        if self._starts_sheet or differs or (table.hidden and headings):
            title = self._title or str(len(self._built.sheets) + 1)
            self._built.start(title, hidden=table.hidden).from_1904 = self._from_1904
            self._title, self._next_row, self._headings = "", 0, None
            self._starts_sheet = table.hidden
        self._headings = self._headings or headings

    def _put(self, table: _Table) -> None:
        covered: dict[int, int] = {}  # the last row that a cell from above takes in each column
        for at, row in enumerate(table.rows, self._next_row):
            place = 0
            for value, across, down in row.cells:
                while covered.get(place, -1) >= at:
                    place += 1
                if value != "":
                    self._built.put(at, place, value)
                if down > 1:
                    last = min(at + down, self._next_row + len(table.rows)) - 1
                    self._built.merge(at, last, place)
                    taken = range(place, min(place + across, limits.MOST_COLUMNS))
                    covered |= dict.fromkeys(taken, last)
                place += across
            if row.hidden or (table.hidden and not self._built.sheet.hidden):
                self._built.hide_rows(at)
        self._next_row += len(table.rows)
        self._built.sheet.hidden_columns |= table.hidden_columns
