"""The planter's card, to be cut out of its letter and kept in a wallet."""

from io import BytesIO

from PIL import Image, ImageDraw, ImageFont
from reportlab.graphics.barcode.code128 import Code128

from sifdesk.language import Language
from sifdesk.law.messages import N_, message
from sifdesk.letters.document import Picture
from sifdesk.letters.pdf.charts import GREEN, GREY, INK
from sifdesk.letters.pdf.fonts import BOLD, REGULAR, printable, wrap
from sifdesk.office.register.arpents import in_both
from sifdesk.office.register.renewals import Renewal
from sifdesk.shipped import RESOURCES
from sifdesk.store.tables.choices import KINDS

# In dots, twelve to the millimetre. A letter sets a picture 82 mm wide: just under a bank card.
_WIDTH, _HEIGHT, _EDGE, _BAND = 984, 620, 48, 150
_SMALLEST = 22  # five points
_MODULE, _LONGEST_CODE = 3, 8  # the narrowest bar, and the characters that fit beside the account


def wallet_card(renewal: Renewal, name: str, office_name: str, words: Language) -> Picture:
    """Draw the card, with the insured's account and land and a reminder about fires."""
    card = Image.new("RGB", (_WIDTH, _HEIGHT), "white")
    pen = ImageDraw.Draw(card)
    pen.rectangle((0, 0, _WIDTH, _BAND), GREEN)
    pen.rectangle((0, 0, _WIDTH - 1, _HEIGHT - 1), outline=GREY, width=3)
    title = words.say(message("Planter's card, crop year {year}", year=str(renewal.crop_year)))
    account = f"{words.text(N_('Account'))} {renewal.insured.account}"
    land = message(
        "Holdings: {count}. Under cane: {area}.",
        count=len(renewal.registered),
        area=in_both(sum(row.area_under_cane for row in renewal.registered), words),
    )
    fire = message(
        "If your cane burns, tell the Board by registered letter within {days} days.",
        days=renewal.limits.rates.fire_notice_days.value,
    )
    for text, top, height, size, font, colour in (
        (office_name, 18, 62, 46, BOLD, "white"),
        (title, 84, 50, 36, REGULAR, "white"),
        (name, 168, 140, 54, BOLD, INK),
        (account, 312, 64, 48, BOLD, GREEN),
        (words.text(KINDS[renewal.insured.kind]), 384, 46, 34, REGULAR, INK),
        (words.say(land), 432, 46, 34, REGULAR, INK),
        (words.say(fire), 508, 84, 30, REGULAR, GREY),
    ):
        _write(pen, printable(text, set()), top, height, size, font, colour)
    content = BytesIO()
    card.quantize(32).save(content, "PNG")  # every card issued is kept
    return Picture(content.getvalue(), words.text(N_("Cut along the edge of the card.")))


class _Bars(Code128):
    """Code 128 that notes where its bars are, in dots, since it has no canvas."""

    def __init__(self, code: str) -> None:
        super().__init__(code, barWidth=_MODULE, quiet=False)
        self.bars: list[tuple[float, float]] = []

    def rect(self, x: float, y: float, w: float, h: float) -> None:
        self.bars.append((x, w))


def with_barcode(picture: Picture, account: str) -> Picture:
    """Add the account as a Code 128 barcode, which any search box or picker can take."""
    if not account.isascii() or len(account) > _LONGEST_CODE:
        return picture
    card, code = Image.open(BytesIO(picture.content)).convert("RGB"), _Bars(account)
    code.draw()
    pen, start = ImageDraw.Draw(card), _WIDTH - _EDGE - code.width
    for left, width in code.bars:
        pen.rectangle((start + left, 318, start + left + width - 1, 418), "black")
    content = BytesIO()
    card.quantize(32).save(content, "PNG")
    return picture._replace(content=content.getvalue())


def _write(
    pen: ImageDraw.ImageDraw, text: str, top: int, height: int, size: int, font: str, colour: str
) -> None:
    """Write the text at the largest size that fits its band.

    What is still too long is cut short. The letter beside the card has it in full.
    """
    for tried in range(size, _SMALLEST - 1, -2):
        lines, leading = wrap(text, font, tried, _WIDTH - 2 * _EDGE), tried * 5 // 4
        if len(lines) * leading <= height:
            break
    else:
        *kept, last = lines[: height // leading]
        lines = (*kept, f"{last}…")
    face = ImageFont.truetype(RESOURCES / "fonts" / f"{font}.ttf", tried)
    top += (height - len(lines) * leading) // 2
    for place, line in enumerate(lines):
        pen.text((_EDGE, top + place * leading), line, colour, face)
