"""Puts a change to a row into the words and units that people use, field by field."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from sifdesk.language import _, current
from sifdesk.language.rupees_india import indian
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.office.audit.secrets import HIDDEN, is_secret
from sifdesk.office.audit.stored_names import REWORDED
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.core.rights import ROLES
from sifdesk.store.schema import Scalar

BOOKKEEPING = ("entry", "source_file", "source_row", "folded", "figure")
# What the figures outside the books count, by the name of their column.
_MEASURES = {
    name: measure
    for measure, names in {
        Measure.RUPEES: "advance amount claims_outstanding claims_paid compensation "
        "fire_compensation fire_premium general_premium late_fee loss owed premium recoveries "
        "sum_insured war_and_srcc commission earlier_balance stamp_duty tax",
        Measure.HECTARES: "area area_burnt area_reported extent_destroyed measured_area most_area "
        "to_harvest to_harvest_before under_cane under_cane_before",
        Measure.TONNES: "cane_lost cane_moved insurable_sugar most_sugar sugar_accrued",
        Measure.PERCENT: "commission_percent gaps percent weeds",
        Measure.RANKING: "ranking",
    }.items()
    for name in names.split()
}


class FieldChange(NamedTuple):
    """One field that changed, in words."""

    field: str
    before: str
    after: str


def field_changes(
    table: str,
    key: Sequence[object],
    before: Mapping[str, Scalar] | None,
    after: Mapping[str, Scalar] | None,
    hide: Sequence[str] = (),
) -> Iterator[FieldChange]:
    """Yield each field that differs between two states of a row, as the journal has them."""
    columns = {column.field: column for column in BOOKS[table].columns} if table in BOOKS else {}

    def shown(name: str, value: Scalar) -> str:
        if value is None:
            return ""
        if name in hide or is_secret(table, key, name):
            return HIDDEN
        return columns[name].shown(value) if name in columns else _in_words(table, name, value)

    for name in list(after or before or ())[len(key) :]:
        old, new = (before or {}).get(name), (after or {}).get(name)
        if old != new and name not in BOOKKEEPING:
            label = _(columns[name].label) if name in columns else plain_name(name)
            yield FieldChange(label, shown(name, old), shown(name, new))


def plain_name(name: str) -> str:
    """Return the stored name of a table, a column or an action as translated words."""
    words = name.replace("_", " ").replace("-", " ")
    return name and _(REWORDED.get(words, words.capitalize()))


def role_names(roles: str) -> str:
    """Return a user's stored roles in words."""
    return ", ".join(_(ROLES.get(role, role)) for role in roles.split("+"))


def _in_words(table: str, name: str, value: Scalar) -> str:
    if (table, name) == ("users", "roles"):
        return role_names(str(value))
    if name in ("active", "revoked") and value in (0, 1):
        return _("Yes") if value else _("No")
    if name not in _MEASURES or not isinstance(value, int):
        return str(value)
    words = indian(current().code) if table.startswith("tea_") else current()
    return words.quantity(Quantity(value, _MEASURES[name]))
