"""The letters about a fire: from its acknowledgement to the Board's decision."""

from collections.abc import Sequence

from sifdesk.errors import Refused
from sifdesk.language import Language, _, language
from sifdesk.language.in_words import rupees_in_words
from sifdesk.law.messages import N_, message
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.letters.compose import Addressee, compose, digest_of, working_blocks
from sifdesk.letters.document import Block, Letter, Line, Subheading, Table
from sifdesk.letters.kinds.registration import addressee
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import letterhead
from sifdesk.office.fires.cases import CULTIVATOR, MILLER, OWNER, Case, FireFigures
from sifdesk.office.fires.columns import AREA_BURNT, CANE_LOST
from sifdesk.office.fires.summaries import Pairs, land_pairs, pairs, report_pairs
from sifdesk.office.users.accounts import names_of_users
from sifdesk.store.records import read
from sifdesk.store.tables.field_work import Inspection
from sifdesk.store.tables.letters import IssuedLetter

_SUFFIXES = {CULTIVATOR: "", OWNER: "/O", MILLER: "/M"}


def acknowledgement(office: Office, case: Case) -> Letter:
    """Compose the letter that acknowledges a report, and says whether it came in time."""
    if not case.is_notified:
        raise Refused(_("Nobody reported this fire, so there is no letter to acknowledge."))
    to = cultivator(case)
    words = language(to.language)
    last_day = case.land.require_limits().for_fire_notice(case.fire.fire_date)
    fields = fire_fields(case, words) | {
        "posted_on": words.date(case.fire.posted_on),
        "last_day": words.date(last_day),
        "is_late": case.is_late,
    }
    body = [particulars(report_pairs(case, words))]
    reference = f"FA/{case.reference}"
    return compose("fire-acknowledgement", letterhead(office), to, reference, today(), fields, body)


def letter_needed(office: Office, case: Case) -> Letter:
    """Compose the reminder that only a registered letter is notice, with the last day for one."""
    if case.is_notified:
        raise Refused(_("The planter's letter is on record already."))
    to = cultivator(case)
    words = language(to.language)
    last_day = case.land.require_limits().for_fire_notice(case.fire.fire_date)
    fields = fire_fields(case, words) | {
        "last_day": words.date(last_day),
        "is_late": today() > last_day,
    }
    reference = f"FA/{case.reference}/R"
    return compose("fire-letter-needed", letterhead(office), to, reference, today(), fields)


def authority(office: Office, case: Case) -> Letter:
    """Compose the inspector's authority, in the language of the planter who will be shown it."""
    if case.assignment is None:
        raise Refused(_("Assign the fire to an inspector first."))
    planter = case.land.cultivator
    words = language((planter.language if planter else None) or "en")
    to = Addressee(inspector_name(office, case.assignment.inspector), language=words.code)
    fields = fire_fields(case, words) | {"assigned_on": words.date(case.assignment.assigned_on)}
    body = [particulars([*land_pairs(case.land, words), *report_pairs(case, words)])]
    reference = f"IA/{case.reference}/{case.assignment.number or 1}"
    return compose("inspector-authority", letterhead(office), to, reference, today(), fields, body)


def notices_on_the_spot(office: Office, case: Case, inspection: Inspection) -> list[Letter]:
    """Compose provisional notices for the cultivator and any owner, from an inspection."""
    if not inspection.finished_on:
        raise Refused(_("Finish the inspection first."))
    figures, inspector = case.proposed_by(inspection), inspector_name(office, inspection.inspector)
    earlier = [f"FP/{one.inspection}" for one in case.inspections if one.number < inspection.number]
    reference = f"FP/{inspection.inspection}"
    return _notices(office, case, figures, reference, inspector=inspector, earlier=earlier)


def decision_letters(office: Office, case: Case) -> list[Letter]:
    """Compose a notice or a refusal for the cultivator and any owner, and the miller's notice."""
    if not case.is_decided or case.is_unconfirmed:
        raise Refused(_("Decide the fire first."))
    number, reason = (case.decision.number, case.decision.reason) if case.decision else (0, None)
    figures, reference = case.proposed_by(None), f"FD/{case.reference}/{number}"
    return _notices(office, case, figures, reference, reason=reason or "", is_revised=number > 1)


