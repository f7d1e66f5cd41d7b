"""Imports a whole survey. It is judged first, so that it can be shown before it is stored."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from enum import Enum, auto
from math import isfinite
from pathlib import Path
from typing import NamedTuple

import shapely
from sqlalchemy import Connection, select

from sifdesk.errors import Progress, Refused, no_progress
from sifdesk.language import _, ngettext
from sifdesk.law.checks.check import hectares
from sifdesk.law.quantities import SquareMetres
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.land import geometry
from sifdesk.office.land.features import Feature, Features
from sifdesk.office.land.plots import plots_of, stored_plots
from sifdesk.office.land.save import changing_plots, new_plot, overlaps_of, store_plots
from sifdesk.office.land.succession import Succession
from sifdesk.office.land.survey_files import positions_in, read_layers, to_degrees
from sifdesk.store.rows import fetch
from sifdesk.store.tables.books import registrations
from sifdesk.store.tables.land import Plot, PlotSource

HOLDING_FIELD = "holding"
_FAULTS_NAMED = 50


class Choices(NamedTuple):
    """How a survey is to be read, where its file does not settle that."""

    holding_field: str | None = None
    projection: str | None = None  # in place of the file's own
    swap_axes: bool = False


class Outcome(Enum):
    FAULTY = auto()
    REPLACES = auto()
    NEW = auto()
    UNCHANGED = auto()


class SurveyRow(NamedTuple):
    """What the survey gives for one holding, or a feature that cannot be taken."""

    features: str  # their numbers in the file, from 1
    holding: str
    outcome: Outcome
    plot: Plot | None = None
    registered: SquareMetres | None = None  # under cane, in its latest crop year
    remark: str = ""


@dataclass
class Survey:
    """A survey as it would be imported."""

    name: str
    fields: list[str] = field(default_factory=list)  # the likeliest to name the holding is first
    holding_field: str | None = None
    doubt: str = ""  # why none of it can be read as things stand
    notices: list[str] = field(default_factory=list)
    rows: list[SurveyRow] = field(default_factory=list)

    def having(self, *outcomes: Outcome) -> list[SurveyRow]:
        return [row for row in self.rows if row.outcome in outcomes]

    @property
    def counts(self) -> str:
        found = Counter(row.outcome for row in self.rows)
        return _(
            "{new}, {replaced} and {same}.",
            new=ngettext("{count} new plot", "{count} new plots", found[Outcome.NEW]),
            replaced=ngettext("{count} replaced", "{count} replaced", found[Outcome.REPLACES]),
            same=ngettext("{count} unchanged", "{count} unchanged", found[Outcome.UNCHANGED]),
        )


def read_survey(
    office: Office, file: Path, choices: Choices, progress: Progress = no_progress
) -> Survey:
    """Read and judge a survey, storing nothing. A file that cannot be read at all is refused."""
    office.require(Right.KEEP_REGISTER)
    try:
        layers = read_layers(file)
    except Refused as refusal:
        raise Refused(f"{file.name}: {refusal}") from None
    features, survey = [one for layer in layers for one in layer.features], Survey(file.name)
    if not features:
        raise Refused(_("{file} holds no plots.", file=file.name))
    with office.reading() as connection:
        register = _Register(connection)
        try:
            holding_field = _choose_field(survey, features, register, choices.holding_field)
            for layer in layers:
                _place(survey, layer, choices)
        except Refused as doubt:
            survey.doubt = str(doubt)
            return survey
        _judge(office, survey, features, holding_field, register, progress)
        _compare(connection, survey)
    return survey


def import_survey(office: Office, survey: Survey, *, skip_faulty: bool = False) -> int:
    """Store a survey whole, or without its faulty features. Returns the journal entry, or 0."""
    if survey.doubt:
        raise Refused(f"{survey.name}: {survey.doubt}")
    if (faulty := survey.having(Outcome.FAULTY)) and not skip_faulty:
        lines = [fault_text(survey, row) for row in faulty[:_FAULTS_NAMED]]
        advice = ngettext(
            "Nothing was stored. Correct this error, or leave its plot out (--skip-errory).",
            "Nothing was stored. Correct these {count} errors, or leave their plots out "
            "(--skip-errory).",
            len(faulty),
        )
        raise Refused("\n".join([*lines, advice]))
    wanted = {row.holding: row.plot for row in survey.having(Outcome.NEW, Outcome.REPLACES)}
    with changing_plots(office, "import plots", survey.name) as change:
        store_plots(change, wanted)
    return change.entry if wanted else 0


def fault_text(survey: Survey, row: SurveyRow) -> str:
    named = f"{row.features} ({row.holding})" if row.holding else row.features
    return _("{file}, feature {number}: {fault}", file=survey.name, number=named, fault=row.remark)


class _Register:
    """The holdings that were ever registered, and the ways in which a survey may write them."""

    def __init__(self, connection: Connection) -> None:
        land = registrations.c
        query = select(land.holding, land.area_under_cane).order_by(land.crop_year)
        self.areas: dict[str, SquareMetres] = dict(fetch(connection, query))
        self._loosely: dict[str, list[str]] = defaultdict(list)
        for holding in self.areas:
            self._loosely[_loose(holding)].append(holding)

    def holding(self, text: str) -> str | None:
        """Return the holding, even if its capitals or leading zeros were lost."""
        found = [text] if text in self.areas else self._loosely.get(_loose(text), [])
        return found[0] if text and len(found) == 1 else None


def _loose(holding: str) -> str:
    return holding.casefold().lstrip("0")


def _choose_field(
    survey: Survey, features: list[Feature], register: _Register, asked: str | None
) -> str:
    matches: Counter[str] = Counter()
    for name, text in (pair for feature in features for pair in feature.fields.items()):
        matches[name] += register.holding(text) is not None
    survey.fields = [name for name, _count in matches.most_common()]
    wanted = asked or HOLDING_FIELD
    # A shapefile cuts a field's name to ten letters.
    alike = (wanted.casefold(), wanted.casefold()[:10])
    found = [wanted] if wanted in matches else [n for n in survey.fields if n.casefold() in alike]
    if not found and not asked and matches["name"]:
        found = ["name"]
        survey.notices.append(_("Each plot's name was read as its holding."))
    if not found:
        raise Refused(
            _(
                'It has no field called "{name}". Say which field holds the holding\'s number '
                "(--holding-field). Its fields are: {fields}.",
                name=wanted,
                fields=", ".join(survey.fields[:30]) or _("none"),
            )
        )
    survey.holding_field = found[0]
    return found[0]


def _place(survey: Survey, layer: Features, choices: Choices) -> None:
    """Turn a layer's coordinates into longitude and latitude, or refuse if that needs a guess."""
    lists = [positions for feature in layer.features for positions in positions_in(feature)]
    for positions in lists if choices.swap_axes else ():
        positions[:] = [(y, x) for x, y in positions]
    if projection := choices.projection or layer.projection:
        notice = to_degrees(layer.features, projection)
        survey.notices += [notice] if notice and notice not in survey.notices else []
    firsts = [positions[0] for positions in lists]
    if not firsts or any(_is_near(x, y) for x, y in firsts):
        return
    if any(_is_near(y, x) for x, y in firsts):
        raise Refused(
            _(
                "Its positions fall in Mauritius only if latitude and longitude are swapped. If "
                "so, choose to swap them (--swap-axes)."
            )
        )
    if not projection and max(map(abs, firsts[0])) > 360:
        raise Refused(
            _(
                "Its coordinates are not degrees, and it does not say which projection they are "
                "in. Add its .prj file, or name the projection (--projection, such as EPSG:3337 "
                "for the Mauritius Grid or EPSG:32740 for UTM zone 40S)."
            )
        )
    raise Refused(
        _(
            "None of its plots falls in Mauritius. Its projection may be wrong: name the right "
            "one (--projection)."
        )
    )


