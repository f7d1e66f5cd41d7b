"""What photos and outlines share."""

from pathlib import Path

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.quantities import plain
from sifdesk.office.core.office import Office
from sifdesk.office.fires.field_records import refuse_other_inspectors, require_record
from sifdesk.store.records import get
from sifdesk.store.tables.field_work import Inspection, Photo, Visit

MEGABYTE = 10**6
DEGREE = 10**7


def read_file(file: Path, largest: int) -> bytes:
    """Return a file's content, or refuse one that cannot be opened or has too many bytes."""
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


def require_own_subject(office: Office, connection: Connection, subject: str) -> Inspection | Visit:
    """Return the inspection or the visit with this key, or refuse if it is somebody else's."""
    record = get(connection, Inspection, subject) or require_record(connection, Visit, subject)
    refuse_other_inspectors(office, record)
    return record


def position_text(latitude: int, longitude: int) -> str:
    """Write a position in decimal degrees."""
    return f"{plain(latitude, 7)}, {plain(longitude, 7)}"


def photo_caption(photo: Photo) -> str:
    """Return a photo's name, time and position, as far as they are known."""
    taken, where = photo.taken_at, ""
    when = taken and f"{taken[8:10]}/{taken[5:7]}/{taken[:4]} {taken[11:16]}"
    if photo.latitude is not None and photo.longitude is not None:
        where = position_text(photo.latitude, photo.longitude)
    return " · ".join(filter(None, (photo.caption, when, where)))
