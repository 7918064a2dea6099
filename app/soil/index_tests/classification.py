"""From a sample's index tests to its clay mineral and suction compression index."""

from typing import Annotated, Any

from pydantic import Field

from app.core.earlier_answers import EDITION_NAMED
from app.core.errors import InputError
from app.core.models import Answer, Model
from app.core.units import MEQ_PER_100G, NUMBER, PERCENT
from app.core.working import Working
from app.soil import warnings
from app.soil.charts.curves import ChartedRequest, Charts
from app.soil.editions import warn_if_rebuilt
from app.soil.envelope import equations as envelope
from app.soil.index_tests import minerals
from app.soil.index_tests.cross_checks import SwellEstimates, swell_estimates, uscs_group
from app.soil.index_tests.doubts import warn_if_implausibly_low, warn_of_clay, warn_of_neighbours, warn_of_sample
from app.soil.index_tests.estimates import Estimate
from app.soil.index_tests.lab_values import LabValues, require_limits_in_percent
from app.soil.index_tests.minerals import Mineral
from app.soil.index_tests.sample import LEAST_CLAY, SoilSample
from app.soil.index_tests.screening import ArmyClass, IbcScreen, army_class, ibc_screen

_NAME, _FIELD = "Suction compression index", "suction_compression_index"


class Classification(Model):
    non_plastic: bool = Field(description="If true, `mineral` is null and the soil does not move.")
    liquid_limit: Annotated[float | None, PERCENT("Liquid limit.")] = None
    plastic_limit: Annotated[float | None, PERCENT("Plastic limit.")] = None
    plasticity_index: Annotated[float | None, PERCENT("Plasticity index.")] = None
    percent_passing_200: Annotated[float | None, PERCENT("The fines, as measured or as estimated.")] = None
    fine_clay_percent: Annotated[float | None, PERCENT("Clay as a share of the fines.")] = None
    activity_ratio: Annotated[float | None, NUMBER("Ac.")] = None
    cec: Annotated[float | None, MEQ_PER_100G("Cation exchange capacity.")] = None
    cation_exchange_activity: Annotated[float | None, NUMBER("CEAc.")] = None
    mineral: Mineral | None = Field(None, description="The predominant clay mineral.")
    clay_percent: Annotated[
        float | None, PERCENT("The clay content: of the whole sample for `wray-1978`, and otherwise of the fines.")
    ] = None
    suction_compression_index: Annotated[float, NUMBER("γ_h: strain for one pF of suction change.")]
    cole: Annotated[float | None, NUMBER("Coefficient of linear extensibility, as measured or as estimated.")] = None
    volumetric_suction_compression_index: Annotated[
        float | None, NUMBER("γ of `pti-2008`: change of volume for one pF, which is three times γ_h.")
    ] = None
    estimated: list[Estimate] = Field(default_factory=list, description="What was estimated for want of a test.")
    uscs_group: str | None = Field(None, description="The Unified group of a fine-grained soil, if inorganic.")
    ibc_screen: IbcScreen | None = Field(
        None, description="By the IBC's tests; only `presumed_expansive` until an expansion index decides."
    )
    army_class: ArmyClass | None = Field(None, description="The Army's class of swell potential, from LL and PI.")
    swell_estimates: SwellEstimates | None = Field(None, description="Empirical cross-checks.")


class EstimatingRequest(ChartedRequest):
    strict: bool = Field(False, description="Refuse soil that lacks a test, in place of estimating what it lacks.")


class Activities(Model):
    """A sample's place on the mineral chart, where a laboratory has worked it out."""

    activity_ratio: Annotated[float | None, NUMBER("Ac, in place of PI and the clay content.", 0, 20)] = None
    cation_exchange_activity: Annotated[float | None, NUMBER("CEAc, in place of the CEC and the clay.", 0, 20)] = None


_NO_ACTIVITIES = Activities.model_construct()


class ClassificationRequest(Activities, LabValues, EstimatingRequest):
    pass


class ClassificationAnswer(Classification, Answer):
    suction_compression_index: Annotated[  # type: ignore[assignment]
        float | None, NUMBER("γ_h: strain for one pF. Null only where Ac and CEAc came with no other test.")
    ]
    sample: LabValues | None = Field(None, description="The tests as they were sent, for the next step to read.")
    edition_named: bool = EDITION_NAMED


