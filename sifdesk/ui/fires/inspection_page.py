"""The inspection of a fire."""

from dataclasses import replace

from PySide6.QtWidgets import QFormLayout, QLabel

from sifdesk.language import _, current
from sifdesk.law.fire_estimate import suggested_cane_lost
from sifdesk.law.working import Amount
from sifdesk.letters.kinds.fires import notices_on_the_spot
from sifdesk.letters.kinds.inspection_report import inspection_report
from sifdesk.office.fires.cases import case_of
from sifdesk.office.fires.columns import FINDINGS, GROUND_FACTS, QUESTIONS
from sifdesk.office.fires.incidents import next_holding
from sifdesk.office.fires.inspections import finish_inspection, inspection_of, save_inspection
from sifdesk.office.fires.outdated import outdated_by
from sifdesk.office.fires.summaries import Pairs, report_pairs
from sifdesk.office.fires.warnings import PartialReport, about_correction, advice
from sifdesk.store.tables.choices import YesNo
from sifdesk.store.tables.field_work import Inspection
from sifdesk.ui.fires.field_page import FieldPage
from sifdesk.ui.fires.holdings_tab import HoldingsTab, inspect_fire
from sifdesk.ui.fires.parts import show_remarks
from sifdesk.ui.fires.signing import SignaturesTab
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.widgets import Banner, button, label, row
from sifdesk.ui.kit.working import WorkingDialog

_QUESTION_WIDTH = 440


