"""The inspection report, with its outline and photos."""

from dataclasses import replace
from io import BytesIO

from sifdesk.language import Language, language
from sifdesk.law.messages import N_, message
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.letters.compose import Addressee, compose
from sifdesk.letters.document import Block, Letter, Paragraph, Picture, Pictures, Subheading
from sifdesk.letters.kinds.fires import cultivator, fire_fields, inspector_name, particulars
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.settings import letterhead
from sifdesk.office.fires.cases import Case
from sifdesk.office.fires.columns import FINDINGS, GROUND_FACTS, REMARKS
from sifdesk.office.fires.evidence import photo_caption
from sifdesk.office.fires.outlines import Plan, area_of, plan_of
from sifdesk.office.fires.photos import photos_of
from sifdesk.office.fires.summaries import Pairs, book_pairs, land_pairs, pairs
from sifdesk.store.tables.field_work import Inspection

_PLAN_SIZE = (1200, 900)


def inspection_report(office: Office, case: Case, inspection: Inspection) -> Letter:
    """Compose the report of an inspection. One that is not finished is stamped as a draft."""
    key, land = inspection.inspection, case.land
    inspector = inspector_name(office, inspection.inspector)
    to = cultivator(case) if land.cultivator else Addressee(inspector)
    words = language(to.language)
    corrections, inspection = _corrections(case, inspection, words), case.as_corrected(inspection)
    found = pairs(FINDINGS, replace(inspection, remarks=None), words)
    body: list[Block] = [particulars(land_pairs(land, words) + found)]
    if corrections:
        heading = Subheading(words.text(N_("Corrected since the inspection")))
        body += [heading, particulars(corrections)]
    if grounds := pairs(GROUND_FACTS, inspection, words):
        body += [Subheading(words.text(N_("Grounds of section 37(2)"))), particulars(grounds)]
    if inspection.remarks:
        body += [Subheading(words.text(REMARKS.label)), Paragraph(inspection.remarks)]
    pictures = [Picture(one.content, photo_caption(one)) for one in photos_of(office, key)]
    plan = plan_of(office, key, land.holding)
    if plan.outline:
        area = Quantity(area_of(plan.outline), Measure.HECTARES)
        caption = words.say(message("Burnt land (shaded): {area}. North is up.", area=area))
        if plan.holding:
            caption += " " + words.text(N_("The unshaded outline is the holding."))
        pictures.insert(0, Picture(_draw_plan(plan), caption))
    body += [Pictures(pictures)] if pictures else []
    fields = fire_fields(case, words) | {
        "inspector": inspector,
        "inspected_on": words.date(inspection.inspected_on),
        "cane_lost": words.quantity(Quantity(inspection.cane_lost or 0, Measure.TONNES)),
        "is_finished": bool(inspection.finished_on),
    }
    stamp = "" if inspection.finished_on else N_("DRAFT")
    head = letterhead(office)
    return compose("inspection-report", head, to, f"FI/{key}", today(), fields, body, stamp)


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
