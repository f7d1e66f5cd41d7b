"""The readers of spreadsheets, statements and surveys, with valid samples, for readers.py."""

import io
import json
from collections.abc import Callable
from datetime import date
from functools import partial
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from sifdesk.errors import Refused
from sifdesk.office.bank.importing import preview_statements
from sifdesk.office.core.validation import BadRows
from sifdesk.office.imports.mill_layouts import AREA_REPEATS, ARPENTS, KILOGRAMS, Layout
from sifdesk.office.imports.run import preview_import
from sifdesk.office.land.survey import Choices, read_survey
from sifdesk.office.money.remittance_files import preview_remittance
from sifdesk.office.tea.declaration_files import preview_declarations, table_for
from sifdesk.office.tea.past_years import preview_past_years
from sifdesk.office.tea.policy_store import policy_of
from sifdesk.sheets.formats.number_formats import as_displayed, as_shown
from sifdesk.sheets.read.bank.statements import read_statements
from sifdesk.sheets.read.remittance import read_remittance
from sifdesk.sheets.read.tables import ReadingChoices, read_any_books
from sifdesk.sheets.read.tea_years import read_past_years, read_tea_table
from tests.helpers import FIVE_HOLDINGS
from tests.office.bank import scene as bank
from tests.office.land.fields import polygon
from tests.office.land.test_survey import APART, DATA, WHOLE, kml, shapefile_parts
from tests.sheets.formats.test_as_seen import single_file_page, xml_spreadsheet
from tests.sheets.reading import HEAD, SAVED, WEIGHBRIDGE
from tests.tea.desk import OPEN, insured, open_desk

# With its questions answered, a changed file gets further.
_ANSWERED = ReadingChoices(
    answers={
        "wrong-total": "ignore",
        "doubtful-rows": "skip",
        "debits": "skip",
        "hidden-rows": "skip",
        "number-formats": "shown",
        "date-cells": "stored",
    }
)
_MILL = Layout(
    "Mill",
    "harvests",
    {
        "holding": "Champ",
        "area_harvested_ha": "Surface (arp)",
        "cane_t": "Poids net (kg)",
        "extraction_pct": "Extr. %",
    },
    {"area_harvested_ha": ARPENTS, "cane_t": KILOGRAMS},
    {"crop_year": "2024"},
    AREA_REPEATS,
)
_REMITTANCES = (
    "Versement\n\nCompte;Nom;Montant\n0000301;Hélène;7 306,08\n0000302;Anil;-\n"
    ";Sous-total;7 306,08\nCompte;Nom;Montant\n0000200;Domaine;100,50\n;Total;7 406,58\nPage 1\n",
    "account,name,amount_rs,Dr/Cr\n0000301,Marie,50.00,Cr\n0000301,Marie,5.00,Dr\n"
    "0000302,Anil,7.25,Cr\n,Total,52.25,\n",
)
_CONSIGNMENTS = (
    'Date,Invoice No,Invoice value,From,To,Region\n15/06/2020,INV-017,"₹2,00,000.00",Kochi,Pune,\n'
    "16/06/2020,INV-018,100000.00,Kochi,Hamburg,Overseas\n,Total,300000.00,,,\n"
)
_PAST_YEARS = (
    "name,year,premium_inr,claims_paid_inr,claims_outstanding_inr\n"
    'Hill Garden,2018/19,"₹2,40,000.50",INR 61000,0\nHill Garden,2017,200000,0,500\n'
)
_PAGE = (
    '<html><meta charset="utf-8"><style>.gone {display:none}</style><h1>Harvests</h1><table>\n'
    f"<thead><tr><th>{HEAD.replace(',', '</th><th>')}</th></tr></thead>\n"
    '<tr><td rowspan="2">2024</td><td>H3</td><td sdval="2" sdnum="1033;0;0.00">2.00</td>'
    '<td x:num="140">140</td><td x:num="0.105">10.5%</td></tr>\n'
    "<tr><td>H4</td><td>1</td><td><span>70</span></td><td>10</td></tr>\n"
    '<tr class="gone"><td>2024</td><td>H5</td><td>1</td><td>60</td><td>9</td></tr>\n'
    '<tr><td colspan="2">Total</td><td>3</td><td>210</td><td></td></tr></table></html>'
)
_FORMATS = (
    *("301|000\\-0000", '4.74|0.00" arp"', "0.105|0.0%", "136500|#,##0.0,", "43722.5|d/m/yy h:mm"),
    *('1234.5|[$Rs-409] #,##0.00;[Red](#,##0.00);"-"', "1200000|[>=100000]##\\,##\\,##0;0.0E+00"),
    *("4.74|4.74 arp", "0.25|25%", "301|000-0301"),
)
_LINES = [(date(2024, 9, 2), -730_608, "P1-301", "Marie"), (date(2024, 9, 3), 5_000, "", "Cash")]


