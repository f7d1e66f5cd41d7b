"""Claims: lodged, tested, decided and notified."""

from functools import partial

from sifdesk.language import _, current
from sifdesk.law.messages import N_
from sifdesk.letters.kinds.board import claim_decision
from sifdesk.office.board.claims import (
    CLAIM_KINDS,
    OUTCOMES,
    ClaimWithConditions,
    NamedClaim,
    claims_of,
    decide_claim,
    lodge_claim,
)
from sifdesk.office.board.records import answered_on
from sifdesk.office.books.definitions import ACCOUNT
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import (
    choice_column,
)
from sifdesk.office.core.rights import Right
from sifdesk.store.tables.choices import YES_NO, YesNo
from sifdesk.ui.board.page import (
    DECIDED_ON,
    GROUNDS,
    LODGED_ON,
    NOTIFIED_ON,
    REASON,
    BoardPage,
    insured_headings,
)
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, of_column
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, column, row

_KIND = choice_column("kind", N_("Claim for"), CLAIM_KINDS)
_OUTCOME = choice_column("outcome", N_("Outcome"), OUTCOMES)
_REPORTED = choice_column("changes_reported", N_("Any change of area was reported"), YES_NO)
_MET, _NOT_MET = N_("{section} is met. {finding}"), N_("{section} is NOT met. {finding}")


class ClaimsPage(BoardPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            *insured_headings(),
            *map(of_column, (_KIND, LODGED_ON)),
            Heading(
                "meets_conditions",
                _("Conditions"),
                lambda met: _("All met") if met else _("Not met"),
            ),
            *map(of_column, (_OUTCOME, NOTIFIED_ON)),
        ]
        empty = _("No claim has been lodged for this crop year. Record each one as it arrives.")
        table = self.table = Table(context, _("Claims"), headings, empty, of=ClaimWithConditions)
        self.detail = Banner()
        table.selected.connect(self._show)
        lodge = self.button_for(Right.KEEP_REGISTER, _("Lodge a claim…"), self._lodge, "primary")
        decide = self.row_button(
            table, Right.APPROVE, _("Decide…"), self._decide, lambda one: not one.outcome
        )
        letter = self.row_button(
            table, Right.ISSUE_LETTERS, _("Letter…"), self._letter, answered_on
        )
        history = self.history_button(table)
        self.enter_presses(table, decide, letter, history)
        whole = (_KIND, LODGED_ON, GROUNDS, _REPORTED, _OUTCOME, DECIDED_ON, REASON, NOTIFIED_ON)
        by = Heading("decided_by", _("Approved by"), context.name_of)
        export = self.export_button(_("Claims"), NamedClaim, [*map(of_column, whole), by])
        top = row(table.filter_box(), STRETCH, export, lodge)
        below = row(STRETCH, history, self.sent_button(table), letter, decide)
        self.setLayout(column(top, table, self.detail, below))

    def refresh(self) -> None:
        self.load_rows(self.table, partial(claims_of, self.office))

    def _show(self, chosen: ClaimWithConditions | None) -> None:
        text = _describe(chosen) if chosen else ""
        self.detail.say(text, "good" if chosen and chosen.meets_conditions else "warning")

    def _lodge(self) -> None:
        title = _("{what}, crop year {year}", what=_("Claim"), year=self.crop_year)
        save = partial(lodge_claim, self.office, self.crop_year)
        ask(self.context, title, [ACCOUNT, _KIND, LODGED_ON, GROUNDS], save)

    def _decide(self, chosen: ClaimWithConditions) -> None:
        after = _(
            "If the claim is allowed, correct the books or record a decision, then assess again."
        )
        ask(
            self.context,
            _("Decide claim {number}", number=chosen.number),
            [_REPORTED, _OUTCOME, REASON, DECIDED_ON],
            partial(decide_claim, self.office, chosen.number),
            {"changes_reported": YesNo.YES, "decided_on": today()},
            intro=f"{chosen.name}\n{_describe(chosen)}\n{after}",
        )

    def _letter(self, chosen: ClaimWithConditions) -> None:
        title = _("Decision on a claim")
        self.show_letter(title, lambda: claim_decision(self.office, chosen.number))


def _describe(claim: ClaimWithConditions) -> str:
    words = current()
    lines = [
        _(
            _MET if met else _NOT_MET,
            section=words.section(section),
            finding=finding,
        )
        for section, met, finding in claim.conditions
    ]
    reason = [_("Reason: {text}", text=claim.reason)] if claim.reason else []
    return "\n".join([_("Grounds: {text}", text=claim.grounds), *lines, *reason])
