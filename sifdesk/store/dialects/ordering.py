"""Makes PostgreSQL give rows in the order that SQLite does, so that both print the same pages.

SQLite compares text byte by byte, puts NULL first, and reads a table in the order of its key.
"""

from typing import Any

from sqlalchemy import Column, ColumnElement, Label, Select, Table, Text, UnaryExpression
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql import operators
from sqlalchemy.sql.elements import _label_reference


@compiles(Text, "postgresql")
def _text(kind: Text, compiler: object, **context: Any) -> str:
    """Declare text columns to sort by their bytes, whatever the server's own locale is."""
    return 'TEXT COLLATE "C"' if isinstance(context.get("type_expression"), Column) else "TEXT"


def in_steady_order(
    connection: object, query: Any, many: Any, values: Any, options: object
) -> tuple[Any, Any, Any]:
    """Add SQLite's order to a query, as a `before_execute` listener.

    SQLAlchemy has no public way to read a query's clauses.
    """
    if isinstance(query, Select):
        order = [*query._order_by_clauses, *_settling_ties(query)]
        query = query.order_by(None).order_by(*map(_null_lowest, order))
    return query, many, values


def _settling_ties(query: Select[*tuple[Any, ...]]) -> list[ColumnElement[Any]]:
    if query._distinct:
        return list(query.selected_columns)
    if query._group_by_clauses:
        return list(query._group_by_clauses)
    columns = (c.element if isinstance(c, Label) else c for c in query.selected_columns)
    read = dict.fromkeys(c.table for c in columns if isinstance(c, Column))
    return [key for table in read if isinstance(table, Table) for key in table.primary_key]


def _null_lowest(clause: ColumnElement[Any]) -> ColumnElement[Any]:
    term = clause.element if isinstance(clause, _label_reference) else clause
    way = term.modifier if isinstance(term, UnaryExpression) else None
    value = term.element if isinstance(term, UnaryExpression) and way else term
    never_null = isinstance(value, Column) and not value.nullable  # left so that its index serves
    if never_null or way in (operators.nulls_first_op, operators.nulls_last_op):
        return clause
    return term.nulls_last() if way is operators.desc_op else term.nulls_first()
