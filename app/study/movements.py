"""The movements that a study finds, those that its slab was checked for, and the warnings where they disagree."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from app.core.models import MODES, Basis
from app.core.notices import Occurrence
from app.core.units import FEET, INCHES, Quantity
from app.site.borings import BoringsAnswer
from app.site.parameters import SiteAnswer
from app.slab.inputs import DesignSoil
from app.soil.lift import Lift, Mounds
from app.soil.mound import MoundAnswer
from app.soil.soilsuk.ym_table import TableAnswer
from app.study.answer import StudySoil
from app.study.parts import FIRST_RELEASE, Study, soil_used_by, to_design_for
from app.study.warnings import (
    ANALYSIS_USES_LESS,
    CALCULATION_USES_LESS,
    DESIGN_USES_LESS,
    EDITION_NOT_NAMED,
    GOVERNING_BORING_UNTESTED,
    MUST_BE_RERUN,
)

RERUN = MUST_BE_RERUN.code
_USERS = {"design": DESIGN_USES_LESS, "analysis": ANALYSIS_USES_LESS, "other": CALCULATION_USES_LESS}


class Found(NamedTuple):
    mode: str
    lift: Lift
    source: str


def movements_found(study: Study) -> list[Found]:
    found = []
    if site := study.site:
        for mode in MODES:
            lift: Lift = getattr(to_design_for(site.answer), mode)
            found.append(Found(mode, lift, _place_of(lift, mode, study, site.answer)))
    if seasonal := study.seasonal:
        found += [Found(mode, getattr(seasonal.answer, mode), "the seasonal model") for mode in MODES]
    return found


def _place_of(lift: Lift, mode: str, study: Study, site: SiteAnswer | BoringsAnswer) -> str:
    if lift != getattr(site, mode):
        return "the worst of the site's normal, dry, wet and irrigated years"
    boring = study.governors[mode]
    if not boring.name:
        return "the site"
    if getattr(boring.answer, mode).e_m == lift.e_m:
        return f"boring {boring.name}"
    widest = next(
        (each for each in study.profiles if each.answer and getattr(each.answer, mode).e_m == lift.e_m), boring
    )
    return f"boring {boring.name}, with the e_m of {widest.name}"


def soils_used(study: Study) -> dict[str, DesignSoil]:
    """By the part that was checked for each."""
    parts = study.named_parts
    return {name: soil for name in _USERS if name in parts and (soil := soil_used_by(parts[name]))}


def design_soil_of(study: Study) -> tuple[StudySoil | None, str | None]:
    """The values to design with, and where they come from."""
    answers = [part.answer for part in (study.site, study.seasonal) if part]
    answers = answers[::-1] if study.designs_for_seasonal else answers
    soil = next(iter([*soils_used(study).values(), *map(DesignSoil.of, answers)]), None)
    if soil is None:
        return None, None
    sources = {mode: source_of(study, mode, lift) for mode in MODES if (lift := getattr(soil, mode))}
    if len(set(sources.values())) > 1:
        said = "; ".join(f"{mode.replace('_', ' ')} {source}" for mode, source in sources.items())
    else:
        said = next(iter(sources.values()), "as given")
    values = {name: getattr(soil, name) for name in StudySoil.model_fields}
    return StudySoil.model_construct(**{**values, "units": study.units}), f"{said[0].upper()}{said[1:]}."


def source_of(study: Study, mode: str, lift: Lift) -> str:
    """In words that start with "from", or else "as given"."""
    found = next((each for each in movements_found(study) if (each.mode, each.lift) == (mode, lift)), None)
    own = getattr(study.site.request, mode, None) if study.site else None
    if found and not (own and own.e_m == lift.e_m and own.y_m is not None and abs(own.y_m) == lift.y_m):
        return f"from {found.source}"
    for name, part in study.named_parts.items():
        if not found and (site := getattr(part.answer, "site", None)) and getattr(to_design_for(site), mode) == lift:
            return f"from the {name}'s own site"
    if not found and study.site and getattr(study.site.answer, mode, None) == lift:
        return "from the site's normal year"
    return "as given"


def basis_of(study: Study, mode: str, lift: Lift) -> tuple[Basis, Basis]:
    """Of e_m and of y_m. Each is no surer than the step that found it."""
    steps = [] if source_of(study, mode, lift) == "as given" else [step for part in study.parts for step in part.steps]

    def basis(symbol: str, value: float, quantity: Quantity) -> Basis:
        shown = quantity.expressed(value, study.units)
        found = (step for step in steps if (step.field or "").endswith(f"{mode}.{symbol}"))
        same = (step.basis for step in found if not isinstance(step.value, str) and math.isclose(step.value, shown))
        return next(same, "derived" if steps else "given")

    return basis("e_m", lift.e_m, FEET), basis("y_m", lift.y_m, INCHES)


def shortfalls(study: Study) -> list[Occurrence]:
    """Where a slab was checked for less movement than this same study finds."""
    notices, soils = [], soils_used(study)
    if _analyses_the_designs_soil(study):
        del soils["analysis"]
    for part, soil in soils.items():
        by_sogad = part == "design" and study.design is not None and study.design.answer.method == "sogad"
        if gaps := _swell_gaps(study, soil) if by_sogad else _lift_gaps(study, soil):
            field = "soil" if part == "other" else f"{part}.soil"
            notices.append(_USERS[part].occurs(fields=[field], gaps="; ".join(gaps)))
    return notices


def _analyses_the_designs_soil(study: Study) -> bool:
    """Then one warning serves both, unless the design took SOGAD's values."""
    soils = soils_used(study)
    if not (study.design and study.analysis) or study.design.answer.method == "sogad":
        return False
    return all(getattr(soils["design"], mode) == getattr(soils["analysis"], mode) for mode in MODES)


