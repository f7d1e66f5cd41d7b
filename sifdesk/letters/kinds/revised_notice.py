"""The revised notice: what has changed for one insured since their last letter."""

from dataclasses import replace
from functools import cache, partial

from sifdesk.errors import Refused
from sifdesk.language import _, current, language
from sifdesk.language.in_words import rupees_in_words
from sifdesk.law.assessment import HEAD_NAMES
from sifdesk.law.messages import N_
from sifdesk.law.money.accounts import CHARGES
from sifdesk.law.quantities import Cents
from sifdesk.letters.compose import Addressee, compose, working_blocks
from sifdesk.letters.document import Block, Letter, Line, Table
from sifdesk.letters.kinds.money import signed_rupees
from sifdesk.letters.stored import parse_letter, unpack
from sifdesk.office.assessment.explain import workings_of
from sifdesk.office.assessment.stored import (
    Draft,
    required_draft,
    stored_accounts,
)
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import letterhead
from sifdesk.office.crop_year.revisions import REVISED, in_series, revisions_of
from sifdesk.office.money.adjustments import NAMES
from sifdesk.office.register.insured_summary import insureds_by_account
from sifdesk.store.records import read
from sifdesk.store.rows import attachment
from sifdesk.store.tables.letters import IssuedLetter

REVISED_NOTICE = "revised-notice"
_HEADS = ("", N_("Before"), N_("Now"), N_("Change"))


def revised_notices(office: Office, crop_year: int) -> list[Letter]:
    """Return a notice for each account whose amounts are not those of its last letter.

    When none is due, return the notices that were issued for the version in force, to reprint.
    """
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        draft = required_draft(connection, crop_year)
        still_assessed = {result.account for result in stored_accounts(connection, draft)}
    changed, carried, least = revisions_of(office, crop_year)
    if not changed:
        if issued := _issued_already(office, draft):
            return issued
        if carried:
            text = _(
                "No revised notice is due. Every change is under {amount}, so it is carried on the "
                "account with no letter.",
                amount=current().rupees(least),
            )
            raise Refused(text)
        raise Refused(_("No revised notice is due: no amount has changed since its last letter."))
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
        (before, old_own), (after, new_own) = one.before, one.now
        gain = one.before.balance - one.now.balance
        figures = [
            *zip(HEAD_NAMES.values(), before, after, strict=True),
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
        amounts = zip(working.amounts if working else (), before, strict=False)
        if revised := [amount for amount, old in amounts if amount.value != old and amount.inputs]:
            body += working_blocks(revised, words)
        last_days = working.last_days if working else ()
        fields = {
            "crop_year": crop_year,
            "total": words.rupees(abs(gain)),
            "in_words": rupees_in_words(abs(gain), words),
            "is_corrected": before != after,
            "gains": gain > 0,
            "loses": gain < 0,
            "is_past": all(day.value < today().isoformat() for day in last_days),
            "claims": [
                {"area": words.say(day.about or ""), "last_day": words.date(day.value)}
                for day in last_days
            ],
        }
        reference = f"{REVISED}/{crop_year}/{draft.version}/{one.account}"
        # It is never a copy of an earlier notice, even if the amounts have come back to those.
        digest = f"after entry {one.last_told}"
        letters.append(
            compose(REVISED_NOTICE, head, to, reference, today(), fields, body, "", digest)
        )
    return letters


def _issued_already(office: Office, draft: Draft) -> list[Letter]:
    """Return each account's last revised notice of this version, as it was issued."""
    register = IssuedLetter.table.c
    of_version = register.matter.startswith(f"{REVISED}/{draft.crop_year}/{draft.version}/")
    with office.reading() as connection:
        wanted = (*in_series(REVISED, draft.crop_year), of_version)
        issued = read(connection, IssuedLetter, *wanted, order_by=[register.batch])
        content = cache(partial(attachment, connection))
        lines = cache(lambda digest: unpack(content(digest)))
        return [
            replace(parse_letter(lines(one.digest)[one.place], content), reference=one.matter)
            for one in {one.matter: one for one in issued}.values()
        ]


def _adjustment(head: str, debits: dict[str, Cents]) -> Cents:
    """Return what a measure adds to a premium or a benefit, so that a reduction is below nil."""
    return debits.get(head, 0) * (1 if head in CHARGES else -1)
