import io
import zipfile
from pathlib import Path

from sifdesk.sheets.read.books import read_books

SAVED = Path(__file__).parent / "saved"
HEAD = "crop_year,holding,area_harvested_ha,cane_t,extraction_pct"
WEIGHBRIDGE = """Usine du Nord;;;;;;
Ticket;Champ;Surface (arp);Poids brut;Tare;Poids net (kg);Extr. %
1;H3;2,36922;9 000;3 000;6 000;10,00
2;H4;4,5;8 000;3 000;5 000;9,50
3;h3;2,36922;21 000;3 000;18 000;11,00
Total;H3;2,36922;30 000;6 000;24 000;10,75
""".replace("2,36922", "2,3692")


def saved(folder, name, content):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder / name


def read(folder, name, content, **choices):
    return read_books([saved(folder, name, content)], **choices)


def rows_of(batch):
    columns = [batch.cells[column] for column in batch.book.columns if column in batch.cells]
    return list(zip(*columns, strict=True))


def rows(reading):
    assert list(map(str, reading.problems)) == []
    return [row for batch in reading.batches for row in rows_of(batch)]


def repacked(kind, edits, name="mill"):
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(SAVED / f"{name}.{kind}") as source,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as copy,
    ):
        for part in dict.fromkeys([*source.namelist(), *edits]):
            content = source.read(part) if part in source.namelist() else b""
            copy.writestr(part, edits.get(part, bytes)(content))
    return packed.getvalue()
