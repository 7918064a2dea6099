"""One verdict, and the warnings of the whole."""

from collections.abc import Sequence
from dataclasses import replace

from app.core.notices import Notice, Occurrence, list_occurrences, word_warnings
from app.core.units import speaking
from app.slab.checks.ratio import HIGHEST_RATIO, Check
from app.study.answer import Findings, StudyVerdict
from app.study.evidence.methods import suction_cases_of
from app.study.evidence.provenance import inputs_of
from app.study.movements import RERUN, SHORTFALLS, design_soil_of, governed_by_a_guess, outdated, shortfalls
from app.study.parts import Study, field_as_sent
from app.study.warnings import CORNERS_NOT_CHECKED

_CHECKED_BY = {"design": "the design equations", "analysis": "the plate analysis", "floor": "the floor", "other": ""}
# The soil's warnings about SOGAD's values, which do not bear on a slab by another method.
_OF_SOGAD = {
    *("illustrative_bands", "correction_capped", "correction_exceeds_potential", "layer_untested"),
    *("unsupported_length_default", "regional_minimum", "below_regional_minimum"),
    *("borings_without_swell", "other_boring_shrinks_more"),
}


def findings_of(study: Study) -> Findings:
    """What the parts come to as they stand. Nothing is calculated."""
    with speaking(study.units):
        warnings = warnings_of(study)
        verdict = verdict_of(study, warnings)
        soil, source = design_soil_of(study)
        deciding = study.design or study.analysis or study.site or study.parts[0]
        return Findings.model_construct(
            units=study.units,
            edition=deciding.answer.edition,
            warnings=warnings,
            passes=None if verdict.outcome == "no_slab" else verdict.outcome != "fails",
            verdict=verdict,
            design_soil=soil,
            design_soil_source=source,
            suction_cases=suction_cases_of(study.site.answer) if study.site else [],
            inputs=inputs_of(study),
        )


def warnings_of(study: Study) -> list[Notice]:
    """One for each cause, gravest first; among equals, those that only the whole can give lead."""
    found = list_occurrences(
        [*outdated(study), *shortfalls(study), *study.notices, *governed_by_a_guess(study), *_unseen_corners(study)]
    )
    for name, part in study.named_parts.items():
        if name != "site" or study.site_path == "site":
            found += [
                warning.within("" if name == "other" else name) for warning in list_occurrences(part.answer.warnings)
            ]
    found += [replace(warning, fields=()) for file in study.imports for warning in list_occurrences(file.warnings)]
    if study.design and study.design.answer.method != "sogad":
        found = [replace(each, severity="note") if each.code in _OF_SOGAD else each for each in found]
    return word_warnings(
        replace(each, fields=tuple(field_as_sent(study, field) for field in each.fields)) for each in found
    )


def _by_equations_alone(study: Study) -> bool:
    return study.design is not None and not (study.analysis or getattr(study.design.answer, "verification", None))


def _unseen_corners(study: Study) -> list[Occurrence]:
    if not (study.design and _by_equations_alone(study) and len(study.design.answer.rectangles) > 1):
        return []
    return [CORNERS_NOT_CHECKED.occurs()]


def _checks_of(study: Study) -> dict[str, Sequence[Check]]:
    """By what made them."""
    parts, found = study.named_parts, dict[str, Sequence[Check]]()
    for name in (name for name in _CHECKED_BY if name in parts):
        found[_CHECKED_BY[name]] = getattr(parts[name].answer, "checks", [])
        verification = getattr(parts[name].answer, "verification", None)
        if verification and not (study.analysis and study.analysis.answer.checks == verification.checks):
            found["the plate check"] = verification.checks
    return {by: checks for by, checks in found.items() if checks}


def verdict_of(study: Study, warnings: Sequence[Notice]) -> StudyVerdict:
    checks, critical = _checks_of(study), {each.code for each in warnings if each.severity == "critical"}
    subject = "floor" if list(checks) == [_CHECKED_BY["floor"]] else "slab"
    to_read = f"{len(critical)} critical warning{'s' * (len(critical) != 1)}"
    if RERUN in critical:
        reason = "Its soil movements come from a release that computed them too small."
        return StudyVerdict(outcome="fails" if checks else "no_slab", headline="Must be re-run", reason=reason)
    if not checks:
        has_soil = study.site or study.seasonal
        headline = "Soil parameters only" if has_soil else "Nothing was checked"
        headline += f", with {to_read}" * bool(critical)
        return StudyVerdict(outcome="no_slab", headline=headline, reason="No slab was designed or checked.")
    reason = " ".join(_in_words(found, by if len(checks) > 1 else "") for by, found in checks.items())
    reason += " It was not analysed as a plate." * _by_equations_alone(study)
    if any(getattr(part.answer, "passes", None) is False for part in study.parts) or not all(
        check.passes for found in checks.values() for check in found
    ):
        return StudyVerdict(outcome="fails", headline=f"The {subject} fails", reason=reason)
    if critical & SHORTFALLS:
        reason = f"It was checked for less movement than this study finds. For that movement only: {reason}"
        return StudyVerdict(outcome="fails", headline="The slab is not shown to pass", reason=reason)
    if critical:
        return StudyVerdict(outcome="review", headline=f"The {subject} passes, subject to {to_read}", reason=reason)
    return StudyVerdict(outcome="passes", headline=f"The {subject} passes", reason=reason)


def _in_words(checks: Sequence[Check], made_by: str) -> str:
    failing, worst = sum(not check.passes for check in checks), max(checks, key=lambda check: round(check.ratio, 12))
    of = f" of {made_by}" if made_by else ""
    count = f"It fails {failing} of the {len(checks)} checks{of}" if failing else f"All {len(checks)} checks{of} pass"
    place = [worst.name, worst.mode, worst.direction and f"{worst.direction} way"]
    named = ", ".join(filter(None, place)).replace("_", " ")
    return f"{count}; the {'worst' if failing else 'closest'} is {named}, {_share(worst)}."


def _share(check: Check) -> str:
    if check.ratio >= HIGHEST_RATIO:
        return "which has no capacity"
    # More decimals where two would hide a failure.
    decimals = next((count for count in range(2, 9) if check.passes or round(check.ratio, count) > 1), 9)
    return f"at {check.ratio:.{decimals}f} {'of' if check.passes else 'times'} its limit"
