from sifdesk.letters.year_batch import write_letters
from sifdesk.office.letter_register import letter_listing
from sifdesk.office.rates.in_force import all_rates
from sifdesk.office.today.first_steps import first_steps
from tests.helpers import act_as, enter, staff
from tests.office.money.scene import approved
from tests.ui.driving import buttons, click, dialog, fill, go, shown_text, type_into


def states(window):
    return [one.text().split("\n")[1] for one in go(window, "Today").first_steps.buttons]


def test_a_new_office_is_led_by_hand_to_its_first_letter(office, open_window, save_to):
    window = open_window(office)
    assert states(window) == ["Next", *["To do"] * 7]
    click(window, "Fill in the letterhead")
    type_into(window.current.pages["letterhead"].form.fields["office_address"].widget, "Mill Road")
    click(window, "Save")
    go(window, "Today")
    click(window, "Skip this step")
    assert states(window)[:3] == ["Done", "Skipped", "Next"]

    click(window, "4. Planters and land")  # out of turn, so there is no factory area yet
    click(window, "Enter a planter by hand")
    click(window, "New")
    fill(window, name="Asha Balamah")
    click(window, "Save")
    assert "There is no factory area yet" in shown_text(dialog(window))
    click(window, "Add a factory area")
    fill(window, factory_area="Bois Clair", enlarged_area="North")
    click(window, "Save")
    fill(window, area_under_cane="1.5", area_to_harvest="1.5")
    click(window, "OK")
    click(window, "Register and print")
    save_to("first.pdf")
    click(window, "Save as PDF")
    click(window, "Close")
    assert letter_listing(office).count() == 1
    assert states(window) == ["Done", "Skipped", "Done", "Done", "Next", "To do", "To do", "Done"]

    click(window, "7. Backups")
    click(window, "Choose the folder for backups")
    save_to("second disk").mkdir()
    click(window, "Choose the folder")
    assert states(window)[6] == "Done"
    click(window, "Hide these steps")
    click(window, "Hide them")
    assert not window.current.first_steps.isVisible()


def test_the_percentages_are_done_only_when_all_three_are_entered(office):
    for ranking in ("14.8", "14.9", "15.0"):
        assert not first_steps(office)[5].is_done
        (lost,) = (
            one
            for one in all_rates(office)
            if one.value is None and one.rate.name.endswith(ranking)
        )
        row = f"{lost.rate.name},{lost.from_crop_year},70,The Board's copy"
        enter(office, rates=f"rate,from_crop_year,value,source\n{row}\n")
    assert first_steps(office)[5].is_done


def test_a_step_for_another_role_says_who_does_it(office, open_window):
    staff(office)
    act_as(office, "clerk")
    window = open_window(office)
    assert "needs one of these roles: Administrator" in shown_text(window)
    assert not {"Fill in the letterhead", "Skip this step"} & set(buttons(window))


def test_an_office_that_has_sent_a_years_letters_is_not_led(five, tmp_path):
    assert first_steps(approved(five))
    write_letters(five, 2023, tmp_path, account="0000302")
    assert not first_steps(five)
