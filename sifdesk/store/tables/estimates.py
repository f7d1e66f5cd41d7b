"""Estimates of a crop year that were saved before its harvest was in (ruling 31)."""

from datetime import date

from sifdesk.store.schema import Journalled, Key, stored_in


@stored_in("estimates")
class SavedEstimate(Journalled):
    """An estimate, with the journal entry and the rules from which its working can be made."""

    number: Key[int]
    crop_year: int
    day: date
    note: str
    as_of: int
    rules: str  # JSON, as a draft keeps them
    withdrawn: str | None = None  # the reason, once it is withdrawn


@stored_in("estimated_areas")
class EstimatedArea(Journalled):
    """The harvest that an estimate expected of one enlarged area, and its general insurance."""

    number: Key[int]
    enlarged_area: Key[str]
    percent: int
    general_premium: int
    compensation: int


@stored_in("estimated_accounts")
class EstimatedAccount(Journalled):
    """The amounts of an estimate on which an advance or a provisional premium may rest."""

    number: Key[int]
    account: Key[str]
    general_premium: int
    fire_premium: int
    compensation: int


estimates = SavedEstimate.table
estimated_areas = EstimatedArea.table
estimated_accounts = EstimatedAccount.table
