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
from sifdesk.store.records import get
from sifdesk.store.tables.letters import OwnForm

_LOGO_PIXELS, _MOST_PIXELS = 300, 80_000_000
_LARGEST_LOGO = 20 * 2**20


def wording_in_use(office: Office, kind: str, language: str) -> str:
    """Return the Board's own wording of a form, or else the shipped one."""
    return letterhead(office).forms.get((kind, language)) or original_text(kind, language)


def save_wording(office: Office, kind: str, language: str, text: str) -> None:
    """Store the Board's own wording. A faulty one is refused, and the last good one stays."""
    with office.changing(Right.SET_UP, "wording", f"{kind} {language}") as change:
        own_form(kind, language, text)
        change.save(OwnForm(kind=kind, language=language, text=text))


def restore_wording(office: Office, kind: str, language: str) -> None:
    """Go back to the shipped wording of a form."""
    with office.changing(Right.SET_UP, "wording", f"{kind} {language}") as change:
        if own := get(change.connection, OwnForm, kind, language):
            change.delete(own)


def sample_letter(office: Office, kind: str, language: str, text: str) -> Letter:
    """Compose a wording with its sample fields, without the tables that the records supply."""
    own_form(kind, language, text)
    fields = sample_fields(kind, language)
    head = letterhead(office)._replace(forms={(kind, language): text})
    fields["signatory"] = head.signatory
    to = Addressee(str(fields["name"]), "1 Mill Road, Bois Clair", language, str(fields["account"]))
    letter = compose(kind, head, to, "XX/0000", today(), fields, stamp=N_("SAMPLE"))
    return replace(letter, is_draft=True)


def read_logo(path: Path) -> bytes:
    """Read a picture as a PNG, reduced to the size of a logo since every letter carries it."""
    from PIL import Image, ImageOps

    try:
        if path.stat().st_size > _LARGEST_LOGO:
            raise Refused(_("{file} is larger than 20 MB.", file=path.name))
        with Image.open(path, formats=("PNG", "JPEG", "GIF", "BMP")) as image:
            if image.width * image.height > _MOST_PIXELS:
                count = _MOST_PIXELS // 10**6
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
