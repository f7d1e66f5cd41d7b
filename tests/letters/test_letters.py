import re

import pytest
from pypdf import PdfReader

from sifdesk.errors import Cancelled, Refused
from sifdesk.letters.pdf.fonts import REGULAR, width_of
from sifdesk.letters.year_batch import write_letters
from sifdesk.office.assessment.assess import assess
from sifdesk.office.core.settings import Letterhead, set_letterhead
from sifdesk.office.crop_year.approve import approve
from tests.helpers import enter, load, pdf_text
from tests.law.islands import ESTATES, PLANTERS, write_hard_island

STATEMENT, NOTICE = "premium-statement", "compensation-notice"
ENGLISH = re.compile(
    r"\b(the|of|and|in|to|by|is|for|sugar|area|year|premium|fire|holding|share|schedule|"
    r"compensation|draft|ranking|unit|cane|miller|step|working)\b|\bs\d",
    re.IGNORECASE,
)


@pytest.fixture
def letter(five, tmp_path):
    def letter(account, kind=STATEMENT):
        assess(five, 2023)
        (file,) = write_letters(five, 2023, tmp_path / "letters", [kind], account).files
        return file

    return letter


def rename(office, name):
    enter(office, insureds='account,name\n0000302,"{}"\n'.format(name.replace('"', '""')))


def addressee(file):
    """The lines of the address block, without the reference that stands beside them."""
    page = PdfReader(file).pages[0].extract_text(extraction_mode="layout")
    lines = page[page.rindex("\n", 0, page.index("Reference")) :].strip().splitlines()
    beside = r"\s*(Reference|Date|Account)\s.*"
    return [" ".join(re.sub(beside, "", line).split()) for line in lines[:20]]


def assert_within_the_sheet(file):
    def visit(text, matrix, position, font, size):
        if text.strip() and size < 50:  # the stamp is turned, and runs across the page
            x, y = matrix[4] + position[4], matrix[5] + position[5]
            assert 0 < x < 595 and 25 < y < 842, text

    for page in PdfReader(file).pages:
        page.extract_text(visitor_text=visit)


def test_a_letter_is_a4_with_its_fonts_embedded(letter):
    for page in PdfReader(letter("0000200")).pages:
        assert (round(page.mediabox.width), round(page.mediabox.height)) == (595, 842)
        fonts = page["/Resources"]["/Font"].values()
        assert {"/FontFile2" in font.get_object()["/FontDescriptor"] for font in fonts} == {True}


def test_every_page_says_draft_until_the_year_is_approved(five, letter):
    for account, stamp in (("0000302", "DRAFT"), ("0000301", "PROJET")):
        assert all(stamp in page.extract_text() for page in PdfReader(letter(account)).pages)
    approve(five, 2023)
    assert "draft" not in pdf_text(letter("0000302")).lower()


def test_the_statement_can_be_checked_with_a_pocket_calculator(letter):
    text = pdf_text(letter("0000302"))
    for part in (
        "Anil and Devi Ramdhun",
        "General premium Rs 19,828.00",
        "Fire premium Rs 470.56",
        "Late registration fee Rs 150.00",
        "Total to pay Rs 20,448.56",
        "42.042 t × Rs 21,000 a tonne × 3.85%",
        "Rs 33,991 × 4.2000 ha ÷ 7.2000 ha",
    ):
        assert part in text


def test_the_notice_gives_the_amount_the_time_limit_and_the_right_of_appeal(letter):
    text = pdf_text(letter("0000302", NOTICE))
    for part in ("Rs 76,764", "10% gaps", "past the 10 days", "section 32", "section 52"):
        assert part in text
    assert "the last day is 12 November 2024" in text
    french = pdf_text(letter("0000301", NOTICE))
    assert "Total des indemnités Rs 51 194,00" in french
    assert "le dernier jour est le 12 novembre 2024" in french


