"""A laptop that still has release 845cf5d hands in its work to an office that was upgraded.

make_845cf5d_laptop.py.txt shows what the fixture holds.
"""

from pathlib import Path
from zipfile import ZipFile

from sifdesk.office.audit.verify import verify
from sifdesk.office.core.office import Office
from sifdesk.office.fires.cases import case_of
from sifdesk.office.fires.photos import photos_of
from sifdesk.office.maintenance.encryption import encrypt
from sifdesk.store import tables
from sifdesk.store.tables.field_work import outlines, visits
from sifdesk.store.tables.letters import letters
from sifdesk.sync.labels import remarks
from sifdesk.sync.receive import import_bundle
from tests.helpers import act_as
from tests.office.fires.fieldwork import confirm
from tests.sync.field import bundle, column, fire, hand_in, rows


def test_its_work_is_taken_and_it_catches_up_once_it_is_upgraded(tmp_path):
    with ZipFile(Path(__file__).with_name("release-845cf5d-laptop.zip")) as archive:
        archive.extractall(old := tmp_path / "old")
    with Office(str(old / "office.sifdesk")) as office:
        encrypt(act_as(office, "administrator"), "five ripe canes by the road")
        monday = import_bundle(act_as(office, "supervisor"), old / "monday.sifbundle")
        assert "north has an earlier release" in remarks(monday)[0]
        (reference,) = column(office, tables.field_work.inspections, "reference")
        inspection = case_of(office, reference).latest
        assert (inspection.inspector, inspection.cane_lost) == ("inspector", 30_000)
        assert photos_of(office, inspection.inspection)[0].content.startswith(b"\xff\xd8")
        assert column(office, outlines, "subject") == {inspection.inspection}
        assert column(office, letters, "reference") == {f"FP/{inspection.inspection}"}
        bundle(office, "north")  # which that release cannot read

        # It repeats Monday's work, and that changes nothing.
        tuesday = import_bundle(office, old / "tuesday.sifbundle")
        assert tuesday.counts == {"inspections": {"changed": 1}, "visits": {"new": 1}}
        assert (tuesday.gap, tuesday.conflicts, tuesday.declined) == (False, 0, [])
        assert [(one.holding, one.gaps) for one in rows(office, visits)] == [("H1", 2500)]
        confirm(office, reference, despite="The grounds were answered by phone")

        with Office(str(old / "laptop.sifdesk")) as laptop:
            import_bundle(act_as(laptop, "inspector"), bundle(office, "north"))
            assert fire(laptop, reference).cane_lost == 28_000
            last = hand_in(laptop, office)
            assert (last.counts, remarks(last)) == ({}, ["It holds nothing new."])
            assert verify(act_as(laptop, "supervisor")).faults == []
        assert verify(office).faults == []
