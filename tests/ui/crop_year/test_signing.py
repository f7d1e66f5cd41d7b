from datetime import date

from sifdesk.law.money.accounts import GENERAL
from sifdesk.law.working import Source
from sifdesk.office.assessment.assess import assess
from sifdesk.office.books.definitions import HARVESTS
from sifdesk.office.books.save import find_row
from sifdesk.office.crop_year.status import Step
from sifdesk.office.crop_year.two_people import own_checks_are_barred
from sifdesk.office.money.manual_entries import make_entry
from sifdesk.ui.kit.book_rows import open_source
from tests.helpers import act_as, enter, pdf_text, staff
from tests.office.money.scene import approved
from tests.ui.driving import buttons, cells, click, dialog, fill, go, settle, shown_text


def approval_step(window):
    screen = go(window, "Crop year")
    click(window, "6. Approval")
    return screen.pages[Step.APPROVAL]


def test_a_supervisor_confirms_a_clerks_price_and_approves_from_the_brief(five, open_window):
    staff(five)
    enter(act_as(five, "clerk"), prices="crop_year,class,price_rs\n2023,large,20500\n")
    assess(five, 2023)
    window = open_window(act_as(five, "supervisor"))
    page = approval_step(window)
    assert not buttons(page)["Approve…"].isEnabled()
    click(window, "Review and confirm")
    (line,) = cells(dialog(window).table)
    assert "from Rs 20,000 to Rs 20,500" in line[3]
    click(window, "Confirm all")
    assert cells(page.tabs.lists[0].table)[0][3] == "The supervisor"
    assert (page.banner.property("role"), page.pauses.property("role")) == ("warning", "error")
    click(window, "Approve…")
    assert "in deficit" in dialog(window).text()
    click(window, "Approve")
    click(window, "Print the brief")
    assert "covers this brief" in pdf_text(dialog(window).file)


def test_the_banner_is_green_only_when_nothing_gives_pause(five, open_window):
    make_entry(approved(five), "opening", 9_000_000_00, date(2023, 6, 1), "Balance", fund=GENERAL)
    assess(five, 2024)
    window = open_window(five)
    page = approval_step(window)
    assert page.banner.property("role") == "good"
    assert "2023: Rs 1,704,800, up 31.31%" in " ".join(shown_text(page).split())
    enter(five, prices="crop_year,class,price_rs\n2024,large,22100\n")
    assess(five, 2024)
    go(window, "Today")
    assert approval_step(window).banner.property("role") == "warning"
    assert page.pauses.text() == "There is 1 manual change that nobody has confirmed."


def test_a_draft_is_sent_back_and_assessed_again(five, open_window):
    assess(five, 2023)
    window = open_window(five)
    page = approval_step(window)
    click(window, "Send back…")
    fill(window, note="Is <b>H3</b> right?")
    click(window, "Send back")
    assert "Is <b>H3</b> right?" in page.banner.text()
    assert not buttons(page)["Approve…"].isEnabled()
    for text in ("4. Draft", "Assess again", "6. Approval"):
        click(window, text)
    assert buttons(page)["Approve…"].isEnabled()


def test_a_lone_supervisor_who_assessed_is_told_a_way_to_approve_and_it_works(five, open_window):
    staff(five)
    assess(act_as(five, "supervisor"), 2023)
    window = open_window(five)
    page = approval_step(window)
    assert "send it back for a clerk to assess again" in page.banner.text()
    assert not buttons(page)["Approve…"].isEnabled()
    click(window, "Send back…")
    fill(window, note="Please assess it")
    click(window, "Send back")
    assess(act_as(five, "clerk"), 2023)
    act_as(five, "supervisor")
    go(window, "Today")
    assert buttons(approval_step(window))["Approve…"].isEnabled()


def test_the_draft_step_of_a_changed_approved_year_points_to_its_correction(five, open_window):
    enter(approved(five), prices="crop_year,class,price_rs\n2023,large,20500\n")
    window = open_window(five)
    window.go("crop-year", 2023)
    settle(window)
    click(window, "4. Draft")
    assert "To correct it, go to step 6, Approval." in shown_text(window)
    click(window, "6. Approval")
    assert buttons(window)["Draft the correction"].isEnabled()


def test_withdrawing_a_harvest_asks_why_beside_the_field(five, open_window):
    window = open_window(five)
    open_source(window.context, Source("harvests", (2023, "H3")))
    form = dialog(window).form
    for text in ("Withdraw…", "Withdraw"):
        click(window, text)
    assert "Say why" in form.faults["reason_for_edit"].text()
    fill(window, reason_for_edit="It is another holding's")
    for text in ("Withdraw…", "Withdraw"):
        click(window, text)
    assert find_row(five, HARVESTS, (2023, "H3")) is None


def test_the_administrator_lets_people_accept_their_own_checks(five, open_window):
    staff(five)
    window = open_window(five)
    window.go("settings", "users")
    settle(window)
    click(window, "Checks on own entries")
    fill(window, barred="No")
    click(window, "Save")
    with five.reading() as connection:
        assert not own_checks_are_barred(connection)
