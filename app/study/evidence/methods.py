"""Every method on the same site, side by side."""

from app.core.errors import InputError
from app.core.models import Edition
from app.core.units import INCHES
from app.core.working import Working
from app.site.borings import BoringsAnswer
from app.site.comparison import soil_comparison
from app.site.parameters import SiteAnswer, SiteRequest
from app.soil.envelope.cases import SUCTION_CASES, in_words
from app.study.answer import StudyMethod
from app.study.evidence.trials import BARE, lifts_of, options_of, tried
from app.study.parts import Study, to_design_for

# Each one's name, and what sets it apart.
_EDITIONS: dict[Edition, tuple[str, str]] = {
    "pti-2008": ("Suction envelope (pti-2008)", "Follows plasticity."),
    "pti-1996": ("UBC 1997 (pti-1996)", "Withdrawn; takes little account of plasticity."),
    "wray-1978": ("Wray 1978", "The source of the UBC's method."),
}
_CASES = {
    "post_equilibrium": "The ground starts from its long-term moisture.",
    "post_construction": "The slab is built in one extreme season and meets the other.",
}
_OF_SWELL_TESTS = {"sogad": "SOGAD's effective swell", "heave": "Heave from swell tests"}


def methods_of(study: Study, site: SiteAnswer | BoringsAnswer) -> list[StudyMethod]:
    """An edition's row is what the study would give in that edition, so its governing boring may be another."""
    return [*(_by_edition(edition, study, site) for edition in _EDITIONS), *_by_swell_tests(study, site)]


def _by_edition(edition: Edition, study: Study, site: SiteAnswer | BoringsAnswer) -> StudyMethod:
    label, remark = _EDITIONS[edition]
    if edition == site.edition:
        lifts = lifts_of(to_design_for(site))
        return StudyMethod(method=edition, label=label, used=True, remark="Used for this site.", **lifts)
    try:
        found = tried(study, [boring for boring in study.profiles if boring.answer], edition=edition)
    except InputError as error:
        return StudyMethod(method=edition, label=label, used=False, remark=f"Not computed. {error.message}")
    remark += " Some borings could not be computed by it." * (not found.complete)
    return StudyMethod(method=edition, label=label, used=False, remark=remark, **lifts_of(to_design_for(found)))


def _by_swell_tests(study: Study, site: SiteAnswer | BoringsAnswer) -> list[StudyMethod]:
    """Of the boring that swells most."""
    if site.effective_swell is None:
        return []
    boring, rows = study.governors["effective_swell"], []
    request = SiteRequest.model_construct(layers=boring.layers, **options_of(study, **BARE))
    for row in soil_comparison(request, Working(library=study.library)).methods:
        movement = row.effective_swell if row.method == "sogad" else row.heave
        if row.method in _OF_SWELL_TESTS and movement is not None:
            remark = f"{INCHES.show_rounded(movement)}{f' at {boring.name}' * bool(boring.name)}. {' '.join(row.notes)}"
            label = _OF_SWELL_TESTS[row.method]
            rows.append(StudyMethod(method=row.method, label=label, used=False, movement=movement, remark=remark))
    return rows


def suction_cases_of(site: SiteAnswer | BoringsAnswer) -> list[StudyMethod]:
    return [
        StudyMethod(
            method=case,
            label=f"Suction envelope, {in_words(case)} case",
            used=case == site.suction_case,
            remark=_CASES[case] + " In a normal year." * bool(site.scenarios),
            **lifts_of(getattr(site.suction_cases, case)),
        )
        for case in SUCTION_CASES
        if site.suction_cases
    ]
