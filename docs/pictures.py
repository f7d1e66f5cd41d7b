"""What each picture of the guide shows. docs/screenshots.py takes them."""

import json
from collections.abc import Callable
from datetime import timedelta
from decimal import Decimal

from PySide6.QtCore import QSize
from PySide6.QtGui import QImage, QPainter, QPixmap
from PySide6.QtPdf import QPdfDocument
from PySide6.QtWidgets import QLabel, QWidget

from docs.stage import APPROVED, MENDED, NEW, PASSWORD, YEAR, Stage
from sifdesk.demo.calendar import DAY
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.money.collections import take_receipt
from sifdesk.office.money.payment_runs import approve_run
from sifdesk.office.money.run_lists import runs
from sifdesk.store.keys import Key, Locked
from sifdesk.sync.receive import import_bundle
from sifdesk.ui.first_start.dialog import Welcome
from tests.office.walks import simulated
from tests.ui import driving

Scene = Callable[[Stage], QWidget | None]
PICTURES: dict[str, Scene] = {}

PLANTER, HOLDING = "0000112", "H000015"  # a small planter in a declared area
_DEED_DAY, _NOTICE_DAY = (f"{DAY - timedelta(days):%d/%m/%Y}" for days in (24, 7))
NEIGHBOUR = "0000113"


def picture(scene: Scene) -> Scene:
    """Name a picture after its function. One that returns nothing shows what is in front."""
    PICTURES[scene.__name__.replace("_", "-")] = scene
    return scene


# Getting started


@picture
def sign_in(stage: Stage) -> None:
    stage.start(None)
    stage.window.resize(900, 420)
    stage.fill({"User name": "clerk"})


@picture
def today(stage: Stage) -> None:
    stage.start("supervisor", "today")


@picture
def first_day(stage: Stage) -> None:
    stage.start(None, state=NEW)


@picture
def find(stage: Stage) -> None:
    stage.start("clerk")
    stage.press("Find")
    stage.fill({"Find": "gisèle"})


# The register


@picture
def planter(stage: Stage) -> None:
    stage.start("clerk", "planters", PLANTER, state=APPROVED)
    stage.window.resize(1366, 768)


@picture
def new_insured(stage: Stage) -> None:
    stage.start("clerk", "planters")
    stage.press("New")
    stage.fill({"Name": "Mala Corindra", "Address": "12 River Road, Bois Clair"})


@picture
def renewal(stage: Stage) -> None:
    planter(stage)
    stage.press("Register")


@picture
def not_renewed(stage: Stage) -> None:
    stage.start("clerk", "register", "renewals", YEAR + 1)


@picture
def holding_past(stage: Stage) -> None:
    planter(stage)
    stage.open_row("Holdings", HOLDING)


@picture
def transfer(stage: Stage) -> None:
    stage.start("clerk", "planters", PLANTER, HOLDING)
    stage.shortcut("t")
    stage.fill({"New owner": NEIGHBOUR, "Area sold, if only a part": "0A 50P"})
    stage.fill({"Notary": "Étude Bois Clair", "Date of the deed": _DEED_DAY})
    stage.fill({"Notice received on": _NOTICE_DAY})
    stage.press("Show the effect")


@picture
def succession(stage: Stage) -> None:
    stage.start("clerk", "register", "successions")
    stage.choose("Successions", "Corindra")
    stage.press("Death and heirs")


@picture
def partition(stage: Stage) -> None:
    stage.start("clerk", "register", "successions")
    stage.open_row("Successions", "Corindra")
    stage.choose("Holdings", "H0")
    stage.shortcut("d")
    stage.press("Open accounts for the heirs")
    stage.fill({"Notary": "Étude Bois Clair", "Date of the deed": _DEED_DAY})


@picture
def undo(stage: Stage) -> None:
    stage.start("clerk", "planters", PLANTER, HOLDING)
    stage.shortcut("e")
    stage.fill({"Address": "12 River Road, Bois Clair"})
    stage.press("Save")
    stage.go("register", "recent")


@picture
def returns(stage: Stage) -> None:
    stage.start("clerk", "register", "returns", YEAR)


# Importing


def _three_harvests_corrected(stage: Stage) -> list[tuple[object, ...]]:
    rows = stage.harvests()[14:17]
    corrected = [(YEAR, row["holding"], Decimal(row["cane_t"]) + 4) for row in rows]
    return [("crop_year", "holding", "cane_t"), *corrected]


@picture
def import_preview(stage: Stage) -> None:
    stage.start("clerk", "books")
    driving.drop(stage.window, stage.sheet("harvests.csv", _three_harvests_corrected(stage)))


