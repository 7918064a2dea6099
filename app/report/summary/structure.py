"""The slab and its checks as tables, and what would pass; or, for a run of another kind, its first results."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import attrgetter

from app.core.display.tables import Cell, Table
from app.core.units import CUBIC_YARDS, FEET
from app.report.cells import BLANK, facts_table, fixed_cell, in_bold, input_cell, show_result, spell_out, text_cell
from app.report.document import Block, Items
from app.report.sections.checks import check_amounts, check_place, check_title, ratio_cell
from app.report.sections.other import MOST_ON_PAGE_ONE
from app.report.sections.plate import one_in, plate_unchecked
from app.report.sections.records import result_tables
from app.report.sections.slab import describe_slab
from app.report.slab_plan import analysed_plan, analyses_the_design
from app.site.methods.comparison import SoilComparison
from app.slab.checks.ratio import Check
from app.slab.comparison import ComparisonAnswer
from app.study.answer import Findings
from app.study.parts import Study

SLAB_CAPTION, CHECKS_CAPTION, REMEDIES_CAPTION = "Slab", "Checks", "What would pass"
KINDS_CAPTION = "Tendons or bars"
_CHECK_SHARES = (0.205, 0.21, 0.1, 0.095, 0.095, 0.105, 0.08, 0.11)


def slab_table(study: Study) -> Table:
    """Tabulate the slab that was designed or compared, with one row for each part of it."""
    pairs: list[tuple[str, str | None]] = []
    if study.design:
        design = study.design.answer
        concrete = f"{show_result(design.quantities.concrete_volume, CUBIC_YARDS)}, without waste"
        pairs += [*describe_slab(design.slab).items(), ("Volume", concrete), ("Stiffened", _plate_changes(study))]
    if study.analysis and not analyses_the_design(study):
        pairs.append(("Slab analysed", analysed_plan(study).description()))
    pairs.append(("Steepest slope", _steepest_slope(study)))
    if study.other and isinstance(compared := study.other.answer, ComparisonAnswer):
        outcomes = {True: "Passes the checks made.", False: "FAILS."}
        pairs += describe_slab(compared.slab).items()
        pairs += [(row.method, outcomes[row.passes]) for row in compared.methods if row.passes is not None]
    table = facts_table(SLAB_CAPTION, pairs)
    return replace(table, rows=[[name, in_bold(said, said.text.startswith("FAILS"))] for name, said in table.rows])


def _steepest_slope(study: Study) -> str | None:
    if study.analysis is None:
        return None
    cases = study.analysis.answer.cases
    case = max(cases, key=lambda name: cases[name].steepest_slope)
    said = f"{one_in(cases[case].steepest_slope)}, in {spell_out(case)}"
    if chord := max((each.slope for each in cases.values() if each.slope), key=attrgetter("ratio"), default=None):
        said += f"; {one_in(chord.ratio)} over {show_result(chord.length, FEET)}"
    return said + (". No limit was set for it." if study.analysis.request.slope_limit is None else ".")


def _plate_changes(study: Study) -> str | None:
    if not (study.verification and study.verification.changes):
        return None
    changes = (
        f"{each.name.lower()} from {input_cell(each.before).text} to {input_cell(each.after).text} {each.unit}".rstrip()
        for each in study.verification.changes
    )
    return f"For the plate check, beyond what the design equations need: {'; '.join(changes)}."


def checks_in_brief(study: Study) -> Table:
    """Tabulate every check that fails and, of each kind that passes, the case that is closest to its limit."""
    made = list(_checks_made(study))
    rows = [row for method, checks, _ in made for row in _check_rows(method, checks)]
    rows.sort(key=lambda row: not row[-1].strong)
    passed = [check.passes for _, checks, _ in made for check in checks]
    note = f"Passes all {len(passed)} checks made. The closest case of each kind is shown."
    if not all(passed):
        count = f"FAILS {passed.count(False)} of {len(passed)} checks."
        note = f"{count} Every failure is shown, and the closest case of each kind that passes."
    for method, _, unchecked in made:
        rows += [
            [
                text_cell(check_title(name), True),
                BLANK,
                text_cell(method, True),
                *[BLANK] * 4,
                text_cell("NOT CHECKED", True),
            ]
            for name in unchecked
        ]
    columns = ["Check", "Case", "By", "Demand", "Limit", "Unit", "Ratio", "Result"]
    return Table(CHECKS_CAPTION, columns, rows, note, shares=_CHECK_SHARES, may_break=True)


def _checks_made(study: Study) -> Iterator[tuple[str, Sequence[Check], Sequence[str]]]:
    """Each method's name, its checks, and what it left unchecked."""
    design = study.design.answer if study.design else None
    if design:
        yield "equations", design.checks, design.unchecked
    if study.verification and not (study.analysis and study.analysis_is_plate_check):
        yield "plate check" if study.analysis else "plate", study.verification.checks, []
    if study.analysis:
        yield "plate", study.analysis.answer.checks, plate_unchecked(study)


