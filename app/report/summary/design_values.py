"""The values to design with, marked once, and the other methods' beside them."""

from app.core.display.tables import Cell, Table
from app.core.models import MODES, Basis, in_mode
from app.core.sourced import Origin, Sourced
from app.core.units import FEET, INCHES, INCHES_PER_MONTH, NUMBER, PF, Quantity
from app.report.cells import (
    BLANK,
    facts_table,
    fixed_cell,
    in_bold,
    in_units,
    input_cell,
    is_typed,
    label_with_unit,
    lift_columns,
    name_as_label,
    result_cell,
    show_input,
    show_result,
    text_cell,
)
from app.site.borings import BoringsAnswer
from app.site.movement.foundation import FOUNDATION_WORDS
from app.site.movement.lifts import OtherLift
from app.site.parameters import SiteAnswer
from app.soil.lift import Lift
from app.study.answer import Findings
from app.study.movements import list_design_values
from app.study.parts import Study
from app.study.warnings import DESIGN_USES_LESS, MUST_BE_RERUN

GROUND_CAPTION = "The ground"
_MEANING = (
    "e_m is how far in from the slab's edge the soil's moisture changes, and y_m how far the edge moves against the "
    "middle. In center lift the edge dries and drops; in edge lift it wets and rises."
)


def _site_value_cell(value: float | None, quantity: Quantity, basis: Basis | None) -> Cell:
    """A given value keeps its digits, unless it has more than anybody would type: then it was computed elsewhere."""
    if basis == "given" and value is not None and is_typed(in_units(value, quantity)):
        return input_cell(value, quantity)
    return fixed_cell(value, 0) if quantity is NUMBER else result_cell(value, quantity)


def design_tables(study: Study, findings: Findings) -> list[Table]:
    """Tabulate the values to design with, each with its basis and its source."""
    soil, record = findings.design_soil, study.soil
    if soil is None or record is None:
        return []
    settlement = None if soil.settlement is None else Sourced(soil.settlement, Origin.GIVEN)
    others: list[tuple[str, Quantity, Sourced[float] | None, Basis | None]] = [
        ("settlement", INCHES, settlement, "given")
    ]
    if study.is_by_sogad:
        others.append(("effective_swell", INCHES, record.effective_swell, record.bases.effective_swell))
        others.append(("unsupported_length", FEET, record.unsupported_length, record.bases.unsupported_length))
    rows = [
        [
            text_cell(label_with_unit(name_as_label(name), quantity)),
            in_bold(_site_value_cell(found.value, quantity, basis)),
            text_cell(_name_source(found.origin, basis)),
        ]
        for name, quantity, found, basis in others
        if found
    ]
    lifts = []
    # SOGAD takes center lift's e_m only where it has no unsupported length.
    if not (study.is_by_sogad and soil.unsupported_length is not None):
        lifts = [
            _lift_row(each.mode, record.movements[each.mode].lift, each.e_m_basis, each.y_m_basis, each.source)
            for each in findings.design_values or list_design_values(record)
        ]
    if soil.frost_heave:
        lifts.append(_lift_row("frost_heave", soil.frost_heave, "given", "given", "As given"))
    too_small = any(warning.code in (MUST_BE_RERUN.code, DESIGN_USES_LESS.code) for warning in findings.warnings)
    doubt = ", which are too small: do not design with them" if too_small else ""
    caption = f"Design parameters{doubt}"
    columns = [
        "Mode",
        label_with_unit("e_m", FEET),
        label_with_unit("y_m", INCHES),
        "Basis of e_m",
        "Basis of y_m",
        "From",
    ]
    return [
        Table(caption, columns, lifts, _MEANING, shares=(0.15, 0.12, 0.12, 0.15, 0.14, 0.32), key=True),
        Table("Other design parameters" if lifts else caption, ["Item", "Value", "From"], rows, key=True),
    ]


def _name_source(origin: Origin, basis: Basis | None) -> str:
    if origin is not Origin.GIVEN:
        return "The site"
    return "As given" if basis == "given" else "An earlier calculation"


def _lift_row(case: str, lift: Lift, e_m_basis: Basis, y_m_basis: Basis, source: str) -> list[Cell]:
    return [
        text_cell(name_as_label(case)),
        in_bold(_site_value_cell(lift.e_m, FEET, e_m_basis)),
        in_bold(_site_value_cell(lift.y_m, INCHES, y_m_basis)),
        text_cell(e_m_basis),
        text_cell(y_m_basis),
        text_cell(source),
    ]


