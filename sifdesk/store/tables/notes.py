"""What clerks note down about an insured."""

from datetime import date

from sifdesk.store.schema import Journalled, Key, stored_in


@stored_in("notes")
class Note(Journalled):
    """A clerk's note on an insured's page. It is never printed for the insured."""

    account: Key[str]
    number: Key[int]
    day: date
    text: str
    recorded_by: str
