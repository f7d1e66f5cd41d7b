"""Forms for a notary's notice: of land, or of a factory."""

from dataclasses import replace
from functools import partial

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.books.definitions import ACCOUNT, CROP_YEAR
from sifdesk.office.core import clock
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.register.account_mergers import first_open_year
from sifdesk.office.register.arpents import in_both
from sifdesk.office.register.factories import preview_factory_transfer, transfer_factory
from sifdesk.office.register.holdings import fires_from
from sifdesk.office.register.transfers import (
    KEPT,
    TRANSFERRED,
    Deed,
    Transfer,
    preview_transfer,
    transfer_land,
)
from sifdesk.store.rows import Record
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.record_forms import EffectDialog, dated, form_of
from sifdesk.ui.register.printing import print_transfer

_OWNER = replace(ACCOUNT, name="to_account", label=N_("New owner"))
_NOTICE = [
    Column("notary", N_("Notary"), Kind.TEXT),
    Column("deed_on", N_("Date of the deed"), Kind.DATE),
    Column("notified_on", N_("Notice received on"), Kind.DATE),
    replace(CROP_YEAR, label=N_("From crop year")),
]
_PART = Column("part", N_("Part sold, if not all"), Kind.NUMBER, "", True, Measure.HECTARES)
_CUT = replace(_PART, name="part_to_harvest", label=N_("Of which to be harvested"))
_SIDES = {KEPT: N_("The part kept"), TRANSFERRED: N_("The part sold")}
_BURNT = Column("burnt_part", N_("The fire was on"), Kind.CHOICE, optional=True, choices=_SIDES)


def transfer_holding(context: AppContext, holding: Record) -> None:
    office, number = context.office, holding["holding"]

    def transfer(values: Record) -> Transfer:
        parts = (values[column.field] for column in (_PART, _CUT, _BURNT))
        return Transfer(number, _deed(values), *parts)

    form = form_of(context, [_OWNER, _PART, _CUT, _BURNT, *_NOTICE], _start(context, holding))

    def offer_what_applies() -> None:
        values = form.read()[0]
        with office.reading() as connection:
            burnt = fires_from(connection, number, values.get("crop_year") or holding["crop_year"])
        form.hide_field(_CUT.field, hidden=not values.get("part", True))
        form.hide_field(_BURNT.field, hidden=not (burnt and values.get("part", True)))

    dialog = EffectDialog(
        context,
        _("Transfer holding {holding}", holding=number),
        form,
        lambda values: preview_transfer(office, transfer(values)),
        lambda values, shown: transfer_land(office, transfer(values), shown),
        _("Under cane: {area}.", area=in_both(holding["area_under_cane"])),
    )
    form.edited.connect(offer_what_applies)
    offer_what_applies()
    dialog.saved.connect(partial(print_transfer, context))
    dialog.open()


def transfer_mill(context: AppContext, factory: Record) -> None:
    office, area = context.office, factory["factory_area"]
    dialog = EffectDialog(
        context,
        _("Transfer the factory of {area}", area=area),
        form_of(context, [replace(_OWNER, names="miller"), *_NOTICE], _start(context, factory)),
        lambda values: preview_factory_transfer(office, area, _deed(values)),
        lambda values, shown: transfer_factory(office, area, _deed(values)),
    )
    dialog.saved.connect(partial(print_transfer, context))
    dialog.open()


def _start(context: AppContext, registered: Record) -> Record:
    with context.office.reading() as connection:
        year = max(registered["crop_year"], first_open_year(connection) or 0)
    year = max(year, min(crop_year_of(clock.today()), registered["crop_year"] + 1))
    return {"crop_year": year, "notified_on": clock.today().isoformat()}


def _deed(values: Record) -> Deed:
    return Deed._make(map(dated(values, _NOTICE).get, Deed._fields))