def soil_classification(request: ClassificationRequest, working: Working) -> ClassificationAnswer:
    """The clay mineral and γ_h, with the USCS group, the IBC's screen and empirical swell estimates.

    The limits alone are enough: a missing grading is estimated from PI, and the answer says so. Ac and CEAc alone
    give the mineral; with the clay content they give γ_h too.
    """
    warn_if_rebuilt(request.edition, working)
    charts = Charts(request.edition, request.charts, working)
    sample = LabValues.model_construct(**{name: value for name, value in request if name in LabValues.model_fields})
    if request.activity_ratio is None and request.cation_exchange_activity is None:
        found = classify(sample, charts, request.strict, working)
    elif sample.plasticity is None and not sample.measures_compressibility:
        found = _classify_without_limits(request, charts, working)
    else:
        found = classify(sample, charts, request.strict, working, request)
    return ClassificationAnswer(**found, sample=sample, edition_named="edition" in request.model_fields_set)


def _classify_without_limits(request: ClassificationRequest, charts: Charts, working: Working) -> dict[str, Any]:
    """The mineral from Ac and CEAc, and γ_h if the clay content is known too."""
    sample = SoilSample(request, True, working)
    found = _mineralogy(sample, charts, True, request)
    if found["mineral"] is None:
        missing = "activity_ratio" if found["activity_ratio"] is None else "cation_exchange_activity"
        raise InputError(missing, "The mineral needs both Ac and CEAc. Give this one too, or the limits.")
    clay = sample.fine_clay if charts.rules.clay_of_fines else sample.whole_clay
    gamma_h = None if clay is None else find_compression_index(found["mineral"], clay, working)
    return found | {"non_plastic": False, "clay_percent": clay, _FIELD: gamma_h}


def classify(
    values: LabValues, charts: Charts, strict: bool, working: Working, given: Activities = _NO_ACTIVITIES
) -> dict[str, Any]:
    """The fields of a `Classification`. Each is the given value, or follows from those before it."""
    require_limits_in_percent(values)
    sample, rules = SoilSample(values, strict, working), charts.rules
    found: dict[str, Any] = {"non_plastic": values.is_non_plastic, "liquid_limit": values.liquid}
    from_clay = rules.method == "soilsuk" and not values.measures_compressibility
    if not values.is_non_plastic:
        if from_clay:
            _require_some_clay(values)
        # Where γ_h does not rest on the mineral, nothing is estimated for the mineral's sake.
        graded = sample if from_clay else SoilSample(values, True, working)
        found |= _mineralogy(graded, charts, from_clay, given)
        found["clay_percent"] = graded.fine_clay if rules.clay_of_fines else graded.whole_clay
    if values.is_non_plastic and not values.measures_compressibility:
        found[_FIELD] = _record_no_movement(working)
        found["volumetric_suction_compression_index"] = 0.0 if rules.method == "envelope" else None
    elif from_clay:
        if found["mineral"] is None or (clay := found["clay_percent"]) is None:
            raise sample.lacks_clay() if values.limits or values.mineral else sample.lacks_limits()
        found[_FIELD] = find_compression_index(found["mineral"], clay, working)
    elif rules.method == "soilsuk" and values.suction_compression_index is not None:
        found[_FIELD] = working.given("γ_h", _NAME, values.suction_compression_index, field=_FIELD)
    else:
        gamma = found["volumetric_suction_compression_index"] = sample.volumetric_index()
        found[_FIELD] = working.apply(envelope.linear_index, gamma, field=_FIELD)
        if rules.method == "envelope" and values.limits:
            # The envelope's e_m rests on the fines, whatever gave γ.
            _ = sample.fines
    warn_of_sample(sample, rules, from_clay)
    if values.measures_compressibility:
        warn_if_implausibly_low(values, 3 * found[_FIELD], working)
    used = vars(sample)
    return found | {
        "percent_passing_200": used.get("fines", values.percent_passing_200),
        "fine_clay_percent": used.get("fine_clay", found.get("fine_clay_percent")),
        "cole": used.get("cole", values.cole),
        "estimated": sample.estimated,
        "uscs_group": uscs_group(values, working),
        "ibc_screen": ibc_screen(values, working),
        "army_class": army_class(values),
        "swell_estimates": swell_estimates(values, working),
    }


