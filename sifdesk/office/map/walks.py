"""Adopts the outline that an inspector walked on a routine visit as the holding's plot."""

from sifdesk.errors import Refused
from sifdesk.office.core.office import Office
from sifdesk.office.fires.outlines import fault_of, plan_of
from sifdesk.office.land.geometry import Geometry
from sifdesk.office.land.save import save_plot
from sifdesk.office.walks.rings import shape_of
from sifdesk.store.tables.field_work import StoredOutline
from sifdesk.store.tables.land import Plot, PlotSource


def land_walked(office: Office, walk: StoredOutline) -> Geometry:
    return shape_of(plan_of(office, walk.subject, walk.holding).outline)


def adopt_walk(office: Office, walk: StoredOutline, seen: Plot | None) -> int:
    """Make a visit's outline its holding's plot, in place of `seen`. Returns the journal entry."""
    if fault := fault_of(walk):
        raise Refused(fault)
    land = land_walked(office, walk)
    return save_plot(office, walk.holding, land, seen, PlotSource.WALK, walk.subject)
