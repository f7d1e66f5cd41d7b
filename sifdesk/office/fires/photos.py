"""Photos from the field: turned upright and reduced, keeping their time and position."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.fires.evidence import DEGREE, MEGABYTE, read_file, require_own_subject
from sifdesk.office.fires.field_records import new_key, require_record
from sifdesk.store.records import read
from sifdesk.store.rows import attachment
from sifdesk.store.tables.field_work import Photo, photos

if TYPE_CHECKING:
    from PIL.Image import Image

LARGEST_FILE = 120 * MEGABYTE
MOST_PIXELS = _PILLOWS_LIMIT = 250_000_000
MOST_PHOTOS = 40  # of one inspection or visit
LONGER_SIDE = 1600
_EXIF, _GPS, _TAKEN = 0x8769, 0x8825, 0x9003
_FORMATS = ("JPEG", "PNG", "WEBP", "TIFF")
_HEIC_BRANDS = (b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx", b"mif1", b"msf1")


class ReducedPhoto(NamedTuple):
    """A camera's file as it will be stored, with the time and position that it gave."""

    content: bytes
    taken_at: str | None
    latitude: int | None
    longitude: int | None


@dataclass(frozen=True, kw_only=True)
class PhotoWithContent(Photo):
    """A stored photo, with its picture as JPEG."""

    content: bytes


def read_photo(file: Path) -> ReducedPhoto:
    """Read a picture, turn it upright and reduce it. Refuses one that is damaged or too large."""
    from PIL import Image, ImageOps

    Image.MAX_IMAGE_PIXELS = _PILLOWS_LIMIT  # Pillow's own limit is below a phone's 200 million
    too_large = _(
        "{file} has more than {count} million pixels.", file=file.name, count=MOST_PIXELS // 10**6
    )
    try:
        content = read_file(file, LARGEST_FILE)
        with Image.open(BytesIO(content), formats=_formats(file, content)) as image:
            if image.width * image.height > MOST_PIXELS:
                raise Refused(too_large)
            exif = image.getexif()
            taken, place = _taken(exif.get_ifd(_EXIF).get(_TAKEN)), _position(exif.get_ifd(_GPS))
            is_deep = image.mode.startswith(("I", "F"))
            image.thumbnail((LONGER_SIDE, LONGER_SIDE), reducing_gap=None if is_deep else 2)
            image.info.pop("exif", None)  # or turning it would write odd tags back, and fail
            turned = ImageOps.exif_transpose(image)
        upright = (_in_eight_bits(turned) if is_deep else turned).convert("RGBA")
        flat = Image.new("RGB", upright.size, "white")
        flat.paste(upright, mask=upright)
    except Image.DecompressionBombError:
        raise Refused(too_large) from None
    except (OSError, ValueError, TypeError, SyntaxError, EOFError, RuntimeError):
        raise Refused(
            _("{file} is damaged, or is not a JPEG, PNG, WebP or TIFF picture.", file=file.name)
        ) from None
    flat.save(reduced := BytesIO(), "JPEG", quality=80)
    return ReducedPhoto(reduced.getvalue(), taken, *place)


def _formats(file: Path, content: bytes) -> tuple[str, ...]:
    """Return the formats to try. HEIC is known by its content, since phones also call it .jpg."""
    if content[4:8] != b"ftyp" or content[8:12] not in _HEIC_BRANDS:
        return _FORMATS
    try:
        from pillow_heif import register_heif_opener
    except ImportError:
        raise Refused(
            _(
                "{file} is a HEIC photo, which this installation cannot read. Save it as JPEG, or "
                "set the phone's camera to JPEG (on an iPhone, Most Compatible).",
                file=file.name,
            )
        ) from None
    register_heif_opener()
    return ("HEIF",)


def _in_eight_bits(grey: "Image") -> "Image":
    """Scale a deep grey picture down. Pillow would cut it off instead, and turn it white."""
    import numpy as np
    from PIL.Image import fromarray

    levels = np.nan_to_num(np.asarray(grey, dtype=float))
    white = max(levels.max(), 1 if grey.mode == "F" else 65535)
    return fromarray((levels.clip(0) * 255 / white).round().astype(np.uint8))


def add_photos(office: Office, subject: str, files: Sequence[Path]) -> None:
    """Add photos to an inspection or a visit, all or none. One that it has already is skipped."""
    office.require(Right.INSPECT)
    pictures = [(file.stem, read_photo(file)) for file in files]
    with office.changing(Right.INSPECT, "add-photos", subject) as change:
        holding = require_own_subject(office, change.connection, subject).holding
        there = {one.digest for one in _current_photos(change.connection, subject)}
        for name, photo in pictures:
            digest = change.attach(photo.content)
            if digest in there:
                continue
            there.add(digest)
            if len(there) > MOST_PHOTOS:
                raise Refused(_("A visit can have up to {count} photos.", count=MOST_PHOTOS))
            change.add(
                Photo(
                    photo=new_key(change.connection, Photo, "P"),
                    subject=subject,
                    holding=holding,
                    digest=digest,
                    taken_at=photo.taken_at,
                    latitude=photo.latitude,
                    longitude=photo.longitude,
                    caption=name.encode(errors="replace").decode(),
                    added_by=office.who,
                    added_on=today(),
                )
            )


def remove_photo(office: Office, key: str) -> None:
    """Take a photo off the report. It stays on record."""
    with office.changing(Right.INSPECT, "remove-photo", key) as change:
        photo = require_record(change.connection, Photo, key)
        require_own_subject(office, change.connection, photo.subject)
        change.save(replace(photo, removed_on=today()))


def photos_of(office: Office, subject: str) -> list[PhotoWithContent]:
    """Return the photos of an inspection or a visit, in the order in which they were taken."""
    with office.reading() as connection:
        found = _current_photos(connection, subject)
        found.sort(key=lambda one: (one.taken_at or "", one.caption or "", one.photo))
        return [
            PhotoWithContent(**vars(one), content=attachment(connection, one.digest))
            for one in found
        ]


def _current_photos(connection: Connection, subject: str) -> list[Photo]:
    return read(connection, Photo, photos.c.subject == subject, photos.c.removed_on.is_(None))


def _taken(text: object) -> str | None:
    """Read the time at which a photo was taken, by the camera's clock and with no time zone."""
    try:
        return datetime.fromisoformat(str(text).strip("\0 ").replace(":", "-", 2)).isoformat()
    except ValueError:
        return None


def _position(gps: dict[int, Any]) -> tuple[int | None, int | None]:
    def angle(tag: int) -> int:
        degrees, minutes, seconds = map(float, gps[tag + 1])
        sign = -1 if str(gps[tag]).startswith(("S", "W")) else 1
        return sign * round((degrees + minutes / 60 + seconds / 3600) * DEGREE)

    try:
        latitude, longitude = angle(1), angle(3)
    except (KeyError, TypeError, ValueError, OverflowError, ZeroDivisionError):
        return None, None
    on_earth = abs(latitude) <= 90 * DEGREE and abs(longitude) <= 180 * DEGREE
    # A camera without a fix writes zeros.
    return (latitude, longitude) if on_earth and (latitude or longitude) else (None, None)
