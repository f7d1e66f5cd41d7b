"""A page for use outdoors: large type, and every field saved as it is typed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Generic, TypeVar

from PySide6.QtCore import QSignalBlocker, QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy, QVBoxLayout

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.quantities import HECTARE, Measure, Quantity, half_up
from sifdesk.office.core.columns import Column
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import BadRows
from sifdesk.office.fires.holding_facts import HoldingFacts
from sifdesk.office.fires.summaries import EMPTY, Pairs, land_pairs
from sifdesk.store.tables.field_work import Inspection, Visit
from sifdesk.ui.fires.evidence import Photos
from sifdesk.ui.fires.outline_tab import Outline
from sifdesk.ui.fires.parts import Facts, LongText, facts_card, is_narrow
from sifdesk.ui.kit.back_button import back_button
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form
from sifdesk.ui.kit.record_forms import form_with_arpents
from sifdesk.ui.kit.screen import MARGIN, Screen, Tabs
from sifdesk.ui.kit.scrolling import Scroller, reveal
from sifdesk.ui.kit.theme import colours
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, confirm, label, row

R = TypeVar("R", Inspection, Visit)
_PAUSE = 400  # milliseconds without a key
_LONG = ("remarks", "neglect")


def outdoor_style() -> str:
    """Return a style sheet with large type and strong contrast, for a screen in sunlight."""
    return f"""
    QWidget {{ font-size: 13pt; }}
    QLabel[role=title] {{ font-size: 16pt; }}
    QLabel[role=muted], QTabBar::tab:!selected {{ color: {colours().ink}; }}
    QLineEdit:!focus, QPlainTextEdit:!focus {{ border-color: {colours().muted}; }}
    QLineEdit:disabled, QPlainTextEdit:disabled, QComboBox:disabled {{ color: {colours().ink}; }}
    QComboBox {{ min-height: 32px; }}
    """


class FieldPage(Screen, Generic[R]):
    """The page of an inspection or a visit. Subclasses read, save and finish their record."""

    cut_by_plot = False  # whether only the part of the outline on the holding's plot counts

    def __init__(
        self,
        context: AppContext,
        title: str,
        key: str,
        record: R,
        land: HoldingFacts,
        sheets: Mapping[str, Sequence[Column]],
        area_field: str,
    ) -> None:
        super().__init__(context)
        self.key = key
        self.land: HoldingFacts = land
        self.record: R = record
        self._correcting = False
        self._is_own = self.context.may(Right.INSPECT) and self.office.login in (
            None,
            record.inspector,
        )
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE)
        self._pause.timeout.connect(self.save)
        self.forms: list[Form] = []
        self.above_forms: list[QVBoxLayout] = []
        pages: dict[str, Screen] = {}
        for name, columns in sheets.items():
            long = {one.field: LongText() for one in columns if one.field in _LONG}
            form = form_with_arpents(context, columns, vars(record), long)
            form.edited.connect(self._pause.start)
            self.forms.append(form)
            self.above_forms.append(column())
            pages[name] = Screen(context)
            sheet = column(self.above_forms[-1], form, STRETCH, margin=4)
            pages[name].setLayout(column(Scroller(sheet)))
        self.fields = {name: field for form in self.forms for name, field in form.fields.items()}
        self.photos = Photos(context, key)
        self.outline = Outline(context, key, land, cut_by_plot=self.cut_by_plot)
        self.outline.used.connect(lambda area: self.use(area_field, area))
        self.tabs = Tabs({**pages, _("Photos"): self.photos, _("Outline"): self.outline})
        # The sheets scroll by themselves, so that the buttons stay in view.
        self.tabs.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.tabs.setMinimumHeight(240)
        self.banner, self._state, self.facts = Banner(), label(wrap=False), Facts()
        self._finish = button(_("Finish"), self._save_and_finish, "primary")
        self._correct = button(_("Correct"), self._reopen)
        self.tools = row(self._finish, self._correct, STRETCH)

        heading = label(title, "title")
        top = row(back_button(self, _("Back"), self._leave), heading, self._state, spacing=12)
        top.setStretchFactor(heading, 1)
        side, body = facts_card(self.facts), row(self.tabs, spacing=14)
        self._side = None if is_narrow(context) else side
        if is_narrow(context):
            self.tabs.addTab(side, _("Holding"))
        else:
            side.setFixedWidth(410)
            side.setStyleSheet("QLabel { font-size: 11pt; }")
            body.addWidget(side)
        whole = column(top, body, self.banner, self.tools, margin=MARGIN)
        whole.setStretchFactor(body, 1)
        self.setLayout(whole)
        self.setStyleSheet(outdoor_style())
        self.facts.show_pairs(self.particulars())
        self._show_state()

    def read(self) -> R:
        """Return the record as it is stored now."""
        raise NotImplementedError

    def write(self, edited: R) -> None:
        """Save what differs between `self.record` and the edited record."""
        raise NotImplementedError

    def finish(self) -> None:
        """Mark the record as finished."""
        raise NotImplementedError

    def back(self) -> None:
        self.context.go("fires")

    def particulars(self) -> Pairs:
        """Describe the holding, with its cultivator's address, its other fires and its yields."""
        this_fire = self.record.reference if isinstance(self.record, Inspection) else None
        return _holding_particulars(self.land, this_fire)

    def start(self) -> None:
        """Put the cursor in the first field that is still empty, or else on the tabs."""
        empty = [name for name in self.forms[0].fields if vars(self.record)[name] is None]
        is_new = empty and self.forms[0].isEnabled() and not self._correcting
        (self.fields[empty[0]].widget if is_new else self.tabs).setFocus()

    def add_tool(self, text: str, action: Callable[[], object]) -> QPushButton:
        """Add a button whose action runs only once all that is typed has been saved."""
        made = button(text, lambda: self.save() and action())
        self.tools.insertWidget(self.tools.count() - 1, made)
        return made

    def make_room(self, is_needed: bool) -> None:
        """Hide the holding's particulars while a tab needs the whole width, or show them again."""
        if self._side:
            self._side.setVisible(not is_needed)

    def use(self, field: str, value: int) -> None:
        """Put a suggested figure in its field, and save it."""
        self.fields[field].set(value)
        self.tabs.setCurrentIndex(0)
        self.fields[field].widget.setFocus()
        self.save()

    def save(self) -> bool:
        """Save what is typed, and tell whether all of it is now on record.

        It waits for the disk, so that closing the window straight afterwards loses nothing.
        """
        self._pause.stop()
        readings = [form.read() for form in self.forms]
        values = {name: value for typed, _faults in readings for name, value in typed.items()}
        faults = {name: why for _typed, wrong in readings for name, why in wrong.items()}
        self.banner.say("")
        try:
            edited = replace(self.record, **values)
            if edited != self.record:
                self.write(edited)
                self.record = edited
        except Refused as refusal:
            faults |= self._faults_of(refusal)
        self._mark(faults)
        return not faults

    def refresh(self) -> None:
        """Show what a bundle changed, in the fields that are not being typed in."""
        now = self.read()
        shown, stored = vars(self.record), vars(now)
        for form in self.forms:
            typed, _faults = form.read()
            news = {n: stored[n] for n in typed if typed[n] == shown[n] != stored[n]}
            with QSignalBlocker(form):
                form.set(news)
            self.record = replace(self.record, **news)
        self.record = replace(self.record, finished_on=now.finished_on)
        self._show_state()
        self.tabs.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        if self._pause.isActive():
            self.save()
        super().hideEvent(event)

    def _faults_of(self, refusal: Refused) -> dict[str, str]:
        if isinstance(refusal, BadRows):
            return {problem.column: problem.expected for problem in refusal.problems}
        self.banner.say(str(refusal), "error")
        return {"": str(refusal)}

    def _mark(self, faults: Mapping[str, str]) -> None:
        """Show each fault by its field. The cursor stays, as the inspector may still be typing."""
        for form in self.forms:
            for name, fault in form.faults.items():
                fault.setText(faults.get(name, ""))
                fault.setVisible(name in faults)
        self._state.setText(_("Some fields need attention") if faults else _("Everything is saved"))

    def _go_to_fault(self) -> None:
        for place, form in enumerate(self.forms):
            if wrong := [name for name, fault in form.faults.items() if fault.text()]:
                self.tabs.setCurrentIndex(place)
                form.fields[wrong[0]].widget.setFocus()
                reveal(form.faults[wrong[0]], form.fields[wrong[0]].widget)
                return

    def _leave(self) -> None:
        if self.save():
            self.back()
            return
        self._go_to_fault()
        question = _("The marked fields are not saved. Leave without them?")
        confirm(self, question, _("Leave"), self.back)

    def _save_and_finish(self) -> None:
        try:
            if self.save():
                self.finish()
                self._correcting = False
                self.refresh()
                self.context.notice_changes()
        except Refused as refusal:
            self._mark(self._faults_of(refusal))
        self._go_to_fault()

    def _reopen(self) -> None:
        self._correcting = True
        self._state.clear()
        self._show_state()
        self.start()

    def _show_state(self) -> None:
        is_open = self._is_own and (self._correcting or not self.record.finished_on)
        for part in (*self.forms, self.photos.tools, self.outline.tools):
            part.setEnabled(is_open)
        self._finish.setVisible(is_open)
        self._correct.setVisible(self._is_own and not is_open)
        if not is_open:
            by = self.context.name_of(self.record.inspector)
            self._state.setText(
                _("Finished by {inspector}", inspector=by)
                if self.record.finished_on
                else _("Assigned to {inspector}", inspector=by)
            )
        elif not self._state.text():
            self._state.setText(_("Your answers are saved as you type"))


def _holding_particulars(land: HoldingFacts, this_fire: str | None) -> Pairs:
    words, planter = current(), land.cultivator
    yields = (
        _(
            "{field}: {now}",
            field=str(crop.crop_year),
            now=Quantity(half_up(crop.cane * HECTARE, crop.area_harvested), Measure.YIELD),
        )
        for crop in reversed(land.harvests)
        if crop.area_harvested
    )
    fires = (
        f"{words.date(fire.fire_date)}, " + words.say(Quantity(fire.area_burnt, Measure.HECTARES))
        for fire in land.fires
        if fire.reference != this_fire
    )
    return [
        *land_pairs(land, words),
        (_("Address"), (planter.address if planter else None) or EMPTY),
        (_("Phone"), (planter.phone if planter else None) or EMPTY),
        (_("Other fires"), "\n".join(fires) or EMPTY),
        (_("Cane yields"), "\n".join(yields) or EMPTY),
    ]
