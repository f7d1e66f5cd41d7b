"""What a change of ownership will do, in words, before it is saved."""

from dataclasses import dataclass, field

from sqlalchemy import Connection

from sifdesk.language import _
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.rates import Rates
from sifdesk.law.records import GROWING_UNIT, LARGE, UnitKey
from sifdesk.office.register.arpents import in_both
from sifdesk.office.register.holdings import harvests_of
from sifdesk.office.register.land_moves import Move
from sifdesk.office.register.late_fees import limits_of
from sifdesk.office.register.preconditions import insured_on_record
from sifdesk.office.register.rankings import enlarged_area_of, known_ranking, own_area
from sifdesk.store.rows import Record


@dataclass
class Effect:
    recorded: Record  # what the list of transfers will say
    lines: list[str] = field(default_factory=list)
    ranking: int | None = None  # to be assigned to the new owner


def effect_of(
    connection: Connection, before: Record, move: Move, to_account: str, *, renewed: bool
) -> Effect:
    year, holding = before["crop_year"], before["holding"]
    after = [row for row in move.rows if row["crop_year"] == year]
    sold, limits = after[-1], limits_of(connection, year)
    effect = Effect(
        {
            "holding": sold["holding"],
            "former_holding": holding if move.links else None,
            "factory_area": sold["factory_area"],
            "area": sold["area_under_cane"],
            "from_account": before["owner_account"] or before["account"],
        },
        [_held_by(connection, row) for row in after],
    )
    say, years = effect.lines.append, len(harvests_of(connection, [holding]))
    if move.links:
        say(_("Harvests of {holding} shared by area: {count}.", holding=holding, count=years))
    else:
        say(_("Harvests that go with the land: {count}.", count=years))
    for reference, number in move.fires.items():
        say(_("Fire {reference} goes with holding {holding}.", reference=reference, holding=number))
    if not renewed:
        say(_("The land is not renewed for {year} yet. This registers it.", year=year))
    if sold["registered_on"] > limits.for_registration().isoformat():
        say(_("It is registered late for {year}. Its cultivator pays the fee.", year=year))
    if sold["owner_account"]:
        say(_("Land under métayage stays in the growing unit, with its ranking."))
    else:
        _rank(connection, effect, before, to_account, limits.rates, renewed=renewed)
    return effect


def take_ranking(connection: Connection, effect: Effect, previous: UnitKey, rates: Rates) -> None:
    """Section 41(2)(b), for a new owner who has nothing else registered."""
    effect.ranking = known_ranking(connection, previous, rates)
    if effect.ranking:
        ranking = Quantity(effect.ranking, Measure.RANKING)
        line = _(
            "The new owner takes the previous ranking, {ranking} (s41(2)(b)).", ranking=ranking
        )
    else:
        line = _("The previous owner's ranking is not known yet. The assessment will ask for it.")
    effect.lines.append(line)


def _rank(
    connection: Connection,
    effect: Effect,
    before: Record,
    to_account: str,
    rates: Rates,
    *,
    renewed: bool,
) -> None:
    year, sold, seller = before["crop_year"], effect.recorded["area"], before["account"]
    large, say = rates.large_planter_area.value, effect.lines.append
    area = enlarged_area_of(connection, before["factory_area"], year)
    # Those who have not renewed yet are judged by last year's land.
    had = own_area(connection, to_account, year) or own_area(connection, to_account, year - 1)
    sellers = 0 if before["owner_account"] else own_area(connection, seller, year - (not renewed))
    if had + sold < large:
        say(_("The new owner's land takes the ranking of the growing unit of {area}.", area=area))
    elif known_ranking(connection, UnitKey(area, LARGE, to_account), rates):
        say(_("The new owner keeps their ranking, unless the Board adjusts it (s41(2)(c))."))
    elif had:
        say(_("The new owner is a large planter, whom the Board must give a ranking (s41(2)(c))."))
    else:
        previous = (LARGE, seller) if sellers >= large else (GROWING_UNIT, "")
        take_ranking(connection, effect, UnitKey(area, *previous), rates)
    if sellers >= large > sellers - sold > 0:
        say(_("The previous owner is no longer a large planter, and joins the growing unit."))


def _held_by(connection: Connection, row: Record) -> str:
    return _(
        "{holding}: {name}, {area} under cane, {to_harvest} to be harvested.",
        holding=row["holding"],
        name=insured_on_record(connection, row["owner_account"] or row["account"])["name"],
        area=in_both(row["area_under_cane"]),
        to_harvest=Quantity(row["area_to_harvest"], Measure.HECTARES),
    )
