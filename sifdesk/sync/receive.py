"""Imports a bundle: all of it is applied, or none."""

from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path

from sqlalchemy import Connection, select
from sqlalchemy.exc import IntegrityError

from sifdesk.errors import Cancelled, Progress, Refused, no_progress
from sifdesk.language import _
from sifdesk.office.audit.verify import seal_of
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.maintenance.laptop_backups import replace_automatic_backups
from sifdesk.store import tables
from sifdesk.store.database import REVISIONS
from sifdesk.store.forgetting import clear_free_space
from sifdesk.store.journal import Change, head
from sifdesk.store.records import get, read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.core import User
from sifdesk.store.tables.letters import letters
from sifdesk.store.tables.stations import (
    OFFICE,
    BundleLog,
    DeclinedEdit,
    Direction,
    Station,
    ThisStation,
    bundles,
    declined,
    merged,
)
from sifdesk.sync.bundle.contents import Contents, read_contents
from sifdesk.sync.bundle.envelope import Envelope, damaged, read_envelope, unseal
from sifdesk.sync.bundle.keys import fingerprint
from sifdesk.sync.bundle.row_id import RowId
from sifdesk.sync.bundle.rows import key_reader, with_values
from sifdesk.sync.bundle.tables import BOTH_WAYS, TO_LAPTOPS, columns_of, rows_fit
from sifdesk.sync.changes.apply import (
    Writes,
    can_be_stored,
    unreferenced_insureds,
    writes_for_copies,
    writes_for_states,
)
from sifdesk.sync.changes.journal_reader import entry_of, rows_with_keys
from sifdesk.sync.changes.leaving import (
    erase_what_left,
    records_of_other_areas,
    work_of_other_areas,
)
from sifdesk.sync.changes.letters import writes_for_letters
from sifdesk.sync.changes.local_edits import States, mark_edits_noted
from sifdesk.sync.changes.permissions import declined_edits_in
from sifdesk.sync.send import (
    Exchange,
    exchanging,
    known_stations,
    now,
    own_station,
    refuse_if_revoked,
)


@dataclass
class Outcome:
    """What importing a bundle did."""

    sender: str
    fingerprint: str
    first: bool = False  # the laptop joins the office by this bundle
    users: list[str] = field(default_factory=list)  # the names of those who can then sign in
    repeated: bool = False
    gap: bool = False  # earlier work of the sender is still to come
    counts: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    conflicts: int = 0  # opened by this bundle
    declined: list[DeclinedEdit] = field(default_factory=list)
    earlier_release: bool = False  # the sending laptop cannot read our bundles
    erased: bool = False  # something was no longer this laptop's, and is gone from its past too
    not_cleared: str = ""  # why it may linger in the file's free space or the automatic backups

    def count(self, writes: Writes) -> None:
        counted = +Counter(new=len(writes.new), changed=len(writes.after), gone=len(writes.removed))
        if counted:
            self.counts[writes.table.name] += counted


def import_bundle(office: Office, path: Path, progress: Progress = no_progress) -> Outcome:
    envelope = read_envelope(path)
    with exchanging(office, Right.EXCHANGE) as exchange:
        outcome = _Receiver(exchange, envelope, progress).receive()
        if outcome.sender == OFFICE and not outcome.repeated:
            outcome.erased = _erase(exchange)
    if outcome.erased:
        try:
            clear_free_space(office.database.site)
            replace_automatic_backups(office)
        except Refused as refusal:  # the bundle itself is stored by now
            outcome.not_cleared = str(refusal)
    return outcome


def _erase(exchange: Exchange) -> bool:
    """Erase what has left this laptop, if anything has, and note in the journal that it was."""
    seal = seal_of(exchange.connection, head(exchange.connection))
    kept = erase_what_left(exchange.connection)
    if kept is not None:
        with exchange.entry("station-erase", seal) as change:
            change.add(*kept)
            mark_edits_noted(change)
    return kept is not None


def preview_bundle(office: Office, path: Path, progress: Progress = no_progress) -> Outcome:
    """Return what importing a bundle would do, by importing it and rolling back."""
    envelope, outcome = read_envelope(path), None
    with suppress(Cancelled), exchanging(office, Right.EXCHANGE) as exchange:
        outcome = _Receiver(exchange, envelope, progress).receive()
        raise Cancelled
    if outcome is None:
        raise Cancelled
    return outcome


