"""Several borings on one site: each one's parameters, and the values that govern."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import Any

from pydantic import Field

from app.climate.map.lookup import LookupAnswer
from app.core.calculation import Calculation, run_within
from app.core.errors import FieldError, InputError, field_errors
from app.core.models import MODES, Answer, Mode, Model, Name
from app.core.notices import Occurrence
from app.core.units import FEET, INCHES
from app.core.working import Working
from app.site.advice import CODES_OF_FINDINGS, Findings, gathered, warn_of_findings
from app.site.ground.untested import most_plastic_clay
from app.site.layers import Layer
from app.site.lifts import enveloping, largest
from app.site.options import SiteOptions
from app.site.other_methods import SuctionCases
from app.site.parameters import SiteAnswer, SiteRequest, SiteSwell, climate_of, parameters_in
from app.site.remedies.features import FeatureEffects
from app.site.remedies.replacement import Replacement
from app.site.scenarios import SiteScenarios, envelope_of
from app.site.workload import require_bearable
from app.soil.envelope.cases import SUCTION_CASES
from app.soil.index_tests.lab_values import LabValues
from app.soil.index_tests.screening import gravest
from app.soil.layering import MOST_LAYERS
from app.soil.lift import Lift, MoundPoint, Mounds, profile_of

MOST_BORINGS = 1000
_NAMED = 20


class Boring(Model):
    name: Name = Field(min_length=1, description="The boring's name, such as `B-1`.")
    layers: list[Layer] = Field(max_length=MOST_LAYERS, description="From the surface down.")


class BoringsRequest(SiteOptions):
    borings: list[Boring] = Field(min_length=1, max_length=MOST_BORINGS, description="Each with its own name.")


class BoringResult(Model):
    name: str = Field(description="The boring's name.")
    parameters: SiteAnswer | None = Field(description="What `/v1/soil/parameters` answers for it; null on an error.")
    error: FieldError | None = Field(description="Why it could not be computed; null if it was.")


class GoverningBorings(Model):
    center_lift: str = Field(description="The boring with the largest y_m in center lift.")
    edge_lift: str = Field(description="The boring with the largest y_m in edge lift.")
    effective_swell: str | None = Field(description="The boring with the largest effective swell, if any has one.")


class BoringsAnswer(Findings, Answer):
    governing: GoverningBorings = Field(description="The boring that each of the site's values comes from.")
    complete: bool = Field(description="False if a boring could not be computed: it might have governed.")
    location: LookupAnswer | None = Field(description="The climate lookup, where a location was used.")
    mounds: Mounds = Field(description="The soil's surface in each mode, from that mode's governing boring.")
    effective_swell: SiteSwell | None = Field(
        description="SOGAD's values, from their governing boring; UL is the site's."
    )
    scenarios: SiteScenarios | None = Field(None, description="Over all the borings and years, on request.")
    borings: list[BoringResult] = Field(description="In the request's order.")


def site_borings(request: BoringsRequest, working: Working) -> BoringsAnswer:
    """e_m and y_m for every boring of a site, and for each mode the boring that governs: the one with the largest y_m.

    The site's e_m is the largest of the borings that move.
    A boring that cannot be computed gets its own error, `complete` is false, and the first warning names it.
    """
    _check(request)
    climate = climate_of(request, working)
    # Every boring must see the same version of a stored chart, and one read of it is enough.
    working.library = cache(working.library)
    answer_one, own = partial(parameters_in, climate, {}), dict[str, list[Occurrence]]()
    results = [
        _result(number, answer_one, each, own, working) for number, each in enumerate(_requests(request).items())
    ]
    computed = {result.name: result.parameters for result in results if result.parameters}
    if not computed:
        raise _nothing_computed(results)
    _warn_of_failures(results, working)
    governs = {mode: _largest({name: getattr(each, mode).y_m for name, each in computed.items()}) for mode in MODES}
    lifts = {mode: _governing_lift(mode, name, computed, working) for mode, name in governs.items()}
    findings = _findings(list(computed.values()), {mode: computed[name] for mode, name in governs.items()})
    swelling = _governing_swell(computed, working)
    swell = computed[swelling].effective_swell if swelling else None
    if swell and request.unsupported_length is None:
        # The boring that swells most need not have the widest e_m, which stands in for UL.
        widest = findings["scenarios"].envelope.center_lift if request.scenarios else lifts["center_lift"]
        swell = swell.model_copy(update={"unsupported_length": max(swell.unsupported_length, widest.e_m)})
    answer = BoringsAnswer(
        **lifts,
        **findings,
        governing=GoverningBorings(**governs, effective_swell=swelling),
        complete=len(computed) == len(results),
        location=climate,
        mounds=Mounds(**{mode: _mound(mode, computed[name], lifts[mode].e_m) for mode, name in governs.items()}),
        effective_swell=swell,
        borings=results,
    )
    index = computed[governs["edge_lift"]].thornthwaite_index
    warn_of_findings(request, answer, answer.scenarios, index, climate, working)
    paths = {result.name: f"borings.{number}" for number, result in enumerate(results)}
    working.warnings += gathered(own, paths)
    return answer


def _requests(request: BoringsRequest) -> dict[str, SiteRequest]:
    options = {name: getattr(request, name) for name in request.model_fields_set - {"borings"}}
    clay = request.untested_clay or most_plastic_clay(layer for each in request.borings for layer in each.layers)
    lending = dict(options)
    if clay:
        lending["untested_clay"] = LabValues(**{name: getattr(clay, name) for name in LabValues.model_fields})
    # A boring with no test at all is not computed from the others.
    return {
        boring.name: SiteRequest.model_construct(
            layers=boring.layers, **(lending if any(layer.is_tested for layer in boring.layers) else options)
        )
        for boring in request.borings
    }


def _findings(borings: Sequence[SiteAnswer], governing: Mapping[Mode, SiteAnswer]) -> dict[str, Any]:
    """The options are the site's, so what one boring's answer has, all have."""
    first, found = borings[0], dict[str, Any]()
    if first.suction_cases:
        cases = {case: largest([getattr(each.suction_cases, case) for each in borings]) for case in SUCTION_CASES}
        found |= {"suction_case": first.suction_case, "suction_cases": SuctionCases(**cases)}
    if checks := [each.cross_check for each in borings if each.cross_check]:
        found["cross_check"] = largest(checks)
    if first.features:
        found["features"] = FeatureEffects(**{mode: getattr(each.features, mode) for mode, each in governing.items()})
    if fills := [each.replacement for each in borings if each.replacement]:
        depths = [fill.depth for fill in fills if fill.depth is not None]
        depth = max(depths) if len(depths) == len(fills) else None
        found["replacement"] = Replacement(target_y_m=fills[0].target_y_m, depth=depth, **vars(largest(fills)))
    if envelopes := [each.scenarios.envelope for each in borings if each.scenarios]:
        found["scenarios"] = SiteScenarios(envelope=envelope_of(envelopes))
    return found | {"ibc_screen": gravest(each.ibc_screen for each in borings)}


def _mound(mode: Mode, boring: SiteAnswer, e_m: float) -> list[MoundPoint] | None:
    """The governing boring's, stretched to the site's e_m."""
    points: list[MoundPoint] | None = getattr(boring.mounds, mode)
    own = getattr(boring, mode).e_m
    if points is None or own in (0, e_m):
        return points
    return profile_of([(point.distance * e_m / own, point.movement) for point in points])


def _check(request: BoringsRequest) -> None:
    first: dict[str, int] = {}
    for number, boring in enumerate(request.borings):
        if first.setdefault(boring.name, number) != number:
            raise InputError(f"borings.{number}.name", f"Another boring is named '{boring.name}' too.")
    require_bearable(request, [boring.layers for boring in request.borings])


def _result(
    number: int,
    answer_one: Callable[[SiteRequest, Working], SiteAnswer],
    boring: tuple[str, SiteRequest],
    warnings: dict[str, list[Occurrence]],
    working: Working,
) -> BoringResult:
    """Its warnings are kept apart in `warnings`, to be gathered by boring afterwards."""
    (name, request), path = boring, f"borings.{number}.parameters"

    def noted(request: SiteRequest, part: Working) -> SiteAnswer:
        answer = answer_one(request, part)
        warnings[name] = [each for each in part.warnings if each.code not in CODES_OF_FINDINGS]
        return answer

    own = Working(working.explain, working.library, versions=working.versions)
    try:
        parameters = run_within(own, path, noted, request)
    except InputError as error:
        return BoringResult(name=name, parameters=None, error=_error_of(request, error, path))
    working.steps += [step.model_copy(update={"name": f"{name}: {step.name}"}) for step in own.steps]
    return BoringResult(name=name, parameters=parameters, error=None)


def _error_of(boring: SiteRequest, error: InputError, path: str) -> FieldError:
    """The error as `/v1/soil/parameters` would give it, with the layer's name where it has one."""
    field = error.field.removeprefix(path).lstrip(".")
    layer = field.split(".")[1] if field.startswith("layers.") else ""
    name = boring.layers[int(layer)].name if layer.isdecimal() else ""
    return field_errors(InputError(field, f"{name}: {error.message}" if name else error.message))[0]


