"""“Why this amount?” on a planter's page."""

from collections.abc import Sequence

from PySide6.QtWidgets import QFrame, QTabBar

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.plantations import Head
from sifdesk.office.assessment.stored import Draft
from sifdesk.office.counter.explanations import Explanation, explain_amounts
from sifdesk.office.register.insured_summary import AssessedYear
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.widgets import STRETCH, button, column, combo_box, label, row
from sifdesk.ui.kit.working import show_working

_HEADS = (Head.GENERAL_PREMIUM, Head.COMPENSATION)


class WhyPanel(QFrame):
    """A few sentences about one year's premium or compensation, and the way to its working."""

    def __init__(self, context: AppContext) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._context, self._account = context, ""
        self._years: Sequence[AssessedYear] = ()
        self._explanation: Explanation | None = None
        self.years = combo_box(_("Crop year to explain"))
        self.years.activated.connect(self._explain)
        self.heads = QTabBar(drawBase=False, expanding=False)
        self.heads.setAccessibleName(_("Amount to explain"))
        self.heads.addTab(_("Premium"))
        self.heads.addTab(_("Compensation"))
        self.heads.currentChanged.connect(self._say)
        self.lead, self._rest = label("", "heading"), [label() for _place in range(5)]
        self.working_button = button(_("Show working"), self._show_working)
        title = label(_("Why this amount?"), "heading", wrap=False)
        top = column(
            row(title, STRETCH, self.years),
            row(self.heads, STRETCH, self.working_button),
            spacing=2,
        )
        self.setLayout(column(top, self.lead, *self._rest, STRETCH, margin=10, spacing=5))

    @property
    def chosen(self) -> AssessedYear | None:
        return self._years[self.years.currentIndex()] if self._years else None

    def show_years(self, account: str, years: Sequence[AssessedYear]) -> None:
        """Explain the latest approved year, unless the clerk has chosen another."""
        if (account, years) != (self._account, self._years):
            self._account, self._years = account, years
            self.years.clear()
            self.years.addItems([_year_name(year.draft) for year in years])
            approved = (at for at, year in enumerate(years) if year.draft.approved)
            self.years.setCurrentIndex(next(approved, 0))
            self._show(
                _("Reading the books") if years else _("This account is not in any assessment yet.")
            )
            granted = self.chosen and (
                self.chosen.result.compensation or self.chosen.result.fire_compensation
            )
            self.heads.setCurrentIndex(_HEADS.index(Head.COMPENSATION) if granted else 0)
        for part in (self.years, self.heads, self.working_button):
            part.setVisible(bool(years))
        self._explain()

    def _explain(self) -> None:
        office, account, year = self._context.office, self._account, self.chosen

        def work() -> Explanation | str:
            if year is None:
                return _("This account is not in any assessment yet.")
            try:
                return explain_amounts(office, year.draft, account)
            except Refused as refusal:  # a draft that no longer follows from its books
                return str(refusal)

        self._context.load(self, work, self._show)

    def _show(self, found: Explanation | str) -> None:
        self._explanation = None if isinstance(found, str) else found
        if isinstance(found, str):
            self._write(["", found])
        self._say()

    def _say(self) -> None:
        if self._explanation:
            sentences = self._explanation.sentences(_HEADS[self.heads.currentIndex()])
            self._write(list(map(current().say, sentences)))

    def _write(self, sentences: Sequence[str]) -> None:
        labels = [self.lead, *self._rest]
        last = len(labels) - 1
        texts = [*sentences[:last], " ".join(sentences[last:])]
        for place, one in enumerate(labels):
            one.setText(texts[place] if place < len(texts) else "")
            one.setVisible(bool(one.text()))

    def _show_working(self) -> None:
        if year := self.chosen:
            head = _HEADS[self.heads.currentIndex()]
            show_working(self._context, year.draft, self._account, head)


def _year_name(draft: Draft) -> str:
    return str(draft.crop_year) if draft.approved else _("{year} (draft)", year=draft.crop_year)