def find_compression_index(mineral: Mineral, clay: float, working: Working) -> float:
    """Return Wray's γ_h for a mineral and a clay content."""
    warn_of_clay(clay, working)
    return float(working.apply(minerals.COMPRESSION_INDEX[mineral], clay, field=_FIELD))


def _require_some_clay(values: LabValues) -> None:
    for name, share in (
        ("percent_finer_2um", values.percent_finer_2um),
        ("fine_clay_percent", values.fine_clay_percent),
    ):
        if share is not None and share < LEAST_CLAY:
            raise InputError(name, "A plastic soil holds some clay. Give the measured share, or mark it non-plastic.")


def _record_no_movement(working: Working) -> float:
    working.warn(warnings.NON_PLASTIC)
    return working.step(
        "γ_h",
        _NAME,
        0.0,
        equation="0 for a non-plastic soil",
        source="No plasticity, so no expansive clay",
        basis="derived",
        kind="choice",
        field=_FIELD,
    )


def _mineralogy(sample: SoilSample, charts: Charts, sets_gamma_h: bool, given: Activities) -> dict[str, Any]:
    values, working = sample.values, sample.working
    pl, pi = values.limits or (values.plastic_limit, values.plasticity_index)
    fine_clay, cec = sample.fine_clay, _cec(values, pl, working)
    ac, ceac = given.activity_ratio, given.cation_exchange_activity
    if ac is not None:
        working.given("Ac", "Activity ratio", ac, field="activity_ratio")
    elif fine_clay and pi is not None:
        ac = working.apply(minerals.activity_ratio, pi, fine_clay, field="activity_ratio")
    if ceac is not None:
        working.given("CEAc", "Cation exchange activity", ceac, field="cation_exchange_activity")
    elif fine_clay and cec is not None:
        ceac = working.apply(minerals.cation_exchange_activity, cec, fine_clay, field="cation_exchange_activity")
    mineral = values.mineral and working.given("mineral", "Clay mineral", values.mineral, field="mineral")
    if mineral is None and ac is not None:
        # With neither the clay nor the CEC measured, a place on the chart would only restate the limits.
        if ceac is not None and (
            values.measures_cec or given.cation_exchange_activity is not None or not sample.estimated
        ):
            mineral = _charted_mineral(ac, ceac, charts, working)
            if sets_gamma_h:
                warn_of_neighbours(mineral, ac, ceac, charts.mineral_regions().chart, working)
        elif sample.may_estimate:
            mineral = _mineral_in_doubt(sample)
    return {
        "plastic_limit": pl,
        "plasticity_index": pi,
        "fine_clay_percent": fine_clay,
        "activity_ratio": ac,
        "cec": cec,
        "cation_exchange_activity": ceac,
        "mineral": mineral,
    }


def _cec(values: LabValues, plastic_limit: float | None, working: Working) -> float | None:
    if values.cec is not None:
        return working.given("CEC", "Cation exchange capacity", values.cec, MEQ_PER_100G, "cec")
    if test := values.spectrophotometer:
        inputs = (test.nitrogen(), test.aliquot_ml, test.dilution, test.extract_ml, test.dry_mass_g)
        return working.apply(minerals.cec_from_nitrogen, *inputs, field="cec")
    return None if plastic_limit is None else working.apply(minerals.cec_from_plastic_limit, plastic_limit, field="cec")


def _charted_mineral(ac: float, ceac: float, charts: Charts, working: Working) -> Mineral:
    cited = charts.mineral_regions()
    return working.step(
        "mineral",
        "Clay mineral",
        cited.chart.mineral_at(ac, ceac),
        equation="the region that holds (Ac, CEAc)",
        inputs={"Ac": ac, "CEAc": ceac},
        source=cited.source,
        basis=cited.basis,
        kind="lookup",
        field="mineral",
    )


def _mineral_in_doubt(sample: SoilSample) -> Mineral:
    sample.estimated.append("mineral")
    mineral: Mineral = "montmorillonite"
    return sample.working.step(
        "mineral",
        "Clay mineral",
        mineral,
        equation="in doubt, montmorillonite",
        source="UBC 1997 §1817",
        basis="derived",
        kind="choice",
        field="mineral",
    )
