"""Select fill, moisture barriers and other foundations: what the design counts on, and what each would give."""

import math
from collections.abc import Iterator
from contextlib import suppress

from app.core.errors import InputError
from app.core.models import MODES
from app.core.units import FEET, INCHES, caller_units
from app.site.calculation import try_site
from app.site.movement.foundation import FOUNDATION_WORDS
from app.site.options import ReplacementOptions
from app.site.remedies.replacement import Replacement
from app.site.result import Movement, SiteResult
from app.site.workload import MOST_SECTIONS
from app.soil.index_tests.lab_values import LabValues
from app.soil.lift import LARGE_Y_M
from app.study.answer import StudyRecommendation
from app.study.evidence.methods import list_lifts
from app.study.parts import Study, StudyBoring

# Ours, as round figures in either system: the y_m above which remedies are offered, and the barrier that is tried.
_TARGET = {"us": 1.0, "si": INCHES.from_si(25)}
_BARRIER = {"us": 4.0, "si": FEET.from_si(1.2)}
_SEALED = "It must run all round the slab, be sealed to it, and last as long as the building."


def recommend_remedies(study: Study, site: SiteResult) -> list[StudyRecommendation]:
    """Return what the design counts on, and the remedies for ground that moves or heaves too much."""
    return [*_recommend_foundation(site), *_recommend_fill(study, site), *_recommend_barriers(study, site)]


def _recommend_foundation(site: SiteResult) -> Iterator[StudyRecommendation]:
    if site.answer.foundation_type != "suspended_floor":
        return
    why = "It holds peat or organic soil, which no slab method covers."
    if site.heave and _heaves_too_much(site):
        heave, limit = (INCHES.show_rounded(each) for each in (site.heave.value, site.options.heave_limit))
        why = f"It could heave {heave}, against a limit of {limit}, and a stiffer slab does not cure that."
    text = (
        f"As this ground stands, a slab on it is the wrong foundation. {why} Use "
        f"{FOUNDATION_WORDS['suspended_floor']}, or replace the ground."
    )
    yield StudyRecommendation(
        kind="foundation", text=text, depth=None, center_lift=None, edge_lift=None, in_design_soil=False
    )


def _heaves_too_much(site: SiteResult) -> bool:
    return site.heave is not None and site.heave.value > site.options.heave_limit


def _recommend_fill(study: Study, site: SiteResult) -> Iterator[StudyRecommendation]:
    if fill := study.fill:
        text = (
            f"The design values count on {FEET.show_rounded(fill.depth)} of {_name_fill(fill.soil)} in place of the "
            f"top of the ground, under the whole slab and beyond its edges. {say_heave(site.answer.heave)} No water "
            "may pond in it."
        )
        found = list_lifts(site.movement) | {"heave": site.answer.heave}
        yield StudyRecommendation(kind="fill", text=text, depth=fill.depth, in_design_soil=True, **found)
    # Fill that the engineer chose is questioned only where no slab on it could pass.
    most = LARGE_Y_M if fill else _TARGET[caller_units.get()]
    if site.options.replacement and site.answer.replacement:
        yield _describe_fill(site.answer.replacement, site.options.replacement, site)
    elif _heaves_too_much(site) or site.rise_denial or any(site.movement[mode].y_m.value > most for mode in MODES):
        # A remedy that the method cannot work out here is not offered.
        with suppress(InputError):
            yield from _find_fill(study, site)


def _find_fill(study: Study, site: SiteResult) -> Iterator[StudyRecommendation]:
    wanted = ReplacementOptions(target_y_m=_TARGET[caller_units.get()], fill=study.fill.soil if study.fill else None)
    try:
        found, among = try_site(site, study.library, replacement=wanted).replacement, ""
    except InputError:
        # The search of a very large site is refused, so it is made on the worst of its borings.
        ranked = [each.name for each in _rank_borings(study)]
        worst = [*ranked[:MOST_SECTIONS], *([site.heave.boring] if site.heave and site.heave.boring else [])]
        worst += site.rise_denial.places[:MOST_SECTIONS] if site.rise_denial else []
        found, among = try_site(site, study.library, worst, replacement=wanted).replacement, _say_which_borings(ranked)
    if found:
        yield _describe_fill(found, wanted, site, among)


