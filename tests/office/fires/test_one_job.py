"""One fire across several holdings, its doubts, signatures, calls, notices and report."""

import re
from dataclasses import replace
from datetime import date

import pytest

from sifdesk.errors import Refused
from sifdesk.letters.issue import LetterRun
from sifdesk.letters.kinds.fire_statistics import report_of_fires
from sifdesk.letters.kinds.fires import letter_needed, notices_on_the_spot
from sifdesk.letters.kinds.inspection_report import inspection_report
from sifdesk.letters.pdf.writer import write_pdf
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.save import find_row, save_row
from sifdesk.office.core.clock import today
from sifdesk.office.fires import incidents, signatures
from sifdesk.office.fires.cases import case_of
from sifdesk.office.fires.contacts import record_contact
from sifdesk.office.fires.doubts import doubts_at
from sifdesk.office.fires.inspections import inspection_of, start_inspection
from sifdesk.office.fires.lists import open_fires
from sifdesk.office.fires.outline_files import read_outline
from sifdesk.office.fires.outlines import set_outline, set_walked_outline
from sifdesk.office.fires.photos import add_photos
from sifdesk.office.fires.reports import assign, record_report
from sifdesk.office.fires.stages import Stage
from sifdesk.office.fires.statistics import Grouping, fire_statistics
from sifdesk.office.today.fires import tasks
from sifdesk.store.tables.money import Purpose
from tests.helpers import act_as, enter, pdf_text, staff
from tests.office.fires.fieldwork import (
    REPORT,
    camera_photo,
    confirm,
    edit_inspection,
    inspect,
    reported,
)
from tests.office.fires.plotted import STRIP, walk, with_plots
from tests.office.money.scene import pay, rs
from tests.office.walks.test_files import WALKS
from tests.sync.field import correct, exchange, hand_in, join

AGREES = signatures.Signer(name="Anil Ramdhun", signed_as="planter", agrees="yes")
DISPUTES = replace(AGREES, agrees="no", remarks="It was <b>40</b> t")
SCRAWL = [[(10, 10), (200, 90), (400, 20)]]


def doubts(office, reference, **figures):
    case = case_of(office, reference)
    found = doubts_at(office, case, case.proposed_by(case.latest)._replace(**figures))
    return " | ".join(found).replace("\xa0", " ")


def text_of(letter):
    return f"{letter.blocks} {letter.signature}".replace("\\xa0", " ")


def test_the_walk_is_cut_by_the_plots_and_the_neighbours_share_what_was_entered_once(
    five, tmp_path
):
    first = reported(with_plots(five))
    wrote = reported(five, holding="H3", fire_date=date(2024, 9, 3))
    key = inspect(five, first, police_reference="OB 12/24")
    add_photos(five, key, [camera_photo(tmp_path / "smoke.jpg", (64, 48))])
    set_outline(five, key, walk(0.5, 2.25))
    found = {one.holding: one for one in incidents.holdings_of_fire(five, key)}
    areas = {holding: one.area_in_walk for holding, one in found.items()}
    assert areas == pytest.approx({"H4": STRIP / 2, "H5": STRIP, "H3": STRIP / 4}, rel=0.002)
    assert (found["H5"].case, found["H3"].case.reference) == (None, wrote)

    incidents.add_holdings(five, key, {holding: areas[holding] for holding in ("H5", "H3")})
    edit_inspection(five, key, cause="insured")
    _own, *others = incidents.holdings_of_fire(five, key)
    assert {one.holding: one.case.is_notified for one in others} == {"H3": True, "H5": False}
    for one in others:
        shared = one.inspection
        assert (shared.cause, shared.police_reference) == ("spread", "OB 12/24")
        assert (shared.area_burnt, shared.cane_lost) == (areas[one.holding], None)
        assert "smoke" in text_of(inspection_report(five, one.case, shared))
    assert "outline" not in doubts(five, first, area_burnt=areas["H4"])


