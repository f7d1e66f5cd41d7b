from dataclasses import replace
from datetime import date

import pytest
from pypdf import PdfReader

from sifdesk.errors import Refused
from sifdesk.language import current
from sifdesk.law.money.accounts import FIRE, GENERAL, RESERVE
from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.stored import required_draft, year_of
from sifdesk.office.audit.verify import verify
from sifdesk.office.books.definitions import HARVESTS
from sifdesk.office.books.save import find_row, save_row
from sifdesk.office.core.rights import NotPermitted
from sifdesk.office.core.settings import Letterhead, set_letterhead
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.crop_year.brief import briefing
from sifdesk.office.crop_year.send_back import send_back
from sifdesk.office.money.ledger import fund_positions
from sifdesk.office.money.measures import record_measure
from sifdesk.office.today.crop_years import tasks
from sifdesk.store.tables.money import Basis, MeasureKind
from tests.formats.test_release_845cf5d import opened, unpacked
from tests.helpers import act_as, command, enter, pdf_text, run_sql, staff
from tests.office.money.scene import approved, rs


def brief_on(office, year):
    return briefing(office, assess(office, year)).brief


def printed(office, year, folder):
    assert command(office, "assess", year, "--out", folder).exit_code == 0
    return pdf_text(folder / "brief.pdf")


def said(text):
    return " ".join(current().say(text).split())


def test_the_first_page_shows_a_deficit_before_the_approval(five, tmp_path):
    printed(five, 2023, tmp_path)
    page = " ".join(PdfReader(tmp_path / "brief.pdf").pages[0].extract_text().split())
    # Premiums of 1,704,800 and a fee of 150, less compensation of 10,445,368.
    assert "leaves the General Insurance Account Rs 8,740,418 in deficit" in page
    assert "Fire Insurance Account Rs 0.00 +Rs 28,122.62 Rs 28,122.62" in page
    assert "North, Large planters 65.16% Meets the test; declared" in page  # 1,176.24 ÷ 1,805.24
    assert "Crop year 2022 is not approved" in page


def test_the_change_in_premium_is_split_as_by_hand(five):
    brief = brief_on(approved(five), 2024)
    # At last year's percentages, the three units would pay 40,420 × 3.85 ÷ 4.28, 1,698,230 × 3.50
    # ÷ 4.36 and 499,872 × 4.00 ÷ 4.38. The prices account for 2/23, 2/22 and 2/21 of those.
    assert brief.splits[0] == (0, rs(-19_250), rs(170_571), rs(382_401))
    assert brief.splits[1] == (0, rs(-10_445_368), 0, 0)
    assert (brief.last_year[0], brief.totals[0]) == (rs(1_704_800), rs(2_238_522))
    assert [one.account for one in brief.movers[:3]] == ["0000200", "0000100", "0000302"]


def test_more_land_counts_under_hectares(five):
    approved(five)
    enter(five, registrations="crop_year,holding,area_to_harvest_ha\n2024,H1,250\n")
    # The estate goes from 290 ha to 300, and the miller's area from 297.7 ha to 307.7.
    assert brief_on(five, 2024).splits[0].hectares == rs(57_251)  # 43,574.76 + 13,676.22


def test_the_funds_after_are_what_the_approval_posts_with_the_years_measures(five):
    assess(five, 2023)
    order = (2023, "GN 1", date(2024, 3, 1))
    record_measure(five, MeasureKind.PROVISIONAL, *order, basis=Basis.DRAFT, percent=5_000)
    record_measure(
        five, MeasureKind.DUTY, *order, basis=Basis.SUGAR_ACCRUED, rate=100, fund=RESERVE
    )
    for cane in (63, 50):  # the year, and then its correction
        enter(five, harvests=f"crop_year,holding,cane_t\n2023,H3,{cane}\n")
        funds = brief_on(five, 2023).funds
        approve(five, 2023, "Seen")
        with five.reading() as connection:
            assert {one.fund: one.after for one in funds} == fund_positions(connection)
        assert all(one.after for one in funds if one.fund in (GENERAL, FIRE, RESERVE))


