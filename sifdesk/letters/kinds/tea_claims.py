"""The letters that acknowledge, settle and refuse a claim on a tea policy."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date

from sifdesk.language.rupees_india import indian
from sifdesk.law.messages import N_
from sifdesk.letters.document import Block, Letter
from sifdesk.letters.kinds.tea_money import from_insurer, rupees
from sifdesk.letters.kinds.tea_tables import working_table
from sifdesk.office.core.office import Office
from sifdesk.office.tea.events import Claim, Stage
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import working_of
from sifdesk.store.tables.tea import StepKind


class ClaimLetters:
    """Writes the letters of one claim, in its client's language."""

    def __init__(self, office: Office, policy: Policy, claim: Claim) -> None:
        self._office, self._policy, self._claim = office, policy, claim
        self._words = indian(policy.client.language)

    def available(self) -> dict[str, Callable[[], Letter]]:
        """Return the letters that the claim's stage allows, by their untranslated names."""
        found = {N_("Acknowledgement of the claim"): self._acknowledgement}
        if self._claim.stage in (Stage.APPROVED, Stage.SETTLED, Stage.CLOSED):
            found[N_("Settlement of the claim")] = self._settlement
        if self._claim.stage is Stage.REFUSED:
            found[N_("Refusal of the claim")] = self._refusal
        return dict(found)

    def _acknowledgement(self) -> Letter:
        claim = self._claim
        days = [s.day for s in claim.steps if s.kind in (StepKind.REPORTED, StepKind.SURVEYOR)]
        day = max(days, default=claim.event.day)
        return self._letter("tea-claim-received", "A", day, {"surveyor": claim.surveyor})

    def _settlement(self) -> Letter:
        claim, words = self._claim, self._words
        fields = {
            "amount": rupees(claim.payable, words) if claim.payable else "",
            "amount_in_words": words.in_words(claim.payable),
            "paid": rupees(claim.paid, words) if claim.paid else "",
            "outstanding": rupees(claim.outstanding, words) if claim.outstanding else "",
        }
        body = (
            working_table(working_of(self._office, claim.working), words) if claim.working else []
        )
        return self._letter("tea-claim-settled", "S", claim.latest_day, fields, body)

    def _refusal(self) -> Letter:
        claim = self._claim
        reason = [step.text for step in claim.steps if step.kind is StepKind.REFUSED][-1]
        return self._letter("tea-claim-refused", "R", claim.event.day, {"reason": reason})

    def _letter(
        self,
        kind: str,
        code: str,
        day: date,
        fields: Mapping[str, object],
        body: Sequence[Block] = (),
    ) -> Letter:
        policy, claim = self._policy, self._claim
        known = {
            "claim": claim.reference,
            "policy": policy.number,
            "risk": policy.risk.name,
            "lost_on": self._words.date(claim.assessment.lost_on),
            "note": claim.note,
        }
        reference, given = f"{claim.reference}/{code}", {**known, **fields}
        return from_insurer(self._office, kind, policy.client, reference, day, given, body)