def test_an_area_changed_without_the_cane_lost_is_a_doubt(five):
    inspect(five, reference := reported(five))  # 30 t on 0.5 ha
    assert "the cane lost would be 18.000 t" in doubts(five, reference, area_burnt=3000)
    assert doubts(five, reference, area_burnt=4900) == ""
    with pytest.raises(Refused, match="explain why"):
        confirm(five, reference, "Measured again", despite=None, area_burnt=3000)
    confirm(five, reference, "Measured again", despite=None, area_burnt=3000, cane_lost=18_000)
    assert "the cane lost would be 24.000 t" in doubts(
        five, reference, area_burnt=4000, cane_lost=18_000
    )


def test_a_neighbour_is_judged_by_the_area_decided_next_door_not_the_one_inspected(five):
    key = inspect(five, first := reported(with_plots(five)), area_burnt=11_585)
    set_outline(five, key, walk(0.5, 1.5))
    incidents.add_holdings(five, key, {"H5": 5792})
    (second,) = case_of(five, first).others
    inspect(five, second, area_burnt=5792)
    assert "the area entered for this fire is 1.7377 ha" in doubts(five, second, refused_under=None)
    confirm(five, first, "Only its own part", area_burnt=5792)
    assert doubts(five, second, refused_under=None) == ""


@pytest.mark.parametrize(
    ("code", "note"), [("en", "goes round 2 times"), ("fr", "fait 2 fois le tour")]
)
def test_what_was_left_out_of_a_walk_is_reported_in_the_planters_language(five, code, note):
    key = inspect(five, reference := reported(five))
    set_walked_outline(five, key, read_outline(WALKS / "twice-round.gpx"), 1, "twice-round.gpx")
    planter = find_row(five, BOOKS["insureds"], ("0000302",))
    save_row(five, BOOKS["insureds"], replace(planter, language=code), planter)
    case = case_of(five, reference)
    assert note in text_of(inspection_report(five, case, case.latest))


def test_a_sliver_of_a_neighbours_plot_is_not_proposed(five):
    key = inspect(five, reported(with_plots(five)))
    set_outline(five, key, walk(0.5, 1.02))
    assert [one.holding for one in incidents.holdings_of_fire(five, key)] == ["H4"]


def test_a_neighbour_added_by_mistake_leaves_nothing_and_a_letter_finds_its_report(five):
    key = inspect(five, first := reported(five))
    incidents.add_holdings(five, key, {"H5": 2000, "H3": 1000})
    added = {one.holding: one.case.reference for one in incidents.holdings_of_fire(five, key)}
    with pytest.raises(Refused, match="part of the fire already"):
        incidents.add_holdings(five, key, {"H5": 2000})
    incidents.remove_holding(five, added["H3"])
    assert case_of(five, first).others == [added["H5"]]
    assert reported(five, holding="H5") == added["H5"]
    neighbour = case_of(five, added["H5"])
    assert (neighbour.is_notified, neighbour.is_late, neighbour.others) == (True, False, [first])


def test_one_fire_is_assigned_once_and_its_second_inspection_starts_from_the_first(five):
    staff(five)
    first = reported(act_as(five, "clerk"))
    second = record_report(five, replace(REPORT, holding="H5"), first)
    assign(five, [first], "inspector")
    key = inspect(act_as(five, "inspector"), first)
    assert case_of(five, second).assignment.inspector == "inspector"
    assert incidents.next_holding(five, first) == second
    started = inspection_of(five, start_inspection(five, second))
    assert (started.evidence, started.cause) == (key, "accident")


def test_a_sound_fire_has_no_doubt_and_needs_no_reason(five):
    inspect(five, reference := reported(five))
    assert confirm(five, reference, despite=None).decision.doubts is None


