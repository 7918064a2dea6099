"""One verdict, and the warnings of the whole."""

from collections.abc import Sequence
from dataclasses import replace

from app.core.display.formatting import format_number
from app.core.notices import Notice, Occurrence, list_occurrences, word_warnings
from app.core.sourced import Origin
from app.core.units import messages_in_units
from app.site import warnings as site_warnings
from app.site.movement.foundation import FOUNDATION_WORDS
from app.slab.cautions.unchecked import warn_of_untested_swell
from app.slab.checks.ratio import HIGHEST_RATIO, Check
from app.soil import warnings as soil_warnings
from app.study.acceptance import AcceptedWarning, accept_warnings
from app.study.answer import Findings, Outcome, StudyVerdict
from app.study.evidence.methods import list_suction_cases
from app.study.evidence.provenance import list_inputs
from app.study.first_release import warn_of_first_release
from app.study.movements import (
    list_design_values,
    state_design_soil,
    warn_of_default_edition,
    warn_of_shortfalls,
    warn_of_untested_governor,
)
from app.study.parts import Study, field_as_sent
from app.study.warnings import BORINGS_NOT_CHOSEN, CORNERS_NOT_CHECKED, MUST_BE_RERUN

_CHECKED_BY = {
    "design": "the design equations",
    "plate_check": "the plate check",
    "analysis": "the plate analysis",
    "floor": "the floor",
    "other": "",
}
# The soil's warnings about SOGAD's values, which do not bear on a slab by another method.
ABOUT_SOGAD = {
    kind.code
    for kind in (
        *(soil_warnings.ILLUSTRATIVE_BANDS, soil_warnings.CORRECTION_CAPPED, soil_warnings.CORRECTION_UNCAPPED),
        *(soil_warnings.LAYER_WITHOUT_SWELL, soil_warnings.REGIONAL_MINIMUM, soil_warnings.BELOW_REGIONAL_LENGTH),
        site_warnings.UNSUPPORTED_LENGTH_ASSUMED,
        site_warnings.BORINGS_WITHOUT_SWELL,
        site_warnings.OTHER_BORING_SHRINKS_MORE,
    )
}


def judge_study(study: Study) -> Findings:
    """Return the verdict, the warnings and the design values that the parts come to. Nothing is calculated."""
    with messages_in_units(study.units):
        warnings = word_warnings(accept_warnings(_gather_warnings(study), study.accepted))
        verdict = _reach_verdict(study, warnings)
        soil, source = state_design_soil(study)
        deciding = study.design or study.analysis or study.site or study.parts[0]
        site = study.site.answer if study.site else None
        return Findings.model_construct(
            units=study.units,
            edition=deciding.answer.edition,
            warnings=warnings,
            passes=None if verdict.outcome == "no_slab" else verdict.outcome != "fails",
            verdict=verdict,
            accepted=[
                AcceptedWarning(code=each.code, reason=each.accepted, message=each.finding or each.message)
                for each in warnings
                if each.accepted
            ],
            design_soil=soil,
            design_soil_source=source,
            design_values=list_design_values(study.soil),
            deep_heave=site.heave if site else None,
            effective_pi=site.effective_pi if site else None,
            foundation_type=site.foundation_type if site else None,
            suction_cases=list_suction_cases(site) if site else [],
            inputs=list_inputs(study),
        )


def _gather_warnings(study: Study) -> list[Occurrence]:
    """Return the study's own warnings, then its parts'. Each names the fields as the caller sent them."""
    from_parts = [
        warning.within("" if name == "other" else name)
        for name, part in study.named_parts.items()
        # A site inside a slab's request has given its warnings to that slab.
        if name != "lab" and (name != "site" or study.site_path == "site")
        for warning in list_occurrences(part.answer.warnings)
    ]
    found = [
        *warn_of_first_release(study),
        *warn_of_shortfalls(study),
        *warn_of_default_edition(study, from_parts),
        *study.notices,
        *warn_of_untested_governor(study, from_parts),
        *_warn_of_corners(study),
        *_warn_of_site_swell(study, from_parts),
        *_list_import_warnings(study),
        *_warn_of_unused_borings(study),
        *from_parts,
    ]
    return [
        replace(_weigh_for_method(each, study), fields=tuple(field_as_sent(study, field) for field in each.fields))
        for each in found
    ]


def _list_import_warnings(study: Study) -> list[Occurrence]:
    """With no site to weigh them against, the warnings of an earlier import stand as they came."""
    if study.import_warnings is not None:
        return study.import_warnings
    return [replace(each, fields=()) for file in study.imports for each in list_occurrences(file.warnings)]


def _warn_of_unused_borings(study: Study) -> list[Occurrence]:
    unused = [(file.name, file.unused_borings) for file in study.imports]
    if study.lab and study.site:
        name = study.lab.request.name or "the laboratory file"
        unused.append((name, len(study.lab.answer.profiles) - len(study.profiles)))
    return [BORINGS_NOT_CHOSEN.occurs(name=name, count=count) for name, count in unused if count]