def _parties(connection: Connection, envelope: Envelope) -> tuple[ThisStation, Station]:
    """Return this station and the sender, or refuse a bundle that is not between the two."""
    me, known = own_station(connection), known_stations(connection)
    if me and envelope.sender == me.public_key:
        raise Refused(_("{file} was made here, for another station.", file=envelope.file))
    if not me or envelope.addressee != me.public_key:
        raise Refused(_("{file} is addressed to another station.", file=envelope.file))
    if me.name != OFFICE and not known:
        return me, Station(name=OFFICE, public_key=envelope.sender)
    for station in known:
        if station.public_key == envelope.sender:
            refuse_if_revoked(station)
            return me, station
    raise Refused(_("{file} comes from a station that is not known here.", file=envelope.file))


class _Receiver:
    def __init__(self, exchange: Exchange, envelope: Envelope, progress: Progress) -> None:
        self._exchange, self._connection, self._progress = exchange, exchange.connection, progress
        self._me, self._sender = _parties(self._connection, envelope)
        self._file, self._at_office = envelope.file, self._me.name == OFFICE
        records, self._attachments = unseal(envelope, self._me.private_key)
        self._contents: Contents = read_contents(records, envelope.file)
        self._outcome = Outcome(self._sender.name, fingerprint(envelope.sender))

    def receive(self) -> Outcome:
        contents, outcome, sender = self._contents, self._outcome, self._sender
        if get(self._connection, BundleLog, contents.bundle):
            outcome.repeated = True
            return outcome
        outcome.first = not get(self._connection, Station, sender.name)
        outcome.gap = not self._follows_on()
        outcome.earlier_release = self._at_office and contents.revision != REVISIONS[-1]
        latest = contents.serial > sender.received_serial
        # One that is late, or follows a gap, may be of a past that a restore has since undone.
        in_turn = latest and not outcome.gap
        self._exchange.note_edits(self._me)
        with self._exchange.entry("bundle-import", sender.name) as change:
            for content in chain(contents.attachments, self._attachments):
                self._progress(_("Storing the photos"), 0, 0)
                change.attach(content)
            if in_turn and not self._at_office:
                self._copy(change)
            if self._at_office and not outcome.gap:  # or a /2 could come before its first letter
                self._enter_letters(change)
        states = States(self._connection, contents.states)
        taken, due, refused = self._merge(states, in_turn=in_turn)
        self._progress(_("Merging"), 0, 0)
        for (who, station), writes in writes_for_states(self._connection, states, taken):
            with self._exchange.entry("bundle-edit", station, who, station) as change:
                writes.store(change)
            outcome.count(writes)
        with self._exchange.entry("bundle-receipt", sender.name) as change:
            states.save(change, due)
            if self._at_office:
                self._report(change, [*contents.declined, *refused])
        with self._exchange.entry("bundle-receipt", sender.name) as change:
            if not self._at_office:
                self._keep_to_own_areas(change, in_turn=in_turn)
                if not contents.since:
                    self._offer_again(change)
            self._acknowledge(change, latest=latest)
        if outcome.first:
            outcome.users = [user.name for user in read(self._connection, User) if user.active]
        return outcome

    def _keep_to_own_areas(self, change: Change, *, in_turn: bool) -> None:
        """Remove the work of other areas, unless the office was restored and may have lost it."""
        contents = self._contents
        if in_turn and contents.areas and contents.life == self._sender.received_life:
            acknowledged = entry_of(self._connection, contents.acknowledges)
            for writes in work_of_other_areas(self._connection, acknowledged):
                writes.store(change)
                if writes.table is not merged:
                    self._outcome.count(writes)

    def _follows_on(self) -> bool:
        """Tell whether we hold all the sender's work from before this bundle."""
        contents, sender = self._contents, self._sender
        if contents.since in ("", sender.received_mark):
            return True
        if not self._at_office and contents.life != sender.received_life:
            return False  # we may hold copies of rows that a restore took from the office
        held = bundles.c.station == sender.name, bundles.c.mark == contents.since
        return bool(self._connection.scalar(select(bundles.c.bundle).where(*held).limit(1)))

    def _copy(self, change: Change) -> None:
        """Store the office's records on a laptop."""
        contents, leaving = self._contents, Writes(tables.insureds)
        for done, (name, table) in enumerate(TO_LAPTOPS.items()):
            self._progress(_("Storing the office's records"), done, len(TO_LAPTOPS))
            if copies := contents.copies.get(name):
                keys = table.primary_key.columns.keys()
                if not (
                    set(copies.columns) <= set(columns_of(table))
                    and copies.columns[: len(keys)] == keys
                    and rows_fit(table, copies.columns, copies.rows)
                    and rows_fit(table, keys, copies.removed)
                ):
                    raise damaged(self._file)
                writes = writes_for_copies(
                    self._connection, table, copies, whole=not contents.since
                )
                if table is tables.insureds:  # they go last, after the rows that name them
                    leaving.removed, writes.removed = writes.removed, []
                try:
                    writes.store(change)
                except IntegrityError as error:  # a key twice, or a required column left out
                    raise damaged(self._file) from error
                self._outcome.count(writes)
        if self._outcome.counts.get(tables.registrations.name, Counter())["gone"]:
            for writes in records_of_other_areas(self._connection, contents.areas or []):
                writes.store(change)
                self._outcome.count(writes)
        leaving.removed = unreferenced_insureds(self._connection, leaving.removed)
        leaving.store(change)
        self._outcome.count(leaving)

    def _enter_letters(self, change: Change) -> None:
        if issued := self._contents.copies.get(letters.name):
            try:
                writes = writes_for_letters(
                    self._connection, issued, self._sender.name, change.entry
                )
            except ValueError as error:
                raise damaged(self._file) from error
            writes.store(change)
            self._outcome.count(writes)

    def _merge(
        self, states: States, *, in_turn: bool
    ) -> tuple[list[RowId], list[RowId], list[DeclinedEdit]]:
        """Merge the states. Return the rows taken, those to send on, and the declined edits."""
        taken, due, refused = [], [], []
        for place, theirs in self._contents.states.items():
            mine = states[place]
            if self._at_office:
                if faults := declined_edits_in(place, mine, theirs, self._sender.name):
                    refused += faults
                    continue
            elif place.table_name not in BOTH_WAYS:
                raise damaged(self._file)
            states[place] = both = mine.merged_with(theirs)
            if not self._at_office and both.exists and not can_be_stored(place, both):
                raise damaged(self._file)
            taken.append(place)
            self._outcome.conflicts += len(set(both.conflicts) - set(mine.conflicts))
            # The office passes on whatever is news to it; a laptop, whatever the office may lack.
            news, lacking = both.seen != mine.seen, both.seen != theirs.seen
            if news if self._at_office else lacking or (news and not in_turn):
                due.append(place)
        return taken, due, refused

    def _report(self, change: Change, rows: list[DeclinedEdit]) -> None:
        """Store the declined edits that are new here, in the name of the sending laptop."""
        named = {row.key: replace(row, station=self._sender.name, dismissed=False) for row in rows}
        known = rows_with_keys(self._connection, declined, named)
        self._outcome.declined = [row for key, row in named.items() if key not in known]
        change.add(*self._outcome.declined)

    def _offer_again(self, change: Change) -> None:
        """Mark for sending the rows that a full bundle lacked, which a restore may have lost."""
        stored, key_of_row = fetch(self._connection, select(merged)), key_reader(merged)
        lost = [row for row in stored if key_of_row(row) not in self._contents.states]
        change.replace(merged, lost, [with_values(merged, row, due=change.entry) for row in lost])

    def _acknowledge(self, change: Change, *, latest: bool) -> None:
        """Log the bundle, and record how much of each other's work the two stations now hold."""
        contents, whole = self._contents, latest and not self._outcome.gap
        sender = replace(
            self._sender,
            # Taken as it comes, even when it goes back: the sender may have been restored.
            acknowledged=entry_of(self._connection, contents.acknowledges),
            sent_serial=max(self._sender.sent_serial, contents.acknowledges_serial),
        )
        if latest:
            sender = replace(sender, received_serial=contents.serial, encrypted=contents.encrypted)
        if whole:
            sender = replace(sender, received_mark=contents.mark, received_life=contents.life)
        change.save(sender)
        change.add(
            BundleLog(
                bundle=contents.bundle,
                station=sender.name,
                direction=Direction.IN,
                serial=contents.serial,
                mark=contents.mark if whole else None,
                records=contents.records,
                at=now(),
            )
        )
        if self._outcome.first and contents.addressee not in ("", OFFICE):
            (me,) = read(self._connection, ThisStation)  # afresh: noting the edits changed it
            change.save(replace(me, name=contents.addressee))
        mark_edits_noted(change)
