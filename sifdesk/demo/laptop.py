"""The demo's laptop: a second database, enrolled for one factory area."""

from pathlib import Path

from sifdesk.demo.island import AREAS
from sifdesk.office.core.office import Office
from sifdesk.store.tables.stations import OFFICE
from sifdesk.sync.enrolment import enrol, read_request, request_to_join
from sifdesk.sync.receive import import_bundle
from sifdesk.sync.send import export_bundle

_NAME = "Demo laptop"


def add_to(office: Office, folder: Path) -> None:
    """Make the laptop in a folder, and take a first bundle there and its reply back."""
    request, first, reply = (
        folder / name for name in ("laptop.sifrequest", "first.sifbundle", "reply.sifbundle")
    )
    file = folder / "laptop.sifdesk"
    file.unlink(missing_ok=True)  # that of an earlier demo under the same name
    with Office(str(file), create=True, demo=True) as laptop:
        laptop.guest = "Demo inspector"
        request_to_join(laptop, _NAME, request)
        enrol(office, read_request(request), first, list(AREAS)[:1])
        import_bundle(laptop, first)
        export_bundle(laptop, OFFICE, reply)
    import_bundle(office, reply)
