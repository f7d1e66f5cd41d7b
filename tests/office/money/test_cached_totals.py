"""Sums that are kept from one look to the next must be those of a first look."""

from contextlib import suppress
from itertools import count

from hypothesis import example, given, settings
from hypothesis import strategies as st

from sifdesk.errors import Refused
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.money import aged_debts, collections, statements
from sifdesk.office.money.manual_entries import reverse_entry
from sifdesk.office.today.money import tasks
from tests.conftest import office_file
from tests.helpers import FIVE_HOLDINGS
from tests.office.money.scene import ANIL, DAY, IQBAL, MARIE, advance, approved, debit, pay, rs

ACCOUNTS = st.sampled_from([MARIE, ANIL, IQBAL])
STEPS = st.one_of(
    st.tuples(st.just("receipt"), ACCOUNTS, st.sampled_from([1, 150, 20_000, 900_000])),
    st.tuples(st.just("advance"), ACCOUNTS, st.sampled_from([1_000, 400_000])),
    st.tuples(st.just("approve"), st.sampled_from([2023, 2024])),
    st.tuples(st.just("reverse"), st.integers(1, 6)),
    st.tuples(st.just("pay")),
)
ACTIONS = {
    "receipt": lambda office, who, paid: collections.take_receipt(office, who, rs(paid), DAY),
    "advance": lambda office, who, paid: advance(office, who, paid, 10 * paid),
    "approve": approved,
    "reverse": lambda office, number: reverse_entry(office, number, "A slip"),
    "pay": pay,
}
_files = count()


def check(office):
    for year in (None, 2023, 2024):
        request = collections.request_to_syndicate(office, year)
        assert collections.request_totals(office, year) == (request.total, len(request.owed))
    owed = {one: collections.owed_by(office, one) for one in request.names}
    debts, total = aged_debts.debts_by_age(office, today())
    assert {d.account: d.total for d in debts} == {a: n for a, n in owed.items() if n}
    assert [d.total for d in debts] == sorted(filter(None, owed.values()), reverse=True)
    assert total == sum(owed.values())
    for line in statements.trial_balance(office):
        assert (line.debit or 0) - (line.credit or 0) == debit(office, line.ledger_account)
    with Office(office.database.place) as newly_opened:
        assert list(tasks(office)) == list(tasks(newly_opened))


@settings(max_examples=12)
@given(st.lists(STEPS, min_size=3, max_size=6))
@example([("advance", ANIL, 400_000), ("approve", 2023), ("receipt", ANIL, 20_000), ("pay",)])
@example([("approve", 2023), ("receipt", MARIE, 900_000), ("reverse", 2), ("approve", 2024)])
def test_sums_follow_the_ledger_whatever_is_posted(tmp_path, steps):
    file = tmp_path / f"{next(_files)}.sifdesk"
    file.write_bytes(office_file(FIVE_HOLDINGS / "books"))
    with Office(str(file)) as office:
        check(office)
        for action, *terms in steps:
            with suppress(Refused):
                ACTIONS[action](office, *terms)
            check(office)
