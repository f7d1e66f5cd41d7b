from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from PIL import Image

from sifdesk.errors import Refused
from sifdesk.office.fires import outline_files, photos
from sifdesk.office.fires.inspections import start_inspection
from sifdesk.office.fires.outline_files import read_outline, typed_corners
from sifdesk.office.fires.outlines import area_of, plan_of, set_outline
from sifdesk.office.fires.photos import add_photos, photos_of, remove_photo
from sifdesk.office.visits.visits import finish_visit, start_visit
from sifdesk.office.walks.rings import corners_of
from tests.office.fires.fieldwork import camera_photo, edit_visit, reported

POINTS = [("-20.0", "57.5"), ("-20.0", "57.501"), ("-20.001", "57.501"), ("-20.001", "57.5")]
SQUARE = [
    (-200000000, 575000000),
    (-200000000, 575010000),
    (-200010000, 575010000),
    (-200010000, 575000000),
]
RING = "<LinearRing><coordinates>{}</coordinates></LinearRing>".format(
    " ".join(f"{east},{north},0" for north, east in POINTS)
)
KML = f'<?xml version="1.0" encoding="UTF-8"?><kml xmlns="urn:kml"><name>Cœur</name>{RING}</kml>'


def gpx(point, around="{}"):
    points = "".join(f'<{point} lat="{north}" lon="{east}"/>' for north, east in POINTS)
    return f"<gpx>{around.format(points)}</gpx>"


def kmz(text):
    with ZipFile(content := BytesIO(), "w", ZIP_DEFLATED) as archive:
        archive.writestr("doc.kml", text)
    return content.getvalue()


@pytest.fixture
def subject(five):
    return start_inspection(five, reported(five))


def test_a_photo_is_upright_and_reduced_and_keeps_its_time_and_place(five, subject, tmp_path):
    file = camera_photo(tmp_path / "a.jpg")
    add_photos(five, subject, [file, file])
    (photo,) = photos_of(five, subject)
    image = Image.open(BytesIO(photo.content))
    assert image.size == (1200, 1600)
    assert image.getpixel((600, 100))[0] > 200 > image.getpixel((600, 1500))[0]
    assert photo.taken_at == "2024-09-06T10:15:00"
    assert (photo.latitude, photo.longitude) == (-200_600_000, 575_500_000)
    remove_photo(five, photo.photo)
    assert photos_of(five, subject) == []


@pytest.mark.parametrize(
    ("limit", "why"),
    [("LARGEST_FILE", "larger than"), ("MOST_PIXELS", "pixels"), ("MOST_PHOTOS", "up to 1")],
)
def test_photos_past_a_limit_are_refused_together(five, subject, tmp_path, monkeypatch, limit, why):
    monkeypatch.setattr(photos, limit, 1)
    with pytest.raises(Refused, match=why):
        add_photos(five, subject, [camera_photo(tmp_path / f"{n}.jpg", (n, n)) for n in (8, 9)])
    assert photos_of(five, subject) == []


def test_a_photo_that_is_cut_off_is_refused_by_name(five, subject, tmp_path):
    file = camera_photo(tmp_path / "half.jpg", (640, 480))
    file.write_bytes(file.read_bytes()[:2000])
    with pytest.raises(Refused, match=r"half\.jpg is damaged"):
        add_photos(five, subject, [file])


@pytest.mark.parametrize(
    "content",
    [
        gpx("trkpt", '<wpt lat="-20.5" lon="57.5"/><trk><trkseg>{}</trkseg></trk>').encode(),
        gpx("rtept", "<rte>{}</rte>").encode(),
        gpx("wpt").encode("utf-8-sig"),
        KML.encode("utf-16"),
        f"\n{KML}".encode("cp1252"),
        kmz(KML),
    ],
    ids=["track", "route", "waypoints", "utf-16", "windows", "kmz"],
)
def test_an_outline_is_the_same_however_it_was_saved(tmp_path, content):
    (file := tmp_path / "plot").write_bytes(content)
    assert sorted(corners_of(read_outline(file).pick().shape)) == sorted(SQUARE)


@pytest.mark.parametrize(
    ("content", "why"),
    [
        (KML[:-20].encode(), "incomplete"),
        (b"<gpx/>", "holds no position"),
        (b'<!DOCTYPE gpx [<!ENTITY a "b">]><gpx>&a;</gpx>', "not a map file"),
        (KML.replace("-20", "20").encode(), "not in Mauritius"),
        (b" " * (outline_files.LARGEST_FILE + 1), "larger than 5 MB"),
        (kmz(" " * (outline_files.LARGEST_FILE + 1)), "larger than 5 MB"),
    ],
    ids=range(6),
)
def test_a_bad_outline_file_is_refused_with_the_cause(tmp_path, content, why):
    (file := tmp_path / "plot.kml").write_bytes(content)
    with pytest.raises(Refused, match=rf"plot\.kml.*{why}"):
        read_outline(file)


def test_corners_are_read_as_people_type_them():
    assert typed_corners("-20.0, 57.5\n\n20.0 S 57.501 E\n-20,001; 57,501\n-20.001,57.5") == SQUARE
    with pytest.raises(Refused, match=r"Line 2: .* not in Mauritius"):
        typed_corners("-20.0, 57.5\n57.5, -20.0")


def test_the_area_is_that_on_the_ellipsoid_whichever_way_round():
    # At 20° south, a thousandth of a degree is 110.70 m northward and 104.65 m eastward.
    assert area_of(SQUARE) == area_of(SQUARE[::-1]) == 11_585


@pytest.mark.parametrize(("order", "why"), [((0, 1, 3, 2), "crosses itself"), ((0, 1, 0), "three")])
def test_corners_that_enclose_no_land_are_refused(five, subject, order, why):
    with pytest.raises(Refused, match=why):
        set_outline(five, subject, [SQUARE[at] for at in order])


def test_burnt_land_is_drawn_over_the_holding_as_last_measured(five, subject):
    set_outline(five, subject, SQUARE[:3])
    visit = start_visit(five, "H4", 2024)
    set_outline(five, visit, [*SQUARE, SQUARE[0]])
    assert plan_of(five, subject, "H4") == (SQUARE[:3], [])
    edit_visit(five, visit, measured_area=11_585)
    finish_visit(five, visit)
    assert plan_of(five, subject, "H4") == (SQUARE[:3], SQUARE)
