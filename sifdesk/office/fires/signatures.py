"""The planter's or a witness's signature on an inspection, agreeing with it or disputing it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from io import BytesIO

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field, require_text
from sifdesk.office.fires.columns import SIGNED_AS
from sifdesk.office.fires.field_records import new_key, refuse_other_inspectors, require_record
from sifdesk.store.records import read
from sifdesk.store.rows import attachment
from sifdesk.store.tables.choices import YES_NO, YesNo
from sifdesk.store.tables.field_work import Inspection, InspectionSignature

Stroke = Sequence[tuple[float, float]]  # where a finger or a pen went, within PAD
PAD = (900, 300)
ON_SCREEN, ON_PAPER = "screen", "paper"
_LEAST_SPAN = 30  # a tap or a slip of the finger is no signature


@dataclass(frozen=True, kw_only=True)
class Signer:
    """Who signs, and what they say of the findings."""

    name: str
    signed_as: str
    agrees: str
    remarks: str | None = None


def sign_on_screen(
    office: Office, seen: Inspection, signer: Signer, drawn: Sequence[Stroke]
) -> None:
    """Store a signature that was drawn under the findings that were `seen`."""
    points = [point for stroke in drawn for point in stroke]
    spans = (max(along) - min(along) for along in zip(*points, strict=True))
    if max(spans, default=0) < _LEAST_SPAN:
        raise Refused(_("Sign in the box first, with a finger, a pen or the mouse."))
    _sign(office, seen, signer, ON_SCREEN, _picture_of(drawn))


def sign_on_paper(
    office: Office, seen: Inspection, signer: Signer, photo: bytes | None = None
) -> None:
    """Record that the printed report was signed, with a photo of the page if there is one."""
    _sign(office, seen, signer, ON_PAPER, photo)


def remove_signature(office: Office, key: str) -> None:
    """Take an agreeing signature off the report. It stays on record."""
    with office.changing(Right.INSPECT, "remove-signature", key) as change:
        signature = require_record(change.connection, InspectionSignature, key)
        inspection = require_record(change.connection, Inspection, signature.inspection)
        refuse_other_inspectors(office, inspection)
        if signature.agrees != YesNo.YES:
            raise Refused(
                _(
                    "A dispute stays on the report. If it is settled, ask for a new signature "
                    "that agrees with the findings."
                )
            )
        change.save(replace(signature, removed_on=today()))


def picture_of_signature(office: Office, signature: InspectionSignature) -> bytes | None:
    """Return what was drawn, or the photo of the signed page."""
    with office.reading() as connection:
        return attachment(connection, signature.digest) if signature.digest else None


def signed_other_findings(signature: InspectionSignature, inspection: Inspection) -> bool:
    """Tell whether the area, the cane lost or a ground has changed since the signature."""
    signed = (signature.area_burnt, signature.cane_lost, signature.grounds or "")
    return signed != findings_of(inspection)


def findings_of(inspection: Inspection) -> tuple[int | None, int | None, str]:
    """Return the area burnt, the cane lost and the letters of the grounds found."""
    return inspection.area_burnt, inspection.cane_lost, "".join(inspection.grounds_found)


def _sign(
    office: Office, seen: Inspection, signer: Signer, way: str, picture: bytes | None
) -> None:
    name = require_text("name", signer.name)
    if signer.signed_as not in SIGNED_AS:
        refuse_field("signed_as", _("This must be filled in."))
    if signer.agrees not in YES_NO:
        refuse_field("agrees", _("This must be filled in."))
    if signer.agrees == YesNo.NO and not (signer.remarks or "").strip():
        refuse_field("remarks", _("Write down what is disputed."))
    with office.changing(Right.INSPECT, "sign-inspection", seen.inspection) as change:
        connection = change.connection
        now = require_record(connection, Inspection, seen.inspection)
        refuse_other_inspectors(office, now)
        if findings_of(now) != findings_of(seen):
            raise Refused(
                _("This fire has changed in the meantime. Close this form and check it again.")
            )
        if now.area_burnt is None or now.cane_lost is None:
            raise Refused(_("Enter the area burnt and the cane lost before anybody signs."))
        of_it = InspectionSignature.table.c.inspection == now.inspection
        earlier = read(connection, InspectionSignature, of_it)
        change.add(
            InspectionSignature(
                signature=new_key(connection, InspectionSignature, "S"),
                inspection=now.inspection,
                reference=now.reference,
                holding=now.holding,
                number=1 + max((one.number for one in earlier), default=0),
                name=name,
                signed_as=signer.signed_as,
                agrees=signer.agrees,
                remarks=signer.remarks,
                way=way,
                digest=change.attach(picture) if picture else None,
                area_burnt=now.area_burnt,
                cane_lost=now.cane_lost,
                grounds=findings_of(now)[2] or None,
                signed_on=today(),
            )
        )


def _picture_of(drawn: Sequence[Stroke]) -> bytes:
    from PIL import Image, ImageDraw

    image = Image.new("L", PAD, "white")
    pen = ImageDraw.Draw(image)
    for stroke in filter(None, drawn):
        pen.line([*stroke, stroke[-1]], fill="black", width=4, joint="curve")
    image.save(content := BytesIO(), "PNG")
    return content.getvalue()
