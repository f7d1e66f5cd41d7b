"""The checks that plots raise on a crop year."""

from collections.abc import Iterator

from sqlalchemy import Connection

from sifdesk.law.checks.check import Check, hectares
from sifdesk.law.messages import Message, message
from sifdesk.law.working import Source
from sifdesk.office.assessment.checks import LiveCheck
from sifdesk.office.land.doubts import above_their_plots, insured_twice
from sifdesk.office.land.plots import has_plots
from sifdesk.store.tables.books import Registration

OVERLAP, ABOVE_PLOT = "plot-overlap", "plot-area"


def plot_checks(connection: Connection, crop_year: int) -> Iterator[LiveCheck]:
    if not has_plots(connection):
        return
    for one, other, area in insured_twice(connection, crop_year):
        text = message(
            "The plots of holdings {holding} and {other} overlap by {area}, so that land may be "
            "insured twice.",
            holding=one.holding,
            other=other.holding,
            area=hectares(area),
        )
        yield _check(OVERLAP, one, text, f"{other.holding} {area}")
    for found in above_their_plots(connection, crop_year):
        text = message(
            "{holdings}: {registered} is registered under cane, but the plot measures only {area}.",
            holdings=" + ".join(one.holding for one in found.registrations),
            registered=hectares(found.registered),
            area=hectares(found.plot_area),
        )
        facts = f"{found.registered} {found.plot_area}"
        yield _check(ABOVE_PLOT, found.registrations[0], text, facts)


def _check(kind: str, land: Registration, text: Message, facts: str) -> LiveCheck:
    source = Source(Registration.table.name, (land.crop_year, land.holding))
    check = Check(kind, land.account, land.holding, text, source)
    return LiveCheck(f"{kind} {land.holding} {facts}", check)
