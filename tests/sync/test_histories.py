"""A quick share of benchmarks/histories.py."""

from benchmarks.histories import History, Stations, play
from sifdesk.store.tables.core import JournalEntry


def test_random_histories_end_in_agreement_with_nothing_lost():
    # In 478 a laptop is given a bundle from before the office's restore, out of turn.
    # In 182 a supervisor chooses between two values of a fire that is withdrawn.
    tally = play([*range(4), 182, 478])
    kinds = ("choices in a withdrawn fire", "withdrawals", "restores of a laptop")
    assert all(tally[kind] for kind in kinds)


def test_a_seed_replays_to_the_last_hash_whatever_was_played_before(tmp_path):
    journals = []
    for name, seeds in (("alone", [5]), ("after another", [4, 5])):
        (tmp_path / name).mkdir()
        with Stations(tmp_path / name) as stations:
            for seed in seeds:
                History(stations, seed).play()
            journals.append([stations.rows(station, JournalEntry) for station in stations.at])
    assert journals[0] == journals[1]
