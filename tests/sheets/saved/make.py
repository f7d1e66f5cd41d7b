"""Has LibreOffice save one awkward workbook in each format: python tests/sheets/saved/make.py"""

import subprocess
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


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        write(source := Path(scratch) / "mill.xlsx")
        for kind in ("xls", "xlsx", "ods"):
            profile = f"-env:UserInstallation={Path(scratch, 'profile').as_uri()}"
            convert = ["--headless", "--convert-to", kind, "--outdir", Path(__file__).parent]
            subprocess.run(["soffice", profile, *convert, source], check=True)
