"""The stored text here is what release 845cf5d writes for this working. Never edit it."""

import zlib
from fractions import Fraction

from sifdesk.law.assessment import AccountWorking
from sifdesk.law.messages import message
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.records import UnitKey
from sifdesk.law.working import Figure, Source
from sifdesk.office.core.stored_working import freeze_workings, thaw_workings

UNIT = UnitKey(enlarged_area="North", insured_class="large", account="P1")
SHARE = Figure(
    label=message("Share of {whole}", whole=Quantity(Fraction(1, 2), Measure.RATIO)),
    value=Fraction(1, 3),
    measure=Measure.RATIO,
    source=Source(book="harvests", key=(2024,), unit=UNIT),
    aside=True,
)
PREMIUM = Figure(
    label="Premium",
    value=500,
    measure=Measure.RUPEES,
    formula="{0} × {1}",
    inputs=(SHARE, SHARE),
    section="s26",
    about=message("Fire"),
)
TO_PAY = Figure("To pay", 500, Measure.RUPEES, "+", (PREMIUM,))
TO_RECEIVE = Figure("To receive", 0, Measure.RUPEES)
LAST_DAY = Figure("Last day", "2025-05-31", Measure.DATE, source=Source("fires", ("F1",)))
WORKING = AccountWorking(
    account="P1", amounts=(PREMIUM,), to_pay=TO_PAY, to_receive=TO_RECEIVE, last_days=(LAST_DAY,)
)
STORED = (
    '{"format":1,"figures":['
    '[["Share of {whole}",{"whole":[[1,2],"ratio"]}],[1,3],"ratio","",[],"",null,'
    '["harvests",[2024],["North","large","P1"]],true],'
    '["Premium",500,"rupees","{0} × {1}",[0,0],"s26",["Fire",{}],null,false],'
    '["To pay",500,"rupees","+",[1],"",null,null,false],'
    '["To receive",0,"rupees","",[],"",null,null,false],'
    '["Last day","2025-05-31","date","",[],"",null,["fires",["F1"],null],false]],'
    '"accounts":{"P1":[[1],2,3,[4]]}}'
)


def test_a_working_is_written_as_the_release_wrote_it():
    assert zlib.decompress(freeze_workings([WORKING])).decode() == STORED


def test_the_releases_working_is_read_whole():
    assert thaw_workings(zlib.compress(STORED.encode())) == {"P1": WORKING}
