"""The demo's records for fires. They change no figure that the assessment reads."""

from dataclasses import replace
from datetime import date, timedelta

from sifdesk.demo.calendar import by_now
from sifdesk.demo.island import DROUGHT_YEAR
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.core.office import Office
from sifdesk.office.fires import inspections
from sifdesk.office.fires.cases import case_of
from sifdesk.office.fires.lists import fire_list
from sifdesk.office.fires.outlines import set_outline
from sifdesk.office.fires.reports import assign
from sifdesk.office.fires.signatures import Signer, sign_on_paper
from sifdesk.office.land.geometry import area_of
from sifdesk.office.land.plots import HoldingPlot, plot_of, plots_touching
from sifdesk.office.visits import visits
from sifdesk.office.walks.rings import Corner, corners_of
from sifdesk.store.tables.books import Fire

_INSPECTOR = "Demo inspector"
_TRACK = 0.0003  # degrees, which reach across the track to the next field


def add_to(office: Office) -> None:
    """Send two fires for another inspection. One gets it, after a routine visit."""
    fires = [
        fire
        for summary in fire_list(office)
        if (fire := summary.fire)
        and crop_year_of(fire.fire_date) == DROUGHT_YEAR
        and not fire.refused_under
        and not case_of(office, fire.reference).is_late
    ]
    with office.reading() as connection:
        mapped = [(fire, plot) for fire in fires if (plot := plot_of(connection, fire.holding))]
    assign(office, [fire.reference for fire, _plot in mapped[:2]], _INSPECTOR)
    for fire, plot in mapped[:1]:
        _visit(office, fire, plot)
        _inspect(office, fire, plot)


def _visit(office: Office, fire: Fire, plot: HoldingPlot) -> None:
    key = visits.start_visit(office, fire.holding, DROUGHT_YEAR, _INSPECTOR)
    visit = visits.visit_of(office, key)
    area = visits.land_visited(office, visit).require_registration().area_under_cane
    found = replace(
        visit, visited_on=by_now(date(DROUGHT_YEAR, 6, 20), 60), gaps=800, measured_area=area
    )
    visits.save_visit(office, visit, found)
    set_outline(office, key, corners_of(plot.geometry))
    visits.finish_visit(office, key)


def _inspect(office: Office, fire: Fire, plot: HoldingPlot) -> None:
    key = inspections.start_inspection(office, fire.reference)
    started = inspections.inspection_of(office, key)
    found = replace(
        started,
        inspected_on=by_now(fire.posted_on + timedelta(days=3)),
        area_burnt=fire.area_burnt,
        cane_lost=(fire.cane_lost or 0) * 11 // 10,
        category="ratoon",
        cause="spread",
        present="The planter",
        remarks="The burnt rows were taller than the rest of the field.",
        ground_a="no",
        ground_b="no",
        ground_d="no",
    )
    inspections.save_inspection(office, started, found)
    set_outline(office, key, _walk(office, fire, plot))
    signer = Signer(name="A neighbour", signed_as="witness", agrees="yes")
    sign_on_paper(office, found, signer)
    inspections.finish_inspection(office, key)


def _walk(office: Office, fire: Fire, plot: HoldingPlot) -> list[Corner]:
    """Return a walk that takes in the burnt area of the holding, and land of its neighbour."""
    with office.reading() as connection:
        near = plots_touching(connection, plot.geometry.buffer(_TRACK))
    middle = near[1].inside.centroid if len(near) > 1 else plot.geometry.centroid
    walks = (middle.buffer(step * _TRACK / 10, quad_segs=3) for step in range(1, 200))
    large = (one for one in walks if area_of(one.intersection(plot.geometry)) >= fire.area_burnt)
    return corners_of(next(large, plot.geometry))