class Reader(NamedTuple):
    samples: list[bytes]  # each is read without a refusal
    read: Callable[[bytes], object]


def zipped(parts):
    with ZipFile(packed := io.BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return packed.getvalue()


def parts_of(file):
    with ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _inside(parts, part, read):
    """The zip is made anew, or its checksum would turn every change away."""
    sample = parts[part].encode() if isinstance(parts[part], str) else parts[part]
    return Reader([sample], lambda content: read(zipped({**parts, part: content})))


def _texts(*texts):
    return [text.encode() for text in texts]


def tables(office, as_file):
    """Each kind of table, as text, through to its preview."""

    def previewed(read, preview, choices=_ANSWERED):
        def check(file):
            if problems := preview(read([file], choices)).problems:
                raise BadRows(problems)

        return as_file("returns.csv", check)

    open_desk(office, "transit")
    policy = insured(office, 2020, OPEN)
    bank.with_accounts(office)
    paths = sorted((FIVE_HOLDINGS / "books").glob("*.csv"))
    books = [b"".join(path.read_bytes().splitlines(keepends=True)[:5]) for path in paths]
    plan, in_layout = (
        partial(preview_import, office),
        ReadingChoices(_MILL, answers=_ANSWERED.answers),
    )
    remittance = previewed(read_remittance, partial(preview_remittance, office, crop_year=2024))
    consignments = previewed(
        partial(read_tea_table, table_for(policy_of(office, policy))),
        partial(preview_declarations, office, policy),
    )
    past_years = previewed(read_past_years, partial(preview_past_years, office))
    statement = previewed(read_statements, partial(preview_statements, office, name="Main"))
    return {
        "books": Reader(books, previewed(read_any_books, plan)),
        "layout": Reader(_texts(WEIGHBRIDGE), previewed(read_any_books, plan, in_layout)),
        "remittance": Reader(_texts(*_REMITTANCES), remittance),
        "consignments": Reader(_texts(_CONSIGNMENTS), consignments),
        "tea-years": Reader(_texts(_PAST_YEARS), past_years),
        "bank-sheet": Reader(_texts(bank.sheet(_LINES)), statement),
        "camt": Reader(_texts(bank.camt(_LINES)), statement),
        "mt940": Reader(_texts(bank.mt940(_LINES)), statement),
    }


def workbooks(office, as_file):
    def find_books(file):
        """The samples have a bad cell on purpose, so one is read once a book is found in it."""
        reading = read_any_books([file], _ANSWERED)
        if not preview_import(office, reading).books:
            raise BadRows(reading.problems)

    def saved(*names):
        return Reader([(SAVED / name).read_bytes() for name in names], read)

    read = as_file("harvests.xls", find_books)
    xlsx, xlsb, ods = (parts_of(SAVED / f"sender.{kind}") for kind in ("xlsx", "xlsb", "ods"))
    return {
        "html": Reader(_texts(_PAGE), read),
        "mhtml": Reader([single_file_page()], read),
        "xml-spreadsheet": Reader(_texts(xml_spreadsheet().decode("utf-16")), read),
        "xlsx-sheet": _inside(xlsx, "xl/worksheets/sheet1.xml", read),
        "xlsx-styles": _inside(xlsx, "xl/styles.xml", read),
        "xlsx-workbook": _inside(xlsx, "xl/workbook.xml", read),
        "ods": _inside(ods, "content.xml", read),
        "zip": saved("sender.xlsx", "mill.ods", "sender.xlsb"),
        "xls": saved("mill.xls", "sender.xls"),
        "xlsb-sheet": _inside(xlsb, "xl/worksheets/sheet1.bin", read),
        "xlsb-styles": _inside(xlsb, "xl/styles.bin", read),
        "xlsb-workbook": _inside(xlsb, "xl/workbook.bin", read),
        "number-format": Reader(_texts(*_FORMATS), _formatted),
    }


def _formatted(content):
    """A number, and after a bar its format or the text that it shows."""
    number, _bar, text = content.decode(errors="replace").partition("|")
    try:
        value = float(number)
    except ValueError:
        raise Refused(number) from None
    return as_displayed(value, text), as_shown(value, text)


def surveys(office, as_file):
    def judge(file):
        if doubt := read_survey(office, file, Choices()).doubt:
            raise Refused(doubt)

    features = [
        {"type": "Feature", "properties": {"holding": holding}, "geometry": shape}
        for holding, shape in (("H3", WHOLE), ("H4", polygon(APART)))
    ]
    geojson = json.dumps({"type": "FeatureCollection", "features": features})
    read, parts = as_file("survey.zip", judge), shapefile_parts(3337)
    return {
        "geojson": Reader(_texts(geojson), read),
        "kml": Reader(_texts(kml(), kml(DATA)), read),
        **{kind: _inside(parts, f"survey/Plots.{kind}", read) for kind in ("shp", "dbf", "prj")},
    }
