"""Choose the task of the guide that explains what is in view."""

import re

from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QTabWidget, QWidget

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.ui.help.pages import INDEX

# Where each screen opens the guide when none of its tasks below is in view.
SCREENS = {
    "today": INDEX,
    "planters": "planters.md",
    "register": "planters.md",
    "fires": "fires.md",
    "visits": "visits.md",
    "map": "map.md",
    "crop-year": "crop-year.md",
    "board": "decisions.md",
    "money": "collecting.md",
    "accounts": "accounts.md",
    "letters": "letters.md",
    "books": "importing.md",
    "exchange": "laptops.md",
    "tea": "tea-policies.md",
    "audit": "audit.md",
    "settings": "settings.md",
}

# For each screen, the titles of its forms, pages, tabs and steps, and the task for each.
TASKS = {
    "map": {
        N_("Import the survey {file}"): "map.md#import-a-survey",
        N_("Plot of holding {holding}"): "map.md#draw-or-edit-a-plot",
        N_("Walks of holding {holding}"): "map.md#adopt-an-inspectors-walk",
    },
    "planters": {
        N_("New insured"): "planters.md#add-a-planter",
        N_("Register {name}"): "planters.md#renew-a-planter",
        N_("Particulars of account {account}"): "planters.md#change-a-planters-particulars",
        N_("Merge account {account}"): "planters.md#merge-two-accounts",
        N_("Succession of {name}"): "succession.md#record-the-heirs-or-a-representative",
        N_(
            "Divide holding {holding}"
        ): "succession.md#partition-the-land-or-sell-it-to-several-buyers",
        N_("Transfer holding {holding}"): "holdings.md#record-a-sale-of-land",
        N_("Holding {holding} in {year}"): "holdings.md#change-the-area-of-a-holding",
        N_("Holding {holding}"): "holdings.md",
        N_("Call for a return"): "returns.md#call-for-a-return",
    },
    "register": {
        N_("Register {name}"): "planters.md#renew-a-planter",
        N_("Call for a return"): "returns.md#call-for-a-return",
        N_("Not renewed"): "planters.md#write-to-those-who-have-not-renewed",
        N_("Returns"): "returns.md#enter-a-return",
        N_("Harvests"): "returns.md#correct-a-harvest",
        N_("Transfers"): "holdings.md#record-a-sale-of-land",
        N_("Successions"): "succession.md",
        N_("Recent changes"): "undoing.md#reverse-a-transfer-a-split-or-a-merger",
        N_("Factories"): "holdings.md#register-a-factory",
        N_("Factory areas"): "holdings.md#record-that-a-mill-has-closed",
        N_("Bank accounts"): "planters.md#approve-a-change-of-bank-account",
    },
    "fires": {
        N_("Record a fire"): "fires.md#record-a-fire",
        N_("Correct the report"): "fires.md#correct-a-report",
        N_("Assign to an inspector"): "fires.md#assign-a-fire-to-an-inspector",
        N_("Decide fire {reference}"): "fires.md#decide-a-fire",
        N_("Transport allowance"): "fires.md#grant-a-transport-allowance",
        N_("Photos"): "inspections.md#add-photos",
        N_("Outline"): "inspections.md#record-the-outline-of-the-land",
        N_("Record a call or a visit"): "fires.md#record-a-phone-call-or-a-counter-visit",
        N_("Pay the decided fires"): "fires.md#pay-a-decided-fire",
        N_("Map and holdings"): "inspections.md#inspect-a-fire-that-crossed-several-holdings",
        N_("Signature"): "inspections.md#take-a-signature",
        N_("Sign on screen"): "inspections.md#take-a-signature",
        N_("Inspection of fire {reference}"): "inspections.md#inspect-a-fire",
    },
    "visits": {
        N_("Routine visit"): "visits.md#record-what-you-found",
        N_("Photos"): "inspections.md#add-photos",
        N_("Outline"): "inspections.md#record-the-outline-of-the-land",
        N_("Visit to holding {holding}, crop year {year}"): "visits.md#record-what-you-found",
        N_("Plan a round"): "visits.md#plan-a-round",
        N_("Day's list"): "visits.md#work-through-the-days-list",
        N_("Rounds"): "visits.md#follow-or-change-a-round",
        N_("Coverage"): "visits.md#follow-or-change-a-round",
        N_("Proposals"): "visits.md#accept-or-decline-what-a-routine-visit-found",
    },
    "crop-year": {
        N_("Working for {name} ({account})"): "crop-year.md#see-how-an-amount-was-worked-out",
        N_("Books changed"): "corrections.md",
        N_("Returns in"): "crop-year.md#bring-in-the-returns",
        N_("Prices and rankings"): "crop-year.md#enter-the-prices-and-rankings",
        N_("Event test"): "crop-year.md#compare-each-area-with-the-event-test",
        N_("Draft"): "crop-year.md#draft-the-assessment",
        N_("Checks"): "crop-year.md#deal-with-the-checks",
        N_("Approval"): "crop-year.md#approve-the-year",
        N_("Confirm as the second person"): "crop-year.md#confirm-a-change-as-the-second-person",
        N_("Send the draft back"): "crop-year.md#send-a-draft-back",
        N_("Letters"): "crop-year.md#print-the-years-letters",
    },
    "board": {
        N_("Board's paper on crop year {year}"): "season.md#write-the-boards-paper",
        N_("Decisions"): "decisions.md",
        N_("Event years"): "event-years.md",
        N_("Claims"): "claims.md#lodge-a-claim",
        N_("Appeals"): "claims.md#record-an-appeal",
        N_("Refiners"): "refiners.md",
        N_("Time limits"): "time-limits.md",
        N_("Report"): "reports.md#read-or-save-the-boards-report",
        N_("The years ahead"): "years-ahead.md",
        N_("Reforms"): "years-ahead.md#compare-reforms",
        N_("This season"): "season.md#estimate-this-season",
        N_("Saved estimates"): "season.md#save-an-estimate",
        N_("What if"): "reports.md#try-a-scenario",
    },
    "money": {
        N_("Prepare an advance"): "paying.md#pay-an-advance",
        N_("Approve run {number}"): "paying.md#approve-a-payment-run",
        N_("File for the bank"): "paying.md#send-the-payments",
        N_("Bank accounts"): "paying.md#set-up-the-bank-accounts",
        N_("Describe a layout"): "paying.md#describe-a-banks-own-layout",
        N_("Approvals"): "approvals.md",
        N_("After the restore"): "restoring.md",
        N_("Propose a limitation"): "measures.md#limit-compensation",
        N_("Transfer or other entry"): "ledger.md#record-a-transfer-or-another-entry",
        N_("Balances"): "collecting.md#receive-a-payment",
        N_("Collecting"): "collecting.md#ask-the-syndicate-for-the-premiums",
        N_("Paying"): "paying.md",
        N_("Reconciling"): "reconciling.md",
        N_("Measures"): "measures.md",
        N_("Debts by age"): "collecting.md#see-who-has-owed-the-longest",
        N_("Ledger"): "ledger.md",
    },
    "accounts": {
        N_("Write off debts"): "accounts.md#write-off-a-debt",
        N_("As at a day"): "accounts.md#see-how-things-stood-on-a-day",
        N_("Journal entries"): "accounts.md#make-a-journal-entry",
        N_("Investments and treaties"): "accounts.md#record-an-investment",
        N_("Closing"): "accounts.md#close-a-period",
        N_("Heads and codes"): "accounts.md#export-to-the-general-ledger",
        N_("Opening balances"): "accounts.md#enter-the-insureds-opening-balances",
    },
    "letters": {
        N_("Resume printing"): "letters.md#carry-on-after-a-paper-jam",
        N_("Letters issued"): "letters.md#print-a-copy-of-a-letter",
        N_("Batches"): "letters.md#print-a-batch-of-letters",
        N_("Forms"): "letters.md#print-a-form-for-an-insured-to-fill-in",
    },
    "books": {
        N_("Match the columns"): "importing.md#import-a-file-in-a-mills-own-layout",
        N_("Past imports"): "importing.md#undo-an-import",
    },
    "exchange": {
        N_("Enrol {name}"): "laptops.md#set-up-a-laptop",
        N_("Stations"): "laptops.md#exchange-work-with-the-office",
        N_("Conflicts"): "laptops.md#settle-a-conflict",
        N_("Not accepted"): "laptops.md#deal-with-changes-that-the-office-did-not-accept",
    },
    "tea": {
        N_("Proposal for {name}"): "tea-policies.md#make-a-quotation",
        N_("Claims made"): "tea-policies.md#enter-and-pay-a-claim",
        N_("Consignments"): "tea-policies.md#import-consignments-and-print-certificates",
        N_("Policies"): "tea-policies.md",
        N_("At a glance"): "tea-clients.md#see-the-book-at-a-glance",
        N_("Gardens and businesses"): "tea-clients.md#add-a-client-and-a-garden",
        N_("Clients"): "tea-clients.md#add-a-client-and-a-garden",
        N_("Brokers"): "tea-clients.md#pay-a-broker",
        N_("Tax and duty"): "tea-clients.md#enter-tax-and-stamp-duty",
        N_("Earlier years"): "tea-clients.md#enter-earlier-years",
        N_("Statistics"): "tea-clients.md#send-the-yearly-statistics",
    },
    "audit": {
        N_("Journal"): "audit.md#read-the-journal",
        N_("Verify"): "audit.md#verify-the-records",
    },
    "settings": {
        N_("Rates"): "settings.md#change-a-rate",
        N_("Public holidays"): "time-limits.md#correct-a-public-holiday",
        N_("Second Schedule"): "settings.md#fill-in-a-figure-that-the-act-does-not-give",
        N_("Letterhead"): "settings.md#set-the-letterhead",
        N_("Wording"): "settings.md#change-the-wording-of-a-letter",
        N_("Backups"): "backups.md",
        N_("Change the passphrase"): "encryption.md#change-the-passphrase",
        N_("Encryption"): "encryption.md",
        N_("Server"): "server.md#move-the-office-to-the-server",
        N_("Tea desk"): "tea-clients.md#switch-on-the-tea-desk",
        N_("Users"): "users.md#add-a-user",
        N_("Language and password"): "getting-started.md#change-your-language-or-password",
    },
}

