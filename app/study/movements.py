"""The movements that a study finds, those that its slab was checked for, and the warnings where they disagree."""

from collections.abc import Sequence

from app.core.models import MODES, Mode
from app.core.notices import Occurrence
from app.core.sourced import Origin, Sourced
from app.core.units import FEET, INCHES, Quantity
from app.site.ground.profile import Ground
from app.site.warnings import ACTIVE_ZONE_UNTESTED, NEWER_METHOD_MOVES_MORE
from app.slab.design_basis import FoundBy, SoilRecord
from app.study import warnings
from app.study.answer import DesignValue, StudySoil
from app.study.parts import Study

_USES_LESS = {
    "design": warnings.DESIGN_USES_LESS,
    "analysis": warnings.ANALYSIS_USES_LESS,
    "other": warnings.CALCULATION_USES_LESS,
}
_FINDERS: dict[FoundBy, str] = {
    "site": "the site",
    "own_site": "the slab's own site",
    "normal_year": "the site's normal year",
    "seasonal": "the seasonal model",
}


def name_source(soil: SoilRecord, mode: Mode) -> str | None:
    """Return where one mode's values were worked out, in words; None if both were given."""
    movement = soil.movements[mode]
    if movement.e_m.origin is Origin.GIVEN and movement.y_m.origin is Origin.GIVEN:
        return None if movement.e_m_basis == movement.y_m_basis == "given" else "an earlier calculation"
    if soil.found_by == "site" and movement.other_year:
        return "the worst of the site's normal, dry, wet and irrigated years"
    highest, widest = movement.y_m.boring, movement.e_m.boring
    if highest is None:
        return _FINDERS[soil.found_by]
    return f"boring {highest}" if widest in (None, highest) else f"boring {highest}, with the e_m of {widest}"


def list_design_values(soil: SoilRecord | None) -> list[DesignValue]:
    """Return the basis and the source of each mode's e_m and y_m."""
    return [
        DesignValue(
            mode=mode,
            e_m_basis=soil.movements[mode].e_m_basis,
            y_m_basis=soil.movements[mode].y_m_basis,
            source=_capitalise(name_source(soil, mode) or "as given"),
        )
        for mode in MODES
        if soil and mode in soil.movements
    ]


def state_design_soil(study: Study) -> tuple[StudySoil | None, str | None]:
    """Return the values to design with, and where they come from in a sentence."""
    if (soil := study.soil) is None:
        return None, None
    sources = {mode: name_source(soil, mode) for mode in MODES if mode in soil.movements}
    phrases = {mode.replace("_", " "): f"from {each}" if each else "as given" for mode, each in sources.items()}
    if len(set(sources.values())) > 1:
        said = "; ".join(f"{mode} {phrase}" for mode, phrase in phrases.items())
    else:
        is_swell_typed = soil.bases.effective_swell in (None, "given")
        said = next(iter(phrases.values()), "as given" if is_swell_typed else "from an earlier calculation")
    values = {name: value for name, value in soil.values if name in StudySoil.model_fields}
    values |= {"units": study.units, "bases": soil.bases}
    return StudySoil.model_construct(**values), f"{_capitalise(said)}."


def _capitalise(words: str) -> str:
    """Unlike `str.capitalize`, this leaves a boring's name as it is."""
    return words[0].upper() + words[1:]


def warn_of_shortfalls(study: Study) -> list[Occurrence]:
    """Warn where a slab was checked for less movement than this same study finds."""
    found = []
    for part, soil in study.soils.items():
        if part == "design" and study.is_by_sogad:
            gaps = _list_swell_gaps(study.site_soil, soil)
        elif part == "analysis" and soil is study.soils.get("design") and not study.is_by_sogad:
            # The design's warning serves both.
            continue
        else:
            gaps = [gap for each in (study.site_soil, study.seasonal_soil) if each for gap in _list_gaps(each, soil)]
        if gaps:
            field = "soil" if part == "other" else f"{part}.soil"
            found.append(_USES_LESS[part].occurs(fields=[field], gaps="; ".join(gaps)))
    return found


def _list_gaps(found: SoilRecord, used: SoilRecord) -> list[str]:
    said = []
    for mode in (mode for mode in MODES if mode in used.movements):
        own, other = used.movements[mode], found.movements[mode]
        if gaps := _name_gap("e_m", own.e_m, other.e_m, FEET) + _name_gap("y_m", own.y_m, other.y_m, INCHES):
            said.append(f"{mode.replace('_', ' ')} {' and '.join(gaps)} ({name_source(found, mode) or 'the site'})")
    return said


def _list_swell_gaps(site: SoilRecord | None, used: SoilRecord) -> list[str]:
    if site is None:
        return []
    swell = _name_gap("effective swell", used.effective_swell, site.effective_swell, INCHES)
    return swell + _name_gap("unsupported length", used.unsupported_length, site.unsupported_length, FEET)


def _name_gap(name: str, used: Sourced[float] | None, found: Sourced[float] | None, quantity: Quantity) -> list[str]:
    """A value copied from a report as it is rounded there is no shortfall."""
    if used is None or found is None or not quantity.exceeds_as_shown(found.value, used.value):
        return []
    return [f"{name} {quantity.show_rounded(used.value)} against {quantity.show_rounded(found.value)}"]


def warn_of_default_edition(study: Study, raised: Sequence[Occurrence]) -> list[Occurrence]:
    """Warn where no edition was named, and pti-2008 gives much more movement than the slab was checked for."""
    site = study.site.answer if study.site else None
    if study.edition_is_named or not (site and site.cross_check):
        return []
    if not any(each.code == NEWER_METHOD_MOVES_MORE.code for each in raised):
        return []
    is_less = any(
        movement.y_m.value < site.cross_check.lift(mode).y_m
        for part, soil in study.soils.items()
        if not (part == "design" and study.is_by_sogad)
        for mode, movement in soil.movements.items()
    )
    return [warnings.EDITION_NOT_NAMED.occurs(edition=site.edition)] if is_less else []


def warn_of_untested_governor(study: Study, raised: Sequence[Occurrence]) -> list[Occurrence]:
    """Warn where the boring that sets y_m has no test in its active depth, though another boring has."""
    if (site := study.site_result) is None:
        return []
    tested = [each for each in study.profiles if each.answer and _is_tested_where_it_moves(site.grounds[each.name])]
    governing = dict.fromkeys(name for mode in MODES if (name := site.movement[mode].y_m.boring))
    guessed = [name for name in governing if not _is_tested_where_it_moves(site.grounds[name])]
    if not (tested and guessed):
        return []
    center, edge = (INCHES.show_rounded(max(boring.y_m(mode) for boring in tested)) for mode in MODES)
    # One cause needs only one critical warning.
    is_said = any((each.code, each.severity) == (ACTIVE_ZONE_UNTESTED.code, "critical") for each in raised)
    return [
        warnings.GOVERNING_BORING_UNTESTED.occurs(
            "caution" if is_said else None, borings=guessed, center=center, edge=edge
        )
    ]


def _is_tested_where_it_moves(ground: Ground) -> bool:
    counted = [layer for layer in ground.layers if layer.top < ground.active_depth.value and not layer.is_fill]
    return not counted or not all(layer.is_untested for layer in counted)
