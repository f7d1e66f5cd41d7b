import numpy as np
import pytest
from shapely import Point, box

from sifdesk.errors import Refused
from sifdesk.office.walks.cleaning import clean
from sifdesk.office.walks.rings import area_of, corners_of, shape_of
from sifdesk.office.walks.traces import Trace, TraceKind
from tests.office.walks.simulated import FIELDS, along, degrees, line, track, wavering

SQUARE = FIELDS["square"][0]


def laps(count):
    return lambda corners, seed: [track(wavering(along(corners, seed * 0.13, count), seed))]


def both_ways(corners, seed):
    lap = along(corners, seed * 0.13)
    return [track(wavering(np.concatenate([lap, lap[::-1]]), seed))]


def strays(corners, seed):
    points, random = wavering(along(corners, seed * 0.13), seed), np.random.default_rng(seed)
    for at, run, metres in ((30, 1, 60), (80, 3, 200), (150, 1, 9000)):
        angle = random.uniform(0, 7)
        points[at : at + run] += np.array([np.cos(angle), np.sin(angle)]) * metres
    return [track(points)]


def stale_start(corners, seed):
    points = wavering(along(corners, seed * 0.13, 0.97), seed)
    return [track([*[(-50 * 4 ** (seed % 5), -70)] * (1 + seed % 4), *points])]


def nil_and_empty(corners, seed):
    fixes = degrees(wavering(along(corners), seed))
    return [Trace(TraceKind.TRACK, [(0.0, 0.0), *fixes[:50], None, (0.0, 0.0), *fixes[50:]])]


def from_the_van(corners, seed):
    way_in, way_out = line((-150, -120), (0, 0)), line((0, 0), (-148, -123))
    return [track(wavering(np.concatenate([way_in, along(corners), way_out]), seed))]


def standing_about(corners, seed):
    lap = along(corners, seed * 0.13)
    waits = np.ones(len(lap), int)
    waits[[0, 70, -1]] = 120
    return [track(wavering(np.repeat(lap, waits, axis=0), seed))]


def in_pieces(corners, seed):
    a, b, c = np.array_split(wavering(along(corners, seed * 0.13), seed), 3)
    return [track(a[:-4]), track(c), track(b[::-1])]


def saved_as_a_polygon(corners, seed):
    return [track(wavering(along(corners, 0, 2), seed), TraceKind.POLYGON)]


def few_fixes(corners, seed):
    return [track(wavering(along(corners, seed * 0.13, 1.05, step=11), seed, jitter=0.8))]


WALKS = {
    "one lap": (laps(1), ""),
    "two laps": (laps(2), "round 2 times"),
    "three laps and a bit": (laps(3.3), "round 3 times"),
    "an overlap": (laps(1.3), "past its start"),
    "a gap": (laps(0.95), "gap of"),
    "both ways": (both_ways, "round 2 times"),
    "strays": (strays, "5 stray GPS points"),
    "a stale start": (stale_start, "left out"),
    "nil and empty": (nil_and_empty, "2 GPS points at 0, 0"),
    "from the van": (from_the_van, "away from the outline"),
    "standing about": (standing_about, ""),
    "in pieces": (in_pieces, "3 tracks were joined"),
    "saved as a polygon": (saved_as_a_polygon, "round 2 times"),
    "few fixes": (few_fixes, ""),
}


@pytest.mark.parametrize("kind", WALKS)
def test_a_noisy_walk_gives_its_field_within_3_percent_and_says_what_was_done(kind):
    walk, notice = WALKS[kind]
    for seed, (corners, area) in enumerate(FIELDS.values()):
        reading = clean(walk(corners, seed))
        assert reading.pick().area == pytest.approx(area, rel=0.03)
        assert notice in " ".join(reading.notices)


def test_a_dropped_fix_is_given_with_its_position():
    points = along(SQUARE)
    points[40] = (80, -300)
    assert clean([track(points)]).dropped == [[pytest.approx(degrees([(80, -300)])[0])]]


def test_a_receiver_that_records_only_at_corners_gives_the_field():
    bursts = np.concatenate([along(SQUARE, at, 0.04) for at in (-0.02, 0.23, 0.48, 0.73)])
    assert clean([track(bursts)]).pick().area == pytest.approx(12_100, rel=0.03)


def test_two_exact_laps_of_a_small_field_are_one():
    corners = [(0, 0), (30, 0), (30, 30), (0, 30)]
    assert clean([track(along(corners, 0, 2, 3))]).pick().area == pytest.approx(900, abs=2)


def test_thinning_the_fixes_takes_no_side_off_a_narrow_strip():
    strip = along([(0, 0), (200, 0), (200, 12), (0, 12)], step=3)
    assert clean([track(strip)]).pick().area == pytest.approx(2400, rel=0.03)


