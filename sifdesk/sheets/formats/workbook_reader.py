"""Tells a workbook's format by its content, and has the module for that format read it."""

import io
import re
import zipfile
from dataclasses import replace

from sifdesk.language import _
from sifdesk.sheets.formats.csv_reader import decoded, encoding_notice
from sifdesk.sheets.formats.grid import Grid, NoSheets, UnreadableFile

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MARKUP = re.compile(
    rb"<(\?xml|\?mso|!doctype|!--|(html|head|body|meta|link|style|title|table|div|span|center"
    rb"|font|form|br|h\d|p|b|(\w+:)?workbook)[\s>/])|[^\n]{0,200}<(table|html)[\s>][^\n]*<tr",
    re.IGNORECASE,
)
_ARCHIVE = re.compile(
    rb"([\w-]+:.*\n([ \t].*\n)*)*?(mime-version:|content-type: *multipart/)", re.I
)
_XML_SPREADSHEET = re.compile(r"<(\w+:)?Workbook[\s>]")


def is_workbook(content: bytes) -> bool:
    """Tell whether a file is anything other than CSV, whatever it is called."""
    start = _start(content)
    return content.startswith((_ZIP, _OLD_EXCEL)) or any(
        kind.match(start) for kind in (_MARKUP, _ARCHIVE)
    )


def workbook_grids(content: bytes, file: str, name: str, encoding: str | None = None) -> list[Grid]:
    """Read every sheet of a workbook, hidden ones too, or raise UnreadableFile."""
    try:
        if content.startswith(_ZIP):
            sheets = _zipped_sheets(content)
        elif content.startswith(_OLD_EXCEL):
            from sifdesk.sheets.formats.xls import xls_sheets

            sheets = xls_sheets(content)
        else:
            sheets = _markup_sheets(content, file, encoding)
    except (UnreadableFile, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # the libraries raise anything, and Rust's panic is no Exception
        raise UnreadableFile(
            _("this workbook is damaged or has a password; save it again as .xlsx")
        ) from error
    is_alone = sum(not sheet.hidden for sheet in sheets) == 1
    grids: dict[str, Grid] = {}
    for number, sheet in enumerate(sheets, 1):
        place = f"{file} [{sheet.place}]"
        place = f"{file} [{sheet.place} {number}]" if place in grids else place
        grids[place] = replace(sheet, place=place, names=sheet.names + (name,) * is_alone)
    return list(grids.values())


def _start(content: bytes) -> bytes:
    """Return a file's first characters as ASCII, in whichever form of Unicode it is."""
    return content[:4000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")


def _zipped_sheets(content: bytes) -> list[Grid]:
    from sifdesk.sheets.formats import ods, package, xlsb, xlsx, zip_limits

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        zip_limits.measure(archive)
        if "content.xml" in archive.namelist():
            return ods.ods_sheets(content, archive)
        parts = package.Package(archive)
        is_binary = parts.workbook.endswith(".bin")
        return xlsb.xlsb_sheets(parts) if is_binary else xlsx.xlsx_sheets(content, parts)


def _markup_sheets(content: bytes, file: str, encoding: str | None) -> list[Grid]:
    from sifdesk.sheets.formats import web_page, xml_spreadsheet

    if _ARCHIVE.match(_start(content)):
        sheets = web_page.archive_sheets(content.lstrip(b"\xef\xbb\xbf \t\r\n"))
    else:
        declared = web_page.declared_text(content)
        text, legacy = decoded(content, encoding) if declared is None else (declared, "")
        is_xml = _XML_SPREADSHEET.search(text, 0, 4000)
        sheets = (xml_spreadsheet.xml_sheets if is_xml else web_page.page_sheets)(text.strip())
        for sheet in sheets:
            sheet.encoding = legacy
            sheet.notice = encoding_notice(file, text, legacy) if legacy and not encoding else ""
    if not sheets:
        raise NoSheets(
            _(
                "this web page or XML file holds no table, and the files that it links to are "
                "not opened; open it in a spreadsheet and save it as .xlsx"
            )
        )
    return sheets
