"""Lists the screens of the sidebar and the pages of Settings, in order."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.core.rights import Right
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.screen import Screen


class ScreenLink(NamedTuple):
    """A screen or a page of Settings, and who is offered it."""

    key: str
    title: str
    widget: str  # "module:Class" under sifdesk.ui, imported only when it is first shown
    right: Right = Right.SEE_REGISTER
    when: Callable[[AppContext], bool] = lambda context: True

    def build(self, context: AppContext) -> Screen:
        module, name = self.widget.split(":")
        screen: Screen = getattr(import_module(f"sifdesk.ui.{module}"), name)(context)
        screen.setObjectName(self.key)
        return screen


def usable(links: tuple[ScreenLink, ...], context: AppContext) -> list[ScreenLink]:
    """Return the screens that the signed-in user may open."""
    return [link for link in links if context.may(link.right) and link.when(context)]


def _may_back_up(context: AppContext) -> bool:
    from sifdesk.office.maintenance.backups import right_to_back_up_on

    return context.may(right_to_back_up_on(laptop=context.access.is_laptop))


def _is_real(context: AppContext) -> bool:
    return not context.office.is_demo


def _has_tea_desk(context: AppContext) -> bool:
    return context.access.has_tea_desk


SCREENS = (
    ScreenLink("today", N_("Today"), "today.screen:Today"),
    ScreenLink("planters", N_("Planters"), "planters.screen:Planters"),
    ScreenLink("register", N_("Register"), "register.screen:Register"),
    ScreenLink("fires", N_("Fires"), "fires.screen:Fires"),
    ScreenLink("visits", N_("Visits"), "visits.screen:Visits"),
    ScreenLink("map", N_("Map"), "map.screen:MapScreen"),
    ScreenLink("crop-year", N_("Crop year"), "crop_year.screen:CropYear", Right.SEE_AMOUNTS),
    ScreenLink("board", N_("Board"), "board.screen:Board", Right.SEE_AMOUNTS),
    ScreenLink("money", N_("Money"), "money.screen:Money", Right.SEE_AMOUNTS),
    ScreenLink("accounts", N_("Accounts"), "accounts.screen:AccountsScreen", Right.SEE_AMOUNTS),
    ScreenLink("letters", N_("Letters"), "letters.screen:Letters", Right.SEE_AMOUNTS),
    ScreenLink("books", N_("Import"), "imports.screen:Import", Right.REPORT_FIRES),
    ScreenLink("exchange", N_("Exchange"), "exchange.screen:ExchangeScreen", Right.EXCHANGE),
    ScreenLink("tea", N_("Tea"), "tea.screen:Tea", Right.SEE_AMOUNTS, _has_tea_desk),
    ScreenLink("audit", N_("Audit"), "audit.screen:Audit", Right.AUDIT),
    ScreenLink("settings", N_("Settings"), "settings.screen:Settings"),
)

# The sidebar's groups, each under the key of its first screen.
_GROUPS = {"planters": N_("Planters and land"), "crop-year": N_("Insurance"), "books": N_("Office")}


def group_of(link: ScreenLink) -> str:
    """Return the name of a screen's group in the sidebar. Today stands above them all."""
    so_far = SCREENS[: SCREENS.index(link) + 1]
    return next((_(_GROUPS[one.key]) for one in reversed(so_far) if one.key in _GROUPS), "")


SETTINGS = (
    ScreenLink("rates", N_("Rates"), "settings.rates:RatesPage"),
    ScreenLink("schedule", N_("Second Schedule"), "settings.rates:SchedulePage"),
    ScreenLink("holidays", N_("Public holidays"), "settings.holidays:HolidaysPage"),
    ScreenLink("letterhead", N_("Letterhead"), "settings.letterhead:LetterheadPage", Right.SET_UP),
    ScreenLink("wording", N_("Wording"), "settings.wording:WordingPage", Right.SET_UP),
    ScreenLink("backups", N_("Backups"), "settings.backups:BackupsPage", when=_may_back_up),
    ScreenLink(
        "encryption", N_("Encryption"), "settings.encryption:EncryptionPage", when=_may_back_up
    ),
    ScreenLink(
        "server", N_("Server"), "first_start.settings:ServerSettings", Right.SET_UP, _is_real
    ),
    ScreenLink("tea", N_("Tea desk"), "tea.settings:TeaSettings", Right.SET_RATES),
    ScreenLink("users", N_("Users"), "settings.users:UsersPage", Right.MANAGE_USERS),
    ScreenLink("own", N_("Language and password"), "settings.own:OwnPage"),
)
