from datetime import timedelta
from multiprocessing import active_children

import pytest
from PIL import Image
from pypdf import PdfReader

from sifdesk.errors import Cancelled, Refused
from sifdesk.language import LANGUAGES
from sifdesk.letters.compose import Addressee, compose
from sifdesk.letters.custom_wording import read_logo, restore_wording, sample_letter, save_wording
from sifdesk.letters.issue import LetterRun, barcode_of
from sifdesk.letters.pdf import workers
from sifdesk.letters.templates import FaultyForm, kinds, original_text, shipped_form
from sifdesk.letters.year_batch import write_letters, write_run, year_run
from sifdesk.office.assessment.assess import assess
from sifdesk.office.core.clock import today
from sifdesk.office.core.settings import Letterhead, set_logo
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.letter_register import (
    batches,
    letter_listing,
    letters_of_batch,
    mark_posted,
    mark_returned,
)
from sifdesk.office.search.everything import find_anything
from tests.helpers import act_as, enter, pdf_text, roles_that_may, staff

STATEMENT = "premium-statement"
OWN = "format = 1\n[title]\nDear {{ name }}, you owe {{ total }}\n"


@pytest.fixture
def approved(five):
    assess(five, 2023)
    approve(five, 2023)
    return five


def statement(office, folder):
    return pdf_text(write_letters(office, 2023, folder, [STATEMENT], "0000302").files[0])


def test_a_reprint_is_the_original_marked_as_a_copy_whatever_has_changed(approved, tmp_path):
    original = statement(approved, tmp_path)
    enter(approved, insureds="account,name,address,language\n0000302,Somebody Else,Elsewhere,fr\n")
    save_wording(approved, STATEMENT, "en", OWN)
    copy = statement(approved, tmp_path)
    assert "COPY" not in original
    assert copy.replace("COPY ", "") == original != copy
    assert letter_listing(approved).count() == 1


def test_drafts_and_cancelled_batches_are_not_issued(five, tmp_path):
    assess(five, 2023)
    write_letters(five, 2023, tmp_path)
    approve(five, 2023)

    def cancel(what, done, total):
        if what == "Writing letters":
            raise Cancelled

    with pytest.raises(Cancelled):
        write_letters(five, 2023, tmp_path, progress=cancel)
    assert letter_listing(five).count() == 0


def test_a_batch_is_sorted_by_place_and_can_be_for_one_area(approved, tmp_path):
    write_letters(approved, 2023, tmp_path, [STATEMENT], one_file=True)
    (batch,) = batches(approved)
    places = [row.addressee.split("\n")[-1] for row in letters_of_batch(approved, batch.batch)]
    assert places == ["Goodlands", "Mapou", "Piton", "Rivière du Rempart", "Triolet"]
    run = year_run(approved, 2023, [STATEMENT], area="mon loisir")
    assert {sheet.account for sheet in run.letters} == {"0000200", "0000301"}


def test_a_changed_letter_on_the_same_matter_gets_a_reference_of_its_own(office):
    def issue(count):
        fields = {"batch": 1, "count": count, "kinds": ""}
        run = LetterRun(
            office, [compose("posting-list", Letterhead(), Addressee("A"), "X/1", today(), fields)]
        )
        run.issue()
        return run.letters[0].reference

    assert [issue(count) for count in ("1", "2", "1", "3")] == ["X/1", "X/1/2", "X/1", "X/1/3"]


def test_two_clerks_cannot_both_issue_the_same_letter(approved):
    first, second = (year_run(approved, 2023, [STATEMENT]) for _ in range(2))
    first.issue()
    with pytest.raises(Refused, match="somebody else"):
        second.issue()


def test_a_letter_is_marked_posted_and_returned_between_its_issue_and_today(approved, tmp_path):
    statement(approved, tmp_path)
    for days in (-1, 1):
        with pytest.raises(Refused, match="between the day the letter was issued and today"):
            mark_posted(approved, ["PS/2023/0000302"], today() + timedelta(days))
    found = []
    for mark in (mark_posted, mark_returned):
        mark(approved, ["PS/2023/0000302"], today())
        found += [
            (one.posted_on, one.returned_on) for one in letter_listing(approved).page(0, None)
        ]
    assert found == [(today(), None), (today(), today())]


def test_a_letter_is_found_by_its_barcode(approved, tmp_path):
    statement(approved, tmp_path)
    (found,) = find_anything(approved, barcode_of("PS/2023/0000302"))
    assert found.place == ("letters", "PS/2023/0000302")


def test_the_logo_is_printed_and_stays_on_the_copy(approved, tmp_path):
    Image.new("RGB", (900, 600), "green").save(tmp_path / "logo.jpg")
    set_logo(approved, read_logo(tmp_path / "logo.jpg"))
    statement(approved, tmp_path)
    set_logo(approved, None)
    write_run(year_run(approved, 2023, [STATEMENT], "0000302"), tmp_path / "copy.pdf")
    assert PdfReader(tmp_path / "copy.pdf").pages[0].images[0].image.size == (300, 200)
    with pytest.raises(Refused, match="not a PNG"):
        read_logo(tmp_path / "copy.pdf")