class InspectionPage(FieldPage[Inspection]):
    """The page on which an inspector records a fire, and prints its report and notice."""

    cut_by_plot = True

    def __init__(self, context: AppContext, key: str) -> None:
        record = inspection_of(context.office, key)
        self.case = case_of(context.office, record.reference)
        title = _("Inspection of fire {reference}", reference=self.case.reference)
        sheets = {_("Findings"): FINDINGS, _("Grounds"): GROUND_FACTS}
        self._key, land = key, self.case.land
        super().__init__(context, title, record.evidence, record, land, sheets, "area_burnt")
        self._add_tabs()
        self._ask_plain_questions()
        self._suggested: Amount | None = None
        self.suggestion, self._advice, self.outdated = label(), Banner(), Banner()
        self._use = button(_("Use this figure"), self._use_suggestion)
        self._working = button(_("Show working"), self._show_working)
        line = row(self.suggestion, self._use, self._working)
        line.setStretchFactor(self.suggestion, 1)
        self.above_forms[0].addWidget(self.outdated)
        self.above_forms[0].addWidget(self._advice)
        self.above_forms[0].addLayout(line)
        burnt = self.fields["area_burnt"].widget  # the suggestion follows from it
        self.setTabOrder(burnt, self._use)
        self.setTabOrder(self._use, self._working)
        self.forms[0].edited.connect(self._suggest)
        self.add_tool(_("Print the report"), self._print_report)
        self.add_tool(_("Print the notice"), self._print_notice)
        self._next = self.add_tool(_("Next holding"), self._go_to_next_holding)
        self._next.hide()
        self._next_reference: str | None = None
        self._suggest()
        self.add_tool(_("History"), lambda: show_history(context, Inspection.table, [key]))

    def read(self) -> Inspection:
        return inspection_of(self.office, self._key)

    def write(self, edited: Inspection) -> None:
        save_inspection(self.office, self.record, edited)

    def finish(self) -> None:
        finish_inspection(self.office, self._key)

    def back(self) -> None:
        self.context.go("fires", self.case.reference)

    def particulars(self) -> Pairs:
        return [*report_pairs(self.case, current()), *super().particulars()]

    def refresh(self) -> None:
        super().refresh()
        if self._is_own:
            office, reference = self.office, self.case.reference
            self.context.load(self, lambda: next_holding(office, reference), self._offer_next)
            self._look_for_outdated()

    def _look_for_outdated(self) -> None:
        office, record = self.office, self.record
        self.context.load(
            self,
            lambda: outdated_by(office, record) if record.finished_on else [],
            lambda found: self.outdated.say("\n".join(found), "warning"),
            "outdated",
        )

    def _offer_next(self, reference: str | None) -> None:
        self._next_reference = reference
        self._next.setVisible(bool(reference))

    def _go_to_next_holding(self) -> None:
        if self._next_reference:
            inspect_fire(self.context, self._next_reference)

    def _add_tabs(self) -> None:
        context, case = self.context, self.case
        self.holdings = HoldingsTab(context, case, self.record, self._use_area)
        self.signatures = SignaturesTab(context, case, lambda: self.record if self.save() else None)
        after = self.tabs.indexOf(self.outline) + 1
        self.tabs.insertTab(after, self.holdings, _("Map and holdings"))
        self.tabs.insertTab(after + 1, self.signatures, _("Signature"))
        self.tabs.currentChanged.connect(
            lambda: self.make_room(self.tabs.currentWidget() is self.holdings)
        )
        if not self._is_own:
            self.holdings.make_read_only()
            self.signatures.tools.hide()

    def _ask_plain_questions(self) -> None:
        """Give each question room to wrap, and ask for the facts only after a Yes."""
        form = self.forms[1]
        if isinstance(layout := form.layout(), QFormLayout):
            layout.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        hint = _("Answer all five. A Yes is a ground for refusing compensation under s37(2).")
        self.above_forms[1].addWidget(label(hint, "heading"))
        for caption in set(form.findChildren(QLabel)) - {*form.faults.values()}:
            caption.setWordWrap(True)
            caption.setMinimumWidth(_QUESTION_WIDTH)
        for ground in QUESTIONS:
            form.fields[f"facts_{ground}"].widget.setMinimumWidth(_QUESTION_WIDTH)
        form.edited.connect(self._show_facts)
        self._show_facts()

    def _show_facts(self) -> None:
        typed, _faults = self.forms[1].read()
        for ground in QUESTIONS:
            is_wanted = typed.get(f"ground_{ground}") == YesNo.YES or typed.get(f"facts_{ground}")
            self.forms[1].hide_field(f"facts_{ground}", hidden=not is_wanted)

    def _use_area(self, area: int) -> None:
        self._use_figure("area_burnt", area)

    def _suggest(self) -> None:
        """Suggest the cane lost from the area that is typed, and show any warning."""
        typed, _faults = self.forms[0].read()
        burnt = typed.get("area_burnt")
        self._suggested = suggested_cane_lost(burnt, self.land.harvests) if burnt else None
        if self._suggested:
            text = _("Suggested cane lost: {cane}", cane=self._suggested.quantity)
        elif burnt:
            text = _("The holding has no earlier harvest to suggest a figure from.")
        else:
            text = _("Enter the area burnt to get a suggestion for the cane lost.")
        self.suggestion.setText(text)
        for one in (self._use, self._working):
            one.setEnabled(bool(self._suggested))
        area = typed.get("area_burnt", self.case.fire.area_burnt)
        found = replace(
            PartialReport.of(self.case), area_burnt=area, cane_lost=typed.get("cane_lost")
        )
        remarks = advice(found, self.land)
        warnings = (remark for remark in remarks if remark.is_warning)
        show_remarks(self._advice, [*warnings, *about_correction(self.case)])

    def _use_suggestion(self) -> None:
        if self._suggested:
            self._use_figure("cane_lost", self._suggested.value)

    def _use_figure(self, field: str, value: int) -> None:
        if not self.forms[0].isEnabled():
            self.context.tell(
                _("Only its inspector can change an inspection, after choosing Correct.")
            )
        else:
            self.use(field, value)

    def _show_working(self) -> None:
        if self._suggested:
            WorkingDialog(self.context, _("Working"), self.case.reference, [self._suggested]).open()

    def _print_report(self) -> None:
        office, reference = self.office, self.case.reference
        show_letters(
            self.context,
            _("Inspection report"),
            lambda: [inspection_report(office, case_of(office, reference), self.read())],
        )

    def _print_notice(self) -> None:
        office, reference = self.office, self.case.reference
        show_letters(
            self.context,
            _("Compensation notice"),
            lambda: notices_on_the_spot(office, case_of(office, reference), self.read()),
        )
