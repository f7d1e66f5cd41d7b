"""The Board's own copy of a form, its logo, and a preview of them."""

import io
from dataclasses import replace
from pathlib import Path

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.letters.compose import Addressee, compose
from sifdesk.letters.document import Letter
from sifdesk.letters.templates import original_text, own_form, sample_fields
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import letterhead
from sifdesk.office.fires.photos import MOST_PIXELS
from sifdesk.store.rows import find
from sifdesk.store.tables.letters import own_forms

_LOGO_PIXELS, _LARGEST_LOGO = 300, 20 * 2**20


def wording_in_use(office: Office, kind: str, language: str) -> str:
    return letterhead(office).forms.get((kind, language)) or original_text(kind, language)


def save_wording(office: Office, kind: str, language: str, text: str) -> None:
    """A faulty form is refused by line, and the last good one stays in use."""
    with office.changing(Right.SET_UP, "wording", f"{kind} {language}") as change:
        own_form(kind, language, text)
        change.put(own_forms, kind=kind, language=language, text=text)


def restore_wording(office: Office, kind: str, language: str) -> None:
    with office.changing(Right.SET_UP, "wording", f"{kind} {language}") as change:
        if own := find(change.connection, own_forms, kind, language):
            change.remove(own_forms, [tuple(own.values())])


def sample_letter(office: Office, kind: str, language: str, text: str) -> Letter:
    """The wording with its sample fields, and without the tables that the records supply."""
    own_form(kind, language, text)
    fields = sample_fields(kind, language)
    head = letterhead(office)._replace(forms={(kind, language): text})
    fields["signatory"] = head.signatory
    to = Addressee(fields["name"], "1 Mill Road, Bois Clair", language, fields["account"])
    letter = compose(kind, head, to, "XX/0000", today(), fields, stamp=N_("SAMPLE"))
    return replace(letter, is_draft=True)


def read_logo(path: Path) -> bytes:
    """Reduced to what a letterhead needs, since every letter carries it."""
    from PIL import Image, ImageOps

    try:
        if path.stat().st_size > _LARGEST_LOGO:
            raise Refused(_("{file} is larger than 20 MB.", file=path.name))
        with Image.open(path, formats=("PNG", "JPEG", "GIF", "BMP")) as image:
            if image.width * image.height > MOST_PIXELS:
                count = MOST_PIXELS // 10**6
                raise Refused(
                    _("{file} has more than {count} million pixels.", file=path.name, count=count)
                )
            image.thumbnail((_LOGO_PIXELS, _LOGO_PIXELS))
            png = io.BytesIO()
            image.getexif()
            image.info.pop("exif", None)  # or turning it would write odd tags back, and fail
            ImageOps.exif_transpose(image).convert("RGBA").save(png, "PNG")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise Refused(_("{file} is not a PNG or JPEG picture.", file=path.name)) from error
    return png.getvalue()
