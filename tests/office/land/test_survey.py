import json
from io import BytesIO
from itertools import pairwise
from random import Random
from zipfile import ZipFile

import pytest
import shapefile
from pyproj import CRS, Transformer
from pytest import approx

from sifdesk.errors import Refused
from sifdesk.office.land.geometry import valid_land
from sifdesk.office.land.history import plot_history
from sifdesk.office.land.save import new_plot, overlaps_of
from sifdesk.store.tables.land import PlotSource
from tests.helpers import command, enter, roles_that_may, staff
from tests.office.land.fields import at, geojson, plot, polygon, ring, survey

FIELD, HOLE, APART = ring(0, 0, 200, 100), ring(50, 20, 50, 40), ring(300, 0, 100, 100)
AREA = approx(200 * 100 - 50 * 40 + 100 * 100, abs=4)
WHOLE = {"type": "MultiPolygon", "coordinates": [[FIELD, HOLE], [APART]]}


def kml(fields="<name>H3</name>"):
    def linear(corners):
        text = "\n ".join(f"{x}, {y},0" for x, y in corners)
        return f"<LinearRing><coordinates>{text}</coordinates></LinearRing>"

    return (
        f'<kml xmlns="http://www.opengis.net/kml/2.2"><Folder><Placemark>{fields}<MultiGeometry>'
        f"<Point><coordinates>57.55,-20.05</coordinates></Point><Polygon><outerBoundaryIs>"
        f"{linear(FIELD)}</outerBoundaryIs><innerBoundaryIs>{linear(HOLE)}</innerBoundaryIs>"
        f"</Polygon><Polygon><outerBoundaryIs>{linear(APART)}</outerBoundaryIs></Polygon>"
        "</MultiGeometry></Placemark></Folder></kml>"
    )


