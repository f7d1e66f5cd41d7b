import pytest

from sifdesk.errors import Refused
from sifdesk.office.register import holdings
from sifdesk.office.register.transfers import (
    TransferRequest,
    transfer_land,
)
from sifdesk.store.tables.register import DocumentKind
from tests.register_scene import (
    ESTATE,
    deed,
    held,
)


def test_a_deed_follows_the_land_and_only_a_scan_is_taken(five, tmp_path):
    file = tmp_path / "deed.exe"
    file.write_bytes(b"MZ")
    with pytest.raises(Refused, match="must be a PDF"):
        holdings.attach_document(five, "H4", DocumentKind.DEED, file)
    file.write_bytes(b"%PDF-1.4 deed")
    holdings.attach_document(five, "H4", DocumentKind.DEED, file)
    transfer_land(five, TransferRequest("H4", deed(ESTATE), 5000))
    (scan,) = holdings.past_of(five, "H4-2").documents
    assert holdings.read_scan(five, scan.digest) == (b"%PDF-1.4 deed", ".pdf")


def test_a_registration_with_a_harvest_cannot_be_withdrawn(five):
    with pytest.raises(Refused, match="has a harvest or a fire"):
        holdings.withdraw_registration(five, held(five, "H4"))
