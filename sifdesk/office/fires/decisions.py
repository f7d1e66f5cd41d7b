"""Section 37: the Board's decision on a fire, and the transport allowance."""

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.fire_transport import Journey, barring_ground, bars, transport_allowance
from sifdesk.office.books.inspector_edits import FIGURES, has_verdict
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.fires.cases import Case, read_case
from sifdesk.office.fires.field_records import new_key, only_at_the_office
from sifdesk.office.fires.reports import write_in_book
from sifdesk.office.fires.stages import inspected_as
from sifdesk.office.money.payment_runs import post_transport_allowances
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record
from sifdesk.store.tables.field_work import fire_assignments, fire_decisions, transport_allowances


def decide(office: Office, seen: Case, values: Record | None = None) -> None:
    """Confirms the last inspection, or with `values` departs from it. Earlier decisions stay."""
    reference, day = seen.reference, today().isoformat()
    with office.changing(Right.APPROVE, "decide-fire", reference) as change:
        only_at_the_office(change.connection)
        case = read_case(change.connection, reference)
        if _weighed(case) != _weighed(seen):
            raise Refused(_("This fire changed meanwhile. Close this, and look it over again."))
        if case.latest:
            office.refuse_own_work(case.latest["inspector"])
        if case.is_unconfirmed:
            case.correction.refuse_its_author(office)
        chosen = case.proposed_by(case.latest) | (values or {})
        figures, reason = {name: chosen[name] for name in FIGURES}, chosen.get("reason")
        _check(case, figures, reason)
        number = len(case.decisions) + 1
        if imported := _imported(case):  # it must stay on record too
            _keep(change, case, number, imported)
            number += 1
        made = {
            "inspection": case.latest and case.latest["inspection"],
            "inspected_as": inspected_as(case.inspections),
            "reason": reason,
            "decided_by": office.who,
            "decided_on": day,
        }
        _keep(change, case, number, figures | made)
        write_in_book(change, reference, figures)
        if case.assignment and not case.assignment["closed_on"]:
            change.put(fire_assignments, reference=reference, closed_on=day)
        if case.allowance and barring_ground(case.in_law(figures), case.land.ruled()):
            change.put(transport_allowances, reference=reference, amount=0)
            post_transport_allowances(change)


def allow_transport(office: Office, reference: str, values: Record) -> None:
    with office.changing(Right.APPROVE, "allow-transport", reference) as change:
        only_at_the_office(change.connection)
        case = read_case(change.connection, reference)
        land, limits = case.land, case.land.ruled()
        if not case.is_decided or case.is_unconfirmed:
            raise Refused(_("Decide the fire first."))
        if not case.is_notified:
            raise Refused(_("Section 37(2)({ground}) bars the allowance.", ground="d"))
        stopped = values["factory_stopped"] == "yes"
        journey = Journey(values["distance"], land.enlarged_area, values["taken_to"], stopped)
        if reasons := list(bars(case.in_law(), journey, limits)):
            raise Refused("\n".join(map(current().say, reasons)))
        rate = limits.rates.by_name.get("transport_allowance")
        if rate is None:
            raise Refused(
                _(
                    "The Board's rate for the transport allowance in crop year {year} is not on "
                    "record. Enter it in Settings, under Rates.",
                    year=land.crop_year,
                )
            )
        change.put(
            transport_allowances,
            reference=reference,
            holding=land.holding,
            account=land.registered()["account"],
            crop_year=land.crop_year,
            amount=transport_allowance(values["cane_moved"], rate.value).value,
            rate=rate.value,
            decided_by=office.who,
            decided_on=today().isoformat(),
            **{name: values[name] for name in ("cane_moved", "distance", "taken_to")},
        )
        post_transport_allowances(change)


def _in_force(case: Case) -> Record:
    """The book as the Board last had it."""
    return case.correction.agreed if case.is_unconfirmed else case.fire


def _imported(case: Case) -> Record | None:
    """The Board's decision, if it came by import."""
    book, last = _in_force(case), case.decisions[-1] if case.decisions else None
    same = last and all(last[name] == book[name] for name in ("cane_lost", "refused_under"))
    return {name: book[name] for name in FIGURES} if has_verdict(book) and not same else None


def _keep(change: Change, case: Case, number: int, values: Record) -> None:
    change.put(
        fire_decisions,
        decision=new_key(change.connection, fire_decisions, "D"),
        reference=case.reference,
        holding=case.land.holding,
        number=number,
        area_reported=case.area_reported,
        **values,
    )


def _weighed(case: Case) -> object:
    return case.fire, inspected_as(case.inspections), len(case.decisions)


def _check(case: Case, figures: Record, reason: str | None) -> None:
    case.land.ruled()
    if not figures["refused_under"]:
        if case.is_late or not case.is_notified:
            why = _("No notice was posted in time. Refuse under (d), or correct the report.")
            refuse_field("refused_under", why)
        if not (case.latest or case.is_decided or case.is_unconfirmed):
            raise Refused(_("Compensation needs a finished inspection (s36)."))
        if figures["cane_lost"] is None:
            refuse_field("cane_lost", _("Enter the cane lost, or choose a ground of refusal."))
        if figures["area_burnt"] > case.land.registered()["area_under_cane"]:
            refuse_field("area_burnt", _("This is more than the holding has under cane."))
    if not reason and (has_verdict(_in_force(case)) or figures != case.proposed_by(case.latest)):
        why = _("Give the reason for revising a decision, or for departing from the inspection.")
        refuse_field("reason", why)
