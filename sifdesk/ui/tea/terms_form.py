"""The fields of a proposal or of one lot. Only those that apply are in sight."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLabel, QLineEdit, QWidget

from sifdesk.language import _
from sifdesk.language.dates import read_date
from sifdesk.language.numbers import Unreadable
from sifdesk.office.tea.labels import UNITS
from sifdesk.tea.keys import applicable_keys
from sifdesk.tea.kinds import PLACES, Key, ValueKind
from sifdesk.tea.proposal import PlainTerms
from sifdesk.ui.kit.widgets import column, label

CAPTION_WIDTH = 215
_DECIMAL_COMMA = re.compile(r"\d+,\d{1,2}")
Editor = QCheckBox | QComboBox | QLineEdit


class _Row(NamedTuple):
    key: Key
    editor: Editor
    fault: QLabel


class TermsForm(QWidget):
    """The fields for some keys of a proposal or a lot.

    A key that is not `shown` keeps the value it was given, and so does one that is `locked`.
    """

    edited = Signal()

    def __init__(
        self,
        keys: Sequence[Key],
        values: Mapping[str, object],
        shown: Callable[[Key], bool],
        locked: Callable[[Key], bool] = lambda key: False,
    ) -> None:
        super().__init__()
        self._keys, self._given = keys, dict(values)
        self._rows: dict[int, _Row] = {}
        self._layout = QFormLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for key in filter(shown, keys):
            editor, fault = self._editor(key, values.get(key.name, key.default)), label("", "fault")
            editor.setAccessibleName(_(key.label))
            editor.setEnabled(not locked(key))
            unit = f" ({_(UNITS[key.kind])})" if key.kind in UNITS else ""
            caption = label(_(key.label) + unit, "" if key.required else "muted")
            caption.setFixedWidth(CAPTION_WIDTH)
            caption.setMinimumHeight(26)
            self._layout.addRow(caption, column(editor, fault, spacing=2))
            self._rows[id(key)] = _Row(key, editor, fault)
        self._arrange()

    @property
    def fields(self) -> dict[str, Editor]:
        """The editors that are in sight, by the name of their key."""
        return {
            key.name: self._rows[id(key)].editor for key in self._in_use() if id(key) in self._rows
        }

    @property
    def editors(self) -> list[Editor]:
        return [row.editor for row in self._rows.values()]

    def values(self) -> PlainTerms:
        """Return the terms as they are typed, as plain data."""
        values: PlainTerms = {}
        for key in self._keys:
            if key.applies(values):
                row = self._rows.get(id(key))
                value = _typed(key, row.editor) if row else self._given.get(key.name)
                values[key.name] = value or key.default
        return values

    def mark(self, faults: Mapping[str, str]) -> None:
        """Show each fault beside the field of its key, and clear the others."""
        in_use = set(map(id, self._in_use()))
        for key, _editor, fault in self._rows.values():
            fault.setText(faults.get(key.name, "") if id(key) in in_use else "")
            fault.setVisible(bool(fault.text()))

    def _in_use(self) -> list[Key]:
        return applicable_keys(self._keys, self.values())

    def _arrange(self) -> None:
        in_use = set(map(id, self._in_use()))
        for place, key in enumerate(self._rows):
            self._layout.setRowVisible(place, key in in_use)
        self.mark({})
        self.edited.emit()

    def _editor(self, key: Key, value: object) -> Editor:
        if key.kind == ValueKind.SWITCH:
            box = QCheckBox()
            box.setMinimumHeight(26)
            box.setChecked(bool(value))
            box.toggled.connect(self._arrange)
            return box
        if key.kind == ValueKind.CHOICE:
            return self._choices(key, value)
        if key.kind == ValueKind.DATE and value:
            value = f"{date.fromisoformat(str(value)):%d/%m/%Y}"
        line = QLineEdit(
            "; ".join(map(str, value))
            if isinstance(value, list)
            else str("" if value is None else value)
        )
        if key.many or key.kind == ValueKind.DATE:
            line.setPlaceholderText(_("separate them with ;") if key.many else _("day/month/year"))
        line.textChanged.connect(lambda: self.edited.emit())
        return line

    def _choices(self, key: Key, value: object) -> QComboBox:
        choices = {choice: _(text) for choice, text in key.choices.items()}
        if key.many:
            choices["+".join(choices)] = _("Both")
            given = value if isinstance(value, list | tuple) else [value]
            value = "+".join(choice for choice in key.choices if choice in given)
        combo = QComboBox(minimumContentsLength=12)
        combo.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for choice, text in (choices if key.default else {"": "", **choices}).items():
            combo.addItem(text, choice)
        combo.setCurrentIndex(max(0, combo.findData(value)))
        combo.currentIndexChanged.connect(self._arrange)
        return combo


def _typed(key: Key, editor: Editor) -> object:
    """Return an editor's value as a proposal's file would have it.

    What cannot be read is left for the rating to refuse.
    """
    if isinstance(editor, QCheckBox):
        return editor.isChecked()
    if isinstance(editor, QComboBox):
        choice = editor.currentData()
        return choice.split("+") if key.many and choice else choice
    text = editor.text().strip()
    if key.kind == ValueKind.DATE and text:
        with suppress(Unreadable):
            return read_date(text, month_first=False).isoformat()
    if key.kind not in PLACES:
        return text
    if key.many:
        parts = re.split(r"[;,]" if key.kind == ValueKind.DAYS else r";|,\s", text)
        return [_number(key, part) for part in parts if part.strip()]
    return _number(key, text)


def _number(key: Key, text: str) -> str:
    digits = re.sub(
        r"(?<=\d)\s(?=\d{2,3}\b)", "", text.replace(UNITS.get(key.kind, " "), "").strip()
    )
    is_decimal = key.kind == ValueKind.PERCENT or _DECIMAL_COMMA.fullmatch(digits)
    return digits.replace(",", ".") if is_decimal else digits