def test_a_drawn_corner_far_from_a_dense_curve_is_kept_but_a_stale_fix_is_not():
    fan = [(0, 0), *line((100, -50), (100, 50))]
    assert clean([track(fan, TraceKind.POLYGON)]).pick().area == pytest.approx(5000, abs=2)
    stale = clean([track([(-4000, 900), *along(SQUARE)], TraceKind.POLYGON)])
    assert stale.pick().area == pytest.approx(12_100, abs=5)
    assert stale.notices == ["1 stray GPS point, far from the walk, was left out."]


def moved(points, east):
    return points + np.array([east, 0])


EIGHT = [(0, 0), (200, 100), (200, 0), (0, 100)]
DRIVE = [(0, 0), (-3000, -500), (-2500, -4000), (-200, -3000)]
DOUBTS = {
    "a figure of eight": ([along(EIGHT)], "crosses itself", [5000, 5000, 10_000]),
    "three sides": ([along(SQUARE, 0, 0.752)], "not a loop: it ends 1", [12_100]),
    "two fields": (
        [along(SQUARE), moved(along(SQUARE), 110)],
        "2 outlines",
        [12_100] * 2 + [24_200],
    ),
    "two fields in one track": (
        [np.concatenate([along(SQUARE), line((0, 0), (-200, 0)), moved(along(SQUARE), -200)])],
        "more than one piece",
        [12_100, 12_100, 24_200],
    ),
    "a corner not recorded": (
        [along(SQUARE, 0, 0.35), along(SQUARE, 0.65, 0.35)],
        "were not recorded|not a loop",
        [12_100 - 66 * 66 / 2],
    ),
    "a signal lost at a corner": (
        [np.concatenate([along(SQUARE, 0, 0.1), along(SQUARE, 0.4, 0.6)])],
        "m of the walk were not recorded",
        [12_100 - 66 * 66 / 2],
    ),
    "a drive out and home": ([along(DRIVE, step=20)], "may be a drive", [8_725_000]),
}


@pytest.mark.parametrize("kind", DOUBTS)
def test_a_doubtful_walk_gives_no_area_until_one_is_picked(kind):
    tracks, question, areas = DOUBTS[kind]
    reading = clean([track(wavering(one, seed, jitter=0.7)) for seed, one in enumerate(tracks)])
    with pytest.raises(Refused, match=question):
        reading.pick()
    assert [one.area for one in reading.outlines] == pytest.approx(areas, rel=0.04)
    assert reading.pick(len(areas)) is reading.outlines[-1]
    with pytest.raises(Refused, match="from 1 to"):
        reading.pick(0)


@pytest.mark.parametrize("back", [False, True])
def test_a_walk_along_a_road_is_no_outline(back):
    road = line((0, 0), (400, 30))
    with pytest.raises(Refused, match=r"no land|not be a loop"):
        clean([track(wavering(np.concatenate([road, road[::-1]]) if back else road, 1))]).pick()


def test_pins_out_of_order_or_with_one_at_the_office_are_asked_about():
    for pins in ([SQUARE[at] for at in (0, 2, 1, 3)], [*SQUARE, (-4000, 900)]):
        reading = clean([track(pins, TraceKind.PINS)])
        assert reading.questions
        assert reading.pick(1).area == pytest.approx(12_100, abs=2)


def test_holes_and_further_parts_survive_being_stored_as_one_ring():
    field = box(57.55, -20.051, 57.551, -20.05) - Point(57.5505, -20.0505).buffer(
        0.00025, cap_style="square"
    )
    land = field | box(57.552, -20.051, 57.553, -20.05)
    assert area_of(corners_of(land)) == pytest.approx(11_581 * 1.75, abs=2)
    assert shape_of(corners_of(land)).symmetric_difference(land).area < 1e-12


@pytest.mark.parametrize("field", FIELDS)
def test_corners_that_fall_between_fixes_are_put_back(field):
    corners, area = FIELDS[field]
    for start in (0.013, 0.26, 0.49):
        reading = clean([track(along(corners, start, 1.02, step=17))])
        assert reading.pick().area == pytest.approx(area, rel=0.012)


def test_a_small_field_walked_with_few_unsteady_fixes_is_not_called_exact():
    fixes = wavering(along([(0, 0), (85, 0), (85, 50), (0, 50)], step=11), 1, jitter=2)
    reading = clean([track(fixes)])
    assert "may be out by" in " ".join(reading.notices + reading.questions)


def test_a_scribble_is_refused():
    with pytest.raises(Refused, match="crosses itself too often"):
        clean([track(np.random.default_rng(1).uniform(0, 5000, (400, 2)))])
