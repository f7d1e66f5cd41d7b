"""The revised notice: what a correction changed for one insured."""

from sifdesk.errors import Refused
from sifdesk.language import _, language
from sifdesk.language.in_words import rupees_in_words
from sifdesk.law.assessment import HEAD_NAMES
from sifdesk.law.messages import N_
from sifdesk.law.money.accounts import CHARGES
from sifdesk.law.quantities import Cents
from sifdesk.letters.compose import Addressee, compose, working_blocks
from sifdesk.letters.document import Block, Letter, Line, Table
from sifdesk.letters.kinds.money import signed_rupees
from sifdesk.office.assessment.corrections import differences
from sifdesk.office.assessment.explain import workings_of
from sifdesk.office.assessment.stored import (
    approvals_of,
    approved_version,
    required_draft,
    stored_accounts,
)
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import letterhead
from sifdesk.office.money.adjustments import NAMES, adjustments
from sifdesk.office.register.insured_summary import insureds_by_account

_HEADS = ("", N_("Before"), N_("Now"), N_("Change"))


def revised_notices(office: Office, crop_year: int) -> list[Letter]:
    """Return a notice for each account whose amounts differ from those of the version before."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        draft = required_draft(connection, crop_year)
        earlier = approved_version(connection, crop_year, draft.version - 1)
        before, after = (stored_accounts(connection, one) for one in (earlier, draft))
        approvals = approvals_of(connection, crop_year)
        entry = max((approval.entry for approval in approvals), default=0)
        was, now = (adjustments(connection, crop_year, as_of) for as_of in (entry - 1, entry))
    changed, still_assessed = (
        differences(crop_year, before, after),
        {result.account for result in after},
    )
    if not changed:
        raise Refused(_("No amount changes."))
    head, insureds, letters = letterhead(office), insureds_by_account(office), []
    workings = workings_of(
        office, draft, [one.account for one in changed if one.account in still_assessed]
    )
    for one in changed:
        to = Addressee.of(insureds[one.account])
        words, working = (
            language(to.language),
            next(workings) if one.account in still_assessed else None,
        )
        old_own, new_own = was.get(one.account, {}), now.get(one.account, {})
        gain = one.gain + sum(old_own.values()) - sum(new_own.values())
        figures = [
            *zip(HEAD_NAMES.values(), one.before, one.after, strict=True),
            *(
                (name, _adjustment(h, old_own), _adjustment(h, new_own))
                for h, name in NAMES.items()
            ),
        ]
        lines = [
            Line(
                (
                    words.text(name),
                    *(signed_rupees(amount, words) for amount in (old, new)),
                    f"{'+' if new > old else '-'}{words.rupees(abs(new - old), always_cents=True)}"
                    if new != old
                    else "",
                )
            )
            for name, old, new in figures
            if old or new
        ]
        heads = tuple(text and words.text(text) for text in _HEADS)
        body: list[Block] = [Table((34, 22, 22, 22), (1, 2, 3), heads, lines)]
        amounts = zip(working.amounts if working else (), one.before, strict=False)
        if revised := [amount for amount, old in amounts if amount.value != old and amount.inputs]:
            body += working_blocks(revised, words)
        last_days = working.last_days if working else ()
        fields = {
            "crop_year": crop_year,
            "total": words.rupees(abs(gain)),
            "in_words": rupees_in_words(abs(gain), words),
            "gains": gain > 0,
            "loses": gain < 0,
            "is_past": all(day.value < today().isoformat() for day in last_days),
            "claims": [
                {"area": words.say(day.about or ""), "last_day": words.date(day.value)}
                for day in last_days
            ],
        }
        reference = f"RN/{crop_year}/{draft.version}/{one.account}"
        letters.append(compose("revised-notice", head, to, reference, today(), fields, body))
    return letters


def _adjustment(head: str, debits: dict[str, Cents]) -> Cents:
    """Return what a measure adds to a premium or a benefit, so that a reduction is below nil."""
    return debits.get(head, 0) * (1 if head in CHARGES else -1)
