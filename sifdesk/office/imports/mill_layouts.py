"""How somebody else's file, such as a mill's, maps to one of the books or another table."""

import json
from collections.abc import Collection
from dataclasses import dataclass, field, replace

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.store.records import get, read
from sifdesk.store.rows import as_json
from sifdesk.store.tables.imports import StoredLayout

FORMAT = 1
ARPENTS, KILOGRAMS = "arpents", "kilograms"
AREAS_ADD_UP, AREA_REPEATS = "areas-add-up", "area-repeats"


@dataclass(frozen=True)
class Layout:
    """How to read one sender's files. `sources`, `units` and `values` go by our headings."""

    name: str
    book: str
    sources: dict[str, str]  # their heading; without headings, their column's letter
    units: dict[str, str] = field(default_factory=dict)
    values: dict[str, str] = field(default_factory=dict)  # what the file leaves out, as typed
    add_up: str = ""  # for weighbridge lines: what their areas mean
    headed: bool = True
    decimal_mark: str | None = None
    month_first: bool | None = None
    encoding: str | None = None

    def with_choices(
        self, mark: str | None, month_first: bool | None, encoding: str | None
    ) -> "Layout":
        """Return the layout with the user's choices for one reading in place of its own."""
        return replace(
            self,
            decimal_mark=mark or self.decimal_mark,
            month_first=self.month_first if month_first is None else month_first,
            encoding=encoding or self.encoding,
        )

    def to_json(self) -> str:
        """Return the layout as it is stored."""
        return as_json(
            {
                "format": FORMAT,
                "name": self.name,
                "book": self.book,
                "sources": self.sources,
                "units": self.units,
                "values": self.values,
                "add_up": self.add_up,
                "headed": self.headed,
                "decimal_mark": self.decimal_mark,
                "month_first": self.month_first,
                "encoding": self.encoding,
            }
        )


def layout_from_json(text: str) -> Layout:
    """Read a stored layout."""
    data = json.loads(text)
    if data["format"] > FORMAT:
        raise Refused(_("The layout {name} needs a newer release of sifdesk.", name=data["name"]))
    return Layout(
        name=data["name"],
        book=data["book"],
        sources=data["sources"],
        units=data["units"],
        values=data["values"],
        add_up=data["add_up"],
        headed=data["headed"],
        decimal_mark=data["decimal_mark"],
        month_first=data["month_first"],
        encoding=data["encoding"],
    )


def all_layouts(office: Office, tables: Collection[str] = BOOKS) -> list[Layout]:
    """Return the saved layouts of the books, or of these tables, in the order of their names."""
    with office.reading() as connection:
        found = [layout_from_json(stored.layout) for stored in read(connection, StoredLayout)]
    return sorted(
        (one for one in found if one.book in tables), key=lambda layout: fold(layout.name)
    )


def layout_named(office: Office, name: str, tables: Collection[str] = BOOKS) -> Layout:
    """Return the saved layout with this name, whatever its capitals and accents."""
    known = all_layouts(office, tables)
    for layout in known:
        if fold(layout.name) == fold(name):
            return layout
    raise Refused(
        _(
            'There is no layout "{name}". Make one in the window, under Import. The saved layouts '
            "are: {known}",
            name=name,
            known=", ".join(layout.name for layout in known) or "–",
        )
    )


def save_layout(
    office: Office, layout: Layout, *, replacing: str = "", right: Right = Right.KEEP_REGISTER
) -> None:
    """Save a layout. Its name may be taken only by the layout that it is `replacing`."""
    name = fold(layout.name)
    if not name:
        raise Refused(_("Give the layout a name, such as that of the mill."))
    with office.changing(right, "save layout", layout.name) as change:
        taken = get(change.connection, StoredLayout, name)
        if taken and name != fold(replacing):
            raise Refused(_("Another layout has that name."))
        change.save(StoredLayout(name=name, layout=layout.to_json()))


def forget_layout(office: Office, name: str, right: Right = Right.KEEP_REGISTER) -> None:
    """Remove a saved layout. Past imports keep their own copy of it."""
    with office.changing(right, "forget layout", name) as change:
        if stored := get(change.connection, StoredLayout, fold(name)):
            change.delete(stored)
