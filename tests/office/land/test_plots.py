import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from sifdesk.errors import Refused
from sifdesk.office.land import geometry
from sifdesk.office.land.history import plot_history
from sifdesk.office.land.plots import plots_touching
from sifdesk.office.land.save import divide_plot, remove_plot, restore_plot, save_plot, undo_plots
from sifdesk.office.map.yields import against_normal
from sifdesk.office.register.land_moves import merge_holdings
from sifdesk.office.register.transfers import TransferRequest, transfer_land
from tests.helpers import command, enter
from tests.office.land.fields import checks, plot, ring, survey
from tests.register_scene import deed
from tests.sync.field import hand_out, join

H3, H4 = (0, 0, 200, 100), (200, 0, 450, 100)  # side by side, each of its registered area
HEADS = "crop_year,holding,account,factory_area,area_under_cane_ha,area_to_harvest_ha,registered_on"


def land(*sides):
    return geometry.land_of([[ring(*sides)]])


def split(office, holding):
    transfer_land(office, TransferRequest(holding, deed("0000302"), 5_000))
    with office.reading() as connection:
        return [one.plot.holding for one in plots_touching(connection, land(10, 10, 5, 5))]


@given(st.integers(20, 900), st.integers(20, 900), st.floats(0.1, 0.9))
def test_a_rectangle_has_its_area_however_it_is_stored_or_cut(wide, high, share):
    whole = geometry.from_text(geometry.as_text(geometry.tidied(land(0, 0, wide, high))))
    knife = land(-5, -5, 5 + wide * share, high + 10)
    area = geometry.area_of(whole)
    assert area == approx(wide * high, rel=0.001, abs=1)
    parts = whole.intersection(knife), whole.difference(knife)
    assert sum(map(geometry.area_of, parts)) == approx(area, abs=2)


def test_an_outline_is_cut_by_the_plots_that_it_touches(five, tmp_path):
    survey(five, tmp_path, H3=H3, H4=H4, H5=(0, 500, 150, 100))
    with five.reading() as connection:
        touched = plots_touching(connection, land(150, 50, 150, 200))
    assert [(one.plot.holding, one.area) for one in touched] == [
        ("H4", approx(100 * 50, abs=2)),
        ("H3", approx(50 * 50, abs=2)),
    ]


@pytest.mark.parametrize(("overlap", "is_queried"), [(0, False), (3, False), (12, True)])
def test_an_overlap_opens_a_check_unless_it_is_a_sliver(five, tmp_path, overlap, is_queried):
    survey(five, tmp_path, H3=H3)
    survey(five, tmp_path, H4=(200 - overlap, 0, 450, 100))
    assert checks(five) == [("plot-overlap", "H3")] * is_queried
    assert checks(five, 2030) == []


@pytest.mark.parametrize(("wide", "is_queried"), [(170, False), (160, True)])
def test_an_area_over_a_fifth_above_the_plot_opens_a_check(five, tmp_path, wide, is_queried):
    survey(five, tmp_path, H3=(0, 0, wide, 100))  # 2 ha are registered
    assert checks(five) == [("plot-area", "H3")] * is_queried


def test_the_check_holds_up_approval_until_the_plot_is_mended(five, tmp_path):
    survey(five, tmp_path, H3=H3, H4=(100, 0, 450, 100))
    assert "H3 and H4 overlap by 1.0" in command(five, "assess", 2023).output
    assert command(five, "approve", 2023).exit_code == 1
    survey(five, tmp_path, H4=H4)
    assert command(five, "approve", 2023).exit_code == 0


@pytest.mark.file_only
def test_assessing_with_plots_loads_no_geometry_library(five, tmp_path):
    survey(five, tmp_path, H3=H3, H4=(100, 0, 450, 100))
    script = (
        "import sys; from sifdesk.cli import sifdesk\n"
        f"sifdesk(['--db', {five.database.place!r}, 'assess', '2023'], standalone_mode=False)\n"
        "print(sorted({'shapely', 'pyproj'} & set(sys.modules)))"
    )
    said = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert "overlap" in said
    assert said.endswith("[]\n")


