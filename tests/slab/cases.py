"""Requests that the slab tests share."""

import json
from pathlib import Path

from app.core.calculation import run
from app.slab.comparison import ComparisonRequest, slab_comparison
from app.slab.design import design_by_equations
from app.slab.request import EquationsRequest

APARTMENT = json.loads((Path(__file__).parents[2] / "examples" / "apartment.json").read_text())
HOUSE = {
    "soil": {"center_lift": {"e_m": 4.5, "y_m": 0.9}, "edge_lift": {"e_m": 4.0, "y_m": 0.5}},
    "slab": {"length": 48, "width": 30},
    "loads": {"perimeter": 1040},
    "allowable_bearing": 2500,
    "superstructure": "brick_veneer",
}
BUILT = {"rib_depth": 24, "ribs_long": 3, "ribs_short": 4, "tendons_long": 9, "tendons_short": 13}
ELL = [[0, 0], [60, 0], [60, 20], [30, 20], [30, 50], [0, 50]]
TEE = [[20, 0], [44, 0], [44, 26], [64, 26], [64, 50], [0, 50], [0, 26], [20, 26]]
YOU = [[0, 0], [70, 0], [70, 50], [48, 50], [48, 24], [22, 24], [22, 44], [0, 44]]
STEPS = [[0, 0], [60, 0], [60, 15], [40, 15], [40, 30], [20, 30], [20, 45], [0, 45]]


def with_slab(request, **slab):
    return request | {"slab": request["slab"] | slab}


def design(request, explain=False, **changes):
    return run(design_by_equations, EquationsRequest.model_validate(request | changes), explain)


def compare(request, explain=False, **changes):
    return run(slab_comparison, ComparisonRequest.model_validate(request | changes), explain)


def check(answer, name, mode=None, direction=None, rectangle=0):
    place = (name, mode, direction)
    (found,) = (c for c in answer.checks if (c.name, c.mode, c.direction) == place and c.rectangle in (rectangle, None))
    return found


def row(answer, method):
    return next(row for row in answer.methods if row.method == method)


def codes(answer):
    return {warning.code for warning in answer.warnings}


def critical(answer):
    return {warning.code for warning in answer.warnings if warning.severity == "critical"}
