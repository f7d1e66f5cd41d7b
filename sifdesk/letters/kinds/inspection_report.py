"""The inspection report, with its outline and photos."""

from io import BytesIO

from sifdesk.language import language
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
from sifdesk.office.fires.summaries import book_pairs, land_pairs, pairs
from sifdesk.store.rows import Record

_PLAN_SIZE = (1200, 900)


def inspection_report(office: Office, case: Case, inspection: Record) -> Letter:
    key, land = inspection["inspection"], case.land
    inspector = inspector_name(office, inspection["inspector"])
    to = cultivator(case) if land.cultivator else Addressee(inspector)
    words = language(to.language)
    corrected = case.corrections_to(inspection)
    first = book_pairs({n: inspection[n] for n in corrected if n in inspection}, words)
    inspection = inspection | corrected
    found = pairs(FINDINGS, inspection | {"remarks": None}, words)
    body: list[Block] = [particulars(land_pairs(land, words) + found)]
    if corrected:
        was = words.text(N_("At the inspection: {field}"))
        lines = book_pairs(corrected, words) + [(was.format(field=f), value) for f, value in first]
        body += [Subheading(words.text(N_("Corrected since the inspection"))), particulars(lines)]
    if grounds := pairs(GROUND_FACTS, inspection, words):
        body += [Subheading(words.text(N_("Grounds of section 37(2)"))), particulars(grounds)]
    if inspection["remarks"]:
        body += [Subheading(words.text(REMARKS.label)), Paragraph(inspection["remarks"])]
    pictures = [Picture(one["content"], photo_caption(one)) for one in photos_of(office, key)]
    plan = plan_of(office, key, land.holding)
    if plan.outline:
        area = Quantity(area_of(plan.outline), Measure.HECTARES)
        caption = words.say(message("Burnt land (shaded): {area}. North is up.", area=area))
        if plan.holding:
            caption += " " + words.text(N_("The unshaded outline is the holding."))
        pictures.insert(0, Picture(_drawn(plan), caption))
    body += [Pictures(pictures)] if pictures else []
    fields = fire_fields(case, words) | {
        "inspector": inspector,
        "inspected_on": words.date(inspection["inspected_on"]),
        "cane_lost": words.quantity(Quantity(inspection["cane_lost"] or 0, Measure.TONNES)),
        "is_finished": bool(inspection["finished_on"]),
    }
    stamp = "" if inspection["finished_on"] else N_("DRAFT")
    head = letterhead(office)
    return compose("inspection-report", head, to, f"FI/{key}", today(), fields, body, stamp)


def _drawn(plan: Plan) -> bytes:
    from PIL import Image, ImageDraw

    image = Image.new("RGB", _PLAN_SIZE, "white")
    pen = ImageDraw.Draw(image)
    burnt, holding = plan.fitted(*_PLAN_SIZE)
    pen.polygon(burnt, fill="#c8c8c8", outline="black", width=5)
    if holding:
        pen.polygon(holding, outline="#1d6b42", width=5)
    image.save(content := BytesIO(), "PNG")
    return content.getvalue()
