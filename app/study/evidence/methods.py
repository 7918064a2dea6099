"""Every method on the same site, side by side."""

from typing import Any

from app.core.errors import InputError
from app.core.models import MODES, Edition, hand_over
from app.core.sourced import Origin
from app.core.units import INCHES
from app.site.borings import BoringsAnswer
from app.site.calculation import try_site
from app.site.methods.comparison import METHOD_NOTES, SoilMethod
from app.site.movement.lifts import Lifts, OtherLift, OtherLifts
from app.site.options import SiteOptions
from app.site.parameters import SiteAnswer, SiteRequest
from app.site.result import Movement, SiteResult
from app.soil.envelope.cases import SUCTION_CASES, name_suction_case
from app.study.answer import StudyMethod
from app.study.parts import Study, StudyBoring

# A site's options for ground with nothing on it or in it.
BARE_GROUND: dict[str, Any] = {
    name: SiteOptions.model_fields[name].default for name in ("barrier", "apron", "trees", "beds")
}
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
_BY_SWELL_TESTS = {"sogad": "SOGAD's effective swell", "heave": "Heave from swell tests"}


def compare_methods(study: Study, site: SiteResult) -> list[StudyMethod]:
    """Return what the whole site gives in each edition, and what its swell tests give."""
    return [*(_try_edition(edition, study, site) for edition in _EDITIONS), *_sum_swell_tests(study, site)]


def _try_edition(edition: Edition, study: Study, site: SiteResult) -> StudyMethod:
    label, remark = _EDITIONS[edition]
    if edition == site.answer.edition:
        lifts = list_lifts(site.movement)
        return StudyMethod(method=edition, label=label, used=True, remark="Used for this site.", **lifts)
    try:
        found = try_site(site, study.library, edition=edition)
    except InputError as error:
        return StudyMethod(method=edition, label=label, used=False, remark=f"Not computed. {error.message}")
    return StudyMethod(method=edition, label=label, used=False, remark=remark, **list_lifts(found.movement))


def _sum_swell_tests(study: Study, site: SiteResult) -> list[StudyMethod]:
    """Each in the boring where it is largest. The heave is the site's own, so that a report has one."""
    found: list[tuple[SoilMethod, float | None, str | None]] = []
    if swell := site.answer.effective_swell:
        found.append(("sogad", swell.effective_swell, study.governors["effective_swell"].name))
    if site.heave and site.heave.origin is Origin.MEASURED:
        found.append(("heave", site.heave.value, site.heave.boring))
    rows = []
    for method, movement, boring in found:
        if movement is not None:
            remark = f"{INCHES.show_rounded(movement)}{f' at {boring}' if boring else ''}. {METHOD_NOTES[method]}"
            label = _BY_SWELL_TESTS[method]
            rows.append(StudyMethod(method=method, label=label, used=False, movement=movement, remark=remark))
    return rows


def isolate_boring(site: SiteResult, boring: StudyBoring) -> SiteRequest:
    """Return a request for one boring alone, with what it took from other borings and from dug-out ground."""
    ground, fields = site.grounds[boring.name], dict[str, float]()
    layers = [
        layer.values.model_copy(update={"thickness": layer.thickness}) if layer.is_untested else own
        for layer, own in zip(ground.layers, ground.logged, strict=True)
    ]
    if ground.fill and ground.active_depth.origin is Origin.ESTIMATED:
        fields["active_depth"] = ground.active_depth.value
    if ground.fill and ground.suction:
        fields["suction_pf"] = ground.suction.value
    return hand_over(site.options, SiteRequest, layers=layers, ranges=None, replacement=None, **fields)


def list_suction_cases(site: SiteAnswer | BoringsAnswer) -> list[StudyMethod]:
    """Return both cases of pti-2008, or none in another edition."""
    if (cases := site.suction_cases) is None:
        return []
    return [
        StudyMethod(
            method=case,
            label=f"Suction envelope, {name_suction_case(case)} case",
            used=case == site.suction_case,
            remark=f"{_CASES[case]} In a normal year." if site.scenarios else _CASES[case],
            **list_lifts(cases.post_equilibrium if case == "post_equilibrium" else cases.post_construction),
        )
        for case in SUCTION_CASES
    ]


def list_lifts(found: Movement | Lifts | OtherLifts) -> dict[str, Any]:
    """Return both modes by name, as a study's answer holds them."""
    lifts = {mode: found[mode].lift if isinstance(found, Movement) else found.lift(mode) for mode in MODES}
    return {mode: OtherLift(e_m=lift.e_m, y_m=lift.y_m) for mode, lift in lifts.items()}