def test_every_doubt_is_shown_and_kept_with_the_reason(five, tmp_path):
    inspect(
        five, earlier := reported(five, fire_date=date(2025, 8, 17), posted_on=date(2025, 8, 18))
    )
    assert "The photo" not in doubts(five, earlier)
    inspect(five, paid := reported(five))
    confirm(five, paid)
    pay(five, Purpose.FIRE_COMPENSATION, 2024)
    reference = reported(five, fire_date=date(2024, 9, 18), posted_on=date(2024, 9, 19))
    key = inspect(five, reference, area_burnt=5792, ground_b=None, ground_e=None)
    add_photos(five, key, [camera_photo(tmp_path / "old.jpg", (64, 48))])  # 20.06 S, 57.55 E
    set_outline(five, key, walk(0, 1))
    signatures.sign_on_screen(five, inspection_of(five, key), DISPUTES, SCRAWL)
    with join(five, "north") as laptop:
        correct(laptop, reference, area_burnt_ha="0.4")
        correct(five, reference, area_burnt_ha="0.6")
        hand_in(laptop, five)
    shown = doubts(five, reference)
    for doubt in (
        "1 conflict is still open",
        '"old" was taken on 6 September 2024, before the fire',
        '"old" was taken 8 km from the land',
        "encloses 1.1585 ha, but the area entered for this fire is 0.5792 ha",
        "2 questions on the grounds of refusal unanswered: (b), (e)",
        f"{paid}, 16 days from this one. It has been paid.",
        'Anil Ramdhun disputes the findings: "It was <b>40</b> t"',
    ):
        assert doubt in shown
    assert earlier not in shown
    with pytest.raises(Refused, match="explain why"):
        confirm(five, reference, despite=" ")
    decision = confirm(five, reference, despite="Seen on site").decision
    assert (decision.despite, len(decision.doubts.splitlines())) == ("Seen on site", 7)


def test_a_signature_and_a_call_travel_and_references_are_short_and_name_their_station(five):
    with join(five, "north") as north, join(five, "south") as south:
        references = [reported(station) for station in (five, north, south)]
        assert all(re.fullmatch(rf"F24-{n}-\w{{4}}", one) for n, one in enumerate(references, 1))
        key = inspect(north, references[1])
        record_contact(north, references[1], "phone", date(2024, 9, 3), "Devi")
        with pytest.raises(Refused, match="Sign in the box"):
            signatures.sign_on_screen(north, inspection_of(north, key), AGREES, [[(5, 5)]])
        signatures.sign_on_screen(north, inspection_of(north, key), AGREES, SCRAWL)
        exchange(five, north, south)
    case = case_of(five, references[1])
    assert [one.person for one in case.contacts] == ["Devi"]
    assert signatures.picture_of_signature(five, case.signatures[0]).startswith(b"\x89PNG")
    report = text_of(inspection_report(five, case, case.latest))
    assert "Signed on screen by Anil Ramdhun" in report
    assert "cross out" not in report


def test_a_signature_does_not_cover_later_findings_and_a_dispute_cannot_be_removed(five):
    key = inspect(five, reference := reported(five))
    signatures.sign_on_paper(five, inspection_of(five, key), AGREES)
    edit_inspection(five, key, cane_lost=25_000)
    assert "changed after Anil Ramdhun signed" in doubts(five, reference)
    case = case_of(five, reference)
    assert "cross out" in text_of(inspection_report(five, case, case.latest))
    signatures.sign_on_paper(five, case.latest, DISPUTES)
    with pytest.raises(Refused, match="A dispute stays"):
        signatures.remove_signature(five, case_of(five, reference).signatures[-1].signature)


@pytest.mark.parametrize("way", ["phone", "counter"])
def test_a_call_or_a_visit_is_recorded_but_is_not_notice(five, way):
    inspect(five, reference := reported(five, notified=way, posted_on=None))
    case = case_of(five, reference)
    assert [one.way for one in case.contacts] == [way]
    assert "12 September 2024" in text_of(letter_needed(five, case))
    with pytest.raises(Refused, match="No notice was posted in time"):
        confirm(five, reference, "The planter rang", refused_under=None)


