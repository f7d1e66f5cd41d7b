"""A quick share of benchmarks/histories.py, and proof that its checks can fail."""

import pytest

from benchmarks.histories import History
from benchmarks.history_stations import Stations
from sifdesk.store.tables.core import JournalEntry
from sifdesk.sync import receive
from sifdesk.sync.changes import leaving, outgoing


@pytest.fixture
def stations(tmp_path):
    with Stations(tmp_path) as stations:
        yield stations


def test_histories_pass_and_a_seed_replays_to_the_last_hash(stations):
    journals = []
    for seed in (1, 0, 2, 1):
        History(stations, seed).play()
        journals.append([stations.rows(station, JournalEntry) for station in stations.at])
    assert journals[0] == journals[-1] != journals[1]


@pytest.mark.parametrize("seed", [1270, 1893])
def test_a_laptop_forgets_an_inspector_whom_a_restore_at_the_office_took_off_it(stations, seed):
    assert History(stations, seed).play()["restores of the office"]


def test_a_history_finds_each_kind_of_fault(stations, monkeypatch):
    def unsent_work_too(connection, _acknowledged):
        return leaving.work_of_other_areas(connection, 10**6)

    for module, name, faulty, seed, found in (
        (receive, "work_of_other_areas", unsent_work_too, 2, "lost: "),
        (outgoing, "_values", lambda _contents: [], 0, "a picture is lost"),
        (receive, "records_of_other_areas", lambda *_: [], 1, "north holds"),
        (receive, "erase_what_left", lambda _connection: None, 0, "east has the secrets of"),
    ):
        with monkeypatch.context() as patch, pytest.raises(AssertionError, match=found):
            patch.setattr(module, name, faulty)
            History(stations, seed).play()
