"""Crop year: the steps from the returns to the letters."""

from functools import partial

from PySide6.QtWidgets import QButtonGroup, QPushButton, QStackedWidget

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.core.clock import today
from sifdesk.office.crop_year.status import Step, YearStatus, crop_years, year_in_hand, year_status
from sifdesk.ui.crop_year.approval import ApprovalPage
from sifdesk.ui.crop_year.checks import ChecksPage
from sifdesk.ui.crop_year.draft import DraftPage
from sifdesk.ui.crop_year.event_test import EventTestPage
from sifdesk.ui.crop_year.inputs import Prices, Returns
from sifdesk.ui.crop_year.letters import LettersPage
from sifdesk.ui.crop_year.step import StepPage
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.screen import MARGIN, Screen
from sifdesk.ui.kit.widgets import STRETCH, button, column, combo_box, label, restyle, row

_STEPS: dict[Step, tuple[str, type[StepPage]]] = {
    Step.RETURNS: (N_("Returns in"), Returns),
    Step.PRICES: (N_("Prices and rankings"), Prices),
    Step.EVENT_TEST: (N_("Event test"), EventTestPage),
    Step.DRAFT: (N_("Draft"), DraftPage),
    Step.CHECKS: (N_("Checks"), ChecksPage),
    Step.APPROVAL: (N_("Approval"), ApprovalPage),
    Step.LETTERS: (N_("Letters"), LettersPage),
}


class CropYear(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.status: YearStatus | None = None
        self._step: Step | None = None  # None until the clerk, or the year's progress, picks one
        self._chosen_year: int | None = None
        self.years = combo_box(_("Crop year"))
        self.years.setMinimumWidth(90)
        self.years.activated.connect(lambda: self.show_place(self.years.currentData()))
        self._span = label("", "muted", wrap=False)
        self.pages = {step: page(context) for step, (_title, page) in _STEPS.items()}
        self._stack = QStackedWidget()
        self.buttons: dict[Step, QPushButton] = {}
        group = QButtonGroup(self)
        for step, page in self.pages.items():
            self._stack.addWidget(page)
            self.buttons[step] = button("\n", partial(self._open, step), "step")
            self.buttons[step].setCheckable(True)
            group.addButton(self.buttons[step])
        self.next_button = button(_("Next step"), self._next)
        title = label(_("Crop year"), "title", wrap=False)
        top = row(title, self.years, self._span, STRETCH, self.next_button, spacing=14)
        steps = row(*self.buttons.values(), spacing=6)
        self.setLayout(column(top, steps, self._stack, margin=MARGIN, spacing=10))

    def refresh(self) -> None:
        if self.status and self.status.to_harvest:  # the year must not change under the clerk
            self._chosen_year = self._chosen_year or self.status.crop_year
        office, chosen = self.office, self._chosen_year
        if not self.status or chosen not in (None, self.status.crop_year):
            self._stack.setEnabled(False)  # it still shows another year

        def read() -> tuple[list[int], YearStatus]:
            shown = chosen or year_in_hand(office) or crop_year_of(today())
            return crop_years(office)[0], year_status(office, shown)

        self.context.load(self, read, lambda found: self._show(*found))

    def show_place(self, *place: int) -> None:
        if place:
            self._chosen_year, self._step = place[0], Step(place[1]) if place[1:] else None
            self.refresh()

    def _show_years(self, every: list[int], shown: int) -> None:
        self.years.clear()
        for one in sorted({*every, shown, max([*every, shown - 1]) + 1}, reverse=True):
            self.years.addItem(str(one), one)
        self.years.setCurrentIndex(self.years.findData(shown))
        self._span.setText(_("1 June {first} to 31 May {second}", first=shown, second=shown + 1))

    def _show(self, every_year: list[int], status: YearStatus) -> None:
        self._show_years(every_year, status.crop_year)
        if self.status and not self.status.to_harvest and not self._chosen_year:
            self._step = None
        self.status = status
        for step, one in self.buttons.items():
            done = status.is_done(step)
            state = _("Done") if done else _("Next") if step == status.next_step else _("To do")
            if step == Step.APPROVAL and status.approved and status.changed:
                done, state = False, _("Books changed")
            one.setText(f"{step + 1}. {_(_STEPS[step][0])}\n{state}")
            restyle(one, "done", done)
        self._stack.setEnabled(True)
        self._open(status.next_step if self._step is None else self._step)

    def _open(self, step: Step) -> None:
        self._step = step
        self.buttons[step].setChecked(True)
        self.next_button.setEnabled(step < Step.LETTERS)
        self._stack.setCurrentWidget(self.pages[step])
        if self.status:
            self.pages[step].show_status(self.status)

    def _next(self) -> None:
        self._open(Step((self._step or 0) + 1))
