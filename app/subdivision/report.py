"""A subdivision as one document: its lots, its types and their foundation plans."""

import json
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime
from typing import Literal

from app.core.display.tables import Cell, Table
from app.core.notices import Notice, Severity
from app.core.units import CUBIC_YARDS, FEET, INCHES, messages_in_units
from app.core.working import Library, empty_library
from app.report.build import Extent, build_report
from app.report.cells import (
    BLANK,
    facts_table,
    fixed_cell,
    input_cell,
    label_with_unit,
    lift_columns,
    result_cell,
    show_input,
)
from app.report.document import Banner, Block, Items, Paragraph, Report, Section
from app.report.figures.foundation import foundation_sheets
from app.report.logo import read_logo
from app.report.sections.closing import limits_in_brief, review_form, versions_section
from app.report.summary.cover import EDITIONS
from app.report.summary.evidence import list_fill_cells, list_fill_columns
from app.report.summary.structure import checks_in_brief, slab_table
from app.report.summary.warnings import list_accepted, list_warnings
from app.report.writers import Format, write_report
from app.site.options import SiteOptions
from app.study.answer import StudySoil
from app.study.parts import Study
from app.study.request import Firm, ReportProject, ReportRequest, StudyRequest
from app.study.stored import recall_run
from app.subdivision.answer import LotResult, Need, SubdivisionAnswer
from app.subdivision.lot_map import map_lots
from app.subdivision.request import Tract
from app.subdivision.stages import FindSteps, collect_answer, compose_lot_study
from app.subdivision.steps import DESIGN, TypeDone, resolve_design
from app.subdivision.warnings import PRICES_ASSUMED

_NEEDS: dict[Need, str] = {
    "deep_foundation": "Deep foundations",
    "more_tests": "More tests",
    "less_movement": "Less movement",
    "own_design": "Its own design",
    "correction": "Its data corrected",
}
_OUTCOMES = {"passes": "passes", "review": "REVIEW", "fails": "FAILS", "no_slab": "APART", "error": "ERROR"}
_METHOD = (
    "Each type is designed for the worst of its lots in every value. Each lot is then checked by the design equations "
    "on its own soil. Where the plate check is on, each type has it on that worst soil and on the least of each "
    "value. If it fails either, each of its lots has its own. A lot's summary always does, and its own study's "
    "full report has the working."
)
_ONE_LOTS_FIGURES = "A warning of many lots quotes one lot's figures. Another's may be worse: its own summary has them."


def write_results(tract: Tract, find: FindSteps, from_files: list[Notice], format: Format | Literal["json"]) -> bytes:
    """Return a finished subdivision's answer, or its report, as the bytes of a file."""
    answer = collect_answer(tract, find, from_files)
    if format == "json":
        return answer.model_dump_json().encode()
    return write_report(assemble_report(answer, tract, find, format), format)


def report_lot(tract: Tract, find: FindSteps, number: int, library: Library) -> Report:
    """Run one lot's own study on its type's slab, and return its summary."""
    request = ReportRequest.model_validate(compose_lot_study(tract, find, number))
    return build_report(request, library, Extent("summary"))


def write_lot_summary(tract: Tract, find: FindSteps, number: int, format: Format, library: Library) -> bytes:
    """Return one lot's own summary as the bytes of a file."""
    return write_report(report_lot(tract, find, number, library), format)


def assemble_report(answer: SubdivisionAnswer, tract: Tract, find: FindSteps, format: Format) -> Report:
    """Return a subdivision's report, calculating nothing. A workbook has more columns, and no drawings."""
    project = ReportProject.model_validate(tract.study.get("project") or {"name": "Subdivision"})
    firm, is_workbook = Firm.model_validate(tract.study.get("firm") or {}), format == "xlsx"
    with messages_in_units(answer.units):
        studies = dict(_recall_types(answer, tract, find))
        limits = [block for study in list(studies.values())[:1] for block in limits_in_brief(study, stored=False)]
        sections = [
            Section("Lots", [tabulate_lots(answer, is_workbook), *([] if is_workbook else map_lots(answer))]),
            Section("Fill against concrete", [table] if (table := _tabulate_fill(answer)).rows else []),
            Section(
                "Types", [block for each in studies.items() for block in _describe_type(*each, answer, is_workbook)]
            ),
            Section("Cautions and notes", _list_lesser_warnings(answer)),
            versions_section(answer.versions),
            Section(
                "Engineer's review",
                [Items("Method", [_METHOD]), *limits, *list_accepted(answer.warnings), review_form()],
            ),
        ]
        return Report(
            title="Foundation types for a subdivision",
            project=project.name,
            firm=firm.name or "",
            logo=read_logo(firm.logo) if firm.logo else None,
            units=answer.units,
            summary=[
                _judge_tract(answer),
                _tabulate_project(project, answer, tract),
                *(table for table in tabulate_tract(answer) if table.rows),
                *list_warnings(answer.warnings, "critical"),
                *_name_warned_lots(answer, "critical"),
            ],
            sections=[section for section in sections if section.blocks],
        )


