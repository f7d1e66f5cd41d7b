"""The memory of reading just inside the limits (Linux): python -m benchmarks.largest_sheets.

With --part 10, each file has a tenth of the rows, and the growth in memory is multiplied by ten.
The case of .xls needs xlwt (pip install xlwt).
"""

import argparse
import re
import struct
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

from sifdesk.sheets.formats import limits
from tests.sheets.reading import HEAD, SAVED

_READ = """
import sys
from pathlib import Path
import python_calamine, xlrd
from sifdesk.sheets.read.books import read_books
print(Path("/proc/self/status").read_text())
reading = read_books([Path(sys.argv[1])])
print(Path("/proc/self/status").read_text())
print("Rows:", sum(len(batch.rows) for batch in reading.batches), *reading.problems[:1])
"""
_ODS = (
    '<office:document-content xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" '
    'xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0" '
    'xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"><office:body>'
    '<office:spreadsheet><table:table table:name="harvests">'
)
_MIME = 'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="p"\n\n--p\n'


def harvests(rows, columns, letters, wrong, different=10**9):
    """Rows and their total, widened by remarks. Remarks that differ cost the most memory."""
    yield [*HEAD.split(","), *(f"remark {at}" for at in range(5, columns))]
    more = columns - 5
    for row in range(rows - 2):
        own = [2014 + row % 11, f"H{row // 11}", 1 + row % 90_000 / 10_000, 50 + row % 9973, 10]
        remarks = (
            f"{n % different:x}".rjust(letters, "z") for n in range(row * more, (row + 1) * more)
        )
        yield [*([f"{row:x}?"] * 5 if wrong else own), *remarks]
    yield ["Total", "", "", sum(50 + row % 9973 for row in range(rows - 2)), ""]


def _text(head, row, cell, foot):
    def write(file, lines):
        with file.open("w", encoding="utf-8") as stream:
            stream.write(head)
            stream.writelines(row.format("".join(map(cell, line))) for line in lines)
            stream.write(foot)

    return write


def _zipped(others, part, head, row, foot):
    def write(file, lines):
        with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
            for name, content in others.items():
                if name != part:
                    archive.writestr(name, content)
            with archive.open(part, "w", force_zip64=True) as stream:
                stream.write(head)
                for at, line in enumerate(lines):
                    stream.write(row(at, line))
                stream.write(foot)

    return write


def _csv(file, lines):
    with file.open("w", encoding="utf-8") as stream:
        stream.writelines(",".join(map(str, line)) + "\n" for line in lines)


def _either(text, number):
    return lambda cell: (text if isinstance(cell, str) else number).format(cell)


def _xml_row(row, cell):
    return lambda at, line: row.format("".join(map(cell, line))).encode()


def _record(kind, data):
    size = [len(data) & 0x7F | 0x80, len(data) >> 7] if len(data) > 127 else [len(data)]
    return bytes([kind, *size]) + data


def _xlsb_row(at, line):
    cells = (
        _record(6, struct.pack("<III", place, 0, len(cell)) + cell.encode("utf-16-le"))
        if isinstance(cell, str)
        else _record(5, struct.pack("<IId", place, 0, cell))
        for place, cell in enumerate(line)
    )
    return _record(0, struct.pack("<I13x", at)) + b"".join(cells)


def _first_sheet_only(kind):
    """The sample's other sheets are emptied."""
    with ZipFile(SAVED / f"sender.{kind}") as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    empty = b"<worksheet><sheetData/></worksheet>"
    sheets = (name for name in parts if name.startswith("xl/worksheets/sheet"))
    return parts | dict.fromkeys(sheets, empty if kind == "xlsx" else b"")


def _xls(file, lines):
    import xlwt

    book, head = xlwt.Workbook(), next(lines)
    for at, line in enumerate(lines):
        if at % 65_000 == 0:
            sheet = book.add_sheet(f"harvests {at}")
        for row, cells in [(0, head)] * (at % 65_000 == 0) + [(at % 65_000 + 1, line)]:
            for place, cell in enumerate(cells):
                sheet.write(row, place, cell)
    book.save(file)


