"""Phone calls and counter visits about a fire. Neither is notice under section 35."""

from dataclasses import replace
from datetime import date

from sifdesk.language import _
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date, refuse_field
from sifdesk.office.fires.columns import CONTACT_WAYS
from sifdesk.office.fires.field_records import new_key, require_record
from sifdesk.store.journal import Change
from sifdesk.store.tables.books import Fire
from sifdesk.store.tables.field_work import FireContact


def record_contact(
    office: Office,
    reference: str,
    way: str,
    day: date,
    person: str | None = None,
    remarks: str | None = None,
) -> None:
    """Record that somebody phoned, or came to the counter, about a fire."""
    with office.changing(Right.REPORT_FIRES, "fire-contact", reference) as change:
        fire = require_record(change.connection, Fire, reference)
        if way not in CONTACT_WAYS:
            refuse_field("way", _("This must be filled in."))
        check_date("day", day, fire.fire_date)
        add_contact(change, office, fire, way, day, person, remarks)


def add_contact(
    change: Change,
    office: Office,
    fire: Fire,
    way: str,
    day: date,
    person: str | None = None,
    remarks: str | None = None,
) -> None:
    """Store a call or a visit within a change that is already open."""
    change.add(
        FireContact(
            contact=new_key(change.connection, FireContact, "C"),
            reference=fire.reference,
            holding=fire.holding,
            way=way,
            day=day,
            person=person,
            remarks=remarks,
            recorded_by=office.who,
        )
    )


def remove_contact(office: Office, key: str) -> None:
    """Take back a call or a visit that was recorded by mistake. It stays in the history."""
    with office.changing(Right.REPORT_FIRES, "remove-fire-contact", key) as change:
        contact = require_record(change.connection, FireContact, key)
        change.save(replace(contact, removed_on=today()))
