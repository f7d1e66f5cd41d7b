"""Divides a holding among several people: a sale with several buyers, or a partition."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.register.arpents import in_both
from sifdesk.office.register.land_moves import LandMove
from sifdesk.office.register.preconditions import active_insured
from sifdesk.office.register.transfer_preview import TransferEffect, effect_of, owner_of
from sifdesk.office.register.transfers import (
    Deed,
    Lot,
    describe_notarys_deadline,
    land_to_transfer,
    record_transfer,
    split_into,
    to_one_owner,
)
from sifdesk.store.tables.register import Transfer


@dataclass(frozen=True)
class Division:
    """One deed that gives parts of a holding to several people. The owner keeps what is left."""

    holding: str
    deed: Deed  # its new owner is left empty, since each lot names one
    lots: Sequence[Lot]
    burnt_part: str | None = None  # the account whose part had a fire, where there was one


def preview_division(office: Office, division: Division) -> TransferEffect:
    """Say what a division would do, without storing anything."""
    with office.reading() as connection:
        _move, effects = _plan(connection, division)
        return _together(connection, division, effects)


def divide_land(
    office: Office, division: Division, shown: TransferEffect | None = None
) -> list[Transfer]:
    """Put each lot in its new owner's name, all in one journal entry.

    `shown` is the effect that the clerk saw. If it no longer holds, nothing is stored.
    """
    with office.changing(Right.KEEP_REGISTER, "transfer", division.holding) as change:
        move, effects = _plan(change.connection, division)
        if shown and shown != _together(change.connection, division, effects):
            raise Refused(_("Somebody changed these holdings in the meantime. Check them again."))
        move.store(change)
        return [
            record_transfer(change, division.deed._replace(to_account=lot.to_account), effect)
            for lot, effect in zip(division.lots, effects, strict=True)
        ]


def _plan(connection: Connection, division: Division) -> tuple[LandMove, list[TransferEffect]]:
    lots = list(division.lots)
    if not lots:
        refuse_field("to_account", _("Name at least one new owner."))
    if len({lot.to_account for lot in lots}) < len(lots):
        refuse_field(
            "to_account",
            _("Somebody is named twice. Give them one line, with their parts added up."),
        )
    if not all(lot.area > 0 for lot in lots):
        refuse_field("to_account", _("Give the area of each part."))
    for lot in lots:
        active_insured(connection, lot.to_account, "to_account")
    deed = division.deed._replace(to_account=lots[0].to_account)
    years, on_record = land_to_transfer(connection, division.holding, deed)
    whole, owner = years[0], owner_of(years[0])
    if any(lot.to_account == owner for lot in lots):
        refuse_field("to_account", _("Leave out the current owner, who keeps what is left."))
    left = whole.area_under_cane - sum(lot.area for lot in lots)
    if left < 0:
        text = _(
            "These parts come to {area} more than the {whole} under cane.",
            area=in_both(-left),
            whole=in_both(whole.area_under_cane),
        )
        refuse_field("to_account", text)
    parts = [Lot(owner, left), *lots] if left else lots
    if len(parts) == 1:
        move = to_one_owner(years, lots[0].to_account)
    else:
        burnt = next((lot for lot in parts if lot.to_account == division.burnt_part), None)
        move = replace(split_into(connection, years, parts, burnt), ended=on_record)
    return move, [
        effect_of(connection, whole, move, renewed=years == on_record, part=parts.index(lot))
        for lot in lots
    ]


def _together(
    connection: Connection, division: Division, effects: Sequence[TransferEffect]
) -> TransferEffect:
    """Join the effects. What is true of only some parts is said with their numbers."""
    lines = []
    for line in dict.fromkeys(line for effect in effects for line in effect.lines):
        of = [effect.holding or "" for effect in effects if line in effect.lines]
        lines.append(line if len(of) == len(effects) else f"{', '.join(of)}: {line}")
    return replace(effects[0], lines=[*lines, describe_notarys_deadline(connection, division.deed)])
