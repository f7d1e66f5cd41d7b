"""What a change of ownership will do, in words, before it is saved."""

from collections import Counter
from dataclasses import dataclass

from sqlalchemy import Connection

from sifdesk.language import _, ngettext
from sifdesk.law.quantities import Measure, Quantity, SquareMetres
from sifdesk.law.rates import Rates
from sifdesk.law.records import GROWING_UNIT, LARGE, UnitKey
from sifdesk.office.register.arpents import in_both
from sifdesk.office.register.holdings import harvests_of
from sifdesk.office.register.land_moves import LandMove
from sifdesk.office.register.late_fees import limits_of
from sifdesk.office.register.preconditions import insured_on_record
from sifdesk.office.register.rankings import (
    Sale,
    enlarged_area_of,
    known_ranking,
    own_area,
    sales_in,
)
from sifdesk.store.tables.books import Registration


@dataclass
class TransferEffect:
    """What a transfer will record, and the sentences that tell the clerk what it will do."""

    from_account: str
    factory_area: str
    lines: list[str]
    holding: str | None = None  # a factory has none
    former_holding: str | None = None
    area: SquareMetres | None = None
    ranking: int | None = None  # to be assigned to the new owner


def owner_of(holding: Registration) -> str:
    """Return the account that owns the land. Under métayage that is not its cultivator."""
    return holding.owner_account or holding.account


def effect_of(
    connection: Connection,
    before: Registration,
    move: LandMove,
    *,
    renewed: bool,
    part: int = -1,
) -> TransferEffect:
    """Describe a transfer of land. `renewed` is whether it was registered for the year already.

    `part` is the place, among the parts of a split, of the one whose sale is described.
    """
    year, holding = before.crop_year, before.holding
    after = [one for one in move.registrations if one.crop_year == year]
    sold, limits = after[part], limits_of(connection, year)
    effect = TransferEffect(
        owner_of(before),
        sold.factory_area,
        [_describe_holding(connection, one) for one in after],
        holding=sold.holding,
        former_holding=holding if move.links else None,
        area=sold.area_under_cane,
    )
    say, harvests = effect.lines.append, len(harvests_of(connection, [holding]))
    if move.links:
        say(
            ngettext(
                "{count} harvest of {holding} is shared by area.",
                "{count} harvests of {holding} are shared by area.",
                harvests,
                holding=holding,
            )
        )
    else:
        say(
            ngettext(
                "{count} harvest goes with the land.",
                "{count} harvests go with the land.",
                harvests,
            )
        )
    for fire in move.fires:
        say(
            _(
                "Fire {reference} goes with holding {holding}.",
                reference=fire.reference,
                holding=fire.holding,
            )
        )
    if not renewed:
        say(
            _(
                "The land has not been renewed for {year} yet, so this transfer also registers it.",
                year=year,
            )
        )
    if sold.registered_on > limits.for_registration():
        say(
            _(
                "The land is registered late for {year}, so its cultivator pays the late fee.",
                year=year,
            )
        )
    if sold.owner_account:
        say(_("Land under métayage stays in the growing unit, with its ranking."))
    else:
        _describe_ranking(connection, effect, before, sold, limits.rates, renewed=renewed)
    if not before.owner_account:
        gone = sum(one.area_under_cane for one in after if one.account != before.account)
        had = own_area(connection, before.account, year - (not renewed))
        if had >= limits.rates.large_planter_area.value > had - gone > 0:
            say(_("The previous owner is no longer a large planter, and joins the growing unit."))
    return effect


def take_ranking(
    connection: Connection, effect: TransferEffect, previous: UnitKey, rates: Rates
) -> None:
    """Give the previous owner's ranking to a new owner who has nothing else (s41(2)(b))."""
    effect.ranking = known_ranking(connection, previous, rates)
    if effect.ranking:
        ranking = Quantity(effect.ranking, Measure.RANKING)
        line = _(
            "The new owner takes the previous ranking, {ranking} (s41(2)(b)).", ranking=ranking
        )
    else:
        line = _("The previous owner's ranking is not known yet. The assessment will ask for it.")
    effect.lines.append(line)


def _describe_ranking(
    connection: Connection,
    effect: TransferEffect,
    before: Registration,
    after: Registration,
    rates: Rates,
    *,
    renewed: bool,
) -> None:
    """Say which ranking the land sold will have (s41(2)), and assign it if it is taken over."""
    year, sold = before.crop_year, after.area_under_cane
    seller, to_account = before.account, after.account
    large, say = rates.large_planter_area.value, effect.lines.append
    area = enlarged_area_of(connection, before.factory_area, year)
    sales = sales_in(connection, year)
    bought = [sale for sale in sales if sale.to_account == to_account]
    # Land that is bought by several deeds in one crop year counts as bought at once. Those who
    # have not renewed yet are judged by last year's land.
    has = own_area(connection, to_account, year)
    acquired = min(sum(sale.area for sale in bought), has)
    had = has - acquired or own_area(connection, to_account, year - 1)

    def unit_before(sale: Sale) -> UnitKey:
        """Return the unit that the land was in before any of this crop year's sales."""
        account, place = sale.from_account, enlarged_area_of(connection, sale.factory_area, year)
        left = own_area(connection, account, year)
        size = left + sum(one.area for one in sales if one.from_account == account)
        if not (renewed and left):
            size = max(size, own_area(connection, account, year - 1))
        return UnitKey(place, LARGE, account) if size >= large else UnitKey(place, GROWING_UNIT, "")

    if had + acquired + sold < large:
        say(_("The new owner's land takes the ranking of the growing unit of {area}.", area=area))
    elif known_ranking(connection, UnitKey(area, LARGE, to_account), rates):
        say(_("The new owner keeps their ranking, unless the Board adjusts it (s41(2)(c))."))
    elif had:
        say(_("The new owner is a large planter, whom the Board must give a ranking (s41(2)(c))."))
    else:
        holder = "" if before.owner_account else seller  # métayage land is the growing unit's
        land: Counter[UnitKey] = Counter()
        for sale in (*bought, Sale(holder, to_account, before.factory_area, sold)):
            land[unit_before(sale)] += sale.area
        take_ranking(connection, effect, max(land, key=land.__getitem__), rates)


def _describe_holding(connection: Connection, holding: Registration) -> str:
    return _(
        "{holding}: {name}, {area} under cane, {to_harvest} to be harvested.",
        holding=holding.holding,
        name=insured_on_record(connection, owner_of(holding)).name,
        area=in_both(holding.area_under_cane),
        to_harvest=Quantity(holding.area_to_harvest, Measure.HECTARES),
    )
