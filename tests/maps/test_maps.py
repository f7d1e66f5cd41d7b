from io import BytesIO

from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from pytest import approx

from sifdesk.maps.base import ISLAND, places
from sifdesk.maps.labels import labels_for
from sifdesk.maps.printed import map_picture
from sifdesk.maps.scene import Layer, Look, Point, Scene, bounds_of, shape
from sifdesk.maps.viewport import Viewport
from tests.office.land.fields import at, ring


@given(st.integers(0, 800), st.integers(0, 600), st.floats(0.2, 500))
def test_zooming_keeps_the_land_under_the_pointer(across, down, times):
    view = Viewport.fitted(ISLAND, 800, 600)
    assert view.zoomed(times, across, down).pixel(view.position(across, down)) == approx(
        (across, down), abs=1e-3
    )


def test_the_scale_bar_is_as_long_as_that_distance_on_the_ground():
    view = Viewport.fitted(bounds_of(ring(0, 0, 1000, 500)), 800, 600)
    pixels, metres = view.scale_bar(110)
    assert metres == 100
    assert pixels == approx(view.pixel(at(100, 0))[0] - view.pixel(at(0, 0))[0], rel=0.002)


def test_the_name_of_a_town_does_not_hide_the_number_of_a_stop():
    view = Viewport.fitted(ISLAND, 800, 600)

    def names(*points):
        return [label.text for label in labels_for(view, [], points, lambda text: 60, 14)]

    town = next(place for place in places() if place.label == names()[0])
    assert town.label not in names(Point(town.at, badge="1"))


def test_a_printed_map_shades_the_land_but_not_its_hole_and_is_the_same_each_time():
    field = shape([[ring(0, 0, 200, 200), ring(80, 80, 40, 40)]])
    scene = Scene([Layer("Burnt", Look("#ff0000", 1), [field])])
    content = map_picture(scene, 400, 400)
    picture = Image.open(BytesIO(content))
    assert picture.getpixel((120, 190)) == (255, 0, 0)
    assert picture.getpixel((200, 190)) == picture.getpixel((10, 190)) != (255, 0, 0)
    assert map_picture(scene, 400, 400) == content
