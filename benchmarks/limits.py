"""Pass each limit, under a cap on memory and time (Linux): python -m benchmarks.limits."""

import os
import resource
import struct
import sys
import time
import zlib
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from benchmarks.forking import DONE, ending, fork
from benchmarks.readers import join, picture, sealed
from benchmarks.table_readers import zipped
from sifdesk.errors import Refused
from sifdesk.letters.custom_wording import read_logo
from sifdesk.letters.templates import own_form
from sifdesk.office.core.office import Office
from sifdesk.office.fires.outline_files import read_outline
from sifdesk.office.fires.outlines import set_walked_outline
from sifdesk.office.fires.photos import read_photo
from sifdesk.office.register.holdings import attach_document
from sifdesk.sheets.read.tea_proposals import read_proposal
from sifdesk.store.backup import check_backup
from sifdesk.sync.enrolment import read_request
from sifdesk.sync.receive import import_bundle
from tests.helpers import FIVE_HOLDINGS, load

MORE_MEMORY, SECONDS = 300 * 10**6, 10  # beyond what the loaded program holds; of the processor
MB = 10**6


def vast_picture(side):
    """A PNG that claims a size, and has next to nothing in it."""
    small = picture("PNG")
    head = b"IHDR" + struct.pack(">II", side, side) + small[24:29]
    return small[:12] + head + struct.pack(">I", zlib.crc32(head)) + small[33:]


def packed_zeros(megabytes):
    packer = zlib.compressobj()
    first, again = (packer.compress(bytes(MB)) + packer.flush(zlib.Z_FULL_FLUSH) for _ in "ab")
    return first + again * (megabytes - 1)


def form(file):
    own_form("receipt", "en", "format = 1\n[title]\n" + file.read_text())


def cases(office, laptop):
    """What it is, the reader, the content or a size in bytes, and words of the refusal."""
    with patch("zlib.compress", return_value=packed_zeros(5000)):
        bomb = sealed(b"", laptop, office)
    nested = sealed(b"[" * MB, laptop, office)
    bundle = partial(import_bundle, office)
    points = (
        " ".join(f"57.{50_000 + n % 2 * 10},-20.{n:05}" for n in range(10_001)) + " 57.4,-20.05"
    )
    entities = '<!DOCTYPE gpx [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]><gpx>&b;</gpx>'
    loops = "{% for a in in_words %}{% for b in in_words %}X{% endfor %}{% endfor %}"
    return [
        ("Bundle, size", bundle, 4000 * MB + 1, "over the limit"),
        ("Bundle, unpacked", bundle, bomb, "unpacks to more"),
        ("Bundle, nesting", bundle, nested, "damaged"),
        ("Request, size", read_request, 10_001, "over the limit"),
        ("Request, nesting", read_request, "[" * 10_000, "not a laptop's request"),
        ("Backup, size", check_backup, 200_001 * MB, "over the limit"),
        ("Photo, size", read_photo, 120 * MB + 1, "larger than 120 MB"),
        ("Photo, pixels", read_photo, vast_picture(16_000), "250 million pixels"),
        ("Logo, size", read_logo, 21 * MB, "larger than 20 MB"),
        ("Logo, pixels", read_logo, vast_picture(9000), "80 million pixels"),
        ("Scan, size", partial(attach_document, office, "H1", ""), 900 * MB, "at most 25 MB"),
        ("Outline, size", read_outline, 5 * MB + 1, "larger than 5 MB"),
        ("Outline, unpacked", read_outline, zipped({"a.kml": bytes(20 * MB)}), "larger than 5 MB"),
        ("Outline, nesting", read_outline, "<gpx>" * 99_999 + "</gpx>" * 99_999, "50 deep"),
        ("Outline, entities", read_outline, entities, "not a map file"),
        (
            "Outline, corners",
            lambda file: set_walked_outline(office, "", read_outline(file), 1, ""),
            f"<kml><LinearRing><coordinates>{points}</coordinates></LinearRing></kml>",
            "corners",
        ),
        ("Proposal, size", read_proposal, MB + 1, "too large"),
        ("Proposal, nesting", read_proposal, "a = " + "[" * 50_000, "cannot be read"),
        ("Proposal, keys", read_proposal, "a." * 400_000 + "a = 1", "more than 20 parts"),
        ("Proposal, signs", read_proposal, "=" * 400_000, "cannot be read"),
        ("Proposal, quotes", read_proposal, 'a = "' + '\\"' * 400_000, "cannot be read"),
        ("Form, size", form, "x" * 50_000, "a form has at most"),
        ("Form, nesting", form, "{{" + "(" * 9000 + "name" + ")" * 9000 + "}}", "Line"),
        ("Form, loops", form, loops.replace("X", loops), "only fields"),
        ("Form, loop over text", form, loops.replace("in_words", f'"{"x" * 9999}" ~ 1'), "only"),
        ("Form, joins", form, "{{" + "name|join(" * 12 + "name" + ")" * 12 + "}}", "only fields"),
        ("Form, printed", form, loops.replace("X", "x" * 40_000), "a part prints at most"),
    ]


def capped(name, read, file, words):
    held = int(Path("/proc/self/statm").read_text().split()[0]) * os.sysconf("SC_PAGE_SIZE")
    resource.setrlimit(resource.RLIMIT_AS, (held + MORE_MEMORY,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))
    try:
        read(file)
    except Refused as refusal:
        assert words in str(refusal), refusal
        print(f"{name}: refused in {time.process_time():.2f} s", flush=True)
    else:
        raise AssertionError(f"{name} was read")


def main():
    failed = []
    with TemporaryDirectory() as folder, Office(f"{folder}/office.sifdesk", create=True) as office:
        load(office, FIVE_HOLDINGS / "books")
        with join(office, Path(folder)) as laptop:
            listed = cases(office, laptop)
        office.close()  # a child must open its own connection
        for name, read, content, words in listed:
            with (file := Path(folder) / "input").open("wb") as opened:
                if isinstance(content, int):
                    opened.truncate(content)  # takes no room on the disk
                else:
                    opened.write(content.encode() if isinstance(content, str) else content)
            if ending(fork(partial(capped, name, read, file, words))) != DONE:
                failed.append(name)
    sys.exit(f"Not refused within the caps: {'; '.join(failed)}" if failed else 0)


if __name__ == "__main__":
    main()