def test_a_french_letter_has_no_english_step(office, tmp_path):
    write_hard_island(tmp_path / "books", seed=1)
    load(office, tmp_path / "books")
    accounts = (*ESTATES, *PLANTERS, "North mill", "South mill")
    enter(office, insureds="account,language\n" + "".join(f"{a},fr\n" for a in accounts))
    assess(office, 2022)
    approve(office, 2022, "Random figures")
    assess(office, 2023)
    files = write_letters(office, 2023, tmp_path, one_file=True).files
    text = " ".join(map(pdf_text, files))
    assert all(part in text for part in ("Sucre assurable", "Déficit", "métayer", "usinier"))
    assert {match[0] for match in ENGLISH.finditer(text)} == set()


def test_a_notice_is_due_only_in_an_event_year_or_after_a_fire(five, tmp_path):
    assess(five, 2023)
    approve(five, 2023)
    assess(five, 2024)
    assert [write_letters(five, year, tmp_path).letters for year in (2023, 2024)] == [10, 5]
    with pytest.raises(Refused, match="no compensation notice"):
        write_letters(five, 2024, tmp_path, [NOTICE], "0000301")


def test_markup_and_accents_are_printed_as_typed(five, letter):
    name = 'Domaine & Fils <b> <img src="x"> {{ 7*7 }} {0} (\\) Cœur Łukasz Nguyễn'
    rename(five, name)
    set_letterhead(five, Letterhead(signatory="<i>{{ 6*6 }}"))
    file = letter("0000302")
    assert " ".join(addressee(file)).startswith(name)
    assert "<i>{{ 6*6 }}" in pdf_text(file)


def test_a_character_that_the_font_lacks_is_warned_of_and_never_a_silent_box(five, tmp_path):
    rename(five, "Li 李")
    assess(five, 2023)
    written = write_letters(five, 2023, tmp_path, [STATEMENT], "0000302")
    warning, _no_address = written.warnings
    assert "0000302" in warning and "李" in warning
    assert "Li [U+674E]" in pdf_text(written.files[0])


@pytest.mark.parametrize("name", ["Ramdhun " * 38, "W" * 300], ids=["words", "one word"])
def test_a_name_of_300_characters_wraps(five, letter, name):
    rename(five, name)
    file = letter("0000302")
    lines = addressee(file)
    assert "".join(lines).replace(" ", "").startswith(name.replace(" ", "") + "7TempleLane")
    sizes = {}
    page = PdfReader(file).pages[0]
    page.extract_text(visitor_text=lambda text, *rest: sizes.setdefault(text.strip(), rest[-1]))
    assert 150 < width_of(lines[0], REGULAR, sizes[lines[0]]) < 227  # the window leaves 80 mm
    assert_within_the_sheet(file)


def test_200_holdings_run_on_with_the_table_heads_repeated(five, letter):
    numbers = [f"X{number:03d}" for number in range(200)]
    enter(
        five,
        registrations="crop_year,holding,account,factory_area,area_under_cane_ha,"
        "area_to_harvest_ha,registered_on\n"
        + "".join(f"2023,{number},0000302,Belle Vue,1,1,2023-04-01\n" for number in numbers),
    )
    file = letter("0000302")
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(file).pages]
    assert len(pages) > 5
    assert set(re.findall(r"Holding (X\d+)", " ".join(pages))) == set(numbers)
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page
        assert "Step Working Result" in page or "Holding X" not in page
    assert_within_the_sheet(file)


def test_an_account_number_cannot_lead_its_letter_out_of_the_folder(five, letter, tmp_path):
    enter(
        five,
        insureds="account,name,kind\n../12/A,Asha,planter\n",
        registrations="crop_year,holding,account\n2023,H3,../12/A\n",
    )
    assert letter("../12/A").resolve().parent == tmp_path / "letters"


def test_a_cancelled_batch_leaves_no_half_written_file(five, tmp_path):
    def cancel(what, done, total):
        if done == 3:
            raise Cancelled

    assess(five, 2023)
    with pytest.raises(Cancelled):
        write_letters(five, 2023, tmp_path / "letters", one_file=True, progress=cancel)
    assert list((tmp_path / "letters").glob("*")) == []
