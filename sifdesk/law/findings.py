"""Section 27: the gaps and weeds on each holding, and their means for each account.

A finding stays with the land for its crop year, whoever has the land now.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple

from sifdesk.law.decision_steps import Decisions
from sifdesk.law.destroyed import area_left
from sifdesk.law.messages import N_, Message, message
from sifdesk.law.quantities import Measure, half_up
from sifdesk.law.records import Books, Finding, HoldingFinding, Registration
from sifdesk.law.sharing import holding_name, registration_source
from sifdesk.law.working import Amount, Figure, Source, read

SCHEDULE = N_("Third Schedule")
_NIL = Figure("", 0, Measure.PERCENT)


class Disallowed(NamedTuple):
    """The Third Schedule's Z and Y, for one account in one enlarged area or for one holding."""

    gaps: Amount
    weeds: Amount


_NUMBER = attrgetter("holding")


class _Weighted(NamedTuple):
    found: Disallowed
    area: Amount


def about_account(account: str) -> Message:
    return message("Findings on account {account}", account=account)


class LandFindings:
    """One crop year's findings of gaps and weeds, put on the holdings that are registered now."""

    def __init__(
        self,
        books: Books,
        registered: Mapping[str, Registration],
        enlarged: Mapping[str, str],
        decisions: Decisions,
    ) -> None:
        year, self._former, self._decisions = books.crop_year, books.former_land, decisions
        self._own = {row.holding: row for row in books.holding_findings if row.crop_year == year}
        on_accounts = {
            (row.account, row.enlarged_area): row
            for row in books.findings
            if row.crop_year == year and (row.gaps or row.weeds)
        }
        self._sources = {_source(row) for row in on_accounts.values()}
        self._sources |= {_source(row) for row in self._own.values() if row.gaps or row.weeds}
        self._land: dict[tuple[str, str], list[Registration]] = defaultdict(list)
        for number in sorted(registered) if self._sources else ():
            holding = registered[number]
            self._land[holding.account, enlarged.get(holding.factory_area, "")].append(holding)

        self._of_account: dict[str, Finding] = {}  # by holding; the later of two findings holds
        for account, area, holdings in books.found_on:
            if finding := on_accounts.pop((account, area), None):
                self._of_account |= dict.fromkeys(holdings, finding)
        for place, finding in on_accounts.items():
            self._of_account |= {held.holding: finding for held in self._land.get(place, ())}
        self._concerned = {*self._own, *self._of_account, *self._former}  # few holdings have any
        self.accounts = {registered[one].account for one in self._concerned if one in registered}

    def of(self, account: str, enlarged_area: str) -> Disallowed | None:
        """Return the means over an account's holdings in an area, or None if they are nil."""
        holdings = self._land.get((account, enlarged_area), ())
        if self._concerned.isdisjoint(map(_NUMBER, holdings)):
            return None
        found = [self.on(holding.holding) for holding in holdings]
        if not any(one.gaps.value or one.weeds.value for one in found):
            return None
        areas = self._weights(holdings)
        means = _means(list(map(_Weighted, found, areas)), about_account(account))
        return means if means.gaps.value or means.weeds.value else None

    @property
    def idle(self) -> list[Source]:
        """The findings that are on no registered land, and so reduce nothing."""
        reached = {holding.holding for land in self._land.values() for holding in land}
        reached |= {old for new in reached & self._former.keys() for old in self._with_former(new)}
        rows = (
            row for on in (self._own, self._of_account) for n, row in on.items() if n in reached
        )
        return sorted(self._sources - set(map(_source, rows)))

    def _with_former(self, holding: str) -> Iterator[str]:
        yield holding
        for former, _area in self._former.get(holding, ()):
            yield from self._with_former(former)

    def on(self, holding: str, of_account: Finding | None = None) -> Disallowed:
        """Return a holding's own figures, or else those of the land it came from, or its account's.

        `of_account` is an account's finding on a later holding that this land went into.
        """
        of_account = of_account or self._of_account.get(holding)
        if formers := self._former.get(holding):
            label = N_("Area of the former holding")
            about = message("Holding {holding}", holding=holding)
            parts = [
                _Weighted(
                    self.on(former, of_account),
                    read(label, area, Measure.HECTARES, Source("lineage", (former, holding))),
                )
                for former, area in formers
            ]
            found = _means(parts, about)
        else:
            found = _figures(of_account) if of_account else Disallowed(_NIL, _NIL)
        own = self._own.get(holding)
        if own is None:
            return found
        given = _figures(own)
        return Disallowed(
            found.gaps if own.gaps is None else given.gaps,
            found.weeds if own.weeds is None else given.weeds,
        )

    def _weights(self, holdings: Sequence[Registration]) -> list[Amount]:
        """Return the hectares to be harvested; if the account has none, those under cane."""
        label, areas = N_("Area to be harvested"), [area_left(h, self._decisions) for h in holdings]
        if not any(areas):
            label, areas = N_("Under cane"), [holding.area_under_cane for holding in holdings]
        return [
            Figure(
                label, area, Measure.HECTARES, about=holding_name(h), source=registration_source(h)
            )
            for h, area in zip(holdings, areas, strict=True)
        ]


def _source(row: Finding | HoldingFinding) -> Source:
    if isinstance(row, Finding):
        return Source("findings", (row.crop_year, row.account, row.enlarged_area))
    return Source("holding_findings", (row.crop_year, row.holding))


def _figures(row: Finding | HoldingFinding) -> Disallowed:
    return Disallowed(
        read(N_("Gaps"), row.gaps or 0, Measure.PERCENT, _source(row)),
        read(N_("Weeds"), row.weeds or 0, Measure.PERCENT, _source(row)),
    )


def _means(parts: Sequence[_Weighted], about: Message) -> Disallowed:
    areas = [part.area for part in parts]
    return Disallowed(
        _mean(N_("Gaps"), [part.found.gaps for part in parts], areas, about),
        _mean(N_("Weeds"), [part.found.weeds for part in parts], areas, about),
    )


def _mean(label: str, found: Sequence[Amount], areas: Sequence[Amount], about: Message) -> Amount:
    """Weigh percentages by area, to two decimals. One that is on all the land needs no working."""
    if all(one == found[0] for one in found):
        return found[0]._replace(label=label)
    terms = [
        (one, area) for one, area in zip(found, areas, strict=True) if one.value and area.value
    ]
    if not terms:
        return _NIL._replace(label=label)
    whole = Figure(N_("Total area"), sum(area.value for area in areas), Measure.HECTARES)
    products = " + ".join(f"{{{2 * at}}} × {{{2 * at + 1}}}" for at in range(len(terms)))
    return Figure(
        label,
        half_up(sum(one.value * area.value for one, area in terms), whole.value),
        Measure.PERCENT,
        f"({products}) ÷ {{{2 * len(terms)}}}",
        (*(figure for term in terms for figure in term), whole),
        SCHEDULE,
        about,
    )