def _gap(name: str, used: float | None, found: float | None, quantity: Quantity) -> list[str]:
    """A value copied from a report as it is rounded there is no shortfall."""
    if used is None or found is None or used >= found or quantity.show_rounded(used) == quantity.show_rounded(found):
        return []
    return [f"{name} {quantity.show_rounded(used)} against {quantity.show_rounded(found)}"]


def _lift_gaps(study: Study, soil: DesignSoil) -> list[str]:
    said = []
    for mode, found, source in movements_found(study):
        used: Lift | None = getattr(soil, mode)
        if used and (gaps := _gap("e_m", used.e_m, found.e_m, FEET) + _gap("y_m", used.y_m, found.y_m, INCHES)):
            said.append(f"{mode.replace('_', ' ')} {' and '.join(gaps)} ({source})")
    return said


def _swell_gaps(study: Study, soil: DesignSoil) -> list[str]:
    site = DesignSoil.of(study.site.answer) if study.site else DesignSoil()
    swell = _gap("effective swell", soil.effective_swell, site.effective_swell, INCHES)
    return swell + _gap("unsupported length", soil.unsupported_length, site.unsupported_length, FEET)


def warn_of_default_edition(study: Study, warnings: Sequence[Occurrence]) -> list[Occurrence]:
    """Nobody chose the default edition, so a slab cannot pass on it where pti-2008 gives much more movement."""
    site = study.site.answer if study.site else None
    if study.edition_is_named or not (site and site.cross_check):
        return []
    if not any(each.code == "newer_method_moves_more" for each in warnings):
        return []
    by_sogad = study.design is not None and study.design.answer.method == "sogad"
    soils = [soil for part, soil in soils_used(study).items() if not (part == "design" and by_sogad)]
    lifts = [(getattr(soil, mode), getattr(site.cross_check, mode)) for soil in soils for mode in MODES]
    is_less = any(used and used.y_m < newer.y_m for used, newer in lifts)
    return [EDITION_NOT_NAMED.occurs(edition=site.edition)] if is_less else []


def governed_by_a_guess(study: Study) -> list[Occurrence]:
    """Among many borings' warnings, it is easy to miss that the one which sets y_m was not tested where it moves."""

    def is_tested(site: SiteAnswer) -> bool:
        counted = [layer for layer in site.layers if layer.top < (site.active_depth or 0)]
        return not counted or not all(layer.untested for layer in counted)

    tested = {each.name: each.answer for each in study.profiles if each.answer and is_tested(each.answer)}
    guessed = dict.fromkeys(name for mode in MODES if tested and (name := study.governors[mode].name) not in tested)
    if not guessed:
        return []
    most = (max(getattr(to_design_for(site), mode).y_m for site in tested.values()) for mode in MODES)
    center, edge = (INCHES.show_rounded(y_m) for y_m in most)
    return [GOVERNING_BORING_UNTESTED.occurs(borings=list(guessed), center=center, edge=edge)]


def outdated(study: Study) -> list[Occurrence]:
    """Where a y_m comes from release 0.1.0's SOILSUK: in a stored run, or in a soil answer that was sent on."""
    return [MUST_BE_RERUN.occurs()] if _rests_on_uncorrected_soilsuk(study) else []


def _rests_on_uncorrected_soilsuk(study: Study) -> bool:
    def is_old(versions: dict[str, str]) -> bool:
        return versions.get("claymound") == FIRST_RELEASE

    def has_a_mound(mounds: Mounds | None) -> bool:
        return any(getattr(mounds, mode, None) for mode in MODES)

    def is_by_soilsuk(soil: DesignSoil) -> bool:
        """An envelope of years is sent on without its mounds. The seasonal model's mounds were right."""
        codes = {each.code for each in soil.warnings}
        return "envelope_exceeds_normal_year" in codes or (has_a_mound(soil.mounds) and "diffusion_model" not in codes)

    if study.site and is_old(study.site.answer.versions) and has_a_mound(study.site.answer.mounds):
        return True
    if study.other and isinstance(study.other.answer, MoundAnswer | TableAnswer):
        return is_old(study.other.answer.versions)
    return any(
        is_old(soil.versions) and is_by_soilsuk(soil)
        for part in study.parts
        if isinstance(soil := getattr(part.request, "soil", None), DesignSoil)
    )