def _is_near(longitude: float, latitude: float) -> bool:
    return isfinite(longitude + latitude) and geometry.is_in_mauritius(
        shapely.Point(longitude, latitude)
    )


def _judge(
    office: Office,
    survey: Survey,
    features: list[Feature],
    holding_field: str,
    register: _Register,
    progress: Progress,
) -> None:
    """Give the survey a row for each holding, and for each feature that names none."""
    numbers: dict[str, list[int]] = defaultdict(list)
    respelt = []
    for number, feature in enumerate(features, 1):
        text = feature.fields.get(holding_field, "")
        if holding := register.holding(text):
            numbers[holding].append(number)
            respelt += [(text, holding)] if text != holding else []
            continue
        unknown = _("There is no holding {holding} in the register.", holding=text[:60])
        fault = unknown if text else _("It names no holding.")
        survey.rows.append(SurveyRow(str(number), text[:60], Outcome.FAULTY, remark=fault))
    for text, holding in respelt[:1]:
        survey.notices.append(
            _(
                "Numbers were matched without their capitals or leading zeros, such as {text} "
                "for {holding}.",
                text=text,
                holding=holding,
            )
        )
    for done, (holding, own) in enumerate(numbers.items()):
        progress(survey.name, done, len(numbers))
        row = SurveyRow(
            ", ".join(map(str, own)), holding, Outcome.NEW, None, register.areas[holding]
        )
        try:
            land = _land_of([features[number - 1] for number in own])
            row = row._replace(plot=new_plot(office, holding, land, PlotSource.SURVEY, survey.name))
        except Refused as refusal:
            row = row._replace(outcome=Outcome.FAULTY, remark=str(refusal))
        survey.rows.append(row)
    if count := sum(len(own) > 1 for own in numbers.values()):
        survey.notices.append(
            ngettext(
                "{count} holding has several features, which are taken as parts of one plot.",
                "{count} holdings have several features each, which are taken as parts of a plot.",
                count,
            )
        )


