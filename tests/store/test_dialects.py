"""What must be the same on both systems, and how a server fails."""

import sys
from contextlib import closing
from types import SimpleNamespace

import pytest
import sqlcipher3
from sqlalchemy import event, func, select

from benchmarks.fault_scenes import later_release
from sifdesk.errors import Refused
from sifdesk.office.audit.verify import verify
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import set_setting, setting
from sifdesk.office.maintenance.backups import back_up
from sifdesk.office.money.collections import take_receipt
from sifdesk.store import tables
from sifdesk.store.backup import before_migration, check_backup
from sifdesk.store.database import REVISIONS
from sifdesk.store.dialects import site_of
from sifdesk.store.dialects.addresses import place_of, read_address
from sifdesk.store.rows import attachment, fetch
from sifdesk.store.tables.core import Setting, User
from tests import servers
from tests.helpers import command, run_sql
from tests.office.money.scene import DAY, MARIE

on_a_server = pytest.mark.skipif(not servers.URL, reason="needs .ci/with-server")


def add_users(office, **languages):
    with office.database.changing("test", "fill") as change:
        for login, language in languages.items():
            texts = {"name": "", "roles": "", "password_hash": "", "language": language}
            change.save(User(login=login, active=True, failures=2**61, **texts))


def test_rows_come_in_one_order_whatever_the_system_and_its_locale(office):
    add_users(office, é=None, b="fr", Z=None, a="en")
    users = tables.users.c
    with office.database.reading() as connection:

        def logins(*order):
            return "".join(connection.scalars(select(users.login).order_by(*order)))

        assert logins() == "Zabé"
        assert logins(users.language) == "Zéab"
        assert logins(users.language.desc()) == "baZé"


def test_a_truth_is_stored_as_one_and_a_sum_is_an_exact_integer(office):
    add_users(office, a=None, b=None, c=None)
    users = tables.users.c
    with office.database.reading() as connection:
        (sums,) = fetch(connection, select(func.sum(users.active), func.sum(users.failures) + 1))
    assert [(type(one), one) for one in sums] == [(int, 3), (int, 3 * 2**61 + 1)]


def test_any_text_and_any_bytes_come_back_as_they_went_in(office):
    text, content = "\\N\t\\.\r\n%s :x 'Cœur' \"🌾\"", bytes(range(256))
    with office.changing(Right.SET_UP, "fill") as change:
        change.save(Setting(name="odd", value=text))
        digest = change.attach(content)
    with office.reading() as connection:
        assert (setting(office, "odd"), attachment(connection, digest)) == (text, content)
    assert verify(office).faults == []


def test_a_reader_keeps_its_picture_while_another_writes(office):
    count = select(func.count()).select_from(tables.settings)
    with office.reading() as connection:
        before = connection.scalar(count)
        set_setting(office, "new", "1")
        assert connection.scalar(count) == before
    assert setting(office, "new") == "1"


@pytest.mark.parametrize(
    "written", ["postgres://u:s3cret@h:1/d", " PostgreSQL+psycopg://u@h:1/d?password=s3cret"]
)
def test_an_address_is_named_without_its_password(written):
    assert place_of(read_address(written)) == "postgresql://u@h:1/d"


@pytest.mark.parametrize(
    "written",
    ["postgresql://u:s3cret", "postgresql:/u:s3cret@h/d", "postgresql://u:a@s3cret@h/d", "s3cret"],
)
def test_a_faulty_address_is_refused_without_being_quoted(written):
    with pytest.raises(Refused, match="Write a server's address as") as refusal:
        read_address(written)
    assert "s3cret" not in str(refusal.value)


