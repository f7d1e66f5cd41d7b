import sqlite3
from contextlib import closing
from io import BytesIO

import pytest
from PIL import Image
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from pytest import approx

from sifdesk.errors import Refused
from sifdesk.maps.base import DAY
from sifdesk.maps.imagery import add_imagery
from sifdesk.maps.scene import PHOTO, PLOT, STOP, Layer, bounds_of, shape
from sifdesk.maps.viewport import Viewport
from sifdesk.office.fires.inspections import start_inspection
from sifdesk.office.fires.outlines import set_outline
from sifdesk.office.fires.photos import add_photos
from sifdesk.office.visits.visits import finish_visit, start_visit
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.map.drawn_layer import DrawnLayer
from sifdesk.ui.kit.map.picture import Request, draw_picture
from tests.helpers import act_as, staff
from tests.office.fires.fieldwork import camera_photo, edit_visit, reported
from tests.office.land.fields import at, geojson, plot, polygon, ring, survey
from tests.office.visits.planned import planned
from tests.ui.driving import (
    ENTER,
    LEFT,
    buttons,
    cells,
    choose,
    click,
    dialog,
    go,
    settle,
    shown_text,
    type_into,
)


@pytest.fixture
def window(five, tmp_path, open_window):
    survey(five, tmp_path, H3=(0, 0, 200, 100), H4=(200, 0, 450, 100))
    window = open_window(five)
    go(window, "Map").map.canvas.fit(bounds_of(ring(0, -100, 650, 400)))
    settle(window)
    return window


def pixel(window, east, north):
    return QPoint(*map(round, window.current.map.canvas.view.pixel(at(east, north))))


def tap(window, east, north, button=LEFT):
    QTest.mouseClick(window.current.map.canvas, button, pos=pixel(window, east, north))
    settle(window)


def drag(window, start, end):
    canvas, start, end = window.current.map.canvas, pixel(window, *start), pixel(window, *end)
    QTest.mousePress(canvas, LEFT, pos=start)
    QTest.mouseMove(canvas, end)
    QTest.mouseRelease(canvas, LEFT, pos=end)
    settle(window)


def colour(window, east, north):
    return window.current.map.canvas.grab().toImage().pixelColor(pixel(window, east, north)).name()


def search(window, text):
    type_into(window.current.search, text)
    QTest.keyClick(window.current.search, ENTER)
    settle(window)


def test_a_click_opens_the_holding_and_leads_to_its_planter_and_back(window):
    assert "2 of 5 holdings are on the map" in shown_text(window.current)
    tap(window, 50, 20)
    assert "Holding H3" in shown_text(window.current)
    click(window, "Open the planter's page")
    page = window.current.page
    assert (page.account, page.map.isVisible()) == ("0000301", True)
    canvas = page.map.canvas
    QTest.mouseClick(canvas, LEFT, pos=QPoint(*map(round, canvas.view.pixel(at(210, 50)))))
    settle(window)
    assert "Holding H4" in shown_text(window.current)


def test_dragging_pans_and_the_legend_hides_a_layer(window):
    bare, before = colour(window, 50, 200), pixel(window, 50, 20)
    assert colour(window, 50, 20) != bare
    target = pixel(window, 150, 70)
    drag(window, (50, 20), (150, 70))
    assert (
        (pixel(window, 50, 20) - target).manhattanLength()
        <= 2
        < (target - before).manhattanLength()
    )
    click(window, "Plots")
    assert colour(window, 50, 20) == bare


def test_a_fire_shows_by_its_stage_and_a_click_opens_it(window, five):
    reference = reported(five, holding="H3")
    window.current.refresh()
    settle(window)
    assert "Fire: reported" in buttons(window.current)
    tap(window, 100, 50)
    assert window.current.objectName() == "fires"
    assert reference in shown_text(window.current)


def test_yield_colours_the_plots_in_bands(window):
    type_into(window.current._colouring, "Yield compared with normal")
    settle(window)
    layers = [one for one in window.current.map.scene.layers if one.shapes]
    assert sorted(one.key for layer in layers for one in layer.shapes) == ["H3", "H4"]
    assert "Plots" not in [layer.title for layer in layers]