def _nothing_computed(results: list[BoringResult]) -> InputError:
    """A fault in the site's own options is reported as such, and not as a fault of every boring."""
    errors = [result.error for result in results if result.error]
    if of_site := next((error for error in errors if not error.field.startswith("layers")), None):
        return InputError(of_site.field, of_site.message)
    return InputError("borings", f"No boring could be computed. {_failures(results, 3)}")


def _failures(results: list[BoringResult], at_most: int) -> str:
    reasons = [f"{each.name}: {each.error.message}" for each in results if each.error]
    return " ".join(reasons[:at_most])


def _warn_of_failures(results: list[BoringResult], working: Working) -> None:
    if failed := [result.name for result in results if result.error]:
        message = (
            f"{len(failed)} of {len(results)} borings could not be computed and are NOT in the governing values, "
            f"which may therefore be too low: {_listed(failed)}. {_failures(results, 1)}"
        )
        working.warn("borings_not_computed", message, "critical", ["borings"])


def _listed(names: list[str]) -> str:
    return ", ".join(names[:_NAMED]) + " and others" * (len(names) > _NAMED)


def _largest(values: dict[str, float]) -> str:
    """The first of any that tie."""
    return max(values, key=values.__getitem__)


def _governing_lift(mode: Mode, name: str, computed: dict[str, SiteAnswer], working: Working) -> Lift:
    lift: Lift = enveloping([getattr(each, mode) for each in computed.values()])
    if not working.explain:
        return lift
    # A governing value is no surer than the boring's own.
    bases = {
        step.field[-3:]: step.basis for step in working.steps if step.field and f".parameters.{mode}." in step.field
    }
    widest = next(each for each in (name, *computed) if getattr(computed[each], mode).e_m == lift.e_m)
    for symbol, title, quantity, of, source in (
        ("e_m", "edge moisture variation distance", FEET, "the borings that move", widest),
        ("y_m", "differential movement", INCHES, "the borings", name),
    ):
        working.step(
            symbol,
            f"Governing {title}, {mode.replace('_', ' ')}",
            getattr(lift, symbol),
            quantity,
            equation=f"the largest {symbol} of {of}",
            inputs={boring: (getattr(getattr(each, mode), symbol), quantity) for boring, each in computed.items()},
            source=f"Boring {source}",
            basis=bases.get(symbol, "derived"),
            kind="choice",
            field=f"{mode}.{symbol}",
        )
    return lift


