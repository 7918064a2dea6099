"""An import, and a site's parameters, as plain tables for the terminal."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from app.cli.console import write_flag
from app.core.display.formatting import format_number
from app.core.display.tables import Cell, Table
from app.lab.columns.fields import WORDS
from app.lab.formats.tables import place

Json = dict[str, Any]
_SAMPLE_HEADINGS = {
    "borehole": "Borehole",
    "top": "Top",
    "bottom": "Bottom",
    "liquid_limit": "LL",
    "plastic_limit": "PL",
    "plasticity_index": "PI",
    "shrinkage_limit": "SL",
    "percent_passing_200": "No. 200",
    "percent_finer_2um": "2 µm",
    "water_content": "w",
    "fine_clay_percent": "Fine clay",
    "unit_weight": "Moist",
    "dry_unit_weight": "Dry",
    "cec": "CEC",
    "swell_percent": "Swell",
    "swell_test_load": "Load",
    "expansion_index": "EI",
    "cole": "COLE",
    "shrink_swell_index": "I_ss",
    "swell_pressure": "Swell pressure",
    "suction_pf": "Suction",
}


def import_lines(lab: Json) -> Iterator[str]:
    """Yield an import's columns, samples, layers and doubts as lines for the terminal."""
    depth = lab["legend"]["samples.top"]
    yield f"{lab['format'].upper()}: {len(lab['samples'])} samples from {len(lab['profiles'])} boreholes"
    shown = [column for column in lab["columns"] if column["field"] or "ags" not in lab["format"]]
    yield from _format_table(
        "Columns",
        ["Table", "Column", "Heading", "Read as", "Unit", "Note"],
        [
            [each["table"], each["column"], each["heading"], each["field"] or "-", each["unit"], each["note"]]
            for each in shown
        ],
    )
    yield from _format_table(
        "Samples",
        [f"{heading} {lab['legend'].get(f'samples.{name}', '')}".strip() for name, heading in _SAMPLE_HEADINGS.items()],
        [[_show_test_result(sample, name) for name in _SAMPLE_HEADINGS] for sample in lab["samples"]],
    )
    left_out = (((each["table"], each["column"], each["reason"]), str(each["line"])) for each in lab["left_out"])
    yield from _format_table("Left out", ["Lines", "Table", "Column", "Reason"], _group_places(left_out))
    yield from _format_table(
        "Layers",
        ["Borehole", f"Top {depth}", f"Bottom {depth}", "Stands on", "Borrows"],
        [
            [
                profile["borehole"],
                pairing["top"],
                pairing["bottom"],
                layer["name"],
                _describe_borrowed_tests(pairing, lab, depth),
            ]
            for profile in lab["profiles"]
            for layer, pairing in zip(profile["layers"], profile["pairings"], strict=True)
        ],
    )
    unused = (
        ((", ".join(WORDS[name] for name in each["fields"]), each["reason"]), _sample_name(lab, each["sample"], depth))
        for each in lab["unused"]
    )
    yield from _format_table("Results that reach no layer", ["Samples", "Results", "Reason"], _group_places(unused))
    yield f"\n{lab['pairing_rule']}"
    yield from ["\nDoubts"] if lab["doubts"] else []
    for doubt in lab["doubts"]:
        where = [place(doubt["table"], doubt["line"]) if doubt["line"] else doubt["table"], doubt["heading"]]
        yield _one_line(f"{doubt['severity']}: {', '.join(filter(None, where)) or 'the file'}: {doubt['message']}")
        for choice in doubt["choices"]:
            flag = write_flag(choice["option"], choice["key"], choice["value"])
            yield f"    {_one_line(choice['label'])}: {_one_line(flag)}"


def _sample_name(lab: Json, number: int, depth: str) -> str:
    sample = lab["samples"][number]
    return f"{sample['borehole']} at {format_number(sample['top'])} {depth}"


def _group_places(entries: Iterable[tuple[tuple[str, ...], str]]) -> list[list[str]]:
    """One row for all the places that share their other cells. The JSON answer lists every one."""
    places = defaultdict(list)
    for cells, where in entries:
        places[cells].append(where)
    return [
        [", ".join(found[:3]) + (f" and {len(found) - 3:,} more" if found[3:] else ""), *cells]
        for cells, found in places.items()
    ]


def site_lines(site: Json) -> Iterator[str]:
    """Yield each boring's parameters, and the governing ones, as lines for the terminal."""
    e_m, y_m = site["legend"]["center_lift.e_m"], site["legend"]["center_lift.y_m"]
    headings = [f"Center e_m {e_m}", f"Center y_m {y_m}", f"Edge e_m {e_m}", f"Edge y_m {y_m}"]
    rows = [
        [each["name"], *_list_lift_values(each["parameters"]), each["error"] and each["error"]["message"]]
        for each in site["borings"]
    ]
    governing = f"center lift from {site['governing']['center_lift']}, edge lift from {site['governing']['edge_lift']}"
    rows.append(["Governing" if site["complete"] else "INCOMPLETE", *_list_lift_values(site), governing])
    yield from _format_table("Parameters", ["Borehole", *headings, "Note"], rows)


def _list_lift_values(answer: Json | None) -> list[float | None]:
    return [answer[mode][name] if answer else None for mode in ("center_lift", "edge_lift") for name in ("e_m", "y_m")]


def _show_test_result(sample: Json, name: str) -> object:
    return "NP" if name == "plastic_limit" and sample["non_plastic"] else sample[name]


def _describe_borrowed_tests(pairing: Json, lab: Json, depth: str) -> str:
    return "; ".join(
        f"{', '.join(WORDS[name] for name in each['fields'])} from "
        f"{format_number(lab['samples'][each['sample']]['top'])} {depth}"
        for each in pairing["borrowed"]
    )


def _format_table(title: str, headings: list[str], rows: Sequence[Sequence[object]]) -> Iterator[str]:
    return Table.from_values(title, headings, rows).to_lines()


def _one_line(value: object) -> str:
    return " ".join(Cell.from_value(value).text.split())
