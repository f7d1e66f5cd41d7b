"""A form of terms, beside the amount and its working, which follow each keystroke."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtWidgets import QComboBox, QLabel, QSizePolicy, QTabWidget, QWidget

from sifdesk.language import _
from sifdesk.language.rupees_india import indian
from sifdesk.law.messages import Message
from sifdesk.law.working import Amount
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import Column
from sifdesk.office.core.validation import BadRows
from sifdesk.office.tea.labels import TermsRefused, fault_text, money
from sifdesk.tea.faults import Fault, Faults
from sifdesk.tea.proposal import LOTS, PlainTerms
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.scrolling import Scroller, reveal
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, label, row
from sifdesk.ui.tea.forms import typed_day
from sifdesk.ui.tea.terms_form import CAPTION_WIDTH, TermsForm
from sifdesk.ui.tea.working import WorkingTable


class Preview(NamedTuple):
    """The amount that the typed terms come to, with any notes on it."""

    amount: Amount
    notes: Sequence[Message] = ()


class Lots(NamedTuple):
    """The lots that a form starts with, and how to make the fields of one."""

    values: Sequence[PlainTerms]
    form: Callable[[PlainTerms, bool], TermsForm]  # told whether the lot is on the policy already
    are_fixed: bool = False


class TermsDialog(FormDialog):
    """A form of terms that prices them at each keystroke.

    `price` takes the terms and the entry's day, which decides its tax. `save` takes the terms, and
    the other fields as keywords.
    """

    def __init__(
        self,
        context: AppContext,
        title: str,
        columns: Sequence[Column],
        terms: TermsForm,
        lots: Lots | None,
        price: Callable[[PlainTerms, date], Preview],
        save: Callable[..., object],
        values: Mapping[str, object] | None = None,
        *,
        terms_first: bool = False,
    ) -> None:
        self.terms, self._lots, self._price = terms, lots, price
        self.lots: list[TermsForm] = []
        self._typed: PlainTerms = {}
        self._tried_to_save = False  # until then, a field that is still empty is not marked
        super().__init__(
            context,
            title,
            Form(context, columns, {"day": today(), **(values or {})}),
            lambda given: save(self._typed, **given),
        )
        self.body.removeWidget(self.form)
        for caption in self.form.findChildren(QLabel):
            if caption not in self.form.faults.values():
                caption.setFixedWidth(CAPTION_WIDTH)
                caption.setWordWrap(True)
        for choice in self.form.findChildren(QComboBox):
            choice.setMinimumWidth(CAPTION_WIDTH // 2)  # its longest text need not fit
        self.tabs = QTabWidget()
        self._terms_first = terms_first
        forms = (terms, self.form) if terms_first else (self.form, terms)
        self.tabs.addTab(_scrolling(*forms), _("Policy"))
        self.total, self.notes = label("", "title"), Banner()
        self.working = WorkingTable(context, _("The working appears here as you type."))
        panes = row(self.tabs, column(self.total, self.notes, self.working), spacing=14)
        panes.setStretch(0, 5)
        panes.setStretch(1, 6)
        # The fields scroll by themselves, so that the amount stays in view.
        self.tabs.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        self.tabs.setMinimumWidth(2 * CAPTION_WIDTH)
        self.body.addLayout(panes, 1)
        self._remove = button(_("Remove this lot"), self._remove_lot)
        self._fixed = len(lots.values) if lots and lots.are_fixed else 0
        if lots:
            self.buttons.insertWidget(0, button(_("Add a lot"), self._add_lot))
            self.buttons.insertWidget(1, self._remove)
            self.tabs.currentChanged.connect(lambda at: self._remove.setEnabled(at > self._fixed))
            self._remove.setEnabled(False)
            for lot in lots.values:
                self._show_lot(lots.form(lot, lots.are_fixed))
        terms.edited.connect(self._reprice)
        self.form.edited.connect(self._reprice)
        self.resize(1300, 670)
        self._on_first_tab(terms.fields.values())[0].setFocus()
        self._order_tabs()
        self._reprice()

    def submit(self) -> None:
        self._tried_to_save = True
        if faults := self._reprice():
            self._go_to(faults[0])
        else:
            self.tabs.setCurrentIndex(0)
            super().submit()

    def refused(self, error: BaseException) -> None:
        super().refused(error)
        if isinstance(error, TermsRefused):
            own = {f.key: fault_text(f) for f in error.faults if f.key in self.form.fields}
            self.form.mark(own)
            others = [fault for fault in error.faults if fault.key not in own]
            self.banner.say("\n".join(map(_with_lot, others)), "error")
        elif isinstance(error, BadRows):
            self.tabs.setCurrentIndex(0)

    def _reprice(self) -> Sequence[Fault]:
        lots = {LOTS: [lot.values() for lot in self.lots]} if self._lots else {}
        typed = self.terms.values() | lots
        if not self._saving:
            self._typed = typed
        try:
            preview = self._price(typed, typed_day(self.form))
        except Faults as found:
            self._show_faults(found.faults)
            return found.faults
        self._show_faults(())
        words = indian()
        total = {"field": words.label(preview.amount), "now": money(preview.amount.value)}
        self.total.setText(_("{field}: {now}", **total))
        self.notes.say("\n".join(map(words.say, preview.notes)), "warning")
        self.working.show_amounts([preview.amount])
        return ()

    def _show_faults(self, faults: Sequence[Fault]) -> None:
        for form in (self.terms, *self.lots):
            values = form.values()
            own = [fault for fault in faults if self._form_of(fault) is form]
            form.mark(
                {f.key: fault_text(f) for f in own if self._tried_to_save or values.get(f.key)}
            )
        if faults:
            self.total.setText(_("No amount yet"))
            self.notes.say("\n".join(_with_lot(fault) for fault in faults[:6]), "warning")
            self.working.show_rows([])

    def _form_of(self, fault: Fault) -> TermsForm:
        return self.lots[fault.lot] if self.lots and fault.lot is not None else self.terms

    def _go_to(self, fault: Fault) -> None:
        form = self._form_of(fault)
        self.tabs.setCurrentIndex(self.lots.index(form) + 1 if form in self.lots else 0)
        if editor := form.fields.get(fault.key):
            editor.setFocus()
            reveal(editor)

    def _show_lot(self, form: TermsForm) -> None:
        self.lots.append(form)
        self.tabs.addTab(_scrolling(form), _("Lot {number}", number=len(self.lots)))
        form.edited.connect(self._reprice)

    def _on_first_tab(self, terms: Iterable[QWidget]) -> list[QWidget]:
        own = [field.widget for field in self.form.fields.values()]
        return [*terms, *own] if self._terms_first else [*own, *terms]

    def _order_tabs(self) -> None:
        """Make Tab reach the lots before the working and the buttons."""
        typed = self._on_first_tab(self.terms.editors)
        typed += [editor for lot in self.lots for editor in lot.editors]
        items = map(self.buttons.itemAt, range(self.buttons.count()))
        buttons = [one for item in items if item and (one := item.widget())]
        for first, second in pairwise([self.tabs.tabBar(), *typed, self.working, *buttons]):
            self.setTabOrder(first, second)

    def _add_lot(self) -> None:
        if self._lots:
            self._show_lot(self._lots.form({}, False))
            self.tabs.setCurrentIndex(len(self.lots))
            self.lots[-1].fields["to"].setFocus()
            self._order_tabs()
            self._reprice()

    def _remove_lot(self) -> None:
        at, page = self.tabs.currentIndex(), self.tabs.currentWidget()
        del self.lots[at - 1]
        self.tabs.removeTab(at)
        page.deleteLater()
        for number in range(1, self.tabs.count()):
            self.tabs.setTabText(number, _("Lot {number}", number=number))
        self._reprice()


def _with_lot(fault: Fault) -> str:
    lot = "" if fault.lot is None else _("Lot {number}", number=fault.lot + 1) + ". "
    return lot + fault_text(fault)


def _scrolling(*forms: QWidget) -> Scroller:
    return Scroller(column(*forms, STRETCH, margin=10))
