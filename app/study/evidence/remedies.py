"""Select fill and moisture barriers: those that the design counts on, and what either would give."""

import math
from collections.abc import Iterator
from contextlib import suppress

from app.core.errors import InputError
from app.core.models import MODES
from app.core.units import FEET, INCHES, caller_units
from app.site.calculation import try_site
from app.site.options import ReplacementOptions
from app.site.remedies.replacement import Replacement
from app.site.result import Movement, SiteResult
from app.site.workload import MOST_SECTIONS
from app.soil.index_tests.lab_values import LabValues
from app.study.answer import StudyRecommendation
from app.study.evidence.methods import list_lifts
from app.study.parts import Profile, Study

# Ours, as round figures in either system: the y_m above which remedies are offered, and the barrier that is tried.
_TARGET = {"us": 1.0, "si": INCHES.from_si(25)}
_BARRIER = {"us": 4.0, "si": FEET.from_si(1.2)}
_SEALED = "It must run all round the slab, be sealed to it, and last as long as the building."


def recommend_remedies(study: Study, site: SiteResult) -> list[StudyRecommendation]:
    """Return the fill and barriers that the design counts on, and what either would give where y_m is large."""
    return [*_recommend_fill(study, site), *_recommend_barriers(study, site)]


def _recommend_fill(study: Study, site: SiteResult) -> Iterator[StudyRecommendation]:
    if fill := study.fill:
        text = (
            f"The design values count on {FEET.show_rounded(fill.depth)} of {_name_fill(fill.soil)} in place of the "
            "top of the ground, under the whole slab and beyond its edges. No water may pond in it."
        )
        lifts = list_lifts(site.movement)
        yield StudyRecommendation(kind="fill", text=text, depth=fill.depth, in_design_soil=True, **lifts)
    if site.options.replacement and site.answer.replacement:
        yield _describe_fill(site.answer.replacement, site.options.replacement, "")
    elif not fill and (movers := _list_movers(study)):
        # A remedy that the method cannot work out here is not offered.
        with suppress(InputError):
            wanted = ReplacementOptions(target_y_m=_TARGET[caller_units.get()])
            if found := try_site(site, study.library, movers[:MOST_SECTIONS], replacement=wanted).replacement:
                yield _describe_fill(found, wanted, _say_which_borings(movers))


def _recommend_barriers(study: Study, site: SiteResult) -> Iterator[StudyRecommendation]:
    options, now = site.options, list_lifts(site.movement)
    if width := options.apron.width:
        text = f"The design values count on a moisture apron {FEET.show_rounded(width)} wide. {_SEALED}"
        yield StudyRecommendation(kind="barrier", text=text, depth=0, in_design_soil=True, **now)
    if depth := options.barrier.depth:
        text = f"The design values count on a vertical moisture barrier {FEET.show_rounded(depth)} deep. {_SEALED}"
        yield StudyRecommendation(kind="barrier", text=text, depth=depth, in_design_soil=True, **now)
    elif _list_movers(study):
        with suppress(InputError):
            yield _try_barrier(study, site)


def _rank_borings(study: Study) -> list[Profile]:
    return sorted((each for each in study.profiles if each.answer), key=_largest_y_m, reverse=True)


def _list_movers(study: Study) -> list[str]:
    """The borings whose y_m is over the target, the worst first."""
    return [each.name for each in _rank_borings(study) if _largest_y_m(each) > _TARGET[caller_units.get()]]


def _largest_y_m(boring: Profile) -> float:
    return max(boring.y_m(mode) for mode in MODES)


def _say_which_borings(borings: list[str]) -> str:
    return f" This is for the {MOST_SECTIONS} borings that move most." if len(borings) > MOST_SECTIONS else ""


def _name_fill(soil: LabValues | None) -> str:
    return "the select fill described" if soil else "non-plastic select fill"


def _say_y_m(found: Movement | Replacement) -> str:
    lifts = list_lifts(found).items()
    return " and ".join(f"{INCHES.show_rounded(lift.y_m)} in {mode.replace('_', ' ')}" for mode, lift in lifts)


def _round_up(depth: float) -> str:
    """A depth of fill that was rounded down would miss the target."""
    units = caller_units.get()
    return FEET.show(
        depth if units == "us" else FEET.from_si(math.ceil(round(100 * FEET.expressed(depth, units), 6)) / 100)
    )


def _describe_fill(found: Replacement, asked: ReplacementOptions, among: str) -> StudyRecommendation:
    target, fill = INCHES.show_rounded(found.target_y_m), _name_fill(asked.fill)
    if found.depth is None:
        text = f"No depth of {fill} holds y_m to {target}. The deepest gives {_say_y_m(found)}."
    elif found.depth == 0:
        text = f"No fill is needed to hold y_m to {target}."
    else:
        text = (
            f"Replace the top {_round_up(found.depth)} with {fill} to hold y_m to {target}. The design values do not "
            f"count on it.{among}"
        )
    return StudyRecommendation(kind="fill", text=text, depth=found.depth, in_design_soil=False, **list_lifts(found))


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
