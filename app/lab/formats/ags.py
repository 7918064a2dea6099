"""AGS 4 and AGS 3, the transfer formats of the Association of Geotechnical and Geoenvironmental Specialists."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Literal

from app.files.cells import Row
from app.files.limits import check_limit
from app.files.tables.withdrawn import mark_withdrawn
from app.lab.columns.fields import unit_named
from app.lab.columns.vocabulary import CLAY_SIZE
from app.lab.findings import ImportFindings
from app.lab.formats.tables import MAX_COLUMNS, MAX_TABLES, LabColumn, LabTable, Spot, short
from app.lab.samples.grading import BRITISH_FINES_SIEVE

Version = Literal["ags4", "ags3"]

# The field of each heading, and the unit that the standard's dictionary gives it.
_HEADINGS = {
    heading: (name, unit)
    for name, unit, headings in (
        ("borehole", None, "LOCA_ID HOLE_ID"),
        ("sample", None, "SAMP_REF"),
        ("specimen", None, "SPEC_REF"),
        ("description", None, "GEOL_DESC SPEC_DESC"),
        ("top", "m", "SAMP_TOP GEOL_TOP"),
        ("bottom", "m", "SAMP_BASE GEOL_BASE"),
        ("specimen_depth", "m", "SPEC_DPTH"),
        ("liquid_limit", "%", "LLPL_LL CLSS_LL"),
        ("plastic_limit", "%", "LLPL_PL CLSS_PL"),
        ("plasticity_index", "%", "LLPL_PI CLSS_PI"),
        ("shrinkage_limit", "%", "LSLT_SLIM CLSS_SLIM"),
        ("percent_passing_40", "%", "LLPL_425 CLSS_425"),
        ("percent_silt", "%", "GRAG_SILT"),
        ("percent_finer_2um", "%", "GRAG_CLAY"),
        ("percent_passing", "%", "GRAT_PERP GRAD_PERP GRAG_FINE"),
        ("particle_size", "mm", "GRAT_SIZE GRAD_SIZE"),
        ("water_content", "%", "LNMC_MC CLSS_NMC LDEN_MC CONG_MCI LSWL_MCI SUCT_MC"),
        ("unit_weight", "Mg/m³", "LDEN_BDEN CLSS_BDEN CONG_BDEN SUCT_BDEN"),
        ("unit_weight", "kg/m³", "LSWL_BDEN"),
        ("dry_unit_weight", "Mg/m³", "LDEN_DDEN CLSS_DDEN CONG_DDEN SUCT_DDEN"),
        ("dry_unit_weight", "kg/m³", "LSWL_DDEN"),
        ("swell_percent", "%", "LSWL_SWSI"),
        ("swell_pressure", "kPa", "CONG_SPRS ESCG_SPRS LSWL_SWPR"),
        ("suction_pf", "kPa", "SUCT_VAL"),
        ("cec", "meq/100 g", "GCHM_RESL CNMT_RESL ELRG_RVAL ERES_RVAL"),
    )
    for heading in headings.split()
}
_SECONDARY = re.compile(r"LDEN_MC|GRAG_FINE|(CONG|LSWL|SUCT)_(MCI?|BDEN|DDEN)")
_SIZES = {"GRAG_FINE": BRITISH_FINES_SIEVE, "GRAG_SILT": BRITISH_FINES_SIEVE, "GRAG_CLAY": CLAY_SIZE}
_LONGEST_FIELD = 2000
_CHEMISTRY = ("GCHM", "CNMT", "ELRG", "ERES")
_CEC = re.compile(r"CEC$|P1118$|cation exchange", re.IGNORECASE)
_ROLES: dict[str, Literal["tests", "samples", "log"]] = {
    heading[:4]: "tests" for heading in _HEADINGS if heading[:4] not in ("LOCA", "HOLE", "SPEC")
}
_ROLES |= {"SAMP": "samples", "GEOL": "log"}
_AGS4_START = re.compile(r'^[ \t\ufeff]*"?GROUP"?[ ]*[,;\t] *"?\w{4}\b', re.MULTILINE | re.IGNORECASE)
_AGS4_HEADING = re.compile(r'^[ \t]*"?HEADING"?[ ]*[,;\t]', re.MULTILINE | re.IGNORECASE)
_AGS3_START = re.compile(r'^[ \t]*"?\*\*\??[A-Z]{4}"?[ ,;\t]*\n+[ \t]*"?\*\??[A-Z]{4}_', re.MULTILINE | re.IGNORECASE)


@dataclass
class _Group:
    """The rows hold only data, without AGS 4's leading "DATA"."""

    name: str
    line: int
    headings: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    # The count of cells written in the row of headings, with any that a spreadsheet padded it with.
    width: int = 0
    rows_passed_over: int = 0