@pytest.mark.parametrize(
    ("text", "centre"),
    [("h4", at(425, 50)), ("mahebourg", (57.7, -20.408)), ("-20.3, 57.5", (57.5, -20.3))],
)
def test_a_search_goes_to_a_holding_a_village_or_a_position(window, text, centre):
    search(window, text)
    assert window.current.map.canvas.view.bounds.centre == approx(centre, abs=0.0005)


def test_a_plot_is_drawn_with_a_snap_and_a_hole_and_then_undone(window, five):
    window.go("map", "H5")
    settle(window)
    click(window, "Draw the plot")
    for corner in ((2, 102), (198, 101), (0, 200), (200, 200)):
        tap(window, *corner)
    click(window, "Save")
    assert "crosses itself" in shown_text(window.current)
    tap(window, 0, 200, Qt.MouseButton.RightButton)
    tap(window, 0, 200)
    click(window, "Add a part or a hole")
    for corner in ((50, 130), (100, 130), (100, 170), (50, 170)):
        tap(window, *corner)
    click(window, "Save")
    drawn = plot(five, "H5")
    assert drawn.area == approx(200 * 100 - 50 * 40, rel=0.02)
    assert drawn.geometry.touches(plot(five, "H3").geometry)
    click(window, "Undo")
    assert plot(five, "H5") is None


def test_a_corner_is_dragged_and_the_earlier_plot_is_taken_from_the_history(window, five):
    tap(window, 50, 20)
    click(window, "Edit the plot")
    drag(window, (0, 100), (0, 120))
    click(window, "Save")
    assert plot(five, "H3").area == approx(22_000, rel=0.005)
    click(window, "History")
    choose(window, dialog(window).table, "survey.geojson")
    click(window, "Use this one again")
    assert plot(five, "H3").area == approx(20_000, abs=3)


def test_an_inspectors_walk_is_adopted(window, five):
    visit = start_visit(five, "H5", 2024)
    set_outline(five, visit, [(round(y * 1e7), round(x * 1e7)) for x, y in ring(0, 200, 150, 100)])
    edit_visit(five, visit, remarks="Walked")
    finish_visit(five, visit)
    search(window, "H5")
    click(window, "Adopt an inspector's walk")
    click(window, "Adopt")
    assert plot(five, "H5").area == approx(15_000, abs=3)
    assert "Walked by an inspector" in shown_text(window.current)


def test_a_survey_is_previewed_and_its_doubts_are_settled_in_the_window(
    window, five, tmp_path, monkeypatch
):
    swapped = polygon([corner[::-1] for corner in ring(0, 50, 150, 100)])
    file = geojson(tmp_path / "new.geojson", [("H5", swapped), ("H9", swapped)], "parcel")
    monkeypatch.setattr(file_dialogs, "files_to_open", lambda *asked: [file])
    click(window, "Import a survey")
    preview = dialog(window)
    assert 'no field called "holding"' in preview.banner.text()
    type_into(preview._field, "parcel")
    settle(window)
    assert "are swapped" in preview.banner.text()
    assert "--" not in preview.banner.text()
    click(window, "Latitude comes first")
    faulty, new = cells(preview.table)
    assert (faulty[1:3], new[1:3]) == (["H9", "Faulty"], ["H5", "New plot"])
    assert "overlaps H3 by 0.7" in new[5]
    assert not buttons(preview)["Import"].isEnabled()
    click(window, "Leave out the faulty plots")
    click(window, "Import")
    assert plot(five, "H5").area == approx(15_000, abs=3)
    assert "The plots of 2 holdings need checking" in shown_text(window.current)


def test_an_inspector_sees_the_map_but_cannot_change_a_plot(five, tmp_path, open_window):
    survey(five, tmp_path, H3=(0, 0, 200, 100))
    staff(five)
    window = open_window(act_as(five, "inspector"))
    window.go("map", "H3")
    settle(window)
    offered = set(buttons(window.current))
    assert "History" in offered
    assert not offered & {"Edit the plot", "Remove…", "Import a survey…"}


