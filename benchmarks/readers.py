"""Each reader with its samples, for fuzz.py and for the seeded tests."""

import hashlib
import io
import re
from collections.abc import Callable
from contextlib import ExitStack, contextmanager, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

import xlsxwriter
from PIL import Image

from sifdesk.cli.tea import quote_file
from sifdesk.letters.custom_wording import read_logo, sample_letter
from sifdesk.letters.pdf.writer import write_pdf
from sifdesk.letters.templates import original_text
from sifdesk.office.audit.verify import verify
from sifdesk.office.core.office import Office
from sifdesk.office.core.validation import BadRows
from sifdesk.office.fires.outline_files import read_outline
from sifdesk.office.fires.photos import read_photo
from sifdesk.office.imports.run import preview_import
from sifdesk.office.maintenance.backups import back_up, describe_backup
from sifdesk.office.maintenance.restore import restore_lost
from sifdesk.sheets.read.books import read_books
from sifdesk.store.backup import _SEAL, _SEAL_SIZE
from sifdesk.sync.bundle.envelope import read_envelope, seal, unseal
from sifdesk.sync.enrolment import enrol, read_request, request_to_join
from sifdesk.sync.receive import import_bundle, preview_bundle
from sifdesk.sync.send import export_bundle, own_station
from tests.helpers import FIVE_HOLDINGS, ROOT, enter, load
from tests.sync.field import correct, record

NAMES = (
    *("csv", "xlsx", "xls", "ods", "workbook-file", "proposal", "outline", "photo", "logo"),
    *(
        "form",
        "request",
        "bundle-file",
        "bundle-to-office",
        "bundle-to-laptop",
        "backup",
        "database",
    ),
)
AWKWARD = (
    *(b"", b"0", b"-1", b"1e999", b"1e-999", b"nan", b"inf", b"9" * 30, b"9" * 5000, b"1,234"),
    *(b"null", b"true", b"[]", b"{}", b'""', b"[[]]", b"\\ud800", b"\\u0000", b"\0", b"\xff"),
    *(b"9999-12-31", b"0001-01-01", b"31/02/2023", b"../x", b"\n", "²٣".encode(), b"{{", b"{%"),
)
_XLS = ROOT / "tests" / "sheets" / "saved" / "mill.xls"
_WORD = re.compile(rb'(\\?"[\w .-]*\\?"|[\w.-]+)')
_RING = [(-20.1, 57.5), (-20.1, 57.501), (-20.101, 57.501)]
_GPX = "<gpx><trk><trkseg>{}</trkseg></trk></gpx>".format(
    "".join(f'<trkpt lat="{north}" lon="{east}"/>' for north, east in _RING)
)
_KML = (
    "<kml><Polygon><LinearRing><coordinates>{}</coordinates></LinearRing></Polygon></kml>".format(
        " ".join(f"{east},{north},0" for north, east in _RING)
    )
)
_FIRES = [
    ["reference", "holding", "fire_date", "posted_on", "area_burnt_ha"],
    ["F9", "H3", "2024-09-01", "4 sept. 2024", 0.3],
]
_ODS = (
    '<office:document-content xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" '
    'xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0" '
    'xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"><office:body>'
    '<office:spreadsheet><table:table table:name="fires">{}</table:table></office:spreadsheet>'
    "</office:body></office:document-content>"
)
_ODS_CELL = (
    '<table:table-cell table:number-columns-repeated="1" office:value-type="string">'
    "<text:p>{}</text:p></table:table-cell>"
)


class Reader(NamedTuple):
    samples: list[bytes]  # each is read without a refusal
    read: Callable[[bytes], object]


def spoilt(content, random):
    """A word swapped for an awkward one or for another of the file's, or some bytes changed."""
    for _change in range(random.randint(1, 3)):
        parts, at = _WORD.split(content), random.randint(0, len(content))
        if len(parts) > 1 and random.random() < 0.7:
            words = random.choice([AWKWARD, parts[1::2]])
            parts[random.randrange(1, len(parts), 2)] = random.choice(words)
            content = b"".join(parts)
        else:
            cut = random.choice([0, 1, 1, 1, 20, len(content)])
            content = content[:at] + bytes([random.randint(0, 255)]) + content[at + cut :]
    return content


