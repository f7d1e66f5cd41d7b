"""The screens of the sidebar and the pages of Settings, in order."""

from sifdesk.law.messages import N_
from sifdesk.office.office import Office
from sifdesk.office.rights import Right
from sifdesk.ui import decisions, exchange, fires, money, register, tea, welcome
from sifdesk.ui.entries import Entry


def _may_back_up(office: Office) -> bool:
    from sifdesk.office.backups import right_to_back_up

    return office.may(right_to_back_up(office))


SCREENS = (
    Entry("today", N_("Today"), "today.screen:Today"),
    Entry("planters", N_("Planters"), "planters.screen:Planters"),
    *register.SCREENS,
    *fires.SCREENS,
    Entry("crop-year", N_("Crop year"), "crop_year.screen:CropYear", Right.SEE_AMOUNTS),
    *decisions.SCREENS,
    *money.SCREENS,
    Entry("letters", N_("Letters"), "letters.screen:Letters", Right.SEE_AMOUNTS),
    Entry("books", N_("Import"), "books.screen:Import", Right.REPORT_FIRES),
    *exchange.SCREENS,
    *tea.SCREENS,
    Entry("audit", N_("Audit"), "trail.screen:Audit", Right.AUDIT),
    Entry("settings", N_("Settings"), "settings.screen:Settings"),
)

SETTINGS = (
    Entry("rates", N_("Rates"), "settings.rates:RatesPage"),
    Entry("schedule", N_("Second Schedule"), "settings.rates:SchedulePage"),
    Entry("letterhead", N_("Letterhead"), "settings.letterhead:LetterheadPage", Right.SET_UP),
    Entry("wording", N_("Wording"), "settings.wording:WordingPage", Right.SET_UP),
    Entry("backups", N_("Backups"), "settings.backups:BackupsPage", when=_may_back_up),
    *welcome.SETTINGS,
    *tea.SETTINGS,
    Entry("users", N_("Users"), "settings.users:UsersPage", Right.MANAGE_USERS),
    Entry("own", N_("Language and password"), "settings.own:OwnPage"),
)