def _land_of(features: Collection[Feature]) -> geometry.Geometry:
    """Return one holding's land: all its boundaries together, or failing any, its point."""
    pieces, points = [], []
    for feature in features:
        corners = (corner for some in positions_in(feature) for corner in some)
        if not all(abs(x) <= 180 and abs(y) <= 90 for x, y in corners):
            raise Refused(
                _("It is not in Mauritius, whose latitude is near -20 and longitude near 57.")
            )
        if not feature.polygons and any(line[0] != line[-1] for line in feature.lines):
            raise Refused(_("It is a line that does not close, and so encloses no land."))
        if parts := feature.polygons or [[line] for line in feature.lines]:
            pieces.append(geometry.valid_land(parts))
        points += feature.points
    if len(pieces) == 1:
        return pieces[0]
    if pieces:
        whole = geometry.joined(pieces)
        distinct = {piece.normalize().wkb: piece.area for piece in pieces}
        if whole.area < 0.95 * sum(distinct.values()):
            raise Refused(_("The holding is given twice, with boundaries that overlap. Keep one."))
        return whole
    if not points:
        raise Refused(_("It has no coordinates."))
    return shapely.Point(points[0])


def _compare(connection: Connection, survey: Survey) -> None:
    """Mark what each row would replace and overlap, and put the rows to look at first."""
    new = {row.holding: row.plot for row in survey.rows if row.plot}
    succession, remarks = Succession(connection), defaultdict(list)
    old = {h: (one.shape, one.area) for h, one in stored_plots(connection, new).items()}
    for holding, had in plots_of(connection, new.keys() & succession.inheritors).items():
        old[holding] = geometry.as_text(geometry.tidied(had.geometry)), had.area
    changed = {h: plot for h, plot in new.items() if h not in old or old[h][0] != plot.shape}
    for holding in changed.keys() & old.keys():
        if area := old[holding][1]:
            remarks[holding].append(_("It replaces a plot of {area}.", area=hectares(area)))
    count = 0
    for overlap in overlaps_of(connection, list(changed.values())):
        pair = overlap.holding, overlap.other
        if all(map(succession.is_plain, pair)):
            count += 1
            for one, other in (pair, pair[::-1]):
                size = hectares(overlap.area)
                remarks[one].append(_("It overlaps {holding} by {area}.", holding=other, area=size))
    if count:
        survey.notices.append(
            ngettext(
                "{count} pair of plots overlaps, which opens a check on the crop year.",
                "{count} pairs of plots overlap. Each opens a check on the crop year.",
                count,
            )
        )
    for at, row in enumerate(survey.rows):
        if row.plot:
            outcome = Outcome.REPLACES if row.holding in old else Outcome.NEW
            outcome = outcome if row.holding in changed else Outcome.UNCHANGED
            survey.rows[at] = row._replace(outcome=outcome, remark=" ".join(remarks[row.holding]))
    survey.rows.sort(key=lambda row: (not row.remark, row.outcome.value))