def test_the_parts_of_a_split_share_the_plot_until_one_is_drawn(five, tmp_path):
    survey(five, tmp_path, H3=H3, H4=H4)
    one, other = split(five, "H3")
    assert plot(five, one).shared_with == [other]
    assert checks(five) == []
    divide_plot(five, other, land(-20, -20, 70, 140))
    assert plot(five, other).area == approx(5_000, abs=2)
    assert (plot(five, one).area, plot(five, one).shared_with) == (approx(15_000, abs=2), [])
    assert checks(five) == checks(five, 2023) == []
    assert [version.plot.holding for version in plot_history(five, other)] == [other, "H3"]
    survey(five, tmp_path, H4=(-430, 0, 450, 100))  # over the drawn part alone
    assert checks(five) == [("plot-overlap", min("H4", other))]


def test_a_split_does_not_hide_a_plot_that_is_too_small(five, tmp_path):
    survey(five, tmp_path, H3=(0, 0, 160, 100))
    parts = split(five, "H3")
    assert checks(five) == [("plot-area", parts[0])]


def test_merged_holdings_have_both_plots(five, tmp_path):
    enter(five, registrations=f"{HEADS}\n2024,H77,0000301,Mon Loisir,1,1,2024-04-01")
    survey(five, tmp_path, H3=H3, H77=(200, 0, 100, 100))
    merged = merge_holdings(five, 2024, ["H3", "H77"])
    found = plot(five, merged)
    assert (found.area, len(found.geometry.geoms)) == (approx(30_000, abs=3), 1)
    assert checks(five) == []
    command(five, "plots", "export", "--out", out := tmp_path / "out.geojson")
    assert out.read_text().count('"holding"') == out.read_text().count(f'"{merged}"') == 1


def test_history_keeps_each_plot_and_a_survey_can_be_taken_back(five, tmp_path):
    survey(five, tmp_path, H3=H3)
    second = survey(five, tmp_path, H3=(0, 0, 300, 100), H4=H4, H5=(0, 500, 150, 100))
    save_plot(five, "H5", land(0, 500, 160, 100), plot(five, "H5").records[0])
    assert checks(five) == [("plot-overlap", "H3")]
    assert undo_plots(five, second) == 2  # H5 was edited since
    assert (plot(five, "H3").area, plot(five, "H4")) == (approx(20_000, abs=3), None)
    assert plot(five, "H5").area == approx(16_000, abs=3)
    assert checks(five) == []
    undo_plots(five, remove_plot(five, plot(five, "H3").records[0]))
    assert plot(five, "H3").area == approx(20_000, abs=3)
    restore_plot(five, plot_history(five, "H4")[0].plot)
    assert plot(five, "H4").area == approx(45_000, abs=4)
    assert command(five, "verify").exit_code == 0


def test_a_plot_that_somebody_else_has_changed_is_not_overwritten(five, tmp_path):
    survey(five, tmp_path, H3=H3)
    with pytest.raises(Refused, match="Somebody else"):
        save_plot(five, "H3", land(0, 0, 50, 50), None)


def test_a_laptop_is_sent_the_plots_of_its_areas_and_cannot_change_them(five, tmp_path):
    survey(five, tmp_path, H3=H3, H4=H4)
    with join(five, "north", ["Mon Loisir"]) as laptop:
        assert plot(laptop, "H3").geometry == plot(five, "H3").geometry
        assert plot(laptop, "H4") is None
        with pytest.raises(Refused, match="changed at the office"):
            save_plot(laptop, "H2", land(0, 0, 50, 50), None)
        one, other = split(five, "H3")
        entry = divide_plot(five, other, land(-20, -20, 70, 140))
        hand_out(five, laptop)
        assert plot(laptop, one).area == approx(15_000, abs=2)
        undo_plots(five, entry)
        hand_out(five, laptop)
        assert plot(laptop, one).shared_with == [other]


def test_yield_is_set_against_the_holdings_best_three_years(five):
    crops = zip(range(2019, 2025), (100, 40, 90, 80, 60, 63), strict=True)
    enter(
        five,
        registrations=f"{HEADS}\n2024,H77,0000301,Mon Loisir,1,1,2024-04-01",
        harvests="crop_year,holding,area_harvested_ha,cane_t,extraction_pct\n"
        + "\n".join(f"{year},H77,1,{cane},10" for year, cane in crops),
    )
    with five.reading() as connection:
        assert against_normal(connection, 2024)["H77"] == 70  # 63 t against (100 + 90 + 80) / 3