@picture
def import_mending(stage: Stage) -> None:
    stage.start("clerk", "books")
    rows = [(YEAR, row["holding"], row["cane_t"]) for row in stage.harvests()[14:20]]
    rows[1:3] = [(*rows[1][:2], "12O.5"), (*rows[2][:2], "n/a")]
    headings = ("Crop year", "Holding", "Cane (t)")
    driving.drop(stage.window, stage.sheet("North Mill.csv", [headings, *rows]))
    stage.open_row("Errors", "3", column=1)
    stage.fill({"Cane (t)": "120.5", "Reason": "A letter O was typed for a nought"})
    stage.press("Correct")


@picture
def remittance_question(stage: Stage) -> None:
    stage.start("accountant", "money", "collecting")
    rows = [("0000001", "7306.08"), ("0000002", "20298.56"), ("Total", "33404.09")]
    file = stage.sheet("Syndicate.csv", [("Account", "Amount"), *rows])
    stage.press_and_pick("Import a remittance", file)


@picture
def match_columns(stage: Stage) -> None:
    stage.start("clerk", "books")
    rows = [
        (row["holding"], row["area_harvested_ha"], row["cane_t"], row["extraction_pct"])
        for row in stage.harvests()[14:26]
    ]
    headings = ("Plot no", "Area cut (ha)", "Net cane (t)", "Extraction %")
    driving.drop(stage.window, stage.sheet("North Mill.csv", [headings, *rows]))
    stage.press("Match columns")
    stage.fill({"Name of the layout": "North Mill", "Crop year": str(YEAR)})


# A crop year


def _step(stage: Stage, role: str, step: str, **how: str) -> None:
    stage.start(role, "crop-year", YEAR, **how)
    stage.press(step)


@picture
def event_test(stage: Stage) -> None:
    _step(stage, "clerk", "3. Event test")


@picture
def draft(stage: Stage) -> None:
    _step(stage, "clerk", "4. Draft")


@picture
def working(stage: Stage) -> None:
    planter(stage)
    stage.tab("Amounts by year")
    stage.open_row("Amounts", str(YEAR), column=5)


@picture
def checks(stage: Stage) -> None:
    _step(stage, "supervisor", "5. Checks")


@picture
def second_person(stage: Stage) -> None:
    stage.prepare(MENDED)
    prices = [("crop_year", "class", "price_rs"), (YEAR, "large", 23_500), (YEAR, "miller", 22_500)]
    stage.command("clerk", "import", stage.sheet("prices.csv", prices))
    stage.command("clerk", "assess", YEAR)
    stage.open("supervisor", "crop-year", YEAR)
    stage.press("5. Checks", "Review and confirm")


@picture
def approval(stage: Stage) -> None:
    _step(stage, "supervisor", "6. Approval", state=MENDED)


@picture
def correction(stage: Stage) -> None:
    stage.prepare(APPROVED)
    stage.command("clerk", "import", stage.sheet("harvests.csv", _three_harvests_corrected(stage)))
    stage.command("clerk", "assess", YEAR)
    stage.open("supervisor", "crop-year", YEAR)
    stage.press("6. Approval")


@picture
def revised_notices(stage: Stage) -> None:
    stage.prepare(APPROVED)
    stage.command("clerk", "import", stage.sheet("harvests.csv", _three_harvests_corrected(stage)))
    stage.command("clerk", "assess", YEAR)
    stage.command("supervisor", "approve", YEAR, "--accept", "Seen by the Board")
    stage.open("clerk", "crop-year", YEAR)
    stage.press("7. Letters")


# Letters


@picture
def letter(stage: Stage) -> QWidget:
    stage.prepare(APPROVED)
    reader = [("account", "language"), (PLANTER, stage.language)]
    stage.command("clerk", "import", stage.sheet("insureds.csv", reader))
    out = stage.folder / "letters"
    which = ("--kind", "compensation-notice", "--account", PLANTER)
    stage.command("clerk", "letters", YEAR, "--out", out, *which)
    document, size = QPdfDocument(), QSize(827, 1170)
    document.load(str(next(out.rglob("*.pdf"))))
    page = QImage(size, QImage.Format.Format_RGB32)
    page.fill("white")
    with QPainter(page) as painter:
        painter.drawImage(0, 0, document.render(0, size))
    document.close()
    shown = QLabel(pixmap=QPixmap(page))
    shown.resize(size)
    return shown


@picture
def letters_issued(stage: Stage) -> None:
    stage.prepare(APPROVED)
    which = ("--kind", "compensation-notice", "--area", "East", "--one-file")
    stage.command("clerk", "letters", YEAR, "--out", stage.folder / "letters", *which)
    stage.open("clerk", "letters")