def test_hand_edits_and_accepted_checks_say_who_and_why(five):
    staff(five)
    seen = find_row(five, HARVESTS, (2018, "H4"))
    save_row(
        act_as(five, "clerk"), HARVESTS, replace(seen, cane=21_000), seen, "The ticket says so"
    )
    assess(five, 2023)
    brief = briefing(five, approve(act_as(five, "supervisor"), 2023, "Borers")).brief
    (edit,), (check,) = brief.edits, brief.checks
    assert (edit.who, edit.why) == ("The clerk", "The ticket says so")
    assert said(edit.what) == "Harvests (2018, H4): Cane from 210.000 t to 21.000 t"
    assert (check.reason, check.accepted_by) == ("Borers", "The supervisor")
    assert [one.account for one in brief.payments[:2]] == ["0000200", "0000100"]
    assert brief_on(five, 2024).edits == []  # the Board has seen that one


def test_a_correction_lists_the_inputs_that_changed_and_briefs_the_later_year(five):
    approved(five, 2023, 2024)
    enter(
        five,
        harvests="crop_year,holding,cane_t\n2023,H4,250\n",
        rates="rate,from_crop_year,value,source\nlate_fee,2023,500,Minute 3\n",
    )
    brief = brief_on(five, 2023)
    fee, harvest = map(said, brief.inputs)
    assert fee.endswith("to Rs 500")
    assert harvest.startswith("Harvests (2023, H4): Cane from 176")
    assert brief.in_force[3] == rs(10_445_368)
    approve(five, 2023, "Seen")
    with five.reading() as connection:  # the funds that it promised count the later year too
        assert {one.fund: one.after for one in brief.funds} == fund_positions(connection)
    assert brief_on(five, 2023).funds == brief.funds
    later = brief_on(five, 2024)
    assert "Crop year 2023, which sets the rankings, has a new version." in map(said, later.inputs)
    assert later.last_year == brief.totals


def test_an_approved_brief_prints_unchanged_and_the_seal_covers_it(five, tmp_path):
    first = printed(approved(five), 2023, tmp_path)
    seal = briefing(five, assess(five, 2023)).seal
    assert f"The seal {seal} covers this brief" in first.replace("- ", "-")
    assert "DRAFT" not in first
    set_letterhead(five, Letterhead("Another name"))
    enter(approved(five, 2024), insureds="account,name\n0000200,Renamed\n")
    assert printed(five, 2023, tmp_path) == first
    assert verify(five, seal).faults == []
    run_sql(
        five,
        "update attachments set content = :other where digest in (select digest from briefs)",
        other=b"x",
    )
    assert verify(five, seal).faults


@pytest.mark.file_only
def test_a_year_that_the_first_release_approved_gets_a_brief_that_says_so(tmp_path):
    with opened(unpacked(tmp_path, "office.sifdesk")) as old, old.reading() as connection:
        year = year_of(connection, required_draft(connection, 2023))
        found = briefing(old, year)
    assert (found.is_stored, found.brief.totals) == (False, year.totals)
    assert found.brief.funds[0].before != found.brief.funds[0].after


@pytest.mark.parametrize("is_correction", [False, True])
def test_a_draft_that_is_sent_back_must_be_assessed_again(five, is_correction):
    if is_correction:
        enter(approved(five), harvests="crop_year,holding,cane_t\n2023,H3,62\n")
    staff(five)
    draft = assess(act_as(five, "clerk"), 2023).draft
    with pytest.raises(NotPermitted):
        send_back(five, draft, "Mine")
    send_back(act_as(five, "supervisor"), draft, "Look at H3")
    with pytest.raises(Refused, match=r"The supervisor sent the draft back .*Look at H3"):
        approve(five, 2023, "Seen")
    assert any("Look at H3" in task.text for task in tasks(act_as(five, "clerk")))
    assert assess(five, 2023).draft.number == draft.number + 1
    (note,) = briefing(five, approve(act_as(five, "supervisor"), 2023)).brief.sent_back
    assert (note.who, note.note) == ("The supervisor", "Look at H3")
