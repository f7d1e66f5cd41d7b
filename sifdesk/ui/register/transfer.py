"""Forms for a notary's notice: of land, or of a factory."""

from dataclasses import replace
from datetime import date
from functools import partial

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure, SquareMetres
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.books.definitions import ACCOUNT, CROP_YEAR
from sifdesk.office.core import clock
from sifdesk.office.core.columns import (
    choice_column,
    date_column,
    number_column,
    optional,
    text_column,
)
from sifdesk.office.register.account_mergers import first_open_year
from sifdesk.office.register.arpents import in_both
from sifdesk.office.register.factories import preview_factory_transfer, transfer_factory
from sifdesk.office.register.holdings import fires_from
from sifdesk.office.register.transfers import (
    BurntPart,
    Deed,
    TransferRequest,
    preview_transfer,
    transfer_land,
)
from sifdesk.store.tables.books import Factory, Registration
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.record_forms import EffectDialog, form_with_arpents
from sifdesk.ui.register.printing import print_transfer

NEW_OWNER = replace(ACCOUNT, name="to_account", label=N_("New owner"))
NOTICE = [
    text_column("notary", N_("Notary")),
    date_column("deed_on", N_("Date of the deed")),
    date_column("notified_on", N_("Notice received on")),
    replace(CROP_YEAR, label=N_("From crop year")),
]
_PART = optional(number_column("part", N_("Area sold, if only a part"), Measure.HECTARES))
_CUT = replace(_PART, name="part_to_harvest", label=N_("Of which to be harvested"))
_SIDES = {BurntPart.KEPT: N_("The part kept"), BurntPart.TRANSFERRED: N_("The part sold")}
_BURNT = optional(choice_column("burnt_part", N_("Part where the fire was"), _SIDES))


def transfer_holding(context: AppContext, holding: Registration) -> None:
    """Open the form for the sale of a holding or a part of it, and then show the notices."""
    office, number = context.office, holding.holding

    def request(
        *,
        to_account: str,
        part: SquareMetres | None,
        part_to_harvest: SquareMetres | None,
        burnt_part: BurntPart | None,
        notary: str,
        deed_on: date,
        notified_on: date,
        crop_year: int,
    ) -> TransferRequest:
        deed = Deed(crop_year, to_account, notary, deed_on, notified_on)
        return TransferRequest(number, deed, part, part_to_harvest, burnt_part)

    start = starting_values(context, holding.crop_year)
    form = form_with_arpents(context, [NEW_OWNER, _PART, _CUT, _BURNT, *NOTICE], start)

    def offer_what_applies() -> None:
        values, _faults = form.read()
        is_split = values.get("part", True)  # a part that cannot be read yet is still a part
        with office.reading() as connection:
            burnt = fires_from(connection, number, values.get("crop_year") or holding.crop_year)
        form.hide_field(_CUT.field, hidden=not is_split)
        form.hide_field(_BURNT.field, hidden=not (burnt and is_split))

    dialog = EffectDialog(
        context,
        _("Transfer holding {holding}", holding=number),
        form,
        lambda values: preview_transfer(office, request(**values)),
        lambda values, shown: transfer_land(office, request(**values), shown),
        _("Under cane: {area}.", area=in_both(holding.area_under_cane)),
    )
    form.edited.connect(offer_what_applies)
    offer_what_applies()
    dialog.saved.connect(partial(print_transfer, context))
    dialog.open()


def transfer_mill(context: AppContext, factory: Factory) -> None:
    """Open the form for the sale of a factory, and then show the notices."""
    office, area = context.office, factory.factory_area
    start = starting_values(context, factory.crop_year)
    dialog = EffectDialog(
        context,
        _("Transfer the factory of {area}", area=area),
        form_with_arpents(context, [replace(NEW_OWNER, names="miller"), *NOTICE], start),
        lambda values: preview_factory_transfer(office, area, Deed(**values)),
        lambda values, shown: transfer_factory(office, area, Deed(**values)),
    )
    dialog.saved.connect(partial(print_transfer, context))
    dialog.open()


def starting_values(context: AppContext, registered_for: int) -> dict[str, int | date]:
    """Offer today for the notice, and the likeliest crop year that is not approved yet."""
    with context.office.reading() as connection:
        year = max(registered_for, first_open_year(connection) or 0)
    year = max(year, min(crop_year_of(clock.today()), registered_for + 1))
    return {"crop_year": year, "notified_on": clock.today()}
