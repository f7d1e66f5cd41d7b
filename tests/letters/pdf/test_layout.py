from io import BytesIO

import pytest
from PIL import Image

from sifdesk.letters.compose import Addressee, compose
from sifdesk.letters.document import Line, Paragraph, Picture, Pictures, Style, Subheading, Table
from sifdesk.letters.pdf.fonts import width_of
from sifdesk.letters.pdf.layout import Layout
from sifdesk.letters.templates import sample_fields
from sifdesk.letters.year_batch import write_letters
from sifdesk.office.assessment.assess import assess
from sifdesk.office.core.clock import today
from sifdesk.office.core.settings import Letterhead
from sifdesk.office.crop_year.approve import approve
from tests.helpers import enter, pdf_text


def laid_out(*blocks):
    fields = sample_fields("receipt", "en")
    return Layout(compose("receipt", Letterhead(), Addressee("A"), "R", today(), fields, blocks))


def texts(layout):
    return [text for page in layout.pages for _top, strip in page for text in strip.texts]


def test_a_long_figure_stays_whole_and_clear_of_the_words_beside_it():
    figure = "Rs\xa01,234,567,890,123.45"
    table = Table((85, 15), (1,), (), [Line(("word " * 60, figure), Style.TOTAL)], small=True)
    found = texts(laid_out(table))
    (placed,) = (text for text in found if text.text == figure)
    words = [text for text in found if text.text.startswith("word")]
    assert max(w.x + width_of(w.text, w.font, w.size) for w in words) < placed.x


def test_no_line_starts_with_a_colon_or_with_the_number_of_a_section():
    for shift in range(40):
        paragraph = Paragraph("i" * shift + " compte : section 32 or article 52" * 9)
        lines = [text.text for text in texts(laid_out(paragraph))]
        assert [line for line in lines if line.startswith((":", "32", "52"))] == []


def test_a_row_that_was_set_before_still_tells_of_a_character_that_the_font_lacks():
    table = Table((50, 50), (), (), [Line(("Li 李", ""))])
    assert [laid_out(table).lacking for _ in range(2)] == [{"李"}, {"李"}]


@pytest.mark.parametrize("code", ["en", "fr"])
def test_a_statement_for_land_in_two_enlarged_areas_takes_one_sheet(five, tmp_path, code):
    enter(
        five,
        insureds=f"account,language\n0000301,{code}\n",
        areas="factory_area,from_crop_year,enlarged_area\nSavanne,2010,South\n",
        rankings="crop_year,enlarged_area,ranking\n2023,South,6\n",
        registrations="crop_year,holding,account,factory_area,area_under_cane_ha,"
        "area_to_harvest_ha,registered_on\n2023,S1,0000301,Savanne,1,1,2023-04-01\n",
        harvests="crop_year,holding,area_harvested_ha,cane_t,extraction_pct\n"
        + "".join(f"{year},S1,1,80,10\n" for year in range(2020, 2024)),
        factory_returns="crop_year,enlarged_area,miller_account,sugar_to_planters_t,"
        "sugar_to_miller_t\n"
        + "".join(f"{year},South,0000100,6.24,1.76\n" for year in range(2020, 2024)),
    )
    assess(five, 2023)
    approve(five, 2023, "Invented land")
    (file,) = write_letters(five, 2023, tmp_path, ["premium-statement"], "0000301").files
    text = pdf_text(file)
    assert "North" in text and "South" in text
    assert text.count("NCD") == 1
    assert {"en": "Page 2 of 2", "fr": "Page 2 sur 2"}[code] in text


def test_a_signature_is_on_the_page_of_its_heading_wherever_the_page_ends():
    Image.new("L", (4, 3)).save(scrawl := BytesIO(), "PNG")
    signed = [Subheading("Signed by A"), Paragraph("Agrees")]
    signed.append(Pictures([Picture(scrawl.getvalue(), "A")]))
    for lines in range(10, 34, 2):
        pages = laid_out(*[Paragraph("A finding.")] * lines, *signed).pages
        (page,) = (one for one in pages if any(strip.frames for _top, strip in one))
        assert "Signed by A" in [text.text for _top, strip in page for text in strip.texts]
