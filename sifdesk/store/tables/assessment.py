"""Drafts, their results and their approval."""

from datetime import date

from sifdesk.store.schema import Journalled, Key, stored_in
from sifdesk.store.tables.choices import InsuredClass


@stored_in("drafts")
class StoredDraft(Journalled):
    """A draft of a crop year, which read the books as they stood at the entry `as_of`.

    It is never changed or removed.
    """

    crop_year: Key[int]
    draft: Key[int]
    as_of: int
    fingerprint: str
    results: str
    rules: str


@stored_in("assessed_units")
class AssessedUnit(Journalled):
    """The totals of one unit in a draft."""

    crop_year: Key[int]
    draft: Key[int]
    enlarged_area: Key[str]
    insured_class: Key[str]
    account: Key[str]
    ranking: int
    normal_years: str
    insurable_sugar: int
    sugar_accrued: int
    general_premium: int
    compensation: int


@stored_in("assessed_accounts")
class AssessedAccount(Journalled):
    """The five amounts of one account in a draft."""

    crop_year: Key[int]
    draft: Key[int]
    account: Key[str]
    general_premium: int
    fire_premium: int
    late_fee: int
    compensation: int
    fire_compensation: int
    in_event_year: bool


@stored_in("event_tests")
class EventTestResult(Journalled):
    """The event test of one class in one enlarged area, in a draft."""

    crop_year: Key[int]
    draft: Key[int]
    enlarged_area: Key[str]
    insured_class: Key[InsuredClass]
    insurable_sugar: int
    sugar_accrued: int
    meets_test: bool
    declared: bool


@stored_in("checks")
class DraftCheck(Journalled):
    """Something that looked wrong in a draft."""

    crop_year: Key[int]
    draft: Key[int]
    number: Key[int]
    mark: str
    kind: str
    account: str
    holding: str
    message: str
    source: str
    weight: str
    stake: int | None = None


@stored_in("acceptances")
class Acceptance(Journalled):
    """A supervisor's reason for letting a check stand."""

    crop_year: Key[int]
    mark: Key[str]
    reason: str


@stored_in("approvals")
class Approval(Journalled):
    """The draft that became a version of the crop year."""

    crop_year: Key[int]
    version: Key[int]
    draft: int


@stored_in("workings")
class StoredWorking(Journalled):
    """An approved year's working, in attachments that each hold a run of accounts."""

    crop_year: Key[int]
    draft: Key[int]
    first_account: Key[str]
    digest: str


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


drafts = StoredDraft.table
assessed_units = AssessedUnit.table
assessed_accounts = AssessedAccount.table
event_tests = EventTestResult.table
checks = DraftCheck.table
acceptances = Acceptance.table
approvals = Approval.table
workings = StoredWorking.table
estimates = SavedEstimate.table
estimated_areas = EstimatedArea.table
estimated_accounts = EstimatedAccount.table