def zipped(parts):
    with ZipFile(packed := io.BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return packed.getvalue()


def picture(kind, size=(24, 16), mode="RGB"):
    exif = Image.Exif()
    exif.update({0x0112: 6, 0x8769: {0x9003: "2024:09:06 10:15:00"}})
    exif[0x8825] = {1: "S", 2: (20.0, 3.0, 36.0), 3: "E", 4: (57.0, 33.0, 0.0)}
    Image.new(mode, size).save(content := io.BytesIO(), kind, exif=exif.tobytes())
    return content.getvalue()


def join(office, folder):
    laptop = Office(str(folder / "laptop.sifdesk"), create=True)
    request_to_join(laptop, "laptop", folder / "request")
    enrol(office, read_request(folder / "request"), folder / "first")
    import_bundle(laptop, folder / "first")
    return laptop


def keys_of(station):
    with station.reading() as connection:
        return own_station(connection)


def sealed(content, sender, addressee):
    own = keys_of(sender)
    return seal(content, own.private_key, own.public_key, keys_of(addressee).public_key)


@contextmanager
def readers(folder):
    def saved(name, content):
        (folder / name).write_bytes(content)
        return folder / name

    def as_file(name, read):
        return lambda content: read(saved(name, content))

    with ExitStack() as stack:
        office = stack.enter_context(Office(str(folder / "office.sifdesk"), create=True))
        load(office, FIVE_HOLDINGS / "books")
        laptop = stack.enter_context(join(office, folder))
        photos = [picture(kind) for kind in ("JPEG", "PNG", "WEBP", "TIFF")]
        outlines = [_GPX.encode(), _KML.encode("utf-16"), _KML.encode(), zipped({"a.kml": _KML})]
        proposals = [path.read_bytes() for path in sorted(ROOT.glob("tests/cases/tea/*.toml"))]
        yield {
            **_sheets(office, as_file),
            "proposal": Reader(proposals, as_file("proposal.toml", _quote)),
            "outline": Reader(outlines, as_file("outline.gpx", read_outline)),
            "photo": Reader(photos, as_file("photo.jpg", read_photo)),
            "logo": Reader(
                [*photos[:2], picture("GIF"), picture("BMP")], as_file("logo.png", read_logo)
            ),
            "form": _form(office, folder),
            "request": Reader([(folder / "request").read_bytes()], as_file("asks", read_request)),
            **_bundles(office, laptop, saved),
            **_databases(office, folder),
        }


def _quote(file):
    with redirect_stdout(io.StringIO()):
        for as_json in (True, False):
            quote_file.callback(file, as_json)


def _form(office, folder):
    def read(content):
        letter = sample_letter(office, "receipt", "en", content.decode(errors="replace"))
        write_pdf([letter], folder / "sample.pdf", flush=False)

    loops = 'format = 1\n[title]\n{% for a in name %}{{ a|upper ~ "." if a > "B" }}{% endfor %}'
    return Reader([original_text("receipt", "en").encode(), loops.encode()], read)


def _sheets(office, as_file):
    def plan(file):
        if problems := preview_import(office, read_books([file])).problems:
            raise BadRows(problems)

    def find_books(file):
        """The saved .xls has a bad cell on purpose, so it is read once a book is found in it."""
        reading = read_books([file])
        if not preview_import(office, reading).books:
            raise BadRows(reading.problems)

    def inside(name, parts, part):
        """The zip is made anew, or its checksum would turn every change away."""
        read = as_file(name, plan)
        return Reader([parts[part]], lambda content: read(zipped({**parts, part: content})))

    with xlsxwriter.Workbook(workbook := io.BytesIO(), {"constant_memory": True}) as book:
        sheet = book.add_worksheet("fires")
        for at, row in enumerate(_FIRES):
            sheet.write_row(at, 0, row)
    with ZipFile(workbook) as archive:
        xlsx = {name: archive.read(name) for name in archive.namelist()}
    rows = ("".join(map(_ODS_CELL.format, row)) for row in _FIRES)
    table = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    ods = {
        "mimetype": b"application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": b"<manifest/>",
        "content.xml": _ODS.format(table).encode(),
    }
    books = sorted((FIVE_HOLDINGS / "books").glob("*.csv"))
    texts = [b"".join(path.read_bytes().splitlines(keepends=True)[:5]) for path in books]
    return {
        "csv": Reader(texts, as_file("returns.csv", plan)),
        "xlsx": inside("returns.xlsx", xlsx, "xl/worksheets/sheet1.xml"),
        "xls": Reader([_XLS.read_bytes()], as_file("returns.xls", find_books)),
        "ods": inside("returns.ods", ods, "content.xml"),
        "workbook-file": Reader([zipped(xlsx), zipped(ods)], as_file("returns.xlsx", plan)),
    }


def _bundles(office, laptop, saved):
    def signed(sender, addressee, file):
        """Signed anew, as a faulty station would, so that changes reach the merge."""
        sample = unseal(read_envelope(file), keys_of(addressee).private_key)
        return Reader(
            [sample],
            lambda content: preview_bundle(
                addressee, saved("signed", sealed(content, sender, addressee))
            ),
        )

    record(laptop, "F9")
    enter(laptop, insureds="account,phone\n0000301,5123 4567\n")
    to_office, to_laptop = saved("in", b""), saved("out", b"")
    export_bundle(laptop, "office", to_office)
    correct(office, area_burnt_ha="0.2")
    export_bundle(office, "laptop", to_laptop)
    return {
        "bundle-file": Reader(
            [to_office.read_bytes()],
            lambda content: preview_bundle(office, saved("bundle", content)),
        ),
        "bundle-to-office": signed(laptop, office, to_office),
        "bundle-to-laptop": signed(office, laptop, to_laptop),
    }


def _databases(office, folder):
    """A database is too large to be an input: each four bytes give a place in it and a value."""
    whole = back_up(office, folder / "whole")[0].read_bytes()[:-_SEAL_SIZE]
    used = [at for at, byte in enumerate(whole) if byte or at < 100]
    harmless = bytes([0, 0, 0, whole[0]]) * 3

    def patched(changes):
        content = bytearray(whole)
        for at in range(0, min(len(changes), 32) - 3, 4):
            content[used[int.from_bytes(changes[at : at + 3]) % len(used)]] = changes[at + 3]
        return bytes(content)

    def restored(changes):
        content = patched(changes)
        with TemporaryDirectory(dir=folder) as scratch:
            file = Path(scratch) / "backup"
            file.write_bytes(content + _SEAL + hashlib.sha256(content).digest())
            return describe_backup(restore_lost(f"{scratch}/new.sifdesk", file).holds)

    def verified(changes):
        with TemporaryDirectory(dir=folder) as scratch:
            (file := Path(scratch) / "damaged.sifdesk").write_bytes(patched(changes))
            with Office(str(file)) as damaged:
                return verify(damaged)

    return {"backup": Reader([harmless], restored), "database": Reader([harmless], verified)}
