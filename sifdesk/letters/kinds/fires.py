"""The letters about a fire: from its acknowledgement to the Board's decision."""

from datetime import date

from sifdesk.errors import Refused
from sifdesk.language import Language, _, language
from sifdesk.language.in_words import rupees_in_words
from sifdesk.law.fire_transport import transport_allowance
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.letters.compose import Addressee, compose, working_blocks
from sifdesk.letters.document import Block, Letter, Line, Table
from sifdesk.letters.kinds.registration import addressee
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import letterhead
from sifdesk.office.fires.cases import CULTIVATOR, MILLER, OWNER, Case
from sifdesk.office.fires.summaries import Pairs, land_pairs, report_pairs
from sifdesk.office.users.accounts import names_of_users
from sifdesk.store.rows import Record

_SUFFIXES = {CULTIVATOR: "", OWNER: "/O", MILLER: "/M"}


def acknowledgement(office: Office, case: Case) -> Letter:
    if not case.is_notified:
        raise Refused(_("Nobody reported this fire, so there is no letter to acknowledge."))
    to = cultivator(case)
    words = language(to.language)
    last_day = case.land.ruled().for_fire_notice(case.in_law().fire_date)
    fields = fire_fields(case, words) | {
        "posted_on": words.date(case.fire["posted_on"]),
        "last_day": words.date(last_day),
        "is_late": case.is_late,
    }
    body = [particulars(report_pairs(case, words))]
    reference = f"FA/{case.reference}"
    return compose("fire-acknowledgement", letterhead(office), to, reference, today(), fields, body)


def authority(office: Office, case: Case) -> Letter:
    """In the language of the planter to whom it will be shown."""
    if case.assignment is None:
        raise Refused(_("Assign the fire to an inspector first."))
    words = language((case.land.cultivator or {}).get("language") or "en")
    to = Addressee(inspector_name(office, case.assignment["inspector"]), language=words.code)
    fields = fire_fields(case, words) | {"assigned_on": words.date(case.assignment["assigned_on"])}
    body = [particulars([*land_pairs(case.land, words), *report_pairs(case, words)])]
    reference = f"IA/{case.reference}/{case.assignment['number'] or 1}"
    return compose("inspector-authority", letterhead(office), to, reference, today(), fields, body)


def notices_on_the_spot(office: Office, case: Case, inspection: Record) -> list[Letter]:
    """For the cultivator and any owner. They await the Board's confirmation."""
    if not inspection["finished_on"]:
        raise Refused(_("Finish the inspection first."))
    more = {"inspector": inspector_name(office, inspection["inspector"])}
    return _notices(
        office, case, case.proposed_by(inspection), f"FP/{inspection['inspection']}", more
    )


def decision_letters(office: Office, case: Case) -> list[Letter]:
    """A notice or a refusal for the cultivator and any owner; a notice for the miller."""
    if not case.is_decided or case.is_unconfirmed:
        raise Refused(_("Decide the fire first."))
    decision = case.decision or {}
    number = decision.get("number", 0)
    more = {"reason": decision.get("reason") or "", "is_revised": number > 1}
    figures = case.proposed_by(None)
    return _notices(office, case, figures, f"FD/{case.reference}/{number}", more)


def allowance_letter(office: Office, case: Case) -> Letter:
    office.require(Right.SEE_AMOUNTS)
    allowed = case.allowance
    if not allowed or not allowed["amount"]:
        raise Refused(_("No transport allowance is due for this fire."))
    to = cultivator(case)
    words = language(to.language)
    amount = transport_allowance(allowed["cane_moved"], allowed["rate"])
    fields = fire_fields(case, words) | _total(amount.value, words)
    fields["taken_to"] = allowed["taken_to"]
    fields["distance"] = words.quantity(Quantity(allowed["distance"], Measure.NUMBER))
    body, reference = working_blocks([amount], words), f"FT/{case.reference}"
    return compose("transport-allowance", letterhead(office), to, reference, today(), fields, body)


def cultivator(case: Case) -> Addressee:
    if case.land.cultivator is None:
        raise Refused(case.land.unregistered)
    return addressee(case.land.cultivator)


def inspector_name(office: Office, login: str) -> str:
    return names_of_users(office)(login)


def fire_fields(case: Case, words: Language) -> dict[str, object]:
    day = words.date(case.fire["fire_date"])
    return {"fire": case.reference, "holding": case.land.holding, "fire_date": day}


def particulars(pairs: Pairs) -> Block:
    return Table((40, 60), (), (), [Line(pair) for pair in pairs])


def _notices(
    office: Office, case: Case, figures: Record, reference: str, more: Record
) -> list[Letter]:
    letters, awaited, ground = [], "inspector" in more, figures["refused_under"]
    last_day: date = case.land.ruled().for_fire_notice(case.in_law().fire_date)
    for party, insured, amount in case.dues(figures):
        if insured is None or (party == MILLER and (awaited or not amount.value)):
            continue
        to = addressee(insured)
        words = language(to.language)
        fields = {"inspector": "", "reason": "", "is_revised": False, "is_awaited": awaited, **more}
        fields |= fire_fields(case, words) | _total(amount.value, words)
        fields |= {
            "ground": ground or "",
            "is_nil": not amount.value,
            "is_miller": party == MILLER,
            "is_late": case.is_late,
            "is_notified": case.is_notified,
            "posted_on": words.date(case.fire["posted_on"]),
            "last_day": words.date(last_day),
        }
        letters.append(
            compose(
                "fire-refusal" if ground else "fire-notice",
                letterhead(office),
                to,
                reference + _SUFFIXES[party],
                today(),
                fields,
                [] if ground else working_blocks([amount], words),
                N_("PROVISIONAL") if awaited else "",
            )
        )
    return letters


def _total(cents: int, words: Language) -> Record:
    return {"total": words.rupees(cents), "total_in_words": rupees_in_words(cents, words)}