def _check_rows(method: str, checks: Sequence[Check]) -> Iterator[list[Cell]]:
    """A case that fails in several design rectangles is one row, with the worst of them."""
    failing = {check.name for check in checks if not check.passes}
    cases: dict[tuple[str | None, ...], list[Check]] = {}
    for check in checks:
        if check.name not in failing:
            cases.setdefault((check.name,), []).append(check)
        elif not check.passes:
            cases.setdefault((check.name, check.mode, check.direction), []).append(check)
    for alike in cases.values():
        worst = max(alike, key=lambda check: round(check.ratio, 12))
        if worst.capacity >= 1e9:
            in_millions = {"demand": worst.demand / 1e6, "capacity": worst.capacity / 1e6, "unit": f"10⁶ {worst.unit}"}
            worst = worst.model_copy(update=in_millions)
        places = f" (worst of {len(alike)} places)" if len(alike) > 1 and not worst.passes else ""
        row = [
            text_cell(check_title(worst.name)),
            text_cell(check_place(worst) + places),
            text_cell(method),
            *check_amounts(worst),
        ]
        row += [text_cell(worst.unit), ratio_cell(worst), text_cell("passes" if worst.passes else "FAILS")]
        yield [in_bold(cell, not worst.passes) for cell in row]


def what_would_pass(study: Study, findings: Findings) -> list[Block]:
    """List what was seen to give a passing slab. Each item is enough by itself."""
    design = study.design.answer if study.design else None
    if design is None or design.passes:
        return []
    said = [f"{each.advice[0].upper()}{each.advice[1:]}." for each in (design.sizing.remedies if design.sizing else [])]
    if slab := findings.passing_slab:
        parts = [f"{part}: {text}." for part, text in describe_slab(slab).items() if part != "Plan"]
        said.insert(0, f"This slab, on the same plan and soil, passes the same checks. {' '.join(parts)}")
    unknown = (
        "No slab that passes has been worked out. The engineer must resize the slab, or lessen the soil's movement."
    )
    return [Items(REMEDIES_CAPTION, said or [unknown])]


def slab_kinds_table(study: Study, findings: Findings) -> Table:
    """Tabulate the designed slab beside the other kind, where both were priced."""
    rows: list[list[Cell]] = []
    for kind in findings.slab_kinds:
        sizes = " ".join(f"{part}: {text}." for part, text in describe_slab(kind.slab).items() if part != "Plan")
        result = "passes" if kind.passes else "NOT SHOWN TO PASS" if kind.unchecked else "FAILS"
        name = ("Post-tensioned" if kind.post_tensioned else "Bars alone") + ("" if rows else " (this design)")
        cost = fixed_cell(kind.quantities.cost, 0)
        rows.append([text_cell(name), text_cell(sizes), text_cell(result, not kind.passes), cost])
    is_priced = study.design and study.design.request.prices.model_fields_set
    prices = "the prices given, and placeholders for any left out" if is_priced else "placeholder prices, not a quote"
    note = f"Costs are at {prices}. The verdict, the warnings and the plan are for this design only."
    return Table(KINDS_CAPTION, ["Kind", "Sizes", "Checks", "Cost"], rows, note, shares=(0.16, 0.62, 0.12, 0.1))


def first_results(study: Study) -> Table:
    """Tabulate the first results of a run that has no design parameters to show."""
    part = study.other or (study.climate if len(study.parts) == 1 else None)
    if part is None or isinstance(part.answer, ComparisonAnswer | SoilComparison):
        return Table("", [], [])
    table = result_tables(part.answer)[0]
    more = f"The first {MOST_ON_PAGE_ONE} of {len(table.rows)}." if len(table.rows) > MOST_ON_PAGE_ONE else ""
    return replace(table, rows=table.rows[:MOST_ON_PAGE_ONE], note=more)
