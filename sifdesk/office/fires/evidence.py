"""What photos and outlines share."""

from pathlib import Path

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.quantities import plain
from sifdesk.office.core.office import Office
from sifdesk.office.fires.field_records import existing, only_its_inspector
from sifdesk.store.rows import Record, find
from sifdesk.store.tables.field_work import inspections, visits

MEGABYTE = 10**6
DEGREE = 10**7


def content_of(file: Path, largest: int) -> bytes:
    try:
        with file.open("rb") as opened:
            content = opened.read(largest + 1)
    except OSError as error:
        cause = error.strerror or str(error)
        raise Refused(_("{file} cannot be opened: {cause}", file=file.name, cause=cause)) from error
    if len(content) > largest:
        raise Refused(
            _("{file} is larger than {size} MB.", file=file.name, size=largest // MEGABYTE)
        )
    return content


def own_subject(office: Office, connection: Connection, subject: str) -> Record:
    """The inspection or the visit with that key, if this user may add to it."""
    record = find(connection, inspections, subject) or existing(connection, visits, subject)
    only_its_inspector(office, record)
    return record


def position(latitude: int, longitude: int) -> str:
    return f"{plain(latitude, 7)}, {plain(longitude, 7)}"


def photo_caption(photo: Record) -> str:
    taken = photo["taken_at"]
    when = taken and f"{taken[8:10]}/{taken[5:7]}/{taken[:4]} {taken[11:16]}"
    where = "" if photo["latitude"] is None else position(photo["latitude"], photo["longitude"])
    return " · ".join(filter(None, (photo["caption"], when, where)))