def mbtiles(file, tiles):
    with closing(sqlite3.connect(file)) as made, made:
        made.execute("CREATE TABLE metadata (name, value)")
        made.execute("CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data)")
        made.executemany("INSERT INTO tiles VALUES (?, ?, ?, ?)", tiles)
    return file


def test_imagery_shows_in_its_place_after_its_file_has_gone(window, tmp_path):
    Image.new("RGB", (256, 256), "#123456").save(content := BytesIO(), "PNG")
    # At level 16, 57.55° E is in column 43244, which ends 197 m further east, and 20.05° S is in
    # row 29041 from the south.
    file = mbtiles(tmp_path / "north.mbtiles", [(16, 43244, 29041, content.getvalue())])
    add_imagery(file)
    file.unlink()
    window.current.map.canvas.redraw(afresh=True)
    settle(window)
    assert colour(window, 185, -20) == "#123456" != colour(window, 210, -20)


def test_a_file_that_is_not_imagery_of_mauritius_is_refused(tmp_path):
    (text := tmp_path / "text.mbtiles").write_text(
        "Not a database, but long enough to look like one."
    )
    for file, cause in (
        (text, "is not an MBTiles file"),
        (mbtiles(tmp_path / "far.mbtiles", [(16, 1, 1, b"\x89PNG")]), "no imagery of Mauritius"),
        (mbtiles(tmp_path / "vector.mbtiles", [(0, 0, 0, b"\x1f\x8b")]), "does not hold pictures"),
    ):
        with pytest.raises(Refused, match=cause):
            add_imagery(file)


def test_a_photo_shows_where_it_was_taken_and_a_click_opens_its_fire(window, five, tmp_path):
    key = start_inspection(five, reference := reported(five, holding="H3"))
    add_photos(five, key, [camera_photo(tmp_path / "a.jpg", (64, 48))])  # at 20.06° S, 57.55° E
    window.current.map.canvas.fit(bounds_of(ring(-200, -1300, 400, 400)))
    window.current.refresh()
    settle(window)
    assert colour(window, 0, -1107) == PHOTO.colour
    tap(window, 0, -1107)
    assert window.current.page.case.reference == reference


def test_a_visit_that_is_due_shows_and_a_click_opens_it_in_the_days_list(window, five):
    planned(five)
    window.current.refresh()
    settle(window)
    assert colour(window, 425, 50) == STOP.colour
    tap(window, 425, 50)
    assert window.current.day.table.current.holding == "H4"


def test_a_walked_fire_is_marked_at_its_outline_and_not_in_the_middle_of_its_holding(window, five):
    key = start_inspection(five, reference := reported(five, holding="H4"))
    set_outline(five, key, [(round(y * 1e7), round(x * 1e7)) for x, y in ring(600, 0, 50, 100)])
    window.current.refresh()
    settle(window)
    tap(window, 600, 50)
    assert window.current.page.case.reference == reference


@pytest.mark.parametrize("ratio", [1, 2])
def test_a_crowd_of_plots_is_drawn_in_its_place_before_and_after_a_move(qapp, ratio):
    squares = [shape([[ring(100 * (n % 30), 100 * (n // 30), 50, 50)]]) for n in range(900)]
    layers = [DrawnLayer(Layer("", PLOT, squares))]
    first = Viewport.fitted(bounds_of(ring(1000, 1000, 900, 900)), 500, 500)
    for view in (first, first.panned(130, -70), first.zoomed(1.1, 0, 0)):
        image = draw_picture(Request(view, layers, DAY, ratio, False)).image
        for east in range(1200, 1600, 100):
            inside, outside = (view.pixel(at(east + off, 1425)) for off in (43, 57))
            assert image.pixelColor(QPoint(*map(round, inside)) * ratio).name() != DAY.land
            assert image.pixelColor(QPoint(*map(round, outside)) * ratio).name() == DAY.land
