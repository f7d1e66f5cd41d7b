import csv
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import sqlcipher3
from click.testing import CliRunner
from pypdf import PdfReader
from sqlalchemy import text as sql_text

from sifdesk.cli import sifdesk
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import ROLES, NotPermitted
from sifdesk.office.imports.run import import_books
from sifdesk.office.users.accounts import add_user, make_first_administrator
from sifdesk.office.users.passwords import sign_in
from sifdesk.sheets.read.books import read_books
from tests import servers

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
    """Runs the command line on the office's database, or on a path or address."""
    location = office if isinstance(office, Path | str) else office.database.place
    arguments = ["--db", str(location), *map(str, arguments)]
    return CliRunner().invoke(sifdesk, arguments, catch_exceptions=False, **options)


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def pdf_text(path):
    """All its text, with every run of spaces and line breaks as one space."""
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


PASSWORD = "correct horse"


def staff(office):
    """Gives the office a user for each role, named after it, and signs the administrator in."""
    make_first_administrator(office, "administrator", "The administrator", PASSWORD)
    for role in ROLES:
        if role != "administrator":
            add_user(office, role, f"The {role}", PASSWORD, [role])


def act_as(office, login):
    sign_in(office, login, PASSWORD)
    return office


def run_sql(office, statement, **values):
    """Straight on the database, behind the journal's back."""
    with office.database.site.connection() as connection:
        result = connection.execute(sql_text(statement), values)
        rows = result.all() if result.returns_rows else []
        connection.commit()
    return rows


@contextmanager
def copy_of(office):
    if office.database.file is None:
        office.close()  # a template must be idle; the office connects again when it is next used
        with servers.database(office.database.place) as copy, Office(copy) as trial:
            yield trial
        return
    with TemporaryDirectory() as folder:
        copy = str(Path(folder) / "copy.sifdesk")
        with closing(sqlcipher3.connect(office.database.file)) as source:
            source.execute("VACUUM INTO ?", (copy,))
        with Office(copy) as trial:
            yield trial


def roles_that_may(office, use_case):
    """Tries use_case(office) under each role of `staff`, each time on a fresh copy."""
    allowed = set()
    for role in ROLES:
        with copy_of(office) as trial:
            before = act_as(trial, role).last_entry()
            try:
                use_case(trial)
                allowed.add(role)
            except NotPermitted:
                assert trial.last_entry() == before
    return allowed
