from datetime import date

import pytest
from pypdf import PdfReader
from reportlab.lib.units import mm

from sifdesk.errors import Cancelled
from sifdesk.letters.kinds.register_notices import (
    call_letter,
    rectification_notice,
    transfer_notices,
)
from sifdesk.letters.kinds.registration import registration_letters, registration_run
from sifdesk.letters.pdf.layout import WINDOW_HEIGHT, WINDOW_TOP, WINDOW_WIDTH, Layout
from sifdesk.letters.pdf.pagination import LEFT
from sifdesk.letters.pdf.writer import write_pdf
from sifdesk.office.register.area_changes import change_area
from sifdesk.office.register.renewals import renewals_due
from sifdesk.office.register.returns import call_for_return
from sifdesk.office.register.transfers import TransferRequest, transfer_land
from sifdesk.store.tables.register import AreaChangeKind
from tests.helpers import enter, pdf_text
from tests.register_scene import (
    ANIL,
    IQBAL,
    MARIE,
    PREM,
    deed,
    held,
    on,
    renew,
)

LATE = date(2025, 6, 3)
NAME = "<b>Cœur</b> & {{ 7*7 }}"
SAYS = {
    "renewal-form": ("The last day was 2 June 2025", "4,2000 ha (9A 95P)"),
    "renewal-reminder": (
        "Rs 150 (one hundred and fifty rupees)",
        "Rs 150 (cent cinquante roupies)",
    ),
    "registration-acknowledgement": ("fee of Rs 150", "Rs 150 (cent cinquante roupies)"),
    "late-fee-notice": ("Rs 100 + Rs 10 × 5", "après le 2 juin 2025"),
    "planters-card": ("by registered letter within 10 days", "Inscrit comme Planteur"),
    "transfer-notice": ("Under cane 0.5000 ha (1A 18P)", "au nom de Prem Seelall"),
    "rectification-notice": ("4.5000 ha (10A 66P) 4.4000 ha", "mesurée le 3 juin 2025"),
    "call-for-return": ("by 1 July 2025", "au plus tard le 1er juillet 2025"),
}


def make(office, kind):
    if kind == "transfer-notice":
        return transfer_notices(
            office, transfer_land(office, TransferRequest("H4", deed(PREM), 5000))
        )[1]
    if kind == "rectification-notice":
        change = change_area(
            office, held(office, "H4"), 44_000, 41_000, AreaChangeKind.SURVEY, LATE, "N° 7"
        )
        return rectification_notice(office, change)
    if kind == "call-for-return":
        return call_letter(office, call_for_return(office, ANIL, 2024, "Bons", date(2025, 7, 1)))
    due = renewals_due(office, 2025, [ANIL])
    about = due if kind.startswith("renewal") else [renew(office, ANIL, LATE)]
    return registration_letters(office, kind, about)[0]


@pytest.mark.parametrize(
    ("name", "address"),
    [("Héritiers Cœur " * 20, "12 Royal Road, Saint André"), ("Anil", "A, B, C, D, E, F")],
)
def test_the_town_shows_in_the_envelopes_window(five, monkeypatch, name, address):
    on(monkeypatch, LATE)
    enter(five, insureds=f'account,name,address\n{ANIL},{name},"{address}, Vale"\n')
    in_window = " ".join(
        text.text
        for top, strip in Layout(make(five, "renewal-reminder")).pages[0]
        for text in strip.texts
        if WINDOW_TOP < top + text.y < WINDOW_TOP + WINDOW_HEIGHT and text.x < LEFT + WINDOW_WIDTH
    )
    assert in_window.replace(",", "").split() == f"{name} {address} Vale".replace(",", "").split()


def test_a_batch_is_sorted_for_posting_and_can_be_cancelled(five, monkeypatch):
    def cancel(*step):
        raise Cancelled

    on(monkeypatch, LATE)
    enter(five, insureds=f"account,address\n{MARIE},Triolet\n{ANIL},Vale\n{IQBAL},Écroignard\n")
    due, steps = renewals_due(five, 2025, [MARIE, ANIL, IQBAL]), []
    run = registration_run(five, "renewal-reminder", due, lambda *step: steps.append(step[1:]))
    assert [sheet.account for sheet in run.letters] == [IQBAL, MARIE, ANIL]
    assert steps == [(0, 3), (1, 3), (2, 3)]
    with pytest.raises(Cancelled):
        registration_run(five, "renewal-reminder", due, cancel)


@pytest.mark.parametrize("code", ["en", "fr"])
@pytest.mark.parametrize("kind", SAYS)
def test_each_letter_says_its_figures_on_one_page(five, kind, code, monkeypatch, tmp_path):
    on(monkeypatch, LATE)
    enter(five, insureds=f"account,name,language\n{ANIL},{NAME},{code}\n")
    file = tmp_path / f"{kind}-{code}.pdf"
    write_pdf([make(five, kind)], file)
    text = pdf_text(file)
    assert SAYS[kind][code == "fr"] in text
    assert NAME in text
    assert len(PdfReader(file).pages) == 1
    assert code == "en" or not {"the", "Holding", "Under", "Board", "Now"} & set(text.split())


@pytest.mark.parametrize("name", ["Łukasz Nguyễn", "Héritiers Cœur " * 20])
def test_the_card_fits_a_wallet_and_its_words_stay_inside_it(five, monkeypatch, tmp_path, name):
    on(monkeypatch, LATE)
    enter(five, insureds=f"account,name,language\n{ANIL},{name},fr\n")
    letter = make(five, "planters-card")
    write_pdf([letter], tmp_path / "card.pdf")
    (card,) = (one.image.convert("L") for one in PdfReader(tmp_path / "card.pdf").pages[0].images)
    (frame,) = (frame for _top, strip in Layout(letter).pages[0] for frame in strip.frames)
    width, height = frame.width / mm, frame.width / mm * card.height / card.width
    assert 80 < width <= 85.6 and 50 < height <= 54  # a bank card is 85.6 by 54 mm
    assert card.crop((48, 168, 936, 308)).getextrema()[0] < 60  # the name
    assert card.crop((966, 160, 978, 610)).getextrema()[0] > 240  # the right margin