# Fires


@picture
def fires(stage: Stage) -> None:
    stage.start("clerk", "fires")


def _report_a_fire(stage: Stage, role: str) -> None:
    stage.start(role, "fires")
    stage.press("Record a fire")
    stage.fill({"Holding": HOLDING, "Area burnt": "0A 60P", "Time of the fire": "14:30"})
    stage.fill({"Date of the fire": f"12/09/{YEAR}", "Notice posted on": f"16/09/{YEAR}"})
    stage.fill({"Place": "Beside the river", "Category of cane": "Ratoon", "Variety": "R 579"})


@picture
def record_fire(stage: Stage) -> None:
    _report_a_fire(stage, "clerk")


@picture
def fire(stage: Stage) -> None:
    stage.start("supervisor", "fires")
    stage.open_row("Fires", "Inspected")


@picture
def decide_fire(stage: Stage) -> None:
    fire(stage)
    stage.press("Decide")


@picture
def proposals(stage: Stage) -> None:
    stage.start("supervisor", "visits", "tab", "proposals")


@picture
def fire_report(stage: Stage) -> None:
    stage.start("supervisor", "fires")
    stage.press("Report of fires")


@picture
def fire_holdings(stage: Stage) -> None:
    fire(stage)
    stage.press("Open the inspection")
    stage.tab("Map and holdings")


@picture
def signature(stage: Stage) -> None:
    inspection(stage)
    stage.tab("Signature")
    stage.press("Sign on screen")


@picture
def inspection(stage: Stage) -> None:
    _report_a_fire(stage, "inspector")
    stage.press("Save", "Inspect")
    stage.fill({"Inspected on": f"18/09/{YEAR}", "Area burnt": "0A 60P"})
    stage.fill({"Cause": "Spread from other land"})
    stage.press("Use this figure")


@picture
def outline(stage: Stage) -> None:
    fire(stage)
    stage.press("Open the inspection")
    stage.tab("Outline")


def _plan_a_round(stage: Stage) -> None:
    stage.start("supervisor", "visits")
    stage.press("Plan a round")
    stage.fill({"Holdings to visit": "24", "Number for the random draw": "4821"})
    stage.press("Propose")


@picture
def plan_round(stage: Stage) -> None:
    _plan_a_round(stage)


@picture
def rounds(stage: Stage) -> None:
    stage.start("supervisor", "visits", "tab", "rounds")


@picture
def day_list(stage: Stage) -> None:
    _plan_a_round(stage)
    stage.press("Save the round")
    stage.close()
    stage.open("inspector", "visits")


@picture
def walk(stage: Stage) -> None:
    day_list(stage)
    stage.press("Next holding")
    stage.tab("Outline")
    laps = simulated.along(simulated.FIELDS["L"][0], laps=2)
    fixes = simulated.wavering([*simulated.line((-70, -50), (0, 0)), *laps], seed=1)
    fixes[200] += (60, 45)
    (file := stage.folder / "east field.gpx").write_text(simulated.gpx(fixes), "utf-8")
    stage.press_and_pick("From a file", file)


# Laptops


def _enrol_a_laptop(stage: Stage) -> None:
    """Leave laptop.sifdesk beside the office, with its first bundle imported."""
    stage.prepare()
    laptop, request, first = (stage.folder / n for n in ("laptop.sifdesk", "request", "first"))
    stage.command(None, "station", "request", "north", "--out", request, database=laptop)
    areas = ("--area", "Bois Clair", "--area", "Petite Brise")
    stage.command("administrator", "station", "enrol", request, "--out", first, *areas)
    with Office(str(laptop)) as office:
        import_bundle(office, first)


@picture
def stations(stage: Stage) -> None:
    _enrol_a_laptop(stage)
    stage.open("administrator", "exchange")


@picture
def bundle_preview(stage: Stage) -> None:
    _enrol_a_laptop(stage)
    laptop, bundle = stage.folder / "laptop.sifdesk", stage.folder / "north.sifbundle"
    reported = [
        ("reference", "holding", "fire_date", "posted_on", "area_burnt_ha"),
        (f"F{YEAR}-0901", "H000001", f"{YEAR}-09-12", f"{YEAR}-09-16", "1.5"),
    ]
    stage.command("inspector", "import", stage.sheet("fires.csv", reported), database=laptop)
    export = ("bundle", "export", "--to", "office", "--out", bundle)
    stage.command("inspector", *export, database=laptop)
    stage.open("clerk", "exchange", "bundle", bundle)


# Money


@picture
def balances(stage: Stage) -> None:
    stage.start("clerk", "money", "insureds", PLANTER, state=APPROVED)