def _recommend_barriers(study: Study, site: SiteResult) -> Iterator[StudyRecommendation]:
    options, now = site.options, list_lifts(site.movement)
    if width := options.apron.width:
        text = f"The design values count on a moisture apron {FEET.show_rounded(width)} wide. {_SEALED}"
        yield StudyRecommendation(kind="barrier", text=text, depth=0, in_design_soil=True, **now)
    if depth := options.barrier.depth:
        text = f"The design values count on a vertical moisture barrier {FEET.show_rounded(depth)} deep. {_SEALED}"
        yield StudyRecommendation(kind="barrier", text=text, depth=depth, in_design_soil=True, **now)
    elif any(site.movement[mode].y_m.value > _TARGET[caller_units.get()] for mode in MODES):
        with suppress(InputError):
            yield _try_barrier(study, site)


def _rank_borings(study: Study) -> list[StudyBoring]:
    return sorted((each for each in study.profiles if each.answer), key=_largest_y_m, reverse=True)


def _largest_y_m(boring: StudyBoring) -> float:
    return max(boring.y_m(mode) for mode in MODES)


def _say_which_borings(borings: list[str]) -> str:
    return f" This is for the {MOST_SECTIONS} borings that move most." if len(borings) > MOST_SECTIONS else ""


def _name_fill(soil: LabValues | None) -> str:
    return "the select fill described" if soil else "non-plastic select fill"


def _say_y_m(found: Movement | Replacement) -> str:
    lifts = list_lifts(found).items()
    return " and ".join(f"{INCHES.show_rounded(lift.y_m)} for {mode.replace('_', ' ')}" for mode, lift in lifts)


def say_heave(heave: float | None) -> str:
    """Say how far the ground under some fill could still heave."""
    if heave is None:
        return "The heave of the ground under it is not known."
    return f"The ground under it could still heave {INCHES.show_rounded(heave)}."


def _round_up(depth: float) -> str:
    """A depth of fill that was rounded down would miss its target."""
    if caller_units.get() == "si":
        depth = FEET.from_si(math.ceil(round(100 * FEET.expressed(depth, "si"), 6)) / 100)
    return FEET.show(depth)


def _describe_fill(
    found: Replacement, asked: ReplacementOptions, site: SiteResult, among: str = ""
) -> StudyRecommendation:
    target, fill = INCHES.show_rounded(found.target_y_m), _name_fill(asked.fill)
    limit = INCHES.show_rounded(site.options.heave_limit)
    if found.depth == 0:
        text = f"No fill is needed to hold y_m to {target}."
    elif found.depth is not None:
        goal = f"y_m to {target}" if found.heave is None else f"y_m to {target} and the heave to {limit}"
        text = (
            f"Replace the top {_round_up(found.depth)} with {fill} to hold {goal}. {say_heave(found.heave)} The "
            f"design values do not count on this depth.{among}"
        )
    elif found.depth_for_y_m is None:
        text = f"No depth of {fill} holds y_m to {target}. The deepest gives {_say_y_m(found)}."
    elif (site.options.potential_vertical_rise or 0) <= site.options.heave_limit:
        text = f"No depth of {fill} holds the heave to {limit}. The deepest was tried. {say_heave(found.heave)}"
    else:
        text = (
            f"The potential vertical rise is over its limit of {limit}, and the geotechnical engineer must find the "
            f"depth of fill that brings it down. To hold y_m to {target} takes {_round_up(found.depth_for_y_m)}."
        )
    values = list_lifts(found) | {"heave": found.heave}
    return StudyRecommendation(kind="fill", text=text, depth=found.depth, in_design_soil=False, **values)


def _try_barrier(study: Study, site: SiteResult) -> StudyRecommendation:
    depth, borings = _BARRIER[caller_units.get()], [each.name for each in _rank_borings(study)]
    barrier = site.options.barrier.model_copy(update={"depth": depth})
    found = try_site(site, study.library, borings[:MOST_SECTIONS], barrier=barrier).movement
    text = (
        f"A vertical moisture barrier {FEET.show_rounded(depth)} deep would give y_m of {_say_y_m(found)}, by a "
        f"diffusion model that no measured slab checks. {_SEALED} The design values do not count on it."
        f"{_say_which_borings(borings)}"
    )
    return StudyRecommendation(kind="barrier", text=text, depth=depth, in_design_soil=False, **list_lifts(found))