def zipped(file, members):
    with ZipFile(file, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file


def shapefile_parts(code):
    move = Transformer.from_crs(4326, code, always_xy=True).transform
    parts = {ending: BytesIO() for ending in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts) as writer:
        writer.field("HOLDING", "C")
        rings = (FIELD[::-1], HOLE, APART[::-1])  # a shapefile winds its outer rings clockwise
        writer.poly([[move(*corner) for corner in one] for one in rings])
        writer.record("H3")
    members = {f"survey/Plots.{ending}": part.getvalue() for ending, part in parts.items()}
    return members | {"survey/Plots.prj": CRS.from_epsg(code).to_wkt("WKT1_ESRI")}


def assert_is_the_field(office):
    found = plot(office, "H3")
    assert found.area == AREA
    assert found.geometry.bounds == approx((*at(0, 0), *at(400, 100)), abs=3e-7)
    assert sorted(len(part.interiors) for part in found.geometry.geoms) == [0, 1]


def refusal(office, file, *flags):
    before = office.last_entry()
    result = command(office, "plots", "import", file, *flags)
    assert (result.exit_code, office.last_entry()) == (1, before)
    return result.stderr


DATA = '<ExtendedData><SimpleData name="holding">H3</SimpleData></ExtendedData>'
FILES = {
    "geojson": lambda file: geojson(file, [("H3", WHOLE)]),
    "parts.geojson": lambda file: geojson(
        file, [("h3", polygon(FIELD, HOLE)), ("H3", polygon(APART))]
    ),
    "kml": lambda file: file.write_text(kml(), "utf-16"),
    "data.kml": lambda file: file.write_text(kml(f"<name>Médine</name>{DATA}"), "cp1252"),
    "kmz": lambda file: zipped(file, {"doc.kml": "<kml><NetworkLink/></kml>", "a/b.kml": kml()}),
    "wgs.zip": lambda file: zipped(file, shapefile_parts(4326)),
    "utm.zip": lambda file: zipped(file, shapefile_parts(32740)),
    "grid.zip": lambda file: zipped(file, shapefile_parts(3337)),
}


@pytest.mark.parametrize("ending", FILES)
def test_every_kind_of_file_gives_the_same_plot_with_its_hole_and_parts(five, tmp_path, ending):
    FILES[ending](file := tmp_path / f"survey.{ending}")
    assert "1 new plot," in command(five, "plots", "import", file).stdout
    assert_is_the_field(five)
    assert plot(five, "H3").records[0].source_name == file.name


def test_a_missing_or_local_projection_is_refused_until_it_is_named(five, tmp_path):
    parts = shapefile_parts(3337)
    parts["survey/Plots.prj"] = 'LOCAL_CS["Estate grid",UNIT["metre",1]]'
    assert "cannot be placed" in refusal(five, zipped(tmp_path / "local.zip", parts))
    del parts["survey/Plots.prj"]
    file = zipped(tmp_path / "bare.zip", parts)
    assert "--projection" in refusal(five, file)
    assert "None of its plots falls in Mauritius" in refusal(
        five, file, "--projection", "EPSG:32740"
    )
    assert command(five, "plots", "import", file, "--projection", "EPSG:3337").exit_code == 0
    assert_is_the_field(five)


def test_swapped_axes_and_another_field_are_refused_until_they_are_named(five, tmp_path):
    swapped = polygon([corner[::-1] for corner in FIELD])
    file = geojson(tmp_path / "survey.geojson", [("H3", swapped)], "parcel")
    assert "(--holding-field). Its fields are: parcel." in refusal(five, file)
    assert "--swap-axes" in refusal(five, file, "--holding-field", "parcel")
    command(five, "plots", "import", file, "--holding-field", "parcel", "--swap-axes")
    assert plot(five, "H3").area == approx(20_000, abs=3)


def test_every_faulty_feature_is_named_and_nothing_is_stored_unless_they_are_skipped(
    five, tmp_path
):
    eight = polygon([at(0, 0), at(100, 100), at(100, 0), at(0, 100), at(0, 0)])
    shapes = [("H3", WHOLE), ("H9", WHOLE), ("H4", eight), (None, WHOLE), ("H5", None)]
    shapes += [("H2", polygon(FIELD)), ("H2", polygon(HOLE))]
    shapes += [("H1", {"type": "Point", "coordinates": [0, 0]})]
    file = geojson(tmp_path / "survey.geojson", shapes)
    said = refusal(five, file)
    for fault in (
        "feature 2 (H9): There is no holding H9",
        "feature 3 (H4): The boundary crosses itself",
        "feature 4: It names no holding",
        "feature 5 (H5): It has no coordinates",
        "feature 6, 7 (H2): The holding is given twice",
        "feature 8 (H1): It is not in Mauritius",
    ):
        assert fault in said
    assert command(five, "plots", "import", file, "--skip-faulty").stdout.count("Left out") == 6
    assert_is_the_field(five)
    assert plot(five, "H4") is None


def test_a_corner_that_is_not_on_the_earth_is_a_fault_of_its_feature(five, tmp_path):
    ring = [at(100, 60), at(200, 0), at(200, 100), (57.55, -1e308), at(0, 0)]
    shape = {"type": "MultiPolygon", "coordinates": [[ring, HOLE], [APART]]}
    file = geojson(tmp_path / "survey.geojson", [("H3", shape), ("H4", WHOLE)])
    assert "feature 1 (H3): It is not in Mauritius" in refusal(five, file)


@pytest.mark.parametrize("ending", ["geojson", "kml", "kmz", "grid.zip"])
def test_a_file_that_is_cut_off_is_refused_by_name(five, tmp_path, ending):
    FILES[ending](file := tmp_path / f"survey.{ending}")
    file.write_bytes(file.read_bytes()[:-40])
    assert refusal(five, file).startswith(f"{file.name}: It is")


@pytest.mark.parametrize("part", ["shp", "dbf"])
def test_a_shapefile_with_a_part_cut_off_is_refused(five, tmp_path, part):
    parts = shapefile_parts(32740)
    parts[f"survey/Plots.{part}"] = parts[f"survey/Plots.{part}"][:-45]
    assert "damaged or cut off" in refusal(five, zipped(tmp_path / "survey.zip", parts))


def test_a_number_that_lost_its_zeros_finds_its_holding(five, tmp_path):
    heads = (
        "crop_year,holding,account,factory_area,area_under_cane_ha,area_to_harvest_ha,registered_on"
    )
    enter(five, registrations=f"{heads}\n2024,0077,0000301,Mon Loisir,1,1,2024-04-01")
    file = geojson(tmp_path / "survey.geojson", [(77.0, polygon(APART))])
    assert "such as 77 for 0077" in command(five, "plots", "import", file).stdout
    assert plot(five, "0077").area == approx(10_000, abs=3)


@pytest.mark.parametrize("ending", ["geojson", "kml"])
def test_an_export_imports_again_and_changes_nothing(five, tmp_path, ending):
    shapes = [("H3", WHOLE), ("H4", {"type": "Point", "coordinates": at(900, 900)})]
    command(five, "plots", "import", geojson(tmp_path / "survey.geojson", shapes))
    out, before = tmp_path / f"out.{ending}", five.last_entry()
    assert "2 plots are in" in command(five, "plots", "export", "--out", out).stdout
    assert "0 replaced and 2 unchanged" in command(five, "plots", "import", out).stdout
    assert five.last_entry() == before
    assert len(plot_history(five, "H3")) == 1


def test_exported_geojson_is_wound_as_rfc_7946_asks(five, tmp_path):
    clockwise = polygon(FIELD[::-1], HOLE)
    command(five, "plots", "import", geojson(tmp_path / "survey.geojson", [("H3", clockwise)]))
    command(five, "plots", "export", "--out", out := tmp_path / "out.geojson")
    (feature,) = json.loads(out.read_text("utf-8"))["features"]

    def is_anticlockwise(corners):
        return sum((b[0] - a[0]) * (b[1] + a[1]) for a, b in pairwise(corners)) < 0

    assert list(map(is_anticlockwise, feature["geometry"]["coordinates"])) == [True, False]
    assert feature["properties"]["account"] == "0000301"
    assert feature["properties"]["area_ha"] == approx(1.8, abs=0.0003)
    assert command(five, "plots", "export", "--out", tmp_path / "out.shp").exit_code == 1


def test_only_those_who_keep_the_register_import_a_survey(five, tmp_path):
    staff(five)
    allowed = roles_that_may(five, lambda office: survey(office, tmp_path, H3=(0, 0, 200, 100)))
    assert allowed == {"clerk", "supervisor"}


def test_a_scribbled_boundary_is_refused_without_being_mended():
    random = Random(1)
    corners = [at(random.uniform(0, 300), random.uniform(0, 300)) for _ in range(20_000)]
    with pytest.raises(Refused, match="crosses itself"):
        valid_land([[corners]])


def test_hundreds_of_plots_on_one_spot_are_refused(office):
    land = valid_land([[ring(0, 0, 100, 100)]])
    heap = [new_plot(office, f"H{n}", land, PlotSource.SURVEY) for n in range(200)]
    with office.reading() as connection, pytest.raises(Refused, match="on top of each other"):
        overlaps_of(connection, heap)
