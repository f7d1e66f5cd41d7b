import pytest

from sifdesk.sync.enrolment import enrol, read_request
from tests.helpers import command, staff


def done(database, *arguments):
    result = command(database, *arguments)
    assert result.exit_code == 0, result.output
    return result.output


def refusal(database, *arguments):
    result = command(database, *arguments)
    assert result.exit_code == 1
    return result.stderr


@pytest.fixture
def laptop(five, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    laptop = tmp_path / "new folder" / "laptop.sifdesk"
    done(laptop, "station", "request", "Rivière 1", "--out", "request")
    assert "not joined" in refusal(laptop, "bundle", "export", "--to", "office", "--out", "x")
    done(five, "station", "enrol", "request", "--out", "first")
    done(laptop, "bundle", "import", "first")
    return laptop


def test_fires_books_end_equal_and_a_conflict_is_listed(five, laptop, tmp_path):
    for station, tonnes in ((five, "40.5"), (laptop, "1230")):
        (tmp_path / "fires.csv").write_text(f"reference,cane_lost_t\nF2023-001,{tonnes}\n")
        done(station, "import", "fires.csv")
    done(laptop, "bundle", "export", "--to", "office", "--out", "up")
    assert "There is 1 new conflict." in done(five, "bundle", "import", "up")
    assert "already imported" in done(five, "bundle", "import", "up")
    done(five, "bundle", "export", "--to", "rivière 1", "--out", "down")
    done(laptop, "bundle", "import", "down")
    for station, folder in ((five, "a"), (laptop, "b")):
        listed = done(station, "bundle", "conflicts")
        assert all(text in listed for text in ("F2023-001", "cane_lost_t", "40.5", "1230"))
        done(station, "export", "--out", folder)
    assert (tmp_path / "a/fires.csv").read_bytes() == (tmp_path / "b/fires.csv").read_bytes()


def test_a_first_bundle_that_brings_users_is_imported_without_an_error(five, tmp_path):
    laptop, request, first = tmp_path / "laptop.sifdesk", tmp_path / "request", tmp_path / "first"
    done(laptop, "station", "request", "north", "--out", request)
    staff(five)
    enrol(five, read_request(request), first)
    assert "The office's fingerprint is" in done(laptop, "bundle", "import", first)
    assert "Sign in first" in refusal(laptop, "bundle", "conflicts")


def test_mistakes_in_joining_are_refused_with_the_reason(five, laptop, tmp_path):
    other = tmp_path / "other.sifdesk"
    assert "office" in refusal(other, "station", "request", "Office", "--out", "r")
    assert not other.exists()
    assert "office's records" in refusal(five, "station", "request", "x", "--out", "r")
    assert "Only the office" in refusal(laptop, "station", "enrol", "request", "--out", "b")
    assert "not a laptop's request" in refusal(five, "station", "enrol", "first", "--out", "b")
    assert "Belle Vue" in refusal(five, "station", "enrol", "request", "--out", "b", "--area", "?")
    assert "Rivière 1" in refusal(five, "bundle", "export", "--to", "nobody", "--out", "b")
    assert "itself" in refusal(laptop, "bundle", "export", "--to", "office", "--out", laptop)
    done(other, "station", "request", "RIVIÈRE 1", "--out", "r")
    assert "Another laptop" in refusal(five, "station", "enrol", "r", "--out", "b")
    (tmp_path / "r").write_text((tmp_path / "r").read_text().replace("RIVI", "X"))
    assert "altered" in refusal(five, "station", "enrol", "r", "--out", "b")
    done(five, "station", "revoke", "Rivière 1")
    assert "revoked" in refusal(five, "station", "enrol", "request", "--out", "b")
    assert not (tmp_path / "b").exists()


@pytest.mark.file_only
def test_restore_makes_a_missing_file_and_keeps_a_damaged_one(five, tmp_path):
    copy, lost = tmp_path / "sauvegarde d'été #1?", tmp_path / "new" / "office.sifdesk"
    assert "3 fires" in done(five, "backup", copy)
    assert "kept as" not in done(lost, "restore", copy)
    lost.write_bytes(b"ruined" * 1000)
    assert "kept as" in done(lost, "restore", copy)
    assert [file.read_bytes() for file in lost.parent.glob("*.damaged-*")] == [b"ruined" * 1000]
    done(lost, "export", "--out", tmp_path / "books")
    assert "F2023-001" in (tmp_path / "books" / "fires.csv").read_text("utf-8")
    assert "itself" in refusal(five, "backup", five.database.file)