def ags_version(text: str) -> Version | None:
    """Tell AGS 4 from AGS 3 by the first group; None for other text."""
    start = text[:20_000].replace("\r", "\n")
    ags3, ags4 = _AGS3_START.search(start), _AGS4_HEADING.search(start) and _AGS4_START.search(start)
    # The rows of an AGS 3 dictionary start with GROUP and HEADING too, so the first group decides.
    if ags4 and not (ags3 and ags3.start() < ags4.start()):
        return "ags4"
    return "ags3" if ags3 else None


def read_ags(rows: list[Row], version: Version, findings: ImportFindings) -> tuple[list[LabTable], list[str]]:
    """The groups that hold results, samples or strata; and the names of all the groups."""
    groups = _ags4_groups(rows, findings) if version == "ags4" else _ags3_groups(rows)
    check_limit(len(groups), MAX_TABLES, "groups")
    tables: list[LabTable] = []
    for group in groups:
        if group.rows_passed_over:
            what = "give no CEC" if group.name in _CHEMISTRY else "hold no result that is used"
            findings.pass_over(Spot(group.name, group.line), f"{group.rows_passed_over:,} lines of this group {what}.")
        if group.name in _ROLES and (group.rows or group.name not in _CHEMISTRY):
            rows = list(_whole_rows(group, findings))
            table = LabTable(group.name, _ROLES[group.name], _columns(group), rows, group.line, decimal=".")
            table.rows = mark_withdrawn(_natural_rows(table, findings))
            tables += _cec_tables(table) if group.name in _CHEMISTRY else [table]
    return tables, list(dict.fromkeys(group.name for group in groups))


def _ags4_groups(rows: list[Row], findings: ImportFindings) -> list[_Group]:
    groups: list[_Group] = []
    for row in rows:
        kind = row.cells[0].upper()
        if kind == "GROUP":
            groups.append(_Group(short(row.cell(1).upper()), row.line))
        elif not groups:
            findings.pass_over(Spot("", row.line), "Above the first group.")
        elif (group := groups[-1]).name not in _ROLES or kind == "TYPE":
            group.rows_passed_over += kind == "DATA"
        elif kind == "DATA" and group.name in _CHEMISTRY and not any(map(_CEC.match, row.cells)):
            group.rows_passed_over += 1
        elif kind == "HEADING":
            group.headings, group.width, group.line = list(row.cells[1:]), row.width - 1, row.line
        elif kind == "UNIT":
            group.units = list(row.cells[1:])
        elif kind == "DATA":
            group.rows.append(Row(row.line, row.cells[1:], row.width - 1))
        else:
            findings.lose(
                Spot(group.name, row.line), "The line starts with none of GROUP, HEADING, UNIT, TYPE and DATA."
            )
    return groups


def _ags3_groups(rows: list[Row]) -> list[_Group]:
    groups: list[_Group] = []
    for row in rows:
        first = row.cells[0]
        if first.startswith("**"):
            groups.append(_Group(short(first.lstrip("*?").upper()), row.line))
        elif groups and groups[-1].name in _ROLES:
            _add_ags3_row(groups[-1], row)
        elif groups:
            groups[-1].rows_passed_over += not first.startswith(("*", "<"))
    return groups


