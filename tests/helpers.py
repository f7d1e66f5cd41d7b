import csv
from pathlib import Path
from tempfile import TemporaryDirectory

from click.testing import CliRunner
from pypdf import PdfReader

from sifdesk.cli import sifdesk
from sifdesk.office.importing import import_books
from sifdesk.sheets.reading import read_books

ROOT = Path(__file__).parent.parent
FIVE_HOLDINGS = ROOT / "tests" / "cases" / "five-holdings"


def load(office, *paths):
    return import_books(office, read_books(paths))


def enter(office, **books):
    """Imports books given as CSV text: enter(office, prices="crop_year,class,price_rs\\n…")."""
    with TemporaryDirectory() as folder:
        for name, text in books.items():
            (Path(folder) / f"{name}.csv").write_text(text, "utf-8")
        return load(office, Path(folder))


def command(office, *arguments, **options):
    """Runs the command line on the office's database, or on a path."""
    location = office if isinstance(office, Path) else office.database.place
    arguments = ["--db", str(location), *map(str, arguments)]
    return CliRunner().invoke(sifdesk, arguments, catch_exceptions=False, **options)


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def pdf_text(path):
    """All its text, with every run of spaces and line breaks as one space."""
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())
