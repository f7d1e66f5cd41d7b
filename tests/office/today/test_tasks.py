from sifdesk.office.core.office import Office
from sifdesk.office.maintenance.encryption import encrypt
from sifdesk.office.today import tasks
from sifdesk.sync.enrolment import request_to_join
from tests.office.money.scene import approved
from tests.sync.field import join


def texts(office, subject):
    return [task.text for task in tasks(office) if task.subject.startswith(subject)]


def test_a_year_that_only_waits_for_the_one_before_is_no_task(five):
    assert texts(five, "Crop year 2023") == ["Draft the assessment."]
    assert texts(five, "Crop year 2024") == []
    assert texts(approved(five), "Crop year 2024") == ["Draft the assessment."]


def test_a_new_laptop_is_sent_for_its_bundle(tmp_path):
    with Office(str(tmp_path / "laptop.sifdesk"), create=True) as laptop:
        request_to_join(laptop, "north", tmp_path / "request.sifbundle")
        encrypt(laptop, "cane by the old mill")
        assert texts(laptop, "") == ["Import the office's bundle to begin."]


def test_a_laptop_is_given_none_of_the_offices_work(five):
    with join(five, "north", ["Belle Vue"]) as laptop:
        assert {task.subject for task in tasks(laptop)} - {"Fires"} == {"Encryption"}
