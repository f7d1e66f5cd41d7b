"""Has other programs save two awkward workbooks in each format: python tests/sheets/saved/make.py

It needs LibreOffice. For sender.xlsb, which LibreOffice cannot write, give it a folder in which
npm has installed SheetJS (the package xlsx).
"""

import subprocess
import sys
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

import xlsxwriter


def write(path):
    with xlsxwriter.Workbook(path) as book:
        zeros, percent, day, plain = (
            book.add_format({"num_format": shown})
            for shown in ("0000000", "0.0%", "mm/dd/yyyy", "General")
        )
        sheet = book.add_worksheet(" Assurés ")
        sheet.write_row(0, 0, ["N° de compte", "NOM", "Type"])
        sheet.write(1, 0, 301, zeros)
        sheet.write_row(1, 1, ["Médine Cœur", "Métayer"])

        sheet = book.add_worksheet("Récoltes 2023")
        sheet.merge_range("B1:F1", "Relevé de la coupe", plain)
        sheet.merge_range("B3:B4", "Campagne", plain)
        sheet.merge_range("C3:C4", "Parcelle", plain)
        sheet.merge_range("D3:F3", "Récolte", plain)
        sheet.write_row("D4", ["Superficie récoltée (ha)", "Cannes (t)", "Extraction"])
        sheet.merge_range("B5:B6", "2023/24", plain)
        sheet.write_row("C5", ["H1", 4.199999999999999])
        sheet.write_formula("E5", "=19200+0.5", None, 19200.5)
        sheet.write_row("C6", [" H2 ", "1,5", 63])
        sheet.write_column("F5", [0.105, 0.1], percent)
        sheet.write_row("B8", ["Total", "", 5.7, 19263.5])

        sheet = book.add_worksheet("Incendies")
        sheet.write_row(0, 0, ["Référence", "fire_date", "cane_lost_t"])
        sheet.write_column(1, 0, ["F1", "F2"])
        sheet.write(1, 1, date(2023, 9, 4), day)
        sheet.write(2, 1, "4 août 2023")
        sheet.write_formula(2, 2, "=1/0", None, "#DIV/0!")


def write_sender(path):
    """A workbook in the 1904 system that shows its sender something other than it stores."""
    with xlsxwriter.Workbook(path, {"date_1904": True}) as book:

        def sheet(name, *lines):
            made = book.add_worksheet(name)
            made.set_column(0, 5, 20)
            for row, cells in enumerate(lines):
                for place, cell in enumerate(cells):
                    value, shown = cell if isinstance(cell, tuple) else (cell, "General")
                    made.write(row, place, value, book.add_format({"num_format": shown}))
            return made

        head = ["crop_year", "holding", "area_harvested_ha", "cane_t", "extraction_pct"]
        arpents, thousands = (4.74, '0.00" arp"'), (136_500, "0.0,")
        sheet(
            "harvests",
            head,
            [2024, (301, "000\\-0000"), arpents, (70, '0" t"'), (0.105, "0.0%")],
            [2024, "H2", 1, 80, 10],
            [2024, (42, "0000"), (2, '0.00" ha"'), thousands, (9.5, '0.0"%"')],
        ).set_row(2, options={"hidden": True})
        sheet("draft", head, [2023, "H3", 2, 140, 10]).hide()
        fires = sheet(
            "fires",
            ["reference", "fire_date", "posted_on", "cane_lost_t"],
            ["F1", (date(2023, 9, 14), "dd/mm/yyyy"), 43_722],
        )
        fires.write_formula(1, 3, "=NA()", None, "#N/A")


def save_as(source, kind):
    profile = f"-env:UserInstallation={(source.parent / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", kind, "--outdir", HERE]
    subprocess.run(["soffice", profile, *convert, source], check=True)


HERE = Path(__file__).resolve().parent
TO_XLSB = """
const sheetjs = require("xlsx"), [source, target] = process.argv.slice(1);
sheetjs.writeFile(sheetjs.readFile(source, {cellNF: true, cellStyles: true}), target);
"""

if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        write(mill := Path(scratch) / "mill.xlsx")
        write_sender(sender := Path(scratch) / "sender.xlsx")
        for kind in ("xls", "xlsx", "ods"):
            save_as(mill, kind)
            save_as(sender, kind)
        for folder in sys.argv[1:]:
            target = HERE / "sender.xlsb"
            subprocess.run(["node", "-e", TO_XLSB, sender, target], check=True, cwd=folder)