def lift_cells(*lifts: Lift | OtherLift | None) -> list[Cell]:
    """Return the cells for e_m and y_m of each lift; blank where there is none."""
    pairs = ((result_cell(lift.e_m, FEET), result_cell(lift.y_m, INCHES)) if lift else (BLANK, BLANK) for lift in lifts)
    return [cell for pair in pairs for cell in pair]


def comparison_table(study: Study, findings: Findings) -> Table:
    """Tabulate every other set of values in the report, so that none can be mistaken for the design's."""
    methods = [*findings.methods, *(case for case in findings.suction_cases if not case.used)]
    rows = [(each.label, lift_cells(each.center_lift, each.edge_lift), each.remark) for each in methods]
    others = {"Found for the site": study.site_soil, "The seasonal model": study.seasonal_soil}
    others |= {f"Given for the {part}": soil for part, soil in study.soils.items()}
    designed = lift_cells(*(in_mode(findings.design_soil, mode) for mode in MODES))
    for name, soil in others.items():
        cells = lift_cells(*(soil.lift(mode) if soil else None for mode in MODES))
        shown = [designed, *(row[1] for row in rows)]
        if not any(all(own in (BLANK, cell) for own, cell in zip(cells, each, strict=True)) for each in shown):
            rows.append((name, cells, ""))
    table = [[text_cell(name), *cells, text_cell(remark)] for name, cells, remark in rows]
    columns = ["Method", *lift_columns(), "Remark"]
    return Table("For comparison only", columns, table, shares=(0.25, *[0.1] * 4, 0.35))


def conditions_table(study: Study) -> Table:
    """Tabulate what e_m and y_m rest on: a column for each value, with its basis beneath."""
    columns: dict[str, tuple[Cell, Basis | None]] = {}
    if study.site and (site := (boring := study.governors["center_lift"]).answer):
        for field, name, value, quantity in (
            ("thornthwaite_index", "Thornthwaite index", site.thornthwaite_index, NUMBER),
            ("suction_pf", "Equilibrium suction", site.suction_pf, PF),
            ("velocity", "Velocity", site.velocity, INCHES_PER_MONTH),
            ("active_depth", "Active depth", site.active_depth, FEET),
        ):
            from_climate = field == "thornthwaite_index" and study.index_from_climate
            basis = "derived" if from_climate else study.basis(boring, field) or "derived"
            if value is not None:
                columns[label_with_unit(name, quantity)] = (_site_value_cell(value, quantity, basis), basis)
    rows = [[cell for cell, _ in columns.values()], [text_cell(basis) for _, basis in columns.values()]]
    return Table.from_values("Site values, and their basis", list(columns), rows if columns else [])


def ground_table(study: Study) -> Table:
    """Tabulate what y_m does not tell: the kind of foundation, deep heave, the effective PI and groundwater."""
    site = study.site.answer if study.site else None
    # A run that was stored without these has no foundation type either.
    if site is None or site.foundation_type is None:
        return Table("", [], [])
    is_wrong_kind = site.foundation_type == "suspended_floor"
    kind = FOUNDATION_WORDS[site.foundation_type].capitalize()
    kind += ". A slab on the ground is the wrong foundation here." if is_wrong_kind else ", by Walsh's table on y_m."
    limit_is_given = study.site is not None and "heave_limit" in study.site.request.model_fields_set
    water = site.groundwater_depth
    table = facts_table(
        GROUND_CAPTION,
        [
            ("Foundation", kind),
            ("Deep heave", _describe_heave(site, study.fill.depth if study.fill else None, limit_is_given)),
            (
                "Effective PI",
                None if site.effective_pi is None else f"{site.effective_pi:.0f}, weighted by depth (unverified).",
            ),
            ("Groundwater", "Not reported." if water is None else f"{show_input(water, FEET)} below the surface."),
        ],
    )
    table.rows[0][1] = in_bold(table.rows[0][1], is_wrong_kind)
    return table


def _describe_heave(site: SiteAnswer | BoringsAnswer, fill_depth: float | None, limit_is_given: bool) -> str:
    on_fill = f" with {show_input(fill_depth, FEET)} of fill" if fill_depth else ""
    if site.heave is None or site.heave_limit is None:
        return f"Not known{on_fill}. y_m does not count the soil below the active depth."
    origin = "as given" if site.heave_origin == "given" else "by swell tests at full wetting"
    judged = "over" if site.heave > site.heave_limit else "within"
    limit = f"{show_input(site.heave_limit, INCHES)}{'' if limit_is_given else ' (customary, unverified)'}"
    return (
        f"{show_result(site.heave, INCHES)}{on_fill}, {origin}: {judged} the limit of {limit}. y_m does not cover it."
    )
