"""Every table. The most used are named here; the rest go by their module.

Declaring all the tables would slow each start, so a module is imported when it is first named.
Naming `metadata` or `RECORD_TYPES` imports them all.
"""

from importlib import import_module
from pkgutil import iter_modules
from typing import TYPE_CHECKING

from sifdesk.store import schema
from sifdesk.store.tables.assessment import (
    acceptances,
    approvals,
    assessed_accounts,
    assessed_units,
    checks,
    drafts,
    event_tests,
    workings,
)
from sifdesk.store.tables.books import (
    areas,
    declarations,
    factory_returns,
    findings,
    fires,
    harvests,
    insureds,
    prices,
    rankings,
    rates,
    registrations,
    yields,
)
from sifdesk.store.tables.core import about, attachments, journal, settings, superseded, users

if TYPE_CHECKING:
    from sifdesk.store.schema import RECORD_TYPES, metadata
    from sifdesk.store.tables import (
        accounts,
        bank,
        decisions,
        field_work,
        imports,
        land,
        letters,
        money,
        notes,
        outlook,
        paying,
        register,
        restoring,
        rounds,
        signing,
        stations,
        succession,
        tea,
        tea_money,
    )
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(name)
        if name not in ("metadata", "RECORD_TYPES"):
            return import_module(f"{__name__}.{name}")
        for module in iter_modules(__path__):
            import_module(f"{__name__}.{module.name}")
        globals()[name] = getattr(schema, name)
        return globals()[name]


__all__ = [
    "RECORD_TYPES",
    "about",
    "acceptances",
    "accounts",
    "approvals",
    "areas",
    "assessed_accounts",
    "assessed_units",
    "attachments",
    "bank",
    "checks",
    "decisions",
    "declarations",
    "drafts",
    "event_tests",
    "factory_returns",
    "field_work",
    "findings",
    "fires",
    "harvests",
    "imports",
    "insureds",
    "journal",
    "land",
    "letters",
    "metadata",
    "money",
    "notes",
    "outlook",
    "paying",
    "prices",
    "rankings",
    "rates",
    "register",
    "registrations",
    "restoring",
    "rounds",
    "settings",
    "signing",
    "stations",
    "succession",
    "superseded",
    "tea",
    "tea_money",
    "users",
    "workings",
    "yields",
]
