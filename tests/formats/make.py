"""Writes the fixtures of the current format: python -m tests.formats.make.

Those of earlier formats are left as their releases wrote them. The keys inside are made afresh
and open nothing else.
"""

import hashlib
import json
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_LZMA, ZipFile

from sifdesk.letters.custom_wording import save_wording
from sifdesk.letters.templates import original_text
from sifdesk.letters.year_batch import write_letters
from sifdesk.office.assessment.assess import assess
from sifdesk.office.audit.verify import verify
from sifdesk.office.core.office import Office
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.fires.inspections import start_inspection
from sifdesk.office.fires.photos import add_photos, photos_of
from sifdesk.office.maintenance.backups import back_up
from sifdesk.store.database import REVISIONS
from sifdesk.sync.enrolment import enrol, read_request, request_to_join
from tests.helpers import FIVE_HOLDINGS, load, pdf_text
from tests.office.fires.fieldwork import camera_photo, reported

HERE = Path(__file__).parent
KIND, ACCOUNT = "premium-statement", "0000100"
OWN_WORDS = "Our counter is closed on the day after a cyclone."
FILES = ("office.sifdesk", "office.sifbackup", "laptop.sifdesk", "request.json", "first.sifbundle")


def write(folder):
    """Write the files into a folder, and return what a test must find in them."""
    file, backup, laptop_file, request, bundle = (folder / name for name in FILES)
    form = original_text(KIND, "en").replace("[closing]\n", f"[closing]\n{OWN_WORDS}\n\n")
    (folder / "form.txt").write_text(form, "utf-8")
    with Office(str(laptop_file), create=True) as laptop:
        laptop_name = "North laptop"
        request_to_join(laptop, laptop_name, request)
    with Office(str(file), create=True) as office:
        load(office, FIVE_HOLDINGS / "books")
        assess(office, 2023)
        approve(office, 2023, "Seen")
        save_wording(office, KIND, "en", form)
        (letter,) = write_letters(office, 2023, folder, [KIND], ACCOUNT).files
        inspection = start_inspection(office, reported(office))
        add_photos(office, inspection, [camera_photo(folder / "burnt.jpg", (64, 48))])
        enrol(office, read_request(request), bundle)
        back_up(office, backup)
        return {
            "seal": verify(office).seal,
            "inspection": inspection,
            "photo": hashlib.sha256(photos_of(office, inspection)[0].content).hexdigest(),
            "letter": pdf_text(letter),
            "laptop": laptop_name,
        }


def main():
    with TemporaryDirectory() as scratch:
        facts = write(Path(scratch))
        with ZipFile(HERE / f"format-{REVISIONS[-1]}.zip", "w", ZIP_LZMA) as archive:
            for name in (*FILES, "form.txt"):
                archive.write(Path(scratch) / name, name)
            archive.writestr("facts.json", json.dumps(facts, indent=2))
    for old in HERE.glob("format-*.zip"):
        if old.stem.removeprefix("format-") not in REVISIONS:
            old.unlink()
            print(f"{old.name} is removed: there is no such migration.")


if __name__ == "__main__":
    main()
