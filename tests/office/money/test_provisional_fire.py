from decimal import ROUND_HALF_UP, Decimal

from sifdesk.letters.document import Table
from sifdesk.letters.kinds.money import provisional_estimates
from sifdesk.office.assessment.assess import assess
from sifdesk.office.core.clock import today
from sifdesk.office.money.measures import posted_measures, record_measure
from sifdesk.store.tables.money import Basis, MeasureKind
from tests.helpers import FIVE_HOLDINGS, csv_rows
from tests.office.money.scene import FIRE, approved, debit, rs, under


def test_the_estimate_covers_fire_premiums_until_the_year_is_approved(five):
    rows = csv_rows(FIVE_HOLDINGS / "expected" / "2023" / "accounts.csv")
    whole = {
        row["account"]: rs(row["fire_premium_rs"]) for row in rows if rs(row["fire_premium_rs"])
    }
    half = {a: int((Decimal(x) / 2).quantize(1, ROUND_HALF_UP)) for a, x in whole.items()}
    assess(five, 2023)
    terms = {"basis": Basis.DRAFT, "percent": 5_000}
    record_measure(five, MeasureKind.PROVISIONAL, 2023, "Minute 1", today(), **terms)
    assert under(five, "fire_premium") == half and debit(five, FIRE) == -sum(half.values())
    letters = provisional_estimates(five, posted_measures(five)[0])
    assert sorted(one.account for one in letters) == sorted(whole)
    table = next(block for block in letters[0].blocks if isinstance(block, Table))
    assert table.lines[1].cells[1].endswith(f"{Decimal(half[letters[0].account]) / 100:,.2f}")
    assert under(approved(five), "fire_premium") == whole
