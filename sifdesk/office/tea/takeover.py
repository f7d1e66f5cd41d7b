"""Business taken over from another insurer: I 1.5."""

from datetime import date, timedelta

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.quantities import plain
from sifdesk.office.core.office import Office
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.tea.events import Act
from sifdesk.office.tea.policy_store import Entering, entering, new_terms
from sifdesk.tea.changes import extra_premium
from sifdesk.tea.lines import loss_ratio
from sifdesk.tea.quote import quote
from sifdesk.tea.time_limits import for_previous_insurer

LETTERS = (Act.PROPOSAL_COPIED, Act.STATISTICS_ASKED)


def note_sent(office: Office, number: str, day: date, what: Act, note: str = "") -> None:
    """For the request, `day` is when it was delivered: the previous insurer's month starts."""
    with entering(office, number, day) as entry:
        _while_provisional(entry)
        entry.add(what, note=note)


def rate_finally(
    office: Office, number: str, day: date, premiums: int | None, claims: int | None
) -> int:
    """On the previous insurer's figures; without them, on the proposer's once the wait is over."""
    with entering(office, number, day) as entry:
        _while_provisional(entry)
        policy, terms = entry.policy, entry.policy.terms
        if (premiums is None) != (claims is None):
            refuse_field("claims" if claims is None else "premiums", _("Give both figures."))
        if premiums is not None and claims is not None:
            terms = terms.changed(
                loss_ratio_pct=None, past_premiums=plain(premiums, 2), past_claims=plain(claims, 2)
            )
        elif asked := policy.last(Act.STATISTICS_ASKED):
            wait = for_previous_insurer(asked.day, policy.rates)[-1].last_day
            if day <= wait and loss_ratio(terms):
                first = current().date(wait + timedelta(days=1))
                refuse_field("day", _("The proposer's figures can stand from {day}.", day=first))
        else:
            raise Refused(_("Ask the previous insurer for its statistics first."))
        rated = quote(terms, policy.rates)
        extra = extra_premium(rated.premium, quote(policy.terms, policy.rates).premium)
        return entry.add(Act.FINAL_RATING, extra.value, "", [extra], **new_terms(terms, rated))


def _while_provisional(entry: Entering) -> None:
    entry.while_running()
    if not entry.policy.is_provisional:
        raise Refused(_("This policy is not waiting for a previous insurer."))
