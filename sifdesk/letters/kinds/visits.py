"""The slip that an inspector leaves after a routine visit."""

from sifdesk.errors import Refused
from sifdesk.language import _, language
from sifdesk.letters.compose import compose
from sifdesk.letters.document import Letter
from sifdesk.letters.kinds.fires import inspector_name, particulars
from sifdesk.letters.kinds.registration import addressee
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.settings import letterhead
from sifdesk.office.fires.columns import PRESENT, PROPOSALS
from sifdesk.office.fires.summaries import land_pairs, pairs
from sifdesk.office.visits.visits import land_visited, visit_of


def visit_slip(office: Office, key: str) -> Letter:
    """Compose the slip that tells a planter who came, when, and what was found."""
    visit = visit_of(office, key)
    if not visit.finished_on:
        raise Refused(_("Finish the visit first."))
    land = land_visited(office, visit)
    if land.cultivator is None:
        raise Refused(land.not_registered_message)
    to = addressee(land.cultivator)
    words = language(to.language)
    fields = {
        "holding": visit.holding,
        "visited_on": words.date(visit.visited_on),
        "inspector": inspector_name(office, visit.inspector),
        "has_findings": any(visit.findings.values()),
    }
    body = [particulars(land_pairs(land, words) + pairs((*PROPOSALS, PRESENT), visit, words))]
    return compose("visit-slip", letterhead(office), to, f"VS/{key}", today(), fields, body)