# A step's button starts with its number, and a tab may end with a count.
_NUMBERED = r"(\d+\. )?{title}( \(\d+\))?"


def place_for(screen: str, workspace: QWidget) -> str:
    """Return the first of the screen's tasks whose title is in view, or else its own page."""
    in_view = _titles_in_view(workspace)
    for title, place in TASKS.get(screen, {}).items():
        with_blanks = ".+".join(map(re.escape, re.split(r"{\w+}", _(title))))
        if any(re.fullmatch(_NUMBERED.format(title=with_blanks), shown) for shown in in_view):
            return place
    return SCREENS.get(screen, INDEX)


def _titles_in_view(workspace: QWidget) -> list[str]:
    """Return the titles of the dialog in front, the page, the chosen tabs and the chosen step."""
    front = QApplication.activeModalWidget() or QApplication.activeWindow()
    titles = [front.windowTitle()] if front else []
    for widget in workspace.findChildren(QWidget):
        if not widget.isVisible():
            continue
        if isinstance(widget, QTabWidget):
            titles.append(widget.tabText(widget.currentIndex()))
        elif isinstance(widget, QLabel) and widget.property("role") == "title":
            titles.append(widget.text())
        elif isinstance(widget, QAbstractButton) and widget.isChecked():
            titles += widget.text().splitlines()
    return titles
