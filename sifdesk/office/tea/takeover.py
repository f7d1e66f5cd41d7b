"""Business taken over from another insurer: I 1.5."""

from datetime import date, timedelta

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.quantities import plain
from sifdesk.office.core.office import Office
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.tea.event_details import EndorsementDetail, cover_of
from sifdesk.office.tea.policy_store import PolicyUpdate, updating_policy
from sifdesk.store.tables.tea import EventKind
from sifdesk.tea.changes import extra_premium
from sifdesk.tea.lines import loss_ratio
from sifdesk.tea.quote import quote
from sifdesk.tea.time_limits import for_previous_insurer

LETTERS = (EventKind.PROPOSAL_COPIED, EventKind.STATISTICS_ASKED)


def note_sent(
    office: Office, number: str, day: date, what: EventKind, note: str | None = None
) -> None:
    """Record that one of the two letters went to the previous insurer.

    For the request, `day` is when it was delivered, which starts that insurer's month to reply.
    """
    with updating_policy(office, number, day) as update:
        _require_provisional(update)
        update.add(what, note=note)


def rate_finally(
    office: Office, number: str, day: date, premiums: int | None, claims: int | None
) -> int:
    """Rate a takeover on the previous insurer's figures, and return the event's number.

    Without those figures, the proposer's stand once the wait is over.
    """
    with updating_policy(office, number, day) as update:
        _require_provisional(update)
        policy, terms = update.policy, update.policy.terms
        if (premiums is None) != (claims is None):
            refuse_field("claims" if claims is None else "premiums", _("Give both figures."))
        if premiums is not None and claims is not None:
            terms = terms.changed(
                loss_ratio_pct=None, past_premiums=plain(premiums, 2), past_claims=plain(claims, 2)
            )
        elif asked := policy.last(EventKind.STATISTICS_ASKED):
            wait = for_previous_insurer(asked.day, policy.rates)[-1].last_day
            if day <= wait and loss_ratio(terms):
                first = current().date(wait + timedelta(days=1))
                refuse_field("day", _("The proposer's figures can stand from {day}.", day=first))
        else:
            raise Refused(_("Ask the previous insurer for its statistics first."))
        rated = quote(terms, policy.rates)
        extra = extra_premium(rated.premium, quote(policy.terms, policy.rates).premium)
        detail = EndorsementDetail(cover=cover_of(terms, rated))
        return update.add(EventKind.FINAL_RATING, extra.value, working=[extra], detail=detail)


def _require_provisional(update: PolicyUpdate) -> None:
    update.require_running()
    if not update.policy.is_provisional:
        raise Refused(_("This policy is not waiting for a previous insurer."))
