"""The widget for each kind of column. Each reads what was typed as the books would."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from typing import Protocol

from PySide6.QtCore import QStringListModel
from PySide6.QtWidgets import QCheckBox, QComboBox, QCompleter, QLineEdit, QWidget

from sifdesk.language import _, current
from sifdesk.language.formatting import CAUSES
from sifdesk.language.numbers import COMMA, POINT, Unreadable
from sifdesk.law.quantities import Measure
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.office import Office
from sifdesk.office.search.suggestions import area_names, name_of, suggestions
from sifdesk.sheets.read.cells import read_cell
from sifdesk.store.schema import as_stored
from sifdesk.ui.kit.widgets import STRETCH, row

_APART = " · "  # between a name and its number
UNITS = {
    Measure.HECTARES: "ha",
    Measure.TONNES: "t",
    Measure.RUPEES: "Rs",
    Measure.PERCENT: "%",
    Measure.YIELD: "t/ha",
}


class Field(Protocol):
    """The widget in which one column's value is typed or chosen."""

    @property
    def widget(self) -> QWidget: ...

    def get(self) -> object:
        """Return the value, or raise Unreadable."""

    def set(self, value: object) -> None: ...

    def on_change(self, action: Callable[[], object]) -> None: ...


class TextField:
    def __init__(self, column: Column) -> None:
        self._column = column
        self.widget = QLineEdit()
        if column.kind is Kind.DATE:
            self.widget.setPlaceholderText(_("day/month/year"))
        self._with_comma = column.kind is Kind.NUMBER and current().code == "fr"
        self._shown: tuple[str, object] | None = None

    def get(self) -> object:
        if self._shown and self._shown[0] == self.widget.text():
            return self._shown[1]  # untouched: line breaks and all
        text = self.widget.text().replace(self._column.currency, "")
        is_decimal = (
            self._with_comma and POINT not in text and self._column.measure != Measure.RUPEES
        )
        value = read_cell(self._column, text, mark=COMMA if is_decimal else None)
        return date.fromisoformat(str(value)) if value and self._column.kind is Kind.DATE else value

    def set(self, value: object) -> None:
        if value and self._column.kind is Kind.DATE:
            value = date.fromisoformat(as_stored(value))
            self.widget.setText(f"{value:%d/%m/%Y}")
        elif self._with_comma:
            self.widget.setText(self._column.written(value).replace(POINT, COMMA))
        else:
            self.widget.setText(self._column.written(value).replace("\n", ", "))
        self._shown = (self.widget.text(), value) if value not in (None, "") else None

    def on_change(self, action: Callable[[], object]) -> None:
        self.widget.textChanged.connect(lambda: action())


class PasswordField(TextField):
    def __init__(self, column: Column) -> None:
        super().__init__(column)
        self.widget.setEchoMode(QLineEdit.EchoMode.Password)

    def get(self) -> str:
        if not self.widget.text() and not self._column.optional:
            raise Unreadable(_("a password"))
        return self.widget.text()  # exactly as typed, spaces and all


class Picker(TextField):
    """An account or a holding, found by typing part of a name or a number."""

    def __init__(self, column: Column, office: Office) -> None:
        super().__init__(column)
        self._office = office
        self.widget.setPlaceholderText(_("Type part of a name or number"))
        self._choices = QStringListModel(self.widget)
        completer = QCompleter(self._choices, self.widget)
        completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.widget.setCompleter(completer)
        self.widget.textEdited.connect(self._suggest)

    def get(self) -> object:
        text = self.widget.text().strip()
        if _APART in text:
            return text.rpartition(_APART)[2]
        # Digits are a number, never part of one; a name need only fit one insured, exactly.
        if text and not any(map(str.isdigit, text)) and not self._column.introduces:
            found = suggestions(self._office, self._column.names, text, forgiving=False)
            if len(found) == 1:
                return found[0][0]
        return read_cell(self._column, text)

    def set(self, value: object) -> None:
        number = str(value or "")
        name = name_of(self._office, number) if number and self._column.names != "holding" else ""
        self.widget.setText(f"{name}{_APART}{number}" if name else number)
        self.widget.setCursorPosition(0)

    def _suggest(self, text: str) -> None:
        found = suggestions(self._office, self._column.names, text) if text.strip() else []
        self._choices.setStringList([f"{name}{_APART}{number}" for number, name in found])


class ChoiceField:
    def __init__(self, column: Column, choices: Mapping[str, str]) -> None:
        self._column = column
        self._keys = {str(key): key for key in choices}  # Qt would not give an enum back
        self.widget = QComboBox()
        self.widget.addItem("", None)
        for value, text in choices.items():
            self.widget.addItem(text, str(value))

    def get(self) -> object:
        if self.widget.currentData() is None and not self._column.optional:
            raise Unreadable(_("a choice from the list"))
        return self._keys.get(self.widget.currentData())

    def set(self, value: object) -> None:
        self.widget.setCurrentIndex(max(0, self.widget.findData(str(value))) if value else 0)

    def on_change(self, action: Callable[[], object]) -> None:
        self.widget.currentIndexChanged.connect(lambda: action())


class AreaChoice(ChoiceField):
    """A factory area or an enlarged area. An office that has none is told where to add one."""

    def __init__(self, column: Column, names: Sequence[str]) -> None:
        super().__init__(column, {name: name for name in names})

    def offer(self, names: Sequence[str]) -> None:
        """Add these areas to the list."""
        for name in names:
            self._keys[name] = name
            self.widget.addItem(name, name)

    def get(self) -> object:
        if not self._keys and not self._column.optional:
            raise Unreadable(
                _("an area, but there is none yet. Add it in Register > Factory areas")
            )
        return super().get()

    def add(self, name: str) -> None:
        """Offer and choose an area that has just been added."""
        if name not in self._keys:
            self._keys[name] = name
            self.widget.addItem(name, name)
        self.set(name)


class CausesField:
    def __init__(self) -> None:
        self.boxes = {cause: QCheckBox(_(name).capitalize()) for cause, name in CAUSES.items()}
        self.widget = QWidget()
        self.widget.setLayout(row(*self.boxes.values(), STRETCH))
        self.widget.setFocusProxy(next(iter(self.boxes.values())))

    def get(self) -> object:
        if causes := "+".join(cause for cause, box in self.boxes.items() if box.isChecked()):
            return causes
        raise Unreadable(_("at least one cause"))

    def set(self, value: object) -> None:
        for cause, box in self.boxes.items():
            box.setChecked(cause in str(value or "").split("+"))

    def on_change(self, action: Callable[[], object]) -> None:
        for box in self.boxes.values():
            box.toggled.connect(lambda: action())


def field_for(column: Column, office: Office) -> Field:
    """Return the usual widget for a column."""
    if column.kind is Kind.CHOICE:
        return ChoiceField(column, {value: column.shown(value) for value in column.choices})
    if column.kind is Kind.CAUSES:
        return CausesField()
    if column.names.endswith("_area") and not column.introduces:
        return AreaChoice(column, area_names(office, column.names))
    if column.names == "holding" or (
        column.names in ("account", "miller") and not column.introduces
    ):
        return Picker(column, office)
    return TextField(column)