def _judge_tract(answer: SubdivisionAnswer) -> Banner:
    if all(lot.outcome == "passes" for lot in answer.lots):
        return Banner("Every lot passes on its type", answer.summary, "good")
    passing = sum(lot.outcome == "passes" for lot in answer.lots)
    headline = f"Lots that pass on their type: {passing:,} of {len(answer.lots):,}"
    return Banner(headline, answer.summary, "doubtful" if answer.types else "bad")


def _list_lesser_warnings(answer: SubdivisionAnswer) -> list[Block]:
    blocks: list[Block] = [Paragraph(_ONE_LOTS_FIGURES)] if len(answer.lots) > 1 else []
    cautions = [*list_warnings(answer.warnings, "caution"), *_name_warned_lots(answer, "caution")]
    return [*blocks, *cautions, *list_warnings(answer.warnings, "note")]


def _name_warned_lots(answer: SubdivisionAnswer, severity: Severity) -> list[Table]:
    """A warning of one lot names it, and one of every lot need not."""
    standing = (each for each in answer.warnings if each.severity == severity and not each.accepted)
    typed = [lot.name for lot in answer.lots if lot.type]
    rows = [
        [str(number), "Every lot that has a type" if each.places == typed else ", ".join(each.places)]
        for number, each in enumerate(standing, 1)
        if 1 < len(each.places) < len(answer.lots)
    ]
    noun = "critical warning" if severity == "critical" else severity
    return [Table.from_values(f"The lots that each {noun} is on", ["Number", "Lots"], rows)] if rows else []


def _tabulate_project(project: ReportProject, answer: SubdivisionAnswer, tract: Tract) -> Table:
    facts = [
        ("Project", project.name),
        ("Job number", project.number),
        ("Client", project.client),
        ("Address", project.address),
        ("Engineer", project.engineer),
        ("Date", datetime.now(UTC).date().isoformat()),
        ("Edition", f"{EDITIONS[answer.edition]}. This is not PTI DC10.5."),
        ("Checks", _describe_checks(tract)),
        ("Unless a lot has its own", _describe_shared_ground(tract)),
        ("Notes", project.notes),
    ]
    return facts_table("", facts)


def _describe_checks(tract: Tract) -> str:
    designs = {name: StudyRequest.model_validate(tract.compose_design(name, {})).design for name in tract.plans}
    unchecked = [name for name, design in designs.items() if not (design and design.verify_by_plate)]
    if len(unchecked) == len(tract.plans):
        return "The design equations alone, with no plate check"
    exceptions = f"; no plate check of {', '.join(unchecked)}" if unchecked else ""
    return f"The design equations and the plate check{exceptions}"


def _describe_shared_ground(tract: Tract) -> str:
    """The values that were given for the whole tract, and that its lots' figures rest on."""
    site = SiteOptions.model_validate(tract.study["site"] | {"units": tract.units})
    said = []
    if site.location:
        place = site.location
        said.append(
            place.place or (place.zip and f"ZIP code {place.zip}") or f"{place.latitude:g}°, {place.longitude:g}°"
        )
    if site.thornthwaite_index is not None:
        said.append(f"a Thornthwaite index of {site.thornthwaite_index:g}")
    if site.active_depth is not None:
        said.append(f"an active depth of {show_input(site.active_depth, FEET)}")
    if site.potential_vertical_rise is not None:
        said.append(f"a heave of {show_input(site.potential_vertical_rise, INCHES)}")
    return f"As given: {'; '.join(said)}" if said else ""


def _list_lifts(soil: LotResult | StudySoil) -> list[Cell]:
    cells = []
    for lift in (soil.center_lift, soil.edge_lift):
        cells += [result_cell(lift.e_m, FEET), result_cell(lift.y_m, INCHES)] if lift else [BLANK, BLANK]
    return cells


def tabulate_tract(answer: SubdivisionAnswer) -> list[Table]:
    """Tabulate the types, each plan's costs, and the lots that stand apart."""
    types = Table.from_values(
        "Foundation types",
        [
            "Type",
            "Lots",
            *lift_columns(),
            label_with_unit("Depth", INCHES),
            label_with_unit("Concrete", CUBIC_YARDS),
            "Tendons",
            "Cost of one",
        ],
        (
            [
                each.name,
                len(each.lots),
                *_list_lifts(each.design_soil),
                input_cell(each.slab.rib_depth or each.slab.thickness, INCHES),
                result_cell(each.quantities.concrete_volume, CUBIC_YARDS),
                each.quantities.tendons,
                fixed_cell(each.quantities.cost, 0),
            ]
            for each in answer.types
        ),
    )
    is_assumed = any(each.code == PRICES_ASSUMED.code for each in answer.warnings)
    prices = "placeholder prices, which are no estimate" if is_assumed else "the prices given"
    plans = Table.from_values(
        "Cost of the slabs",
        ["Plan", "Lots", "Types", "Cost", "One type fewer adds", "One type more saves"],
        (
            [
                each.name,
                each.lots,
                each.types,
                *(fixed_cell(cost, 0) for cost in (each.cost, each.one_type_fewer_costs, each.one_type_more_saves)),
            ]
            for each in answer.plans
        ),
        f"{fixed_cell(answer.cost, 0).text} in all, at {prices}. Fill and lots that stand apart are left out. One type "
        "more or fewer is priced by the design equations alone.",
    )
    apart = Table.from_values(
        "Lots that stand apart",
        ["Lot", "Line", "Needs", "Why"],
        ([lot.name, lot.line, _NEEDS[lot.needs], lot.reason] for lot in answer.lots if lot.needs),
    )
    return [types, plans, apart]


