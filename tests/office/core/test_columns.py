from dataclasses import dataclass
from datetime import date
from typing import Annotated

import pytest

from sifdesk.law.quantities import Measure
from sifdesk.office.books.definitions import RANKINGS, REGISTRATIONS
from sifdesk.office.core.columns import Kind, book_of
from sifdesk.store.book_fields import DERIVED, InBook
from sifdesk.store.tables.books import Harvest, Ranking
from sifdesk.store.tables.choices import Category


def harvests_with(annotation):
    """Return the book of a harvest that has one more field, `extra`."""
    further = type("Further", (Harvest,), {"__annotations__": {"extra": annotation}})
    return book_of(dataclass(frozen=True, kw_only=True)(further), "Harvests")


@pytest.mark.parametrize(
    ("annotation", "heading", "kind", "optional"),
    [
        (Annotated[str | None, InBook("Soil")], "extra", Kind.TEXT, True),
        (Annotated[date, InBook("Cut on")], "extra", Kind.DATE, False),
        (Annotated[int | None, InBook("Planted", Measure.YEAR)], "extra", Kind.YEAR, True),
        (Annotated[int, InBook("Trash", Measure.TONNES, "trash_t")], "trash_t", Kind.NUMBER, False),
        (Annotated[Category, InBook("Age", choices={"older": "Old"})], "extra", Kind.CHOICE, False),
    ],
)
def test_a_column_follows_from_its_field(annotation, heading, kind, optional):
    column = harvests_with(annotation).column("extra")
    assert (column.name, column.kind, column.optional) == (heading, kind, optional)


@pytest.mark.parametrize(
    "annotation",
    [
        str | None,
        Annotated[str, DERIVED],
        Annotated[int, InBook("A figure without its unit")],
        Annotated[str, InBook("Text with a unit", Measure.TONNES)],
        Annotated[Category, InBook("Choices without their labels")],
    ],
)
def test_a_field_that_is_not_fully_declared_stops_the_program_from_starting(annotation):
    with pytest.raises(TypeError, match="extra"):
        harvests_with(annotation)


def test_a_percentage_is_never_above_a_hundred():
    assert REGISTRATIONS.column("owner_share_pct").highest == 10_000


def test_a_blank_part_of_a_key_is_stored_as_empty_text():
    typed = {"crop_year": 2024, "account": None, "enlarged_area": "North", "ranking": 100}
    assert RANKINGS.record_from(typed) == Ranking(
        crop_year=2024, account="", enlarged_area="North", ranking=100
    )
