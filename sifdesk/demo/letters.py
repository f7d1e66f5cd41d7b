"""The demo's issued letters: last year's premium statements for one factory area."""

from sifdesk.demo.island import AREAS, DROUGHT_YEAR
from sifdesk.letters.kinds.assessment import PREMIUM_STATEMENT
from sifdesk.letters.year_batch import year_run
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.letter_register import mark_posted, mark_returned


def add_to(office: Office) -> None:
    """Issue and post a batch, of which one letter comes back."""
    run = year_run(office, DROUGHT_YEAR - 1, [PREMIUM_STATEMENT], area=next(iter(AREAS)))
    run.issue()
    references = [letter.reference for letter in run.letters]
    mark_posted(office, references, today())
    mark_returned(office, references[-1:], today())
