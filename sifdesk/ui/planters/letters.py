"""The letters that are due to the insured in view."""

from contextlib import suppress
from functools import partial

from PySide6.QtWidgets import QMenu

from sifdesk.language import _
from sifdesk.letters.kinds import assessment, registration
from sifdesk.office.core.validation import BadRows
from sifdesk.office.register.insured_summary import AssessedYear
from sifdesk.office.register.renewals import renewal
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.letters.year import preview_letters
from sifdesk.ui.register.printing import print_registration


def offer_letters(
    context: AppContext,
    menu: QMenu,
    account: str,
    assessed: AssessedYear | None,
    registered_in: int | None,
) -> None:
    """Fill the menu with the letters about an assessed year, and about the insured's renewals."""
    menu.clear()
    for kind, title in assessment.KINDS.items():
        if assessed and assessment.is_due(kind, assessed.result):
            year = assessed.draft.crop_year
            menu.addAction(
                f"{_(title)} {year}", partial(preview_letters, context, year, kind, account)
            )
    renewals = {}
    for crop_year in (registered_in, None):
        with suppress(BadRows):  # a year without rules has no letters
            found = renewal(context.office, account, crop_year)
            renewals[found.crop_year] = found
    for year, found in renewals.items():
        menu.addSeparator()
        for kind, title in registration.TITLES.items():
            if registration.is_due(kind, found):
                show = partial(print_registration, context, kind, partial(list, [found]))
                menu.addAction(f"{_(title)} {year}", show)
    if menu.isEmpty():
        menu.addAction(_("There is no letter to print.")).setEnabled(False)