@picture
def receipt(stage: Stage) -> None:
    balances(stage)
    stage.press("Receive a payment")
    stage.fill({"Cash, cheque or transfer": "Cash"})


@picture
def collecting(stage: Stage) -> None:
    stage.start("accountant", "money", "collecting")


@picture
def prepare_run(stage: Stage) -> None:
    stage.start("accountant", "money", "paying", state=APPROVED)
    stage.press("Prepare a run")


@picture
def paying(stage: Stage) -> None:
    prepare_run(stage)
    stage.press("Prepare")


@picture
def reconciling(stage: Stage) -> None:
    stage.start("accountant", "money", "bank")


@picture
def bank_file(stage: Stage) -> None:
    paying(stage)
    stage.close()
    stage.open("supervisor", "money", "paying")
    stage.press("Approve the run")
    form = driving.dialog(stage.window).form
    if form.fields["despite"].widget.isVisible():
        driving.fill(stage.window, despite="The Reserve Fund will meet it")
    stage.press("Approve")
    stage.close()
    stage.open("accountant", "money", "paying")
    stage.press("File for the bank")


@picture
def bank_accounts(stage: Stage) -> None:
    stage.start("accountant", "money", "paying")
    stage.press("Bank accounts")


@picture
def bank_layout(stage: Stage) -> None:
    bank_accounts(stage)
    stage.press("Describe a layout")
    stage.fill({"Name": "Our bank"})
    for content in ("Payee's bank account", "Payee's name", "Amount", "Value date"):
        stage.fill({"What it holds": content})
        stage.press("Add the field")


@picture
def approvals(stage: Stage) -> None:
    stage.start("accountant", "money", "ledger")
    stage.press("Transfer or other entry")
    stage.fill({"Entry": "Administrative expense (s16)", "Fund": "General Insurance Account"})
    stage.fill({"Amount": "9000000", "Authority or voucher": "Voucher 412"})
    stage.press("Save", "OK")
    stage.close()
    stage.open("supervisor", "money", "approvals")


@picture
def measures(stage: Stage) -> None:
    stage.start("accountant", "money", "measures")


@picture
def ledger(stage: Stage) -> None:
    stage.start("accountant", "money", "ledger", state=APPROVED)


@picture
def financial_statements(stage: Stage) -> None:
    stage.start("accountant", "accounts", state=APPROVED)


@picture
def journal_entry(stage: Stage) -> None:
    stage.start("accountant", "accounts", "journal")
    stage.press("New journal entry")
    stage.fill({"What it is for": "Audit fee", "Authority or voucher": "JV 14"})
    stage.fill({"Head or account 1": "Administrative expenses", "Debit (Rs) 1": "45000"})
    stage.fill({"Head or account 2": "Bank", "Credit (Rs) 2": "45000"})


# The Board


@picture
def decisions(stage: Stage) -> None:
    stage.start("supervisor", "board", "decisions", YEAR)


@picture
def event_years(stage: Stage) -> None:
    stage.start("supervisor", "board", "event-years", YEAR)


@picture
def claims(stage: Stage) -> None:
    stage.start("supervisor", "board", "claims", YEAR)


@picture
def refiner_contract(stage: Stage) -> None:
    stage.start("supervisor", "board", "refiners", YEAR)
    stage.press("New contract")


@picture
def time_limits(stage: Stage) -> None:
    stage.start("supervisor", "board", "time-limits", YEAR)


@picture
def report(stage: Stage) -> None:
    stage.start("supervisor", "board", "report", YEAR, state=APPROVED)


@picture
def years_ahead(stage: Stage) -> None:
    stage.start("supervisor", "board", "outlook", YEAR, "years-ahead")


@picture
def reforms(stage: Stage) -> None:
    stage.start("supervisor", "board", "outlook", YEAR, "reforms")
    stage.choose("Scenarios", "Event test")


@picture
def season(stage: Stage) -> None:
    stage.start("supervisor", "board", "outlook", YEAR, "season")


@picture
def what_if(stage: Stage) -> None:
    stage.start("supervisor", "board", "outlook", YEAR, "what-if", state=APPROVED)
    stage.fill({"Harvest, % of actual": "90"})
    stage.press("Compare")


# The tea desk


@picture
def tea_settings(stage: Stage) -> None:
    stage.start("administrator", "settings", "tea")


@picture
def tea_years(stage: Stage) -> None:
    stage.start("clerk", "tea")
    stage.tab("Earlier years")


@picture
def tea_book(stage: Stage) -> None:
    stage.start("clerk", "tea")
    stage.tab("At a glance")


