from dataclasses import replace
from itertools import pairwise

import pytest

from sifdesk.letters.compose import Addressee, digest_of
from sifdesk.letters.document import (
    Bar,
    Bars,
    Chart,
    Headline,
    Headlines,
    Letter,
    Mark,
    PageBreak,
    Series,
    SeriesKind,
    Tone,
)
from sifdesk.letters.pdf.charts import Charts
from sifdesk.letters.pdf.layout import Layout
from sifdesk.letters.pdf.pagination import LEFT, WIDTH
from sifdesk.letters.pdf.writer import write_pdf
from sifdesk.letters.stored import parse_letter, serialise_letter
from tests.helpers import pdf_text

HEADLINES = Headlines([Headline("Fund <b>", "Rs 1,263,668", "{0} before", Tone.ALARM)] * 4)
BARS = Bars([Bar("North", 60, "60%"), Bar("South", 120, "120%")], 0, 120, (Mark(80, "80%"),))
FAN = Chart(
    ("2025", "2026", "2027", "2028"),
    [
        Series("Nine in ten", SeriesKind.BAND, (0, 60, 80, 100), (0, -20, -40, -50)),
        Series("Half", SeriesKind.BAND, (0, 30, 50, 60), (0, 10, 10, 5)),
        Series("Paid", SeriesKind.COLUMNS, (10, None, -20, 15), tone=Tone.PLAIN),
        Series("Median", SeriesKind.LINE, (0, 20, 30, 40)),
    ],
    (Mark(-50, "-50"), Mark(0, "0"), Mark(50, "50"), Mark(100, "100")),
    (Mark(70, "Target"),),
)
PAPER = Letter(
    "paper", "", "en", "Fund", "", "", "P/1", [], "Title", [HEADLINES, BARS, PageBreak(), FAN], ""
)


def test_drawn_blocks_are_stored_and_read_back():
    assert parse_letter(serialise_letter(PAPER, {}), {}.get) == PAPER


def test_a_changed_figure_makes_a_new_letter():
    blocks = (BARS, BARS._replace(highest=130), FAN, FAN._replace(marks=()), HEADLINES)
    assert len({digest_of(Addressee("A"), {}, [block], "") for block in blocks}) == 5


def test_their_words_are_printed_as_typed(tmp_path):
    write_pdf([PAPER], tmp_path / "paper.pdf")
    text = pdf_text(tmp_path / "paper.pdf")
    assert "Fund <b> Rs 1,263,668 {0} before" in text
    assert "Page 1 of 2 -50 0 50 100 Target 2025 2026 2027 2028 Nine in ten" in text


def test_a_bar_and_its_mark_are_to_scale():
    _head, north, *_rest = Charts(set()).strips(BARS)
    (left, right), (_nil, end), (mark, _same) = (
        [x for x, _y in shape.points[:2]] for shape in north.shapes
    )
    assert (end - left) / (right - left) == pytest.approx(1 / 2)
    assert (mark - left) / (right - left) == pytest.approx(2 / 3)


def test_a_line_is_to_scale():
    plot, *_rest = Charts(set()).strips(FAN)
    *_others, median, _target = plot.shapes
    rises = [one[1] - other[1] for one, other in pairwise(median.points)]
    assert rises == pytest.approx([20, 10, 10])  # a range of 150, on a plot 150 points high


def test_many_bars_with_long_names_run_on_within_the_margins():
    bars = BARS._replace(bars=[Bar("Domaine " * 30, 999, "Meets the test " * 9)] * 40)
    pages = Layout(replace(PAPER, blocks=[bars])).pages
    xs = [x for page in pages for _top, s in page for shape in s.shapes for x, _y in shape.points]
    assert len(pages) > 2
    assert LEFT <= min(xs) <= max(xs) <= LEFT + WIDTH
