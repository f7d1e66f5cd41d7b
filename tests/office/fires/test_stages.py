import hashlib
from dataclasses import replace
from datetime import date

from sifdesk.office.fires.stages import inspected_as
from sifdesk.store.tables.choices import YesNo
from sifdesk.store.tables.field_work import Inspection

FINISHED = Inspection(
    inspection="I-1",
    reference="F1",
    holding="H4",
    inspector="north",
    inspected_on=date(2024, 9, 6),
    area_burnt=5000,
    cane_lost=30_000,
    cause="accident",
    ground_b=YesNo.NO,
    ground_e=YesNo.YES,
    facts_e="Taken east",
    finished_on=date(2024, 9, 6),
    number=1,
)


def test_the_digest_of_the_findings_is_the_one_that_decisions_have_stored():
    unfinished = replace(FINISHED, inspection="I-2", finished_on=None, number=2)
    stored = b'[["I-1",5000,30000,"accident",null,"no",null,null,"yes"]]'
    assert inspected_as([FINISHED, unfinished]) == hashlib.sha256(stored).hexdigest()
    assert inspected_as([unfinished]) is None