def test_without_the_extra_a_servers_address_says_what_to_install(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    monkeypatch.delitem(sys.modules, "sifdesk.store.dialects.postgresql", raising=False)
    ran = command(f"postgresql://u:s3cret@/d?host={tmp_path}", "verify")
    assert (ran.exit_code, "postgresql extra" in ran.stderr) == (1, True)
    assert "s3cret" not in ran.output


@on_a_server
def test_a_server_that_is_not_there_is_named_without_the_password(tmp_path):
    ran = command(f"postgresql://u:s3cret@/d?host={tmp_path}", "verify")
    assert (ran.exit_code, "There is no connection to postgresql://u@" in ran.stderr) == (1, True)
    assert "s3cret" not in ran.output


def test_another_programs_database_on_a_server_is_refused_untouched(empty_server):
    servers.administer("CREATE TABLE songs (title text)", empty_server)
    with pytest.raises(Refused, match="is not a sifdesk database"):
        Office(empty_server, create=True)
    tables_there = "SELECT tablename FROM pg_tables WHERE schemaname = 'public'"
    assert servers.administer(tables_there, empty_server) == [("songs",)]


def test_a_database_that_cannot_hold_every_letter_is_refused(empty_server):
    name = servers.name_of(empty_server)
    servers.administer(f"DROP DATABASE {name}")
    servers.administer(
        f"CREATE DATABASE {name} TEMPLATE template0 ENCODING LATIN1 LOCALE_PROVIDER libc"
    )
    with pytest.raises(Refused, match="encoding UTF8"):
        Office(empty_server, create=True)


@on_a_server
def test_a_text_that_the_server_cannot_hold_is_refused_whole(office):
    with pytest.raises(Refused, match="cannot take one of these values"):
        set_setting(office, "odd", "a\0b")
    assert office.last_entry() == 1


@on_a_server
def test_a_restarted_server_is_picked_up_unnoticed(office):
    servers.cut_off(office.database.place)
    set_setting(office, "after", "1")
    assert setting(office, "after") == "1"


@on_a_server
def test_a_line_that_drops_in_mid_save_stores_nothing_and_says_so(office):
    with (
        pytest.raises(Refused, match="Nothing was stored"),
        office.changing(Right.SET_UP, "fill") as change,
    ):
        change.save(Setting(name="half", value="1"))
        servers.cut_off(office.database.place)
        change.save(Setting(name="rest", value="1"))
    assert (setting(office, "half"), office.last_entry()) == (None, 1)


def drop_the_line_at_commit(office, *, stored, for_good=False):
    def drop(connection):
        driver = connection.connection.driver_connection
        if stored:
            driver.commit()
            driver.execute("SELECT 1")  # so that the real commit has a question to lose
        servers.cut_off(office.database.place, for_good=for_good)

    event.listen(office.database.site._engine, "commit", drop, once=True)


@on_a_server
def test_a_receipt_whose_answer_is_lost_is_reported_as_what_became_of_it(five):
    drop_the_line_at_commit(five, stored=False)
    with pytest.raises(Refused, match="Nothing was stored"):
        take_receipt(five, MARIE, 100, DAY)
    drop_the_line_at_commit(five, stored=True)
    assert take_receipt(five, MARIE, 200, DAY) == 1
    drop_the_line_at_commit(five, stored=True, for_good=True)
    with pytest.raises(Refused, match="may or may not be stored"):
        take_receipt(five, MARIE, 400, DAY)
    servers.let_in(five.database.place)
    assert run_sql(five, "SELECT sum(amount) FROM postings WHERE amount > 0") == [(600,)]


@on_a_server
def test_verify_names_what_was_done_directly_on_the_server(five):
    run_sql(five, "UPDATE harvests SET cane = 6300 WHERE crop_year = 2023 AND holding = 'H3'")
    run_sql(five, "DELETE FROM journal WHERE entry = 1")
    faults = verify(five).faults
    assert "Table journal, row 1 has been deleted." in faults
    assert any("harvests, row 2023 H3 has been edited" in fault for fault in faults)


@on_a_server
def test_a_server_in_an_older_format_is_backed_up_in_that_format(five, tmp_path):
    whole = back_up(five, tmp_path / "whole")[1]
    with later_release(tmp_path / "later"):
        kept = before_migration(five.database.site)
    assert check_backup(kept) == whole
    with closing(sqlcipher3.connect(f"{kept.as_uri()}?immutable=1", uri=True)) as copy:
        assert copy.execute("SELECT * FROM alembic_version").fetchall() == [(REVISIONS[-1],)]
        assert "remark" not in {row[1] for row in copy.execute("PRAGMA table_info(harvests)")}


@pytest.mark.parametrize(
    ("said", "advice"),
    [
        ("SSL error: certificate verify failed", "could not be verified"),
        ('FATAL:  no pg_hba.conf entry for host "10.0.0.2"', "refused: no pg_hba.conf entry"),
        ('FATAL:  database "office" does not exist', "refused: database"),
    ],
)
def test_a_server_that_answers_and_refuses_is_not_blamed_on_the_network(said, advice):
    psycopg = pytest.importorskip("psycopg")
    with site_of("postgresql://me@server.invalid/office?sslmode=verify-full") as site:
        told = site.advice_on(psycopg.OperationalError(f"connection failed: {said}"))
    assert f"postgresql://me@server.invalid/office {advice}" in told


@pytest.mark.parametrize(
    ("said", "advice"),
    [
        ("authentification par mot de passe échouée", "did not accept the user or the password"),
        ("Passwort-Authentifizierung fehlgeschlagen", "answered, but refused (Passwort"),
    ],
)
def test_a_wrong_password_is_known_in_any_language_of_the_server(said, advice):
    psycopg = pytest.importorskip("psycopg")
    attempt = SimpleNamespace(used_password=True)
    refusal = psycopg.OperationalError(f"connection failed: FATAL:  {said}", pgconn=attempt)
    assert advice in site_of("postgresql://clerk@server/fund").advice_on(refusal)