@picture
def tea_tax(stage: Stage) -> None:
    stage.start("supervisor", "tea")
    stage.tab("Tax and duty")


@picture
def tea_brokers(stage: Stage) -> None:
    stage.start("clerk", "tea")
    stage.tab("Brokers")


@picture
def tea_claims(stage: Stage) -> None:
    stage.start("supervisor", "tea")
    stage.open_row("Policies", "TEA-00002")
    stage.tab("Claims made")


@picture
def tea_policy(stage: Stage) -> None:
    stage.start("clerk", "tea")
    stage.open_row("Policies", "Mist Valley")


@picture
def tea_consignments(stage: Stage) -> None:
    stage.start("clerk", "tea")
    stage.open_row("Policies", "Auction purchases")
    stage.tab("Consignments")


@picture
def tea_proposal(stage: Stage) -> None:
    stage.start("clerk", "tea")
    stage.open_row("Policies", "Quotation")
    stage.press("Change the proposal")


# Running the office


@picture
def first_start(stage: Stage) -> QWidget:
    welcome = Welcome()
    welcome.show()
    welcome.resize(800, 480)
    return welcome


@picture
def server(stage: Stage) -> QWidget:
    welcome = first_start(stage)
    buttons = driving.buttons(welcome)
    buttons[stage.among(buttons, "Join an office's server")].click()
    return welcome


@picture
def users(stage: Stage) -> None:
    stage.start("administrator", "settings", "users")


@picture
def rates(stage: Stage) -> None:
    stage.start("administrator", "settings", "rates")


@picture
def holidays(stage: Stage) -> None:
    stage.start("supervisor", "settings", "holidays")


@picture
def wording(stage: Stage) -> None:
    stage.start("administrator", "settings", "wording")


@picture
def backups(stage: Stage) -> None:
    stage.start("administrator", "settings", "backups")
    stage.press("Back up now")


@picture
def after_restore(stage: Stage) -> None:
    stage.prepare(APPROVED)
    backup = stage.folder / "monday.sifbackup"
    stage.command("administrator", "backup", backup)
    stage.open("accountant", "money", "paying")
    stage.press("Prepare a run", "Prepare")
    stage.close()
    stage.open("supervisor")
    office = stage.window.context.office
    approve_run(office, runs(office)[0].number, clock.today(), "The Reserve Fund will meet it")
    take_receipt(office, PLANTER, 1_500_00, clock.today(), "Cash")
    stage.close()
    stage.command("administrator", "restore", backup)
    stage.open("supervisor", "money", "restore")


def _encrypt(stage: Stage) -> None:
    stage.start(None, "settings", "encryption", state=NEW)
    stage.press("Encrypt…")
    stage.fill({"Passphrase": PASSWORD, "Repeat the passphrase": PASSWORD})
    stage.press("Continue")


@picture
def recovery_key(stage: Stage) -> None:
    _encrypt(stage)


@picture
def encryption(stage: Stage) -> None:
    _encrypt(stage)
    stage.press("I have put it somewhere safe")


@picture
def unlock(stage: Stage) -> QWidget:
    welcome = Welcome()
    lock = Key.new().locked_by(PASSWORD)
    locked = Locked(str(stage.folder / "office.sifdesk"), lock.key_id, lock)
    welcome.ask_for_passphrase(locked, is_database=True)
    welcome.show()
    return welcome


@picture
def refusal(stage: Stage) -> None:
    stage.start("administrator", "settings", "backups")
    stage.press_and_pick("Restore from a file", stage.sheet("harvests.csv", [("holding",)]))


@picture
def journal(stage: Stage) -> None:
    stage.start("auditor", "audit", state=MENDED)
    stage.choose("Journal", "harvests")


@picture
def verify(stage: Stage) -> None:
    stage.start("auditor", "audit", state=APPROVED)
    stage.tab("Verify")
    stage.press("Verify now")


# The map


@picture
def map_of_plots(stage: Stage) -> None:
    stage.start("clerk", "map", HOLDING)
    stage.window.current.map.canvas.zoom(0.2)


@picture
def survey(stage: Stage) -> None:
    stage.prepare()
    file = stage.folder / "East.geojson"
    stage.command("clerk", "plots", "export", "--out", file)
    plots = json.loads(file.read_text("utf-8"))
    plots["features"] = plots["features"][14:300:6]
    plots["features"][0]["properties"]["holding"] = "H900015"
    plots["features"][1]["properties"]["holding"] = "H000029"
    file.write_text(json.dumps(plots), "utf-8")
    stage.open("clerk", "map")
    stage.press_and_pick("Import a survey", file)
    stage.choose("Plots", "H000029")
