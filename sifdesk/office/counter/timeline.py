"""All that has happened to an insured and to their land, in one list with the latest first."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, or_, select

from sifdesk.law.messages import N_, Argument, Message, message, plural_message
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.board.claims import CLAIM_KINDS, OUTCOMES
from sifdesk.office.core.clock import local_day
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.counter.payment_news import Stage, payments_to
from sifdesk.office.counter.standing import Mood
from sifdesk.office.money.balances import rs
from sifdesk.office.money.ledger import stored_message
from sifdesk.office.money.merged_accounts import accounts_of
from sifdesk.office.money.payment_plan import PURPOSES
from sifdesk.office.register.arpents import in_arpents
from sifdesk.store.records import read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.books import Fire, Registration
from sifdesk.store.tables.decisions import Appeal, BoardDecision, Claim
from sifdesk.store.tables.field_work import FireDecision, Inspection, Visit
from sifdesk.store.tables.letters import IssuedLetter
from sifdesk.store.tables.money import EntryKind, ledger_entries, postings
from sifdesk.store.tables.notes import Note
from sifdesk.store.tables.register import AreaChange, Transfer
from sifdesk.store.tables.succession import Death

# Payments are read from their runs, and carrying a credit or a balance changes no total.
_NOT_FROM_THE_LEDGER = (EntryKind.PAYMENT, EntryKind.RETURN, EntryKind.CREDIT, EntryKind.MERGE)


class Event(NamedTuple):
    """One thing that happened."""

    day: date
    title: str  # to be translated
    text: Argument
    place: tuple[str | int, ...] = ()  # the screen that shows it, and where on it
    mood: Mood = Mood.PLAIN
    entry: int = 0  # in the journal: it orders the events of one day
    record: Note | IssuedLetter | None = None
    ledger_entry: int | None = None


def timeline_of(office: Office, account: str) -> list[Event]:
    """Return an insured's events. A user who may not see amounts gets those of the land only."""
    sees_amounts = office.may(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        past = _Past(connection, account)
        events = [*past.register(), *past.fires(), *past.visits()]
        if sees_amounts:
            events += [*past.ledger(), *past.payments(), *past.board(), *past.papers()]
    events.reverse()  # of two that one entry made, the later is read last
    return sorted(events, key=lambda event: (event.day, event.entry), reverse=True)


class _Past:
    """Reads one insured's events, with a method for each kind."""

    def __init__(self, connection: Connection, account: str) -> None:
        self._connection, self._accounts = connection, accounts_of(connection, account)
        land = Registration.table.c
        self._registered = read(connection, Registration, land.account.in_(self._accounts))
        owned = read(connection, Registration, land.owner_account == account)
        self._held = {(one.holding, one.crop_year) for one in [*self._registered, *owned]}
        self._holdings = {holding for holding, _year in self._held}

    def register(self) -> Iterator[Event]:
        connection, accounts = self._connection, self._accounts
        together = defaultdict[tuple[date, int], list[Registration]](list)
        for one in self._registered:
            together[one.registered_on, one.crop_year].append(one)
        for (day, year), holdings in together.items():
            text = plural_message(
                "{count} holding of {area} for crop year {year}",
                "{count} holdings of {area} in all for crop year {year}",
                len(holdings),
                area=in_arpents(sum(one.area_under_cane for one in holdings)),
                year=year,
            )
            yield Event(day, N_("Registration"), text, entry=holdings[0].entry)
        for change in read(connection, AreaChange, AreaChange.table.c.account.in_(accounts)):
            text = message(
                "Holding {holding} went from {old} to {new} under cane",
                holding=change.holding,
                old=in_arpents(change.under_cane_before),
                new=in_arpents(change.under_cane),
            )
            yield Event(change.day, N_("Change of area"), text, entry=change.entry)
        sales = Transfer.table.c
        either = or_(sales.from_account.in_(accounts), sales.to_account.in_(accounts))
        for sale in read(connection, Transfer, either):
            if sale.from_account in accounts:
                said, other = N_("{land} passed to account {account}"), sale.to_account
            else:
                said, other = N_("{land} came from account {account}"), sale.from_account
            text = message(said, land=sale.holding or sale.factory_area, account=other)
            yield Event(sale.deed_on, N_("Transfer"), text, ("planters", other), entry=sale.entry)
        for death in read(connection, Death, Death.table.c.account.in_(accounts)):
            yield Event(death.died_on, N_("Death"), message("The insured died"), mood=Mood.WARNING)

    def fires(self) -> Iterator[Event]:
        connection, references = self._connection, []
        for fire in read(connection, Fire, Fire.table.c.holding.in_(self._holdings)):
            if (fire.holding, crop_year_of(fire.fire_date)) in self._held:
                references.append(fire.reference)
                text = message(
                    "{area} burnt on holding {holding} ({reference})",
                    area=in_arpents(fire.area_burnt),
                    holding=fire.holding,
                    reference=fire.reference,
                )
                yield Event(fire.fire_date, N_("Fire"), text, ("fires", fire.reference), Mood.ALARM)
        for seen in read(connection, Inspection, Inspection.table.c.reference.in_(references)):
            text = message("An inspector came to fire {reference}", reference=seen.reference)
            yield Event(seen.inspected_on, N_("Inspection"), text, ("fires", seen.reference))
        for one in read(connection, FireDecision, FireDecision.table.c.reference.in_(references)):
            if one.refused_under:
                text = message("Compensation for fire {reference} refused", reference=one.reference)
            else:
                lost = Quantity(one.cane_lost or 0, Measure.TONNES)
                said = N_("{cane} of cane allowed as lost in fire {reference}")
                text = message(said, cane=lost, reference=one.reference)
            if day := one.decided_on:
                yield Event(day, N_("Decision"), text, ("fires", one.reference), entry=one.entry)

    def visits(self) -> Iterator[Event]:
        for visit in read(self._connection, Visit, Visit.table.c.holding.in_(self._holdings)):
            if visit.withdrawn_on or (visit.holding, visit.crop_year) not in self._held:
                continue
            said = N_("An inspector came to holding {holding}")
            if visit.gaps or visit.weeds:
                said = N_("An inspector found {gaps} of gaps and {weeds} of weeds on {holding}")
            gaps, weeds = (Quantity(x or 0, Measure.PERCENT) for x in (visit.gaps, visit.weeds))
            text = message(said, holding=visit.holding, gaps=gaps, weeds=weeds)
            yield Event(visit.visited_on, N_("Visit"), text, ("visits", "visit", visit.visit))

    def ledger(self) -> Iterator[Event]:
        entries, posted = ledger_entries.c, postings.c
        columns = entries["number", "day", "kind", "description", "entry"]
        query = select(*columns, posted.amount)
        query = query.where(
            entries.number == posted.number,
            posted.account.in_(self._accounts),
            entries.kind.not_in(_NOT_FROM_THE_LEDGER),
        )
        sums: Counter[tuple[int, str, str, str, int, bool]] = Counter()
        for number, day, kind, description, entry, amount in fetch(self._connection, query):
            sums[number, day, kind, description, entry, amount > 0] += amount
        for (number, day, kind, description, entry, _is_debit), amount in sums.items():
            is_receipt = kind in (EntryKind.RECEIPT, EntryKind.REMITTANCE, EntryKind.MATCH)
            title = (
                N_("Charged") if amount > 0 else N_("Received") if is_receipt else N_("Credited")
            )
            text = _with_amount(stored_message(description), abs(amount))
            yield Event(date.fromisoformat(day), title, text, entry=entry, ledger_entry=number)

    def payments(self) -> Iterator[Event]:
        for news in payments_to(self._connection, self._accounts):
            run, payout = news.run, news.payout
            what = _with_amount(message(PURPOSES[run.purpose]), payout.amount)
            text = message("{what}. {news}", what=what, news=news.said)
            place = ("money", "insureds", payout.account)
            if news.stage is Stage.RETURNED and run.paid_on:
                yield Event(run.paid_on, N_("Payment"), what, place, entry=run.entry)
                yield Event(news.day, N_("Payment came back"), text, place, Mood.ALARM, run.entry)
            else:
                mood = Mood.PLAIN if news.is_to_come else Mood.GOOD
                yield Event(news.day, N_("Payment"), text, place, mood, run.entry)

    def board(self) -> Iterator[Event]:
        connection, accounts = self._connection, self._accounts
        for claim in read(connection, Claim, Claim.table.c.account.in_(accounts)):
            place = ("board", "claims", claim.crop_year, claim.number)
            what = message(
                "{what}, crop year {year}",
                what=message(CLAIM_KINDS[claim.kind]),
                year=claim.crop_year,
            )
            yield Event(claim.lodged_on, N_("Claim"), what, place, entry=claim.entry)
            if claim.outcome and claim.decided_on:
                text = message("{entry}: {item}", entry=what, item=message(OUTCOMES[claim.outcome]))
                yield Event(claim.decided_on, N_("Claim decided"), text, place, entry=claim.entry)
        for appeal in read(connection, Appeal, Appeal.table.c.account.in_(accounts)):
            place = ("board", "appeals", appeal.crop_year, appeal.number)
            text = message("To the Supreme Court, about crop year {year}", year=appeal.crop_year)
            yield Event(appeal.lodged_on, N_("Appeal"), text, place, entry=appeal.entry)
        for one in read(connection, BoardDecision, BoardDecision.table.c.account.in_(accounts)):
            place = ("board", "decisions", one.crop_year, one.number)
            title = message(one.kind.power.title)
            what = message("{what}, crop year {year}", what=title, year=one.crop_year)
            yield Event(one.decided_on, N_("Decision"), what, place, Mood.WARNING, one.entry)
            if one.ended_on:
                yield Event(one.ended_on, N_("Decision ended"), what, place, entry=one.entry)

    def papers(self) -> Iterator[Event]:
        connection, accounts = self._connection, self._accounts
        for one in read(connection, IssuedLetter, IssuedLetter.table.c.account.in_(accounts)):
            place = ("letters", one.reference)
            issued = Event(local_day(one.issued_at), N_("Letter"), one.reference, place)
            yield (issued := issued._replace(entry=one.batch, record=one))
            if day := one.returned_on:
                yield issued._replace(day=day, title=N_("Letter came back"), mood=Mood.ALARM)
        for note in read(connection, Note, Note.table.c.account.in_(accounts)):
            yield Event(note.day, N_("Note"), note.text, (), Mood.WARNING, note.entry, note)


def _with_amount(what: Argument, amount: int) -> Message:
    return message("{entry}: {item}", entry=what, item=rs(amount))
