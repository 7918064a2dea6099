"""Select fill and moisture barriers: those that the design counts on, and what either would give."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from app.core.errors import InputError
from app.core.models import MODES
from app.core.units import FEET, INCHES, caller_units
from app.site.borings import BoringsAnswer
from app.site.options import ReplacementOptions, SiteOptions
from app.site.parameters import SiteAnswer
from app.site.remedies.replacement import Replacement
from app.site.workload import MOST_SECTIONS
from app.study.answer import StudyRecommendation
from app.study.evidence.trials import lifts_of, tried
from app.study.parts import Profile, Study, to_design_for

# Ours, as round figures in either system: the y_m above which remedies are offered, and the barrier that is tried.
_TARGET = {"us": 1.0, "si": INCHES.from_si(25)}
_BARRIER = {"us": 4.0, "si": FEET.from_si(1.2)}
_SEALED = "It must run all round the slab, be sealed to it, and last as long as the building."


def remedies_of(study: Study, options: SiteOptions, site: SiteAnswer | BoringsAnswer) -> Iterator[StudyRecommendation]:
    target, now = _TARGET[caller_units.get()], to_design_for(site)
    if study.fill:
        text = (
            f"The design values count on {FEET.show_rounded(study.fill.depth)} of {_fill_named(study.fill.soil)} "
            "in place of the top of the ground, under the whole slab and beyond its edges. No water may pond in it."
        )
        yield StudyRecommendation(kind="fill", text=text, depth=study.fill.depth, in_design_soil=True, **lifts_of(now))
    if options.replacement and site.replacement:
        yield _fill(site.replacement, options.replacement, "")
    movers = sorted((each for each in study.profiles if _most(each) > target), key=_most, reverse=True)
    among = f" This is for the {MOST_SECTIONS} borings that move most." * (len(movers) > MOST_SECTIONS)
    # A remedy that the method cannot work out here is not offered.
    with suppress(InputError):
        wanted = ReplacementOptions(target_y_m=target)
        if movers and not (options.replacement or study.fill):
            found = tried(study, movers[:MOST_SECTIONS], replacement=wanted).replacement
            yield from [_fill(found, wanted, among)] if found else []
    if width := options.apron.width:
        text = f"The design values count on a moisture apron {FEET.show_rounded(width)} wide. {_SEALED}"
        yield StudyRecommendation(kind="barrier", text=text, depth=0, in_design_soil=True, **lifts_of(now))
    if depth := options.barrier.depth:
        text = f"The design values count on a vertical moisture barrier {FEET.show_rounded(depth)} deep. {_SEALED}"
        yield StudyRecommendation(kind="barrier", text=text, depth=depth, in_design_soil=True, **lifts_of(now))
    elif movers:
        with suppress(InputError):
            yield _barrier(study, options)


def _most(boring: Profile) -> float:
    return max(getattr(to_design_for(boring.answer), mode).y_m for mode in MODES) if boring.answer else 0


def _fill_named(soil: object) -> str:
    return "the select fill described" if soil else "non-plastic select fill"


def _movements(lifts: Any) -> str:
    return " and ".join(
        f"{INCHES.show_rounded(getattr(lifts, mode).y_m)} in {mode.replace('_', ' ')}" for mode in MODES
    )


def _at_least(depth: float) -> str:
    """Never rounded down, which would miss the target."""
    units = caller_units.get()
    return f"{math.ceil(round(100 * FEET.expressed(depth, units), 6)) / 100:g} {FEET.unit(units)}"


def _fill(found: Replacement, asked: ReplacementOptions, among: str) -> StudyRecommendation:
    target, fill = INCHES.show_rounded(found.target_y_m), _fill_named(asked.fill)
    if found.depth is None:
        text = f"No depth of {fill} holds y_m to {target}. The deepest gives {_movements(found)}."
    elif found.depth == 0:
        text = f"No fill is needed to hold y_m to {target}."
    else:
        text = (
            f"Replace the top {_at_least(found.depth)} with {fill} to hold y_m to {target}. The design values "
            f"do not count on it: to design on fill, give the study its depth.{among}"
        )
    return StudyRecommendation(kind="fill", text=text, depth=found.depth, in_design_soil=False, **lifts_of(found))


def _barrier(study: Study, options: SiteOptions) -> StudyRecommendation:
    depth = _BARRIER[caller_units.get()]
    borings = sorted((each for each in study.profiles if each.answer), key=_most, reverse=True)
    barrier = options.barrier.model_copy(update={"depth": depth})
    found = to_design_for(tried(study, borings[:MOST_SECTIONS], barrier=barrier))
    among = f" This is for the {MOST_SECTIONS} borings that move most." * (len(borings) > MOST_SECTIONS)
    text = (
        f"A vertical moisture barrier {FEET.show_rounded(depth)} deep would give y_m of {_movements(found)}, by a "
        f"diffusion model that no measured slab checks. {_SEALED} The design values do not count on it.{among}"
    )
    return StudyRecommendation(kind="barrier", text=text, depth=depth, in_design_soil=False, **lifts_of(found))
