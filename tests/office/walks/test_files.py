import json
import sys
from io import BytesIO
from math import nan
from pathlib import Path

import pytest
from click.testing import CliRunner
from PIL import Image

from sifdesk.cli import sifdesk
from sifdesk.errors import Refused
from sifdesk.office.fires.photos import read_photo
from tests.office.fires.fieldwork import camera_photo
from tests.office.walks.simulated import FIELDS, along, degrees

WALKS = Path(__file__).parents[2] / "cases" / "walks"


def outline(*words):
    return CliRunner().invoke(sifdesk, ["outline", *map(str, words)])


@pytest.mark.parametrize(
    ("name", "notice"),
    [
        ("twice-round.gpx", "2 times"),
        ("stale-first-fix.gpx", "1 stray GPS point"),
        ("zero-point.gpx", "1 GPS point at 0, 0"),
        ("two-tracks.gpx", "2 tracks were joined"),
        ("corners-and-drive.gpx", "1 track goes round no land"),
        ("short-walk.gpx", ""),
        ("linked.kmz", ""),
        ("field.geojson", ""),
    ],
)
def test_each_file_gives_the_field_with_no_database(name, notice):
    found = json.loads(outline(WALKS / name, "--json").stdout)
    assert float(found["area_ha"]) == pytest.approx(1.158, rel=0.005)
    assert notice in " ".join(found["notices"])


def test_two_fields_are_refused_until_one_is_picked():
    asked = outline(WALKS / "two-fields.kml", "--json")
    assert (asked.exit_code, asked.stdout) == (1, "")
    assert "2 outlines. Choose with --pick" in asked.stderr
    assert "1.1581 ha" in outline(WALKS / "two-fields.kml", "--pick", 2).stdout


def test_empty_coordinates_are_left_out_and_counted(tmp_path):
    text = (WALKS / "zero-point.gpx").read_text().replace('"0.000000"', '""')
    (file := tmp_path / "a.gpx").write_text(text)
    assert "1 GPS point with no position" in outline(file).stderr


def reduced(file):
    return Image.open(BytesIO(read_photo(file).content))


def test_a_16_bit_png_keeps_its_grey(tmp_path):
    Image.new("I;16", (2000, 100), 0x4000).save(file := tmp_path / "a.png")
    assert reduced(file).getpixel((9, 9)) == (64, 64, 64)


def test_a_photo_of_200_million_pixels_is_reduced(tmp_path):
    Image.new("L", (16_320, 12_240), 90).save(file := tmp_path / "a.jpg")
    assert reduced(file).size == (1600, 1200)


def test_heic_is_named_when_it_cannot_be_read(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pillow_heif", None)
    (file := tmp_path / "a.jpg").write_bytes(b"\0\0\0\x18ftypheic" + bytes(99))
    with pytest.raises(Refused, match=r"a\.jpg is a HEIC photo"):
        read_photo(file)


def test_heic_is_read_upright_with_its_time_and_place(tmp_path):
    pytest.importorskip("pillow_heif").register_heif_opener()
    with Image.open(camera_photo(tmp_path / "a.jpg", (128, 64))) as taken:
        taken.save(file := tmp_path / "a.heic", exif=taken.info["exif"])
    photo = read_photo(file)
    assert Image.open(BytesIO(photo.content)).size == (64, 128)
    assert (photo.taken_at, photo.latitude) == ("2024-09-06T10:15:00", -200_600_000)


def test_geojson_with_blanks_as_python_writes_them_is_read(tmp_path):
    fixes = [[None, None], *degrees(along(FIELDS["square"][0], step=10)), None]
    walk = {"properties": {"speed": nan}, "geometry": {"type": "LineString", "coordinates": fixes}}
    (file := tmp_path / "a.geojson").write_text(json.dumps(walk))
    found = json.loads(outline(file, "--json").stdout)
    assert float(found["area_ha"]) == pytest.approx(1.21, rel=0.005)
    assert "2 GPS points with no position" in found["notices"][0]
