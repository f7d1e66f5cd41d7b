"""Notices of transfer and of rectification, and the call for a return."""

from sifdesk.errors import Refused
from sifdesk.language import _, language
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.letters.compose import Addressee, compose
from sifdesk.letters.document import Letter, Line, Table
from sifdesk.letters.kinds.registration import addressee, particulars
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import letterhead
from sifdesk.office.register.arpents import in_both
from sifdesk.office.register.insured_summary import insureds_by_account
from sifdesk.store.tables.register import AreaChange, AreaChangeKind, ReturnCall, Transfer


def transfer_notices(office: Office, transfer: Transfer) -> list[Letter]:
    """Compose a notice to the new owner, and then one to the previous owner."""
    new, previous = (
        _addressee_of(office, transfer.to_account),
        _addressee_of(office, transfer.from_account),
    )
    head, letters = letterhead(office), []
    for to in (new, previous):
        words, area, ranking = language(to.language), transfer.area, transfer.ranking
        fields = {
            "crop_year": transfer.crop_year,
            "is_new_owner": to is new,
            "is_factory": transfer.holding is None,
            "is_part": bool(transfer.former_holding),
            "new_owner": new.name,
            "previous_owner": previous.name,
            "ranking": words.quantity(Quantity(ranking, Measure.RANKING)) if ranking else "",
        }
        table = particulars(
            words,
            (N_("Holding"), transfer.holding),
            (N_("Former holding"), transfer.former_holding),
            (N_("Factory area"), transfer.factory_area),
            (N_("Under cane"), in_both(area, words) if area else None),
            (N_("Notary"), transfer.notary),
            (N_("Date of the deed"), words.date(transfer.deed_on)),
            (N_("Notice received on"), words.date(transfer.notified_on)),
        )
        reference = f"TR/{transfer.number}/{to.account}"
        letters.append(
            compose("transfer-notice", head, to, reference, clock.today(), fields, [table])
        )
    return letters


def rectification_notice(office: Office, change: AreaChange) -> Letter:
    """Compose the notice that gives a holding's areas before and after a change."""
    if change.kind == AreaChangeKind.SLIP:
        raise Refused(_("No notice is sent when a typing mistake is corrected."))
    to = _addressee_of(office, change.account)
    words = language(to.language)
    fields = {
        "crop_year": change.crop_year,
        "holding": change.holding,
        "evidence": change.evidence,
        "change": change.kind.value,
        "day": words.date(change.day),
    }
    lines = [
        Line((words.text(name), in_both(before, words), in_both(now, words)))
        for name, before, now in (
            (N_("Under cane"), change.under_cane_before, change.under_cane),
            (N_("To be harvested"), change.to_harvest_before, change.to_harvest),
        )
    ]
    table = Table((30, 35, 35), (1, 2), ("", *map(words.text, (N_("Before"), N_("Now")))), lines)
    reference, head = f"RE/{change.holding}/{change.number}", letterhead(office)
    return compose("rectification-notice", head, to, reference, clock.today(), fields, [table])


def call_letter(office: Office, call: ReturnCall) -> Letter:
    """Compose the letter that calls for a return, dated the day of the call."""
    to = _addressee_of(office, call.account)
    due_on, day = language(to.language).date(call.due_on), call.called_on
    fields = {"crop_year": call.crop_year, "wanted": call.wanted, "due_on": due_on}
    reference = f"CR/{call.crop_year}/{call.number}"
    return compose("call-for-return", letterhead(office), to, reference, day, fields)


def _addressee_of(office: Office, account: str) -> Addressee:
    office.require(Right.ISSUE_LETTERS)
    return addressee(insureds_by_account(office, account)[account])