def _governing_swell(computed: dict[str, SiteAnswer], working: Working) -> str | None:
    sogad = {name: each.effective_swell for name, each in computed.items() if each.effective_swell}
    if not sogad:
        return None
    if untested := [name for name in computed if name not in sogad]:
        message = f"The governing effective swell may be too low: there is no swell test in {_listed(untested)}."
        working.warn("borings_without_swell", message, fields=["borings"])
    name = max(sogad, key=lambda name: (sogad[name].effective_swell or 0, sogad[name].effective_shrink or 0))
    shrinking = _largest({boring: each.effective_shrink or 0 for boring, each in sogad.items()})
    if (sogad[shrinking].effective_shrink or 0) > (sogad[name].effective_shrink or 0):
        working.warn("other_boring_shrinks_more", f"{name} swells most, but {shrinking} has more effective shrink.")
    working.step(
        "ES",
        "Governing effective swell",
        sogad[name].effective_swell or 0,
        INCHES,
        equation="the largest effective swell of the borings",
        inputs={boring: (each.effective_swell or 0, INCHES) for boring, each in sogad.items()},
        source=f"Boring {name}",
        basis="derived",
        kind="choice",
        field="effective_swell.effective_swell",
    )
    return name


_FAT_CLAY = {"liquid_limit": 68, "plastic_limit": 26, "percent_passing_200": 92, "percent_finer_2um": 52}
_LEAN_CLAY = {"liquid_limit": 44, "plastic_limit": 19, "percent_passing_200": 81, "percent_finer_2um": 31}

BORINGS = Calculation(
    "soil/borings",
    site_borings,
    "Design parameters for every boring, and the site's governing values",
    {
        "location": {"place": "San Antonio, TX"},
        "borings": [
            {"name": "B-1", "layers": [{"thickness": 10, **_FAT_CLAY}]},
            {"name": "B-2", "layers": [{"thickness": 3, **_LEAN_CLAY}, {"thickness": 7, **_FAT_CLAY}]},
        ],
    },
    heavy=True,
)