def tabulate_lots(answer: SubdivisionAnswer, in_full: bool = False) -> Table:
    """Tabulate every lot. In full, each also has its cost, its place and its reason."""
    columns = [
        "Lot",
        "Type",
        "Outcome",
        *lift_columns(),
        label_with_unit("Heave", INCHES),
        label_with_unit("On fill", FEET),
        "Ratio",
    ]
    more = ["Plan", "Cost", "Line", "Latitude", "Longitude", "Critical warnings", "Reason"]

    def list_cells(lot: LotResult) -> list[object]:
        cells: list[object] = [lot.name, lot.type, Cell(_OUTCOMES[lot.outcome], strong=lot.outcome != "passes")]
        cells += [
            *_list_lifts(lot),
            result_cell(lot.deep_heave, INCHES),
            input_cell(lot.fill_depth, FEET),
            fixed_cell(lot.ratio, 2),
        ]
        if in_full:
            standing = " ".join(each.finding or each.message for each in lot.warnings if not each.accepted)
            cells += [
                lot.plan,
                fixed_cell(lot.cost, 0),
                lot.line,
                fixed_cell(lot.latitude, 5),
                fixed_cell(lot.longitude, 5),
                standing,
            ]
            cells.append(lot.reason if lot.needs else BLANK)
        return cells

    note = "Each lot's own soil. The ratio is the highest of the design equations' checks on it; 1 is the limit."
    return Table.from_values("Every lot", columns + more if in_full else columns, map(list_cells, answer.lots), note)


def _tabulate_fill(answer: SubdivisionAnswer) -> Table:
    return Table.from_values(
        "The depth of fill that costs least with its slab",
        ["Lot", *list_fill_columns(), "Its type's cost"],
        (
            [lot.name, *list_fill_cells(fill), fixed_cell(lot.cost, 0)]
            for lot in answer.lots
            if (fill := lot.cheapest_fill)
        ),
        "Each slab here is the lot's own, by the design equations alone. The types do not count on this fill: to "
        "design on it, give it in the sheet's Fill depth column.",
    )


def _recall_types(answer: SubdivisionAnswer, tract: Tract, find: FindSteps) -> Iterator[tuple[str, Study]]:
    built = {each.name: set(each.lots) for each in answer.types}
    critical = [each for each in answer.warnings if each.severity == "critical"]
    for step in find(DESIGN):
        if step.answer and step.name in built:
            asked = json.loads(step.request)
            request = resolve_design(StudyRequest.model_validate(tract.compose_design(asked["plan"], asked["soil"])))
            # A type's plan is handed on alone, so it must point to its lots' warnings.
            of_lots = [each for each in critical if built[step.name].intersection(each.places)]
            design = TypeDone.model_validate_json(step.answer).design.model_copy(update={"warnings": of_lots})
            yield step.name, recall_run(request, design, empty_library)


def _describe_type(name: str, study: Study, answer: SubdivisionAnswer, is_workbook: bool) -> list[Block]:
    own, slab = next(each for each in answer.types if each.name == name), slab_table(study)
    facts = [("Lots", ", ".join(own.lots))]
    on_fill = {lot.name: lot.fill_depth for lot in answer.lots if lot.type == name and lot.fill_depth}
    for depth in sorted(set(on_fill.values())):
        lots = ", ".join(lot for lot, own_depth in on_fill.items() if own_depth == depth)
        facts.append((f"Lots on {show_input(depth, FEET)} of select fill", lots))
    if not own.passes:
        facts.append(
            ("Limit", "It fails on the worst values taken together. It serves only these lots, each checked alone.")
        )
    blocks: list[Block] = [replace(slab, caption=f"Type {name}", rows=[*facts_table("", facts).rows, *slab.rows])]
    blocks.append(replace(checks_in_brief(study), caption=f"Checks of type {name}"))
    sheets = [] if is_workbook else foundation_sheets(study, fill_by_lot=list(on_fill.values()))
    return [*blocks, *(replace(sheet, title=f"Type {name}: {sheet.title.lower()}") for sheet in sheets)]