def allowance_letter(office: Office, case: Case) -> Letter:
    """Compose the notice of the transport allowance, with its working."""
    office.require(Right.SEE_AMOUNTS)
    allowed, amount = case.allowance, case.allowance_due
    if not allowed or not amount:
        raise Refused(_("No transport allowance is due for this fire."))
    to = cultivator(case)
    words = language(to.language)
    fields = fire_fields(case, words) | _total_fields(amount.value, words)
    fields["taken_to"] = allowed.taken_to
    fields["distance"] = words.quantity(Quantity(allowed.distance or 0, Measure.NUMBER))
    body, reference = working_blocks([amount], words), f"FT/{case.reference}"
    return compose("transport-allowance", letterhead(office), to, reference, today(), fields, body)


def cultivator(case: Case) -> Addressee:
    """Return the cultivator as a letter's addressee, or refuse if the land is not registered."""
    if case.land.cultivator is None:
        raise Refused(case.land.not_registered_message)
    return addressee(case.land.cultivator)


def inspector_name(office: Office, login: str) -> str:
    return names_of_users(office)(login)


def fire_fields(case: Case, words: Language) -> dict[str, object]:
    """Return the blanks that every form about a fire has."""
    day = words.date(case.fire.fire_date)
    return {"fire": case.reference, "holding": case.land.holding, "fire_date": day}


def particulars(facts: Pairs) -> Block:
    """Set labels and their values as a table of two columns."""
    return Table((40, 60), (), (), [Line(pair) for pair in facts])


def _notices(
    office: Office,
    case: Case,
    figures: FireFigures,
    reference: str,
    *,
    inspector: str | None = None,
    earlier: Sequence[str] = (),
    reason: str = "",
    is_revised: bool = False,
) -> list[Letter]:
    """Compose each party's notice or refusal. With an `inspector` they are provisional.

    A provisional one names the notice that it replaces, which may be of an `earlier` inspection.
    """
    letters, awaited, ground = [], inspector is not None, figures.refused_under
    last_day = case.land.require_limits().for_fire_notice(case.fire.fire_date)
    for party, insured, amount in case.dues(figures):
        if insured is None or (party == MILLER and (awaited or not amount.value)):
            continue
        to = addressee(insured)
        words = language(to.language)
        fields = {
            "inspector": inspector or "",
            "reason": reason,
            "is_revised": is_revised,
            "is_awaited": awaited,
            **fire_fields(case, words),
            **_total_fields(amount.value, words),
            "ground": ground or "",
            "is_nil": not amount.value,
            "is_miller": party == MILLER,
            "is_late": case.is_late,
            "is_notified": case.is_notified,
            "posted_on": words.date(case.fire.posted_on),
            "last_day": words.date(last_day),
        }
        body = [] if ground else working_blocks([amount], words)
        stamp, suffix = N_("PROVISIONAL") if awaited else "", _SUFFIXES[party]
        facts = particulars(_burnt_land(case, figures, words))
        issued = _issued(office, [matter + suffix for matter in (*earlier, reference)])
        own = [one for one in issued if one.matter == reference + suffix]
        # The first release printed no facts. Its letters must still come back as copies.
        versions = [[*_replacing(one, words), facts, *body] for one in (None, *issued)]
        digests = {digest_of(to, fields, version, stamp) for version in (body, *versions)}
        copied = [
            one.substance for one in (own[-1:] if awaited else own) if one.substance in digests
        ]
        letters.append(
            compose(
                "fire-refusal" if ground else "fire-notice",
                letterhead(office),
                to,
                reference + suffix,
                today(),
                fields,
                versions[-1 if awaited else 0],
                stamp,
                copied[0] if copied else "",
            )
        )
    return letters


def _burnt_land(case: Case, figures: FireFigures, words: Language) -> Pairs:
    registration = case.land.registration
    locality = registration.locality if registration else None
    return [
        *([(words.text(N_("Locality")), locality)] if locality else []),
        *pairs((AREA_BURNT, CANE_LOST), case.fire_with(figures), words),
    ]


def _issued(office: Office, matters: Sequence[str]) -> list[IssuedLetter]:
    """Return the letters that were issued under these references, the last one last."""
    issued = IssuedLetter.table.c
    with office.reading() as connection:
        order = [issued.batch, issued.number]
        return read(connection, IssuedLetter, issued.matter.in_(matters), order_by=order)


def _replacing(issued: IssuedLetter | None, words: Language) -> list[Block]:
    if issued is None:
        return []
    text = message(
        "This notice replaces notice {reference}, which no longer stands.",
        reference=issued.reference,
    )
    return [Subheading(words.say(text))]


def _total_fields(cents: int, words: Language) -> dict[str, str]:
    return {"total": words.rupees(cents), "total_in_words": rupees_in_words(cents, words)}
