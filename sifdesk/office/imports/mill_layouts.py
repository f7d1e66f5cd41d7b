"""How somebody else's file, such as a mill's, maps to one of the books."""

import json
from dataclasses import asdict, dataclass, field, replace

from sqlalchemy import select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.store.rows import as_json, fetch
from sifdesk.store.tables.imports import layouts

FORMAT = 1
ARPENTS, KILOGRAMS = "arpents", "kilograms"
AREAS_ADD_UP, AREA_REPEATS = "areas-add-up", "area-repeats"


@dataclass(frozen=True)
class Layout:
    """Each mapping is by the name of our column."""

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

    def choosing(
        self, mark: str | None, month_first: bool | None, encoding: str | None
    ) -> "Layout":
        """What is chosen for this reading comes before what the layout remembers."""
        return replace(
            self,
            decimal_mark=mark or self.decimal_mark,
            month_first=self.month_first if month_first is None else month_first,
            encoding=encoding or self.encoding,
        )

    def frozen(self) -> str:
        return as_json({"format": FORMAT, **asdict(self)})


def thawed(text: str) -> Layout:
    data = json.loads(text)
    if data.pop("format") > FORMAT:
        raise Refused(_("The layout {name} needs a newer release of sifdesk.", name=data["name"]))
    return Layout(**data)


def all_layouts(office: Office) -> list[Layout]:
    with office.reading() as connection:
        found = [thawed(text) for (text,) in fetch(connection, select(layouts.c.layout))]
    return sorted(found, key=lambda layout: fold(layout.name))


def layout_named(office: Office, name: str) -> Layout:
    known = all_layouts(office)
    for layout in known:
        if fold(layout.name) == fold(name):
            return layout
    raise Refused(
        _(
            'There is no layout "{name}". Make one in the window, under Import. On record: {known}',
            name=name,
            known=", ".join(layout.name for layout in known) or "–",
        )
    )


def save_layout(office: Office, layout: Layout, *, replacing: str = "") -> None:
    name = fold(layout.name)
    if not name:
        raise Refused(_("Give the layout a name, such as that of the mill."))
    with office.changing(Right.KEEP_REGISTER, "save layout", layout.name) as change:
        taken = fetch(change.connection, select(layouts).where(layouts.c.name == name))
        if taken and name != fold(replacing):
            raise Refused(_("Another layout has that name."))
        change.put(layouts, name=name, layout=layout.frozen())


def forget_layout(office: Office, name: str) -> None:
    with office.changing(Right.KEEP_REGISTER, "forget layout", name) as change:
        query = select(layouts).where(layouts.c.name == fold(name))
        change.remove(layouts, fetch(change.connection, query))
