"""A fire's inspections, decisions and any correction, as the rows of one table."""

from collections.abc import Callable, Sequence

from sifdesk.language import _
from sifdesk.office.books.definitions import GROUNDS
from sifdesk.office.fires.cases import Case
from sifdesk.store.rows import Record


def steps_of(case: Case, name_of: Callable[[str], str]) -> list[Record]:
    def grounds(letters: Sequence[str | None], *more: str | None) -> str:
        return "; ".join(filter(None, (*(_(GROUNDS[one]) for one in letters if one), *more)))

    rows = [
        one
        | {"on": one["inspected_on"], "who": one["inspector"]}
        | {"what": _("Inspection") if one["finished_on"] else _("Inspection, not finished")}
        | {"note": grounds([g for g in GROUNDS if one[f"ground_{g}"] == "yes"], one["remarks"])}
        for one in case.inspections
    ]
    standing = case.decisions[-1] if case.is_unconfirmed and case.decisions else case.decision
    rows += [
        one
        | {"on": one["decided_on"], "who": one["decided_by"], "bold": one is case.decision}
        | {"what": _("Decision") if one is standing else _("Decision, replaced")}
        | {"note": grounds([one["refused_under"]], one["reason"])}
        for one in case.decisions
    ]
    if case.is_unconfirmed:
        made = {"on": case.correction.day, "who": case.correction.who, "inspection": None}
        note = grounds([case.fire["refused_under"]], case.fire["source_file"])
        rows.append(case.fire | made | {"what": _("Correction"), "note": note, "bold": True})
    elif case.is_decided and not case.decision:
        note = grounds([case.fire["refused_under"]], case.fire["source_file"])
        what = _("Decision, from the book")
        rows.append(case.fire | {"inspection": None, "what": what, "note": note, "bold": True})
    return [row | {"who": row.get("who") and name_of(row["who"])} for row in rows]
