"""The inspection report, with its map, photos and signatures."""

from dataclasses import replace
from io import BytesIO

from sifdesk.language import Language, language
from sifdesk.law.messages import N_, message
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.letters.compose import Addressee, compose, digest_of
from sifdesk.letters.document import Block, Letter, Paragraph, Picture, Pictures, Subheading
from sifdesk.letters.kinds.fires import cultivator, fire_fields, inspector_name, particulars
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.settings import letterhead
from sifdesk.office.fires.burnt_ground import map_of_fire
from sifdesk.office.fires.cases import Case
from sifdesk.office.fires.columns import (
    AREA_BURNT,
    CANE_LOST,
    FINDINGS,
    GROUND_FACTS,
    REMARKS,
    SIGNER,
)
from sifdesk.office.fires.evidence import photo_caption
from sifdesk.office.fires.outlines import Plan, area_of, plan_of, review_of
from sifdesk.office.fires.photos import photos_of
from sifdesk.office.fires.signatures import ON_PAPER, picture_of_signature, signed_other_findings
from sifdesk.office.fires.summaries import Pairs, book_pairs, land_pairs, pairs
from sifdesk.store.tables.choices import FIRST_GROUNDS, GROUNDS
from sifdesk.store.tables.field_work import Inspection, InspectionSignature

_PLAN_SIZE = (1200, 900)
# A report's digest words the questions as the first release did, so that its reports are copies.
_FIRST_WORDING = {
    "ground_a": N_("(a) Set by the insured to get compensation?"),
    "ground_b": N_("(b) Canes not due for harvest this crop year?"),
    "ground_c": N_("(c) Can be milled in the enlarged area?"),
    "ground_d": N_("(d) Notice or help not given?"),
    "ground_e": N_("(e) Worth milling in another area?"),
}


def inspection_report(office: Office, case: Case, inspection: Inspection) -> Letter:
    """Compose the report of an inspection. One that is not finished is stamped as a draft."""
    subject, land = inspection.evidence, case.land
    inspector = inspector_name(office, inspection.inspector)
    to = cultivator(case) if land.cultivator else Addressee(inspector)
    words = language(to.language)
    corrections, inspection = _corrections(case, inspection, words), case.as_corrected(inspection)
    found = pairs(FINDINGS, replace(inspection, remarks=None), words)
    body: list[Block] = [particulars(land_pairs(land, words) + found)]
    grounds = pairs(GROUND_FACTS, inspection, words)
    rest: list[Block] = []
    if inspection.remarks:
        rest += [Subheading(words.text(REMARKS.label)), Paragraph(inspection.remarks)]
    pictures = [Picture(one.content, photo_caption(one)) for one in photos_of(office, subject)]
    pictures[:0] = _map(office, case, inspection, words)
    rest += [Pictures(pictures)] if pictures else []
    rest += [Paragraph(note) for note in review_of(office, subject, land.holding, words).notes]
    signatures = case.signatures_on(inspection)
    rest += [block for one in signatures for block in _signed(office, one, inspection, words)]
    fields = fire_fields(case, words) | {
        "inspector": inspector,
        "inspected_on": words.date(inspection.inspected_on),
        "cane_lost": words.quantity(Quantity(inspection.cane_lost or 0, Measure.TONNES)),
        "is_finished": bool(inspection.finished_on),
    }
    stamp = "" if inspection.finished_on else N_("DRAFT")

    def with_grounds(corrected: Pairs, answers: Pairs) -> list[Block]:
        blocks = list(body)
        for heading, lines in (
            (N_("Corrected since the inspection"), corrected),
            (N_("Grounds of section 37(2)"), answers),
        ):
            blocks += [Subheading(words.text(heading)), particulars(lines)] if lines else []
        return [*blocks, *rest]

    first = [replace(c, label=_FIRST_WORDING.get(c.field, c.label)) for c in GROUND_FACTS]
    was = {words.text(GROUNDS[one]): words.text(text) for one, text in FIRST_GROUNDS.items()}
    first_corrections = [(label, was.get(value, value)) for label, value in corrections]
    first_body = with_grounds(first_corrections, pairs(first, inspection, words))
    digest = digest_of(to, fields, first_body, stamp)
    fields["is_signed"] = any(not signed_other_findings(one, inspection) for one in signatures)
    return compose(
        "inspection-report",
        letterhead(office),
        to,
        f"FI/{inspection.inspection}",
        today(),
        fields,
        with_grounds(corrections, grounds),
        stamp,
        digest,
    )


def _map(office: Office, case: Case, inspection: Inspection, words: Language) -> list[Picture]:
    """Draw the fire among the plots, or where there are none its outline alone."""
    plan = plan_of(office, inspection.evidence, case.land.holding)
    area = Quantity(area_of(plan.outline) if plan.outline else 0, Measure.HECTARES)
    caption = words.say(message("Burnt land (shaded): {area}. North is up.", area=area))
    scene = map_of_fire(office, case, inspection, words)
    neighbours, holding, *_rest = scene.layers
    if neighbours or holding:
        from sifdesk.maps.printed import map_picture

        whole = words.say(message("The outline of the whole fire encloses {area}.", area=area))
        return [Picture(map_picture(scene, *_PLAN_SIZE), whole if plan.outline else "")]
    if plan.holding:
        caption += " " + words.text(N_("The unshaded outline is the holding."))
    return [Picture(_draw_plan(plan), caption)] if plan.outline else []


def _signed(
    office: Office, signature: InspectionSignature, inspection: Inspection, words: Language
) -> list[Block]:
    """Set out who signed, what they said, and the signature itself."""
    about = {"name": signature.name, "day": words.date(signature.signed_on)}
    if signature.way == ON_PAPER:
        how = message("Signed on paper by {name} on {day}", **about)
    else:
        how = message("Signed on screen by {name} on {day}", **about)
    blocks: list[Block] = [
        Subheading(words.say(how)),
        particulars(pairs(SIGNER[1:], signature, words)),
    ]
    if signed_other_findings(signature, inspection):
        changed = Paragraph(words.text(N_("The findings have changed since. This was signed for:")))
        blocks += [changed, particulars(pairs((AREA_BURNT, CANE_LOST), signature, words))]
    picture = picture_of_signature(office, signature)
    return [*blocks, Pictures([Picture(picture, signature.name)])] if picture else blocks


def _corrections(case: Case, inspection: Inspection, words: Language) -> Pairs:
    """Describe the figures that were corrected in the book, and then what the inspection found."""
    fields = case.corrected_fields(inspection)
    if not case.correction or not fields:
        return []
    was = words.text(N_("At the inspection: {field}"))
    found = book_pairs(inspection, set(fields) - {"refused_under"}, words)
    return [
        *book_pairs(case.correction.corrected, fields, words),
        *((was.format(field=field), value) for field, value in found),
    ]


def _draw_plan(plan: Plan) -> bytes:
    """Draw the burnt land over its holding, as a PNG."""
    from PIL import Image, ImageDraw

    image = Image.new("RGB", _PLAN_SIZE, "white")
    pen = ImageDraw.Draw(image)
    burnt, holding = plan.fitted(*_PLAN_SIZE)
    pen.polygon(burnt, fill="#c8c8c8", outline="black", width=5)
    if holding:
        pen.polygon(holding, outline="#1d6b42", width=5)
    image.save(content := BytesIO(), "PNG")
    return content.getvalue()
