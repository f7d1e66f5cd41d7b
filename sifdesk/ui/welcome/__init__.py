"""Choosing the database: the first start, the connection screen and Settings, Server."""

from sifdesk.law.messages import N_
from sifdesk.office.rights import Right
from sifdesk.ui.entries import Entry

SETTINGS = (
    Entry(
        "server",
        N_("Server"),
        "welcome.settings:ServerSettings",
        Right.SET_UP,
        lambda office: not office.is_demo,
    ),
)
