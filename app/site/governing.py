"""Which of a site's borings governs each value."""

from collections.abc import Mapping, Sequence
from typing import Any

from app.core.models import Mode
from app.core.units import FEET, INCHES
from app.core.working import Working
from app.site import warnings
from app.site.movement.lifts import envelop_lifts, largest
from app.site.movement.other_methods import SuctionCases
from app.site.movement.scenarios import SiteScenarios, find_envelope
from app.site.parameters import (
    SiteAnswer,
)
from app.site.remedies.features import FeatureEffects
from app.soil.envelope.cases import SUCTION_CASES
from app.soil.index_tests.screening import gravest
from app.soil.lift import Lift, MoundPoint, list_mound_points

_NAMED = 20


def envelop_findings(borings: Sequence[SiteAnswer], governing: Mapping[Mode, SiteAnswer]) -> dict[str, Any]:
    """Return the site's findings from its borings'. The options are the site's, so what one boring has, all have."""
    first, found = borings[0], dict[str, Any]()
    if first.suction_cases:
        cases = {
            case: largest([each.suction_cases.in_case(case) for each in borings if each.suction_cases])
            for case in SUCTION_CASES
        }
        found |= {"suction_case": first.suction_case, "suction_cases": SuctionCases(**cases)}
    if checks := [each.cross_check for each in borings if each.cross_check]:
        found["cross_check"] = largest(checks)
    if first.features:
        found["features"] = FeatureEffects(
            **{mode: each.features.effect(mode) for mode, each in governing.items() if each.features}
        )
    if envelopes := [each.scenarios.envelope for each in borings if each.scenarios]:
        found["scenarios"] = SiteScenarios(envelope=find_envelope(envelopes))
    idle = [name for name in first.inputs_without_effect if all(name in each.inputs_without_effect for each in borings)]
    return found | {
        "ibc_screen": gravest(each.ibc_screen for each in borings),
        "effective_pi": max((each.effective_pi for each in borings if each.effective_pi is not None), default=None),
        "inputs_without_effect": idle,
    }


def stretch_mound(mode: Mode, boring: SiteAnswer, e_m: float) -> list[MoundPoint] | None:
    """Return a boring's mound, stretched to the site's e_m."""
    points, own = boring.mounds.surface(mode), boring.lift(mode).e_m
    if points is None or own in (0, e_m):
        return points
    return list_mound_points([(point.distance * e_m / own, point.movement) for point in points])


def join_names(names: list[str]) -> str:
    """List borings in a sentence, without naming hundreds."""
    return ", ".join(names[:_NAMED]) + (" and others" if len(names) > _NAMED else "")


def name_largest(values: dict[str, float]) -> str:
    """Return the name of the largest value: the first, if any tie."""
    return max(values, key=values.__getitem__)


def find_governing_lift(mode: Mode, name: str, computed: dict[str, SiteAnswer], working: Working) -> Lift:
    """Return the site's e_m and y_m in one mode. `name` is the boring with the largest y_m."""
    lifts = {boring: each.lift(mode) for boring, each in computed.items()}
    lift = envelop_lifts(list(lifts.values()))
    if not working.explain:
        return lift
    # A governing value is no surer than the boring's own.
    bases = {
        step.field[-3:]: step.basis for step in working.steps if step.field and f".parameters.{mode}." in step.field
    }
    e_m = {boring: each.e_m for boring, each in lifts.items()}
    y_m = {boring: each.y_m for boring, each in lifts.items()}
    widest = name_largest({boring: e_m[boring] for boring in (name, *lifts) if y_m[boring] or not lift.y_m})
    for symbol, title, quantity, among, values, source in (
        ("e_m", "edge moisture variation distance", FEET, "the borings that move", e_m, widest),
        ("y_m", "differential movement", INCHES, "the borings", y_m, name),
    ):
        working.step(
            symbol,
            f"Governing {title}, {mode.replace('_', ' ')}",
            values[source],
            quantity,
            equation=f"the largest {symbol} of {among}",
            inputs={boring: (value, quantity) for boring, value in values.items()},
            source=f"Boring {source}",
            basis=bases.get(symbol, "derived"),
            kind="choice",
            field=f"{mode}.{symbol}",
        )
    return lift


def find_governing_swell(computed: dict[str, SiteAnswer], working: Working) -> str | None:
    """Return the name of the boring with the largest effective swell, if any has one."""
    sogad = {name: each.effective_swell for name, each in computed.items() if each.effective_swell}
    if not sogad:
        return None
    if untested := [name for name in computed if name not in sogad]:
        # Another boring's tests serve clay that is no more plastic.
        tested_pi = max(computed[name].effective_pi or 0 for name in sogad)
        is_served = all((pi := computed[name].effective_pi) is not None and pi <= tested_pi for name in untested)
        warning = warnings.BORINGS_WITHOUT_SWELL.occurs("note" if is_served else None, names=join_names(untested))
        working.warnings.append(warning)
    name = max(sogad, key=lambda name: (sogad[name].effective_swell or 0, sogad[name].effective_shrink or 0))
    shrinking = name_largest({boring: each.effective_shrink or 0 for boring, each in sogad.items()})
    if (sogad[shrinking].effective_shrink or 0) > (sogad[name].effective_shrink or 0):
        working.warn(warnings.OTHER_BORING_SHRINKS_MORE, swelling=name, shrinking=shrinking)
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
