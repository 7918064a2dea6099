"""An answer as HTML tables, which is how a notebook shows it."""

from html import escape
from typing import Any

from app.core.display.formatting import format_number
from app.core.display.tables import Cell, Table
from app.core.errors import join_path
from app.core.units import FEET, INCHES

_MOST_ROWS = 50
_HIDDEN = ("legend", "warnings")
_MODES = ("center_lift", "edge_lift")


def as_html(title: str, answer: dict[str, Any]) -> str:
    """Show an answer's JSON: its verdict, then e_m and y_m, then its warnings, then each part folded away."""
    warnings = Table.from_values(
        "", ["Severity", "Warning"], [[each["severity"], each["message"]] for each in answer["warnings"]]
    )
    lead = _format_verdict(answer) + _movement_table(answer).to_html()
    return f"<h4>{escape(title)}</h4>{lead}{warnings.to_html()}{_format_part(answer, '', {})}"


def _format_verdict(answer: dict[str, Any]) -> str:
    """A study has a verdict. Any other answer says whether its checks pass, and counts its critical warnings."""
    if isinstance(verdict := answer.get("verdict"), dict):
        return f"<p><strong>{escape(verdict['headline'])}</strong><br>{escape(verdict['reason'])}</p>"
    said = []
    if answer.get("passes") is not None:
        said.append("Every check passes." if answer["passes"] else "It does not pass.")
    if critical := sum(each["severity"] == "critical" for each in answer["warnings"]):
        said.append("1 warning is critical." if critical == 1 else f"{critical} warnings are critical.")
    return f"<p><strong>{' '.join(said)}</strong></p>" if said else ""


def _movement_table(answer: dict[str, Any]) -> Table:
    """The e_m and y_m to design for: a study's own, the envelope where other years were asked for, or the answer's."""
    envelope = (answer.get("scenarios") or {}).get("envelope")
    lifts = answer.get("design_soil") or envelope or answer.get("soil") or answer
    if isinstance(answer.get("y_m"), float):
        lifts = {answer.get("mode"): answer}
    rows = [
        [mode.replace("_", " ").capitalize(), lift.get("e_m"), Cell(format_number(lift["y_m"], 3), lift["y_m"], True)]
        for mode in _MODES
        if (lift := lifts.get(mode)) and lift.get("y_m") is not None
    ]
    units = lifts.get("units", answer["units"])
    columns = ["Mode", f"e_m ({FEET.unit(units)})", f"y_m ({INCHES.unit(units)})"]
    return Table.from_values("The envelope of the years" if envelope else "", columns, rows)


def _format_part(part: dict[str, Any], path: str, legend: dict[str, str]) -> str:
    if "legend" in part:
        path, legend = "", part["legend"]
    rows, folded = [], []
    for name, value in part.items():
        at = join_path(path, name)
        if name in _HIDDEN or value in (None, [], {}):
            continue
        if isinstance(value, dict) and set(value) == {"e_m", "y_m"}:
            rows += [[f"{name}.{key}", each, legend.get(f"{at}.{key}", "")] for key, each in value.items()]
        elif isinstance(value, dict):
            folded.append((name, _format_part(value, at, legend)))
        elif isinstance(value, list) and isinstance(value[0], dict):
            folded.append((f"{name} ({len(value):,})", _format_records(value, at, legend)))
        else:
            rows.append([name, value, legend.get(at, "")])
    details = "".join(f"<details><summary>{escape(name)}</summary>{inner}</details>" for name, inner in folded)
    return Table.from_values("", ["Field", "Value", "Unit"], rows).to_html() + details


def _format_records(records: list[dict[str, Any]], path: str, legend: dict[str, str]) -> str:
    flat = [_flatten_record(record) for record in records[:_MOST_ROWS]]
    names = list(dict.fromkeys(name for record in flat for name in record))
    units = [legend.get(join_path(path, name)) for name in names]
    headings = [f"{name} ({unit})" if unit else name for name, unit in zip(names, units, strict=True)]
    more = f"{len(records) - len(flat):,} more rows are not shown." if len(records) > len(flat) else ""
    return Table.from_values("", headings, [[record.get(name) for name in names] for record in flat], more).to_html()


def _flatten_record(record: dict[str, Any], depth: int = 2) -> dict[str, Any]:
    """Its plain values, and those of its parts. An answer within a row shows only its e_m and y_m."""
    if "legend" in record:
        lifts = {mode: record.get(mode) or {} for mode in _MODES}
        named = {
            f"{mode}.{key}": each for mode, lift in lifts.items() for key, each in lift.items() if key[-2:] == "_m"
        }
        return {f"{name} ({record['legend'][name]})": each for name, each in named.items()}
    flat: dict[str, Any] = {}
    for name, value in record.items():
        if isinstance(value, dict):
            flat |= {f"{name}.{key}": each for key, each in _flatten_record(value, depth - 1).items()} if depth else {}
        elif value not in (None, []) and not (isinstance(value, list) and isinstance(value[0], dict)):
            flat[name] = value
    return flat
