"""Notices of transfer and of rectification, and the call for a return."""

from datetime import date

from sifdesk.language import language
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
from sifdesk.store.rows import Record


def transfer_notices(office: Office, transfer: Record) -> list[Letter]:
    """One to the new owner, and one to the previous."""
    new, previous = (_reader(office, transfer[side]) for side in ("to_account", "from_account"))
    head, letters = letterhead(office), []
    for to in (new, previous):
        words, area, ranking = language(to.language), transfer["area"], transfer["ranking"]
        fields = {
            "crop_year": transfer["crop_year"],
            "is_new_owner": to is new,
            "is_factory": transfer["holding"] is None,
            "is_part": bool(transfer["former_holding"]),
            "new_owner": new.name,
            "previous_owner": previous.name,
            "ranking": words.quantity(Quantity(ranking, Measure.RANKING)) if ranking else "",
        }
        table = particulars(
            words,
            (N_("Holding"), transfer["holding"]),
            (N_("Former holding"), transfer["former_holding"]),
            (N_("Factory area"), transfer["factory_area"]),
            (N_("Under cane"), in_both(area, words) if area else None),
            (N_("Notary"), transfer["notary"]),
            (N_("Date of the deed"), words.date(transfer["deed_on"])),
            (N_("Notice received on"), words.date(transfer["notified_on"])),
        )
        reference = f"TR/{transfer['number']}/{to.account}"
        letters.append(
            compose("transfer-notice", head, to, reference, clock.today(), fields, [table])
        )
    return letters


def rectification_notice(office: Office, change: Record) -> Letter:
    to = _reader(office, change["account"])
    words = language(to.language)
    fields = {name: change[name] for name in ("crop_year", "holding", "evidence")}
    fields |= {"change": change["kind"], "day": words.date(change["day"])}
    lines = [
        Line((words.text(name), *(in_both(change[f], words) for f in (f"{area}_before", area))))
        for name, area in ((N_("Under cane"), "under_cane"), (N_("To be harvested"), "to_harvest"))
    ]
    table = Table((30, 35, 35), (1, 2), ("", *map(words.text, (N_("Before"), N_("Now")))), lines)
    reference, head = f"RE/{change['holding']}/{change['number']}", letterhead(office)
    return compose("rectification-notice", head, to, reference, clock.today(), fields, [table])


def call_letter(office: Office, call: Record) -> Letter:
    to = _reader(office, call["account"])
    due_on, day = language(to.language).date(call["due_on"]), date.fromisoformat(call["called_on"])
    fields = {"crop_year": call["crop_year"], "wanted": call["wanted"], "due_on": due_on}
    reference = f"CR/{call['crop_year']}/{call['number']}"
    return compose("call-for-return", letterhead(office), to, reference, day, fields)


def _reader(office: Office, account: str) -> Addressee:
    office.require(Right.ISSUE_LETTERS)
    return addressee(insureds_by_account(office, account)[account])
