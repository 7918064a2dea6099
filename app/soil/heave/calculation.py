"""`/v1/soil/heave`: how far the open ground rises when it is fully wetted."""

from typing import NamedTuple

from app.core.calculation import Calculation
from app.core.errors import InputError
from app.core.units import FEET, INCHES, PCF, PERCENT
from app.core.working import Working
from app.soil import warnings
from app.soil.heave import equations
from app.soil.heave.models import HeaveAnswer, HeaveLayer, HeaveRequest, LayerHeave
from app.soil.layering import SAME_DEPTH, find_layer_bottoms

# Light for a clay, since less overburden gives more heave.
ASSUMED_UNIT_WEIGHT = 115.0
GREATEST_LIKELY_SWELL = 30.0


def soil_heave(request: HeaveRequest, working: Working) -> HeaveAnswer:
    """Free-field heave at full wetting, from swell tests. It is the rise of open ground, and not y_m.

    A layer with a swelling pressure and a test load heaves less as the overburden grows. Any other heaves by its swell.
    """
    if all(layer.swell_percent is None for layer in request.layers):
        raise InputError("layers", "Heave needs the swell of at least one layer, from an oedometer test.")
    bottoms = find_layer_bottoms([layer.thickness for layer in request.layers])
    wetted, stress, reached = request.wetting_depth or bottoms[-1], request.surcharge, 0.0
    found: list[LayerHeave] = []
    for number, (top, layer) in enumerate(zip([0.0, *bottoms], request.layers, strict=False)):
        if top >= wetted - SAME_DEPTH:
            break
        thickness, weight = min(layer.thickness, wetted - top), layer.unit_weight or ASSUMED_UNIT_WEIGHT
        with working.about(f"layers.{number}", layer=number + 1) as part:
            tests = _tests_for(number, request.layers, part)
            test = SwellResult(tests.swell_percent or 0, tests.swell_pressure, tests.swell_test_load)
            heaved = find_layer_heave(test, thickness, stress, weight, part)
        found.append(
            LayerHeave(
                top=top,
                bottom=top + thickness,
                method="swell_percent" if heaved.heave_index is None else "swell_pressure",
                tested=layer.swell_percent is not None,
                heave_index=heaved.heave_index,
                heave=heaved.heave,
            )
        )
        reached = top + heaved.thickness if heaved.heave > 0 else reached
        stress += weight * thickness
    _warn(request, found, reached >= bottoms[-1] - SAME_DEPTH, working)
    total = working.step(
        "ρ",
        "Free-field heave",
        sum(layer.heave for layer in found),
        INCHES,
        equation="the sum of the layers' heave",
        inputs={f"layer {number}": (layer.heave, INCHES) for number, layer in enumerate(found, 1)},
        source="The layers above",
        basis="unverified",
        kind="numerical",
        field="heave",
    )
    return HeaveAnswer(heave=total, depth=reached, layers=found)


def _tests_for(number: int, layers: list[HeaveLayer], working: Working) -> HeaveLayer:
    """An untested layer takes the tests of whichever neighbour, above or below, swelled more."""
    if layers[number].swell_percent is not None:
        return layers[number]
    working.warn(warnings.SWELL_UNTESTED)
    sides = (layers[number::-1], layers[number:])
    nearest = [tested[0] for side in sides if (tested := [each for each in side if each.swell_percent is not None])]
    return max(nearest, key=lambda layer: layer.swell_percent or 0)


class SwellResult(NamedTuple):
    """What one oedometer test gave, in percent and psf."""

    swell: float
    pressure: float | None
    load: float | None


class Heaved(NamedTuple):
    heave: float
    # How much of the layer heaves, and C_H where there is a swelling pressure.
    thickness: float
    heave_index: float | None


def find_layer_heave(test: SwellResult, thickness: float, stress: float, weight: float, working: Working) -> Heaved:
    """Work out the heave of one layer, under the overburden `stress` at its top."""
    swell, pressure, load = test
    if swell > GREATEST_LIKELY_SWELL:
        working.warn(warnings.SWELL_IMPLAUSIBLE, swell=(swell, PERCENT))
    index, heaving = None, thickness
    if swell and pressure is not None and load:
        if pressure <= load:
            raise InputError(
                "swell_pressure", "The specimen swelled, so its swelling pressure must exceed its test load."
            )
        index = working.apply(equations.heave_index, swell, pressure, load, field="heave_index")
        heaving = working.apply(equations.heaving_thickness, thickness, pressure, stress, weight)
        bottom = working.apply(equations.overburden, stress, weight, heaving)
        heave = working.apply(equations.heave_under_overburden, index, pressure, stress, bottom, weight, field="heave")
    else:
        heave = working.apply(equations.heave_from_swell, thickness, swell, field="heave")
        if swell:
            _warn_of_test_load(load, stress + weight * thickness / 2, working)
    return Heaved(heave, heaving, index)


def _warn_of_test_load(load: float | None, overburden: float, working: Working) -> None:
    if load is not None and load > 1.5 * overburden:
        working.warn(warnings.SWELL_TEST_LOAD_HIGH)
    elif load is None or load < overburden / 1.5:
        working.warn(warnings.SWELL_TAKEN_AS_TESTED)


def _warn(request: HeaveRequest, found: list[LayerHeave], heaves_at_bottom: bool, working: Working) -> None:
    working.warn(warnings.FREE_FIELD_HEAVE)
    unweighed = [number for number in range(len(found)) if request.layers[number].unit_weight is None]
    if unweighed and any(layer.heave_index for layer in found):
        working.warn(
            warnings.UNIT_WEIGHT_ASSUMED,
            fields=[f"layers.{number}.unit_weight" for number in unweighed],
            weight=(ASSUMED_UNIT_WEIGHT, PCF),
        )
    last = found[-1].bottom
    if heaves_at_bottom and (request.wetting_depth is None or request.wetting_depth > last + SAME_DEPTH):
        working.warn(warnings.HEAVE_BELOW_PROFILE, depth=(last, FEET))


HEAVE = Calculation(
    "soil/heave",
    soil_heave,
    "Free-field heave, from swell tests",
    {
        "layers": [
            {"thickness": 6, "swell_percent": 3.5, "swell_test_load": 500, "swell_pressure": 4200, "unit_weight": 120},
            {
                "thickness": 14,
                "swell_percent": 1.2,
                "swell_test_load": 1000,
                "swell_pressure": 2100,
                "unit_weight": 125,
            },
        ]
    },
)
