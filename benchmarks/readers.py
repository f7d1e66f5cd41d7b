"""Each reader with its samples, for fuzz.py and for the seeded tests."""

import hashlib
import io
from contextlib import ExitStack, contextmanager, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

from benchmarks.table_readers import Reader, surveys, tables, workbooks, zipped
from sifdesk.cli.tea import quote_file
from sifdesk.letters.custom_wording import read_logo, sample_letter
from sifdesk.letters.pdf.writer import write_pdf
from sifdesk.letters.templates import original_text
from sifdesk.office.audit.verify import verify
from sifdesk.office.core.office import Office
from sifdesk.office.fires.outline_files import read_outline
from sifdesk.office.fires.photos import read_photo
from sifdesk.office.maintenance.backups import back_up, describe_backup
from sifdesk.office.maintenance.restore import restore_lost
from sifdesk.store.seal import PLAIN, SIZE
from sifdesk.sync.bundle.envelope import Attachments, read_envelope, seal, unseal
from sifdesk.sync.enrolment import enrol, read_request, request_to_join
from sifdesk.sync.receive import import_bundle, preview_bundle
from sifdesk.sync.send import export_bundle, own_station
from tests.helpers import FIVE_HOLDINGS, ROOT, enter, load
from tests.sync.field import correct, record

# Each reader that is fuzzed by itself, with the kinds of input that it is given.
READERS = {
    "books": ("books", "layout"),
    "tables": ("remittance", "consignments", "tea-years", "bank-sheet"),
    "web-pages": ("html", "mhtml"),
    "xml-workbooks": (
        *("xml-spreadsheet", "xlsx-sheet", "xlsx-styles", "xlsx-workbook", "ods", "zip"),
    ),
    "binary-workbooks": ("xls", "xlsb-sheet", "xlsb-styles", "xlsb-workbook"),
    "number-formats": ("number-format",),
    "bank-formats": ("camt", "mt940"),
    "maps": ("outline", "geojson", "kml", "shp", "dbf", "prj"),
    "proposals": ("proposal",),
    "pictures-and-forms": ("photo", "logo", "form"),
    "bundles": ("request", "bundle-file", "bundle-to-office", "bundle-to-laptop"),
    "databases": ("backup", "database"),
}
NAMES = tuple(kind for kinds in READERS.values() for kind in kinds)
_WALKS = ROOT / "tests" / "cases" / "walks"
_RING = [(-20.1, 57.5), (-20.1, 57.501), (-20.101, 57.501)]
_GPX = "<gpx><trk><trkseg>{}</trkseg></trk></gpx>".format(
    "".join(f'<trkpt lat="{north}" lon="{east}"/>' for north, east in _RING)
)
_KML = (
    "<kml><Polygon><LinearRing><coordinates>{}</coordinates></LinearRing></Polygon></kml>".format(
        " ".join(f"{east},{north},0" for north, east in _RING)
    )
)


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
    keys = own.private_key, own.public_key, keys_of(addressee).public_key
    return b"".join(seal(content, Attachments(), *keys))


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
        desk = stack.enter_context(Office(str(folder / "desk.sifdesk"), create=True))
        load(desk, FIVE_HOLDINGS / "books")
        photos = [picture(kind) for kind in ("JPEG", "PNG", "WEBP", "TIFF")]
        outlines = [_GPX.encode(), _KML.encode("utf-16"), _KML.encode()]
        outlines += [(_WALKS / name).read_bytes() for name in ("twice-round.gpx", "field.geojson")]
        outlines.append(zipped({"a.kml": _KML}))
        proposals = [path.read_bytes() for path in sorted(ROOT.glob("tests/cases/tea/*.toml"))]
        yield {
            **tables(desk, as_file),
            **workbooks(desk, as_file),
            **surveys(desk, as_file),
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


def _bundles(office, laptop, saved):
    def signed(sender, addressee, file):
        """Signed anew, as a faulty station would, so that changes reach the merge."""
        sample, _attachments = unseal(read_envelope(file), keys_of(addressee).private_key)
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
    whole = back_up(office, folder / "whole")[0].read_bytes()[:-SIZE]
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
            file.write_bytes(content + PLAIN + hashlib.sha256(content).digest())
            return describe_backup(restore_lost(f"{scratch}/new.sifdesk", file).holds)

    def verified(changes):
        with TemporaryDirectory(dir=folder) as scratch:
            (file := Path(scratch) / "damaged.sifdesk").write_bytes(patched(changes))
            with Office(str(file)) as damaged:
                return verify(damaged)

    return {"backup": Reader([harmless], restored), "database": Reader([harmless], verified)}