def _add_ags3_row(group: _Group, row: Row) -> None:
    """Headings and units run on to the next line after a trailing comma; data run on in a <CONT> row."""
    check_limit(row.width, MAX_COLUMNS, "columns")
    first = row.cells[0].upper()
    if first.startswith("*") and not group.rows:
        group.headings += [cell.lstrip("*?") for cell in row.cells]
        group.width = row.width
    elif first == "<UNITS>":
        group.units = ["", *map(row.cell, range(1, row.width))]
    elif group.units and not group.rows and len(group.units) - 1 + row.width <= len(group.headings) + 1:
        group.units[-1:] = map(row.cell, range(row.width))
    elif first == "<CONT>" and group.rows:
        above = group.rows[-1]
        joined = (above.cell(at)[:_LONGEST_FIELD] + row.cells[at] for at in range(1, len(row.cells)))
        group.rows[-1] = replace(above, cells=(above.cells[0], *joined, *above.cells[len(row.cells) :]))
    else:
        group.rows.append(row)


def _whole_rows(group: _Group, findings: ImportFindings) -> Iterator[Row]:
    count = len(group.headings)
    for row in group.rows:
        if len(row.cells) <= count and (row.width == count or count < row.width == group.width):
            yield row
        else:
            findings.lose(Spot(group.name, row.line), f"{row.width} fields under {count} headings.")


def _natural_rows(table: LabTable, findings: ImportFindings) -> list[Row]:
    flag = next((column.index for column in table.columns if column.heading == "LNMC_ISNT"), None)
    unnatural = {row.line for row in table.rows if flag is not None and row.cell(flag).upper() == "N"}
    for line in sorted(unnatural):
        findings.pass_over(Spot(table.name, line), "The file says that this is not a natural water content.")
    return [row for row in table.rows if row.line not in unnatural]


def _columns(group: _Group) -> list[LabColumn]:
    check_limit(len(group.headings), MAX_COLUMNS, "columns")
    columns = []
    for index, written in enumerate(group.headings):
        heading = short(written.upper())
        name, standard = _HEADINGS.get(heading, (None, None))
        name = "additive" if heading.endswith(("_STAB", "_STYP")) else name
        unit = short(group.units[index]).strip("-") if index < len(group.units) else ""
        column = LabColumn(index, heading, name, unit_named(unit) or unit or None, standard_unit=standard)
        column.size, column.secondary = _SIZES.get(heading), bool(_SECONDARY.fullmatch(heading))
        # Laboratories report heave on flooding with either sign, so it is read only when the caller maps it.
        column.resembles = "swell_percent" if heading == "CONG_SATH" else None
        columns.append(column)
    return columns


def _cec_tables(table: LabTable) -> list[LabTable]:
    """A chemistry group has a row for each determinand, with its own unit. Only those of CEC are read."""
    index = {column.heading[5:]: column.index for column in table.columns if column.heading[:4] == table.name}
    by_unit = defaultdict(list)
    for row in table.rows:
        if any(_CEC.match(row.cell(index[part])) for part in ("CODE", "TYPE", "NAME") if part in index):
            by_unit[short("".join(row.cell(index[part]) for part in ("UNIT", "RUNI") if part in index))].append(row)
    check_limit(len(by_unit), 20, "units for CEC")
    tables = []
    for unit, rows in by_unit.items():
        stated = unit_named(unit) or unit or None
        columns = [replace(column, unit=stated if column.field == "cec" else column.unit) for column in table.columns]
        # A laboratory may give the result only as text.
        if "RTXT" in index and not any(row.cell(each.index) for each in columns if each.field == "cec" for row in rows):
            columns[index["RTXT"]] = replace(columns[index["RTXT"]], field="cec", unit=stated)
        tables.append(replace(table, columns=columns, rows=rows))
    return tables
