"""Where no slab passes, the single changes with which one would.

Each is tried on a sample of the slabs within the bounds, so the work stays small. What is offered does pass, and a
little less may. The soil's limit, which costs most to meet, is then refined on every slab.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from app.core.errors import InputError
from app.core.units import FEET, INCHES, NUMBER, PSI, Quantity, caller_units
from app.slab.answer import Remedy
from app.slab.inputs import Slab, Stirrups
from app.slab.inputs.bars import BarSize
from app.slab.job import Job, build_job
from app.slab.request import Bounds
from app.slab.sizing.options import MOST_TRIALS, Options
from app.slab.sizing.search import search_options
from app.soil.lift import LARGE_Y_M

# Usual values in each system of units.
_RIB_WIDTHS = {"us": (10, 12, 14, 16, 18, 24), "si": (250, 300, 350, 400, 450, 600)}
_STRENGTHS = {"us": (3000, 3500, 4000, 4500, 5000), "si": (20, 25, 30, 35)}
_RIB_DEPTHS = {"us": (24, 30, 36, 42, 48, 54, 60), "si": (600, 750, 900, 1050, 1200, 1350, 1500)}
_THICKNESSES = {"us": (18, 24, 30, 36, 42), "si": (450, 600, 750, 900, 1050)}
_STIRRUPS: dict[bool, tuple[BarSize, BarSize]] = {False: ("#3", "#4"), True: ("10mm", "12mm")}
_SOIL_STEPS = {INCHES: {"us": 0.05, "si": 1.0}, FEET: {"us": 0.25, "si": 0.1}}
_SAMPLE_WITHIN = 1.3  # how far above the sample's limit the true one is looked for


def remedies(job: Job, nearest: Slab) -> list[Remedy]:
    """Return each single change that gives a slab. `nearest` is the slab that came closest to passing."""
    found = [*_list_slab_remedies(job, nearest)]
    if job.method == "sogad":
        movement, distance = ("soil.effective_swell", "an effective swell"), ("soil.unsupported_length", "a UL")
    else:
        movement, distance = ("y_m", "a y_m"), ("e_m", "an e_m")
    return found + (
        _list_soil_remedies(job, nearest, *movement, INCHES) or _list_soil_remedies(job, nearest, *distance, FEET)
    )


def _passes(job: Job, nearest: Slab) -> bool:
    return search_options(Options(job, sample_near=nearest))[0].passes


def _first_to_pass(values: Sequence[float], passes: Callable[[float], bool]) -> float | None:
    """The values run from the smallest change to the greatest. Only one that was seen to pass is returned."""
    if not values or not passes(values[-1]):
        return None
    return values[bisect_left(values, True, hi=len(values) - 1, key=passes)]


def _remedy(field: str, value: float, quantity: Quantity, advice: str) -> Remedy:
    units = caller_units.get()
    words = advice.format(quantity.show(value))
    return Remedy(field=field, value=quantity.expressed(value, units), unit=quantity.unit(units), advice=words)


def _from_caller(value: float, quantity: Quantity) -> float:
    return quantity.from_si(value) if caller_units.get() == "si" else value


def _list_slab_remedies(job: Job, nearest: Slab) -> Iterator[Remedy]:
    request, ribbed = job.request, job.slab.ribbed

    def passes_with(**changes: Any) -> bool:
        try:
            return _passes(build_job(request.model_copy(update=changes), job.soil, job.drops), nearest)
        except InputError:  # such as ribs too wide for a narrow wing
            return False

    if ribbed and job.slab.post_tensioned and job.slab.rib_tendons is None and passes_with(size_rib_tendons=True):
        yield _remedy("size_rib_tendons", 1, NUMBER, "tendons in the ribs")
    # A slab with stirrups of the least size is offered the next.
    light, heavy = _STIRRUPS[request.round_millimetres]
    if ribbed and (job.slab.stirrups is None or job.slab.stirrups.size == light):
        for size in (heavy,) if job.slab.stirrups else (light, heavy):
            if passes_with(slab=request.slab.model_copy(update={"stirrups": Stirrups(size=size)})):
                advice = f"{size} stirrups in the ribs"
                yield Remedy(
                    field="slab.stirrups", value=1, unit="", advice=advice, settings={"slab.stirrups": {"size": size}}
                )
                break
    if not ribbed and _passes_with_ribs(job):
        settings: dict[str, Any] = {"slab.form": "ribbed", "size_rib_tendons": True}
        yield Remedy(field="slab.form", value=1, unit="", advice="ribs that have tendons in them", settings=settings)
    slab, bounds, sized = request.slab, request.bounds, job.to_size
    for applies, name, now, usual, quantity, advice in (
        (ribbed, "rib_width", slab.rib_width, _RIB_WIDTHS, INCHES, "ribs {} wide"),
        (True, "concrete_strength", slab.concrete_strength, _STRENGTHS, PSI, "concrete of {}"),
        ("rib_depth" in sized, "max_rib_depth", bounds.max_rib_depth, _RIB_DEPTHS, INCHES, "ribs up to {} deep"),
        ("thickness" in sized, "max_thickness", bounds.max_thickness, _THICKNESSES, INCHES, "a slab up to {} thick"),
    ):
        part = "bounds" if name in Bounds.model_fields else "slab"
        values = [_from_caller(value, quantity) for value in usual[caller_units.get()] if applies]
        values = [value for value in values if value > 1.02 * now]

        def passes(value: float, part: str = part, name: str = name) -> bool:
            return passes_with(**{part: (slab if part == "slab" else bounds).model_copy(update={name: value})})

        if enough := _first_to_pass(values, passes):
            yield _remedy(f"{part}.{name}", enough, quantity, advice)


def _passes_with_ribs(job: Job) -> bool:
    """No ribbed slab is at hand to sample near, so every one is tried."""
    slab = job.request.slab.model_copy(update={"form": "ribbed"})
    try:
        ribbed = build_job(job.request.model_copy(update={"slab": slab, "size_rib_tendons": True}), job.soil, job.drops)
        return search_options(Options(ribbed))[0].passes
    except InputError:
        return False


def _list_soil_remedies(job: Job, nearest: Slab, field: str, words: str, quantity: Quantity) -> list[Remedy]:
    """The most that this value may be, in every mode."""
    soil, name = job.soil, field.removeprefix("soil.")
    lifts = soil.lifts if name in ("y_m", "e_m") else {}
    own = {case: lift.y_m if name == "y_m" else lift.e_m for case, lift in lifts.items()}
    by_sogad = {"effective_swell": soil.effective_swell, "unsupported_length": soil.unsupported_length}
    now = max(own.values(), default=by_sogad.get(name) or 0)

    def passes(options: Options, most: float) -> bool:
        less: dict[str, Any] = {
            case: lift.model_copy(update={name: min(own[case], most)}) for case, lift in lifts.items()
        }
        options.job = replace(job, soil=soil.model_copy(update=less or {name: most}))
        return search_options(options)[0].passes

    step = _from_caller(_SOIL_STEPS[quantity][caller_units.get()], quantity)
    top = min(now - 1e-9, LARGE_Y_M if name == "y_m" else math.inf)
    values = [round(count * step, 12) for count in range(int(top / step + 1e-12), 1, -1)]
    if not (most := _first_to_pass(values, partial(passes, Options(job, sample_near=nearest)))):
        return []
    every, near = Options(job), [value for value in values if most <= value <= _SAMPLE_WITHIN * most + step]
    if every.trials * len(near).bit_length() <= MOST_TRIALS / 4:
        most = near[bisect_left(near, True, hi=len(near) - 1, key=partial(passes, every))]
    return [_remedy(field, most, quantity, f"soil brought to {words} of {{}} or less")]