def _weigh_for_method(warning: Occurrence, study: Study) -> Occurrence:
    """Fit a warning to the slab's design method, which the soil did not know when it raised the warning."""
    by_edition = study.design is not None and not study.is_by_sogad
    if warning.code in ABOUT_SOGAD and by_edition:
        return replace(warning, severity="note")
    if warning.code == site_warnings.FILL_MISSES_TARGET.code:
        # A search for a remedy changes no design value.
        return replace(warning, severity="caution")
    if warning.code == soil_warnings.LARGE_MOVEMENT.code and (study.design or study.analysis):
        # The limit on y_m is the editions' own. SOGAD and the plate have none.
        return replace(warning, kind=replace(warning.kind, cannot_be_accepted=by_edition))
    return warning


def _is_by_equations_alone(study: Study) -> bool:
    return study.design is not None and not (study.analysis or study.verification)


def _warn_of_corners(study: Study) -> list[Occurrence]:
    has_corners = study.design is not None and len(study.design.answer.rectangles) > 1
    return [CORNERS_NOT_CHECKED.occurs()] if has_corners and _is_by_equations_alone(study) else []


def _warn_of_site_swell(study: Study, raised: Sequence[Occurrence]) -> list[Occurrence]:
    swell = study.soils["design"].effective_swell if study.is_by_sogad else None
    if swell is None or swell.origin is Origin.GIVEN:
        return []
    return [each.within("design") for each in warn_of_untested_swell(raised)]


def _gather_checks(study: Study) -> dict[str, Sequence[Check]]:
    """Return the checks, by the name of the part that made them."""
    found = {name: part.checks for name, part in study.named_parts.items()}
    if study.verification and not study.analysis_is_plate_check:
        found["plate_check"] = study.verification.checks
    return {name: found[name] for name in _CHECKED_BY if found.get(name)}


def _reach_verdict(study: Study, warnings: Sequence[Notice]) -> StudyVerdict:
    critical = [each for each in warnings if each.severity == "critical"]
    outcome, headline, reason = _decide(study, critical)
    if study.site and study.site.answer.foundation_type == "suspended_floor":
        reason = f"This ground calls for {FOUNDATION_WORDS['suspended_floor']}, not a slab on the ground. {reason}"
    acceptable = [each.code for each in critical if not each.cannot_be_accepted]
    return StudyVerdict(outcome=outcome, headline=headline, reason=reason, acceptable=acceptable)


def _decide(study: Study, critical: Sequence[Notice]) -> tuple[Outcome, str, str]:
    """Return the outcome, its headline and its reason. The gravest case is tested first."""
    checks, standing = _gather_checks(study), [each for each in critical if not each.accepted]
    if any(each.code == MUST_BE_RERUN.code for each in critical):
        reason = "Its soil movements come from a release that computed them too small."
        return "fails" if checks else "no_slab", "Must be re-run", reason
    if standing:
        proviso = _count_warnings(standing)
    else:
        proviso = f"{_count_warnings(critical)} accepted by the engineer" if critical else ""
    if not checks:
        headline = "Soil parameters only" if study.site or study.seasonal else "Nothing was checked"
        return "no_slab", f"{headline}, with {proviso}" if proviso else headline, "No slab was designed or checked."
    subject = "The floor" if list(checks) == ["floor"] else "The slab"
    reason = " ".join(
        _describe_checks(found, _CHECKED_BY[by] if len(checks) > 1 else "") for by, found in checks.items()
    )
    if _is_by_equations_alone(study):
        reason += " It was not analysed as a plate."
    if any(part.fails for part in study.parts) or not all(each.passes for found in checks.values() for each in found):
        return "fails", f"{subject} fails", reason
    if barred := next((each for each in critical if each.cannot_be_accepted), None):
        cause = barred.occurrences[0].finding
        return "fails", f"{subject} is not shown to pass", f"{cause} Apart from that: {reason}"
    if standing:
        return "review", f"{subject} passes, subject to {proviso}", reason
    return "passes", f"{subject} passes, with {proviso}" if proviso else f"{subject} passes", reason


def _count_warnings(warnings: Sequence[Notice]) -> str:
    return "1 critical warning" if len(warnings) == 1 else f"{len(warnings)} critical warnings"


def _describe_checks(checks: Sequence[Check], made_by: str) -> str:
    failing, worst = sum(not check.passes for check in checks), max(checks, key=lambda check: round(check.ratio, 12))
    of = f" of {made_by}" if made_by else ""
    count = f"It fails {failing} of the {len(checks)} checks{of}" if failing else f"All {len(checks)} checks{of} pass"
    place = [worst.name, worst.mode, worst.direction and f"{worst.direction} way"]
    named = ", ".join(filter(None, place)).replace("_", " ")
    return f"{count}; the {'worst' if failing else 'closest'} is {named}, {_describe_ratio(worst)}."


def _describe_ratio(check: Check) -> str:
    if check.ratio >= HIGHEST_RATIO:
        return "which has no capacity"
    # More decimals where two would hide a failure.
    decimals = next((count for count in range(2, 9) if check.passes or round(check.ratio, count) > 1), 9)
    ratio = format_number(check.ratio, decimals=decimals)
    return f"at {ratio} {'of' if check.passes else 'times'} its limit"