_XML_CELL = _either(
    '<Cell><Data Type="String">{}</Data></Cell>', '<Cell><Data Type="Number">{}</Data></Cell>'
)
_XLSX_CELL = _either('<c t="inlineStr"><is><t>{}</t></is></c>', "<c><v>{}</v></c>")
_ODS_CELL = _either(
    '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>',
    '<table:table-cell office:value-type="float" office:value="{}"/>',
)
WRITERS = {
    "csv": _csv,
    "html": _text("<table>", "<tr>{}\n", "<td>{}".format, "</table>"),
    "mhtml": _text(
        f"{_MIME}Content-Type: text/html\n\n<table>", "<tr>{}\n", "<td>{}".format, "</table>\n--p--"
    ),
    "xml": _text(
        '<Workbook><Worksheet Name="harvests"><Table>',
        "<Row>{}</Row>\n",
        _XML_CELL,
        "</Table></Worksheet></Workbook>",
    ),
    "xlsx": _zipped(
        _first_sheet_only("xlsx"),
        "xl/worksheets/sheet1.xml",
        b"<worksheet><sheetData>",
        _xml_row("<row>{}</row>", _XLSX_CELL),
        b"</sheetData></worksheet>",
    ),
    "xlsb": _zipped(_first_sheet_only("xlsb"), "xl/worksheets/sheet1.bin", b"", _xlsb_row, b""),
    "ods": _zipped(
        {"mimetype": b"application/vnd.oasis.opendocument.spreadsheet"}
        | {"META-INF/manifest.xml": b"<manifest/>"},
        "content.xml",
        _ODS.encode(),
        _xml_row("<table:table-row>{}</table:table-row>", _ODS_CELL),
        b"</table:table></office:spreadsheet></office:body></office:document-content>",
    ),
    "xls": _xls,
}


# The format, columns, letters in a remark, and whether every cell that is read is wrong.
CASES = {
    "csv": ("csv", 12, 6, False),
    "csv-wide": ("csv", 100, 6, False),
    "csv-wrong": ("csv", 12, 5, True),
    **{kind: (kind, 10, 30, False) for kind in WRITERS if kind != "csv"},
}


def most_rows(kind, columns, letters, wrong, file):
    """Return how many rows come just within every limit, going by the size of a sample."""
    WRITERS[kind](file, harvests(1000, columns, letters, wrong))
    size, largest = file.stat().st_size, limits.LARGEST_FILE
    if kind in ("xlsx", "xlsb", "ods"):
        with ZipFile(file) as archive:
            size = max(part.file_size for part in archive.infolist())
        largest = limits.LARGEST_UNPACKED
    cells = limits.MOST_CSV_CELLS if kind == "csv" else limits.MOST_CELLS
    return min(limits.MOST_ROWS, cells // columns, 950 * largest // size)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--part", type=int, default=1)
    asked, failed = parser.parse_args(), False
    print("Case | Rows | Columns | File, MB | Peak, MB | Peak at full size, MB")
    for name in asked.cases or CASES:
        kind, columns, letters, wrong = CASES[name]
        with TemporaryDirectory() as folder:
            file = Path(folder) / "harvests.xls"
            rows = most_rows(*CASES[name], file) // asked.part
            spare = limits.MOST_DIFFERENT // asked.part - (
                rows + 10 if wrong else rows // 5 + 100_000
            )
            WRITERS[kind](file, harvests(rows, columns, letters, wrong, spare))
            size = file.stat().st_size // limits.MEGABYTE
            said = subprocess.check_output([sys.executable, "-c", _READ, file], text=True)
        assert f"Rows: {rows - 2}" in said, said.splitlines()[-1]
        idle, peak = (
            int(kb) * 1024 // limits.MEGABYTE for kb in re.findall(r"VmHWM:\s*(\d+)", said)
        )
        full = idle + (peak - idle) * asked.part
        failed |= full > 2000
        print(name, *(f"{n:,}" for n in (rows, columns, size, peak, full)), sep=" | ", flush=True)
    sys.exit("Over 2 GB" if failed else 0)


if __name__ == "__main__":
    main()
