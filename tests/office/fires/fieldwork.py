"""Short ways through the work on a fire, on the five holdings."""

from dataclasses import replace
from datetime import date

from PIL import Image

from sifdesk.office.fires.cases import ReportDetails, case_of
from sifdesk.office.fires.decisions import TransportClaim, decide
from sifdesk.office.fires.inspections import (
    finish_inspection,
    inspection_of,
    save_inspection,
    start_inspection,
)
from sifdesk.office.fires.reports import record_report
from sifdesk.office.visits.visits import save_visit, visit_of
from sifdesk.store.tables.choices import YesNo
from tests.helpers import enter

REPORT = ReportDetails(
    holding="H4", area_burnt=5000, fire_date=date(2024, 9, 2), posted_on=date(2024, 9, 5)
)
FOUND = {"area_burnt": 5000, "cane_lost": 30_000, "cause": "accident"}
FOUND |= {f"ground_{letter}": "no" for letter in "abcde"}
JOURNEY = TransportClaim(
    cane_moved=25_000, distance=641, taken_to="East", factory_stopped=YesNo.YES
)


def set_transport_rate(office):
    enter(office, rates="rate,from_crop_year,value,source\ntransport_allowance,2017,85,A test")


def reported(office, **values):
    return record_report(office, replace(REPORT, **values))


def edit_inspection(office, key, **values):
    seen = inspection_of(office, key)
    save_inspection(office, seen, replace(seen, **values))


def edit_visit(office, key, **values):
    seen = visit_of(office, key)
    save_visit(office, seen, replace(seen, **values))


def inspect(office, reference, **values):
    key = start_inspection(office, reference)
    edit_inspection(office, key, **FOUND | values)
    finish_inspection(office, key)
    return key


def confirm(office, reference, reason=None, despite="Seen", **figures):
    case = case_of(office, reference)
    decide(office, case, case.proposed_by(case.latest)._replace(**figures), reason, despite)
    return case_of(office, reference)


def camera_photo(path, size=(3200, 2400)):
    """Taken with the camera on its side: the red half belongs at the top."""
    image = Image.new("RGB", size, "green")
    image.paste("red", (0, 0, size[0] // 2, size[1]))
    exif = Image.Exif()
    exif[0x0112] = 6
    exif[0x8769] = {0x9003: "2024:09:06 10:15:00"}
    exif[0x8825] = {1: "S", 2: (20.0, 3.0, 36.0), 3: "E", 4: (57.0, 33.0, 0.0)}
    image.save(path, exif=exif)
    return path