@pytest.mark.parametrize(
    ("faulty", "line"),
    [
        (OWN + "[opening]\nfine\n{{ totl }}\n", 6),
        (OWN + "{% if total %}\n", 4),
        (OWN + "[ending]\nx\n", 4),
        (OWN + "\n{{ name.__class__ }}", 5),
        (OWN + "{{ 9 ** 9 ** 9 }}", 4),
        (OWN + "{% for n in range(9) %}{% endfor %}", 4),
        (OWN + "{% include 'other' %}", 4),
        ("[title]\nx", 1),
    ],
)
def test_a_faulty_form_is_refused_by_line_and_the_last_good_one_stays(
    approved, tmp_path, faulty, line
):
    save_wording(approved, STATEMENT, "en", "\ufeff" + OWN.replace("\n", "\r\n"))
    with pytest.raises(FaultyForm) as refusal:
        save_wording(approved, STATEMENT, "en", faulty)
    assert refusal.value.line == line
    assert "Dear Anil and Devi Ramdhun, you owe Rs 20,448.56" in statement(approved, tmp_path)


def test_the_original_wording_can_be_had_back(approved, tmp_path):
    save_wording(approved, STATEMENT, "en", OWN)
    restore_wording(approved, STATEMENT, "en")
    assert "Premium statement for crop year 2023" in statement(approved, tmp_path)


@pytest.mark.parametrize("code", LANGUAGES)
def test_every_shipped_form_can_be_edited_as_it_stands_in_both_languages(office, code):
    for kind in kinds():
        assert sample_letter(office, kind, code, original_text(kind, code)).title, kind
        english, other = shipped_form(kind, "en"), shipped_form(kind, code)
        assert english.parts.keys() == other.parts.keys(), kind
        assert english.sample.keys() == other.sample.keys(), kind


def test_who_may_issue_mark_and_reword_letters(approved, tmp_path):
    statement(approved, tmp_path)
    staff(approved)
    act_as(approved, "clerk")
    issuers, day = {"clerk", "supervisor", "accountant"}, today()
    assert (
        roles_that_may(approved, lambda o: write_letters(o, 2023, tmp_path, account="0000301"))
        == issuers
    )
    assert roles_that_may(approved, lambda o: mark_posted(o, ["PS/2023/0000302"], day)) == issuers
    assert roles_that_may(approved, lambda o: save_wording(o, STATEMENT, "en", OWN)) == {
        "administrator"
    }


def test_a_small_planters_statement_is_one_sheet_with_two_holdings_and_a_late_fee(
    approved, tmp_path
):
    late = "2024,H3,0000301,2024-07-01\n2024,H4,0000301,2024-07-01\n"
    enter(approved, registrations="crop_year,holding,account,registered_on\n" + late)
    assess(approved, 2024)
    approve(approved, 2024)
    (file,) = write_letters(approved, 2024, tmp_path, [STATEMENT], "0000301").files
    assert "Parcelle H4" in pdf_text(file)
    assert len(PdfReader(file).pages) == 2


@pytest.mark.parametrize("one_file", [True, False])
def test_a_batch_is_the_same_from_one_process_and_from_several(
    five, tmp_path, monkeypatch, one_file
):
    enter(five, insureds="account,name\n0000302,{0} Łukasz {name} 李\n")
    assess(five, 2023)
    monkeypatch.setattr(workers, "cpu_count", lambda: 2)
    monkeypatch.setattr(workers, "AT_A_TIME", 1)
    made = []
    for least in (1_000, 1):
        monkeypatch.setattr(workers, "WORTH_MORE_PROCESSES", least)
        written = write_letters(five, 2023, tmp_path / str(least), one_file=one_file)
        made.append(([pdf_text(file) for file in written.files], written.warnings))
    assert made[0] == made[1]
    assert "{0} Łukasz {name} [U+674E]" in " ".join(made[1][0])
    assert "the font cannot print 李" in made[1][1][0]


def test_a_batch_cancelled_on_several_processes_leaves_nothing(approved, tmp_path, monkeypatch):
    def cancel(what, done, total):
        if what == "Writing letters" and done == 2:
            raise Cancelled

    monkeypatch.setattr(workers, "cpu_count", lambda: 2)
    monkeypatch.setattr(workers, "AT_A_TIME", 1)
    monkeypatch.setattr(workers, "WORTH_MORE_PROCESSES", 1)
    with pytest.raises(Cancelled):
        write_letters(approved, 2023, tmp_path / "out", [STATEMENT], one_file=True, progress=cancel)
    assert not list(tmp_path.glob("out/*"))
    assert not active_children()
    assert letter_listing(approved).count() == 0