def test_today_asks_for_the_letter_while_there_is_time(five):
    year = today().year - (today().month < 6)
    columns = "crop_year,holding,account,factory_area,area_under_cane_ha,area_to_harvest_ha"
    enter(
        five, registrations=f"{columns},registered_on\n{year},H4,0000302,Belle Vue,4,4,{year}-04-01"
    )
    reference = reported(five, notified="phone", posted_on=None, fire_date=today())
    assert f"Remind Anil and Devi Ramdhun to report fire {reference}" in str(list(tasks(five)))


def test_a_corrected_notice_names_the_one_it_replaces_and_a_reprint_stays_provisional(five):
    key = inspect(five, reference := reported(five))

    def printed():
        case = case_of(five, reference)
        run = LetterRun(five, notices_on_the_spot(five, case, case.latest))
        run.issue()
        return run.letters[0].frozen.replace("\xa0", " ")

    first = printed()
    assert ("Triolet" in first, "0.5000 ha" in first, "replaces" in first) == (True, True, False)
    assert '"PROVISIONAL COPY"' in printed()
    edit_inspection(five, key, area_burnt=4000)
    assert f"replaces notice FP/{key}," in printed()
    assert '"PROVISIONAL COPY"' in printed()
    edit_inspection(five, key, area_burnt=5000)
    assert f"replaces notice FP/{key}/2," in printed()
    inspect(five, reference, ground_c="yes", facts_c="Cut next day")
    assert f"replaces notice FP/{key}/3," in printed()


def test_the_report_counts_tonnes_and_rupees_by_each_grouping(five):
    inspect(five, reference := reported(five))
    confirm(five, reference)

    def lines(by, year=None):
        groups = fire_statistics(five, by, year).groups
        return [(g.name, g.fires, g.cane_lost, g.to_planters, g.to_millers) for g in groups]

    # H4's fire of 8 t in 2023 was notified late, and H1's of 310 t was refused.
    assert lines(Grouping.LOCALITY) == [
        ("Triolet", 2, 38_000, rs(11_700), rs(3_300)),
        ("Rivière du Rempart", 1, 21_000, rs(8_190), rs(2_310)),
        ("Piton", 1, 310_000, 0, 0),
    ]
    assert [line[:2] for line in lines(Grouping.MONTH)] == [
        ("August", 1),
        ("September", 2),
        ("October", 1),
    ]
    assert [line[:2] for line in lines(Grouping.CAUSE)] == [("Accident", 1), ("Not recorded", 3)]
    assert [line[:2] for line in lines(Grouping.CLAIMANT)] == [
        ("Anil and Devi Ramdhun (0000302)", 2)
    ]
    assert lines(Grouping.CLAIMANT, 2024) == []


def test_a_walk_that_the_inspector_was_asked_about_is_a_doubt(five):
    key = inspect(five, reference := reported(five))
    set_walked_outline(five, key, read_outline(WALKS / "two-fields.kml"), 1, "two-fields.kml")
    assert "asked to check the outline: The file holds 2 outlines." in doubts(five, reference)


def test_the_list_shows_the_area_that_was_measured_while_it_waits_for_a_decision(five):
    inspect(five, reported(five), area_burnt=7000)
    assert [one.area_burnt for one in open_fires(five, Stage.INSPECTED)] == [7000]


def test_the_printed_report_has_every_grouping(five, tmp_path):
    inspect(five, reference := reported(five))
    confirm(five, reference)
    write_pdf([report_of_fires(five, 2024)], file := tmp_path / "fires.pdf")
    text = pdf_text(file)
    for group in ("Accident", "September"):  # 30 t, at Rs 390 and Rs 110
        assert f"{group} 1 0 0.5000 ha 30.000 t 30.000 t Rs 11,700 Rs 3,300" in text
    assert "Repeat claimant" in text
