"""`/v1/soil/mound`: one lift mode in full, for one clay or for layers."""

from collections.abc import Sequence
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from app.core.errors import InputError
from app.core.models import Answer, Mode, Model
from app.core.units import FEET, INCHES, NUMBER, PERCENT, PF
from app.core.working import Working
from app.soil.active_depth import ACTIVE_DEPTH, find_active_depth
from app.soil.charts.curves import ChartedRequest, Charts
from app.soil.editions import SOIL_RULES, SoilRules, warn_if_rebuilt
from app.soil.envelope.cases import SuctionCase, SurfaceSuctions, case_without_index
from app.soil.envelope.lifts import power_law, sum_strain
from app.soil.envelope.strain import COUNTED_DEPTH, changes_at
from app.soil.index_tests.classification import find_compression_index
from app.soil.index_tests.minerals import Mineral
from app.soil.layering import MOST_LAYERS, THICKNESS, Stratum, active_bottoms
from app.soil.lift import MAX_E_M, EdgeDistance, MoundPoint, list_mound_points, require_possible, warn_if_large
from app.soil.sent_answers import TakesEarlierAnswers
from app.soil.soilsuk.mound import SUCTION, VELOCITY, FlowConditions, Mound, march_mound
from app.soil.soilsuk.suction_flow import Flow, depth_nodes


class Clay(Model):
    mineral: Mineral | None = Field(None, description="The predominant clay mineral.")
    clay_percent: Annotated[float | None, PERCENT("Clay content.", 0, 100)] = None
    suction_compression_index: Annotated[float | None, NUMBER("Measured γ_h, in place of the two above.", 0, 0.5)] = (
        None
    )

    @property
    def is_described(self) -> bool:
        """Whether the caller gave its mineral, its clay or its γ_h."""
        return (self.mineral, self.clay_percent, self.suction_compression_index) != (None, None, None)

    def stratum(self, bottom: float, working: Working) -> Stratum:
        """Return this clay as a stratum down to `bottom`, with its γ_h as given or from its mineral and clay."""
        if self.suction_compression_index is not None:
            return Stratum(bottom, working.given("γ_h", "Suction compression index", self.suction_compression_index))
        if self.mineral is None or self.clay_percent is None:
            missing = "mineral" if self.mineral is None else "clay_percent"
            raise InputError(missing, "Give the clay mineral and the clay content, or a measured γ_h.")
        return Stratum(
            bottom, find_compression_index(self.mineral, self.clay_percent, working), self.mineral, self.clay_percent
        )


class ClayLayer(Clay):
    thickness: Annotated[float, THICKNESS]


class MoundRequest(TakesEarlierAnswers, Clay, SurfaceSuctions, ChartedRequest):
    mode: Mode = Field(description="Center lift dries the edge; edge lift wets it.")
    layers: list[ClayLayer] | None = Field(
        None, min_length=1, max_length=MOST_LAYERS, description="In place of one clay."
    )
    active_depth: Annotated[float | None, ACTIVE_DEPTH] = None
    suction_pf: Annotated[float | None, SUCTION] = None
    velocity: Annotated[float, VELOCITY] = Field(default_factory=float)
    e_m: Annotated[float | None, FEET("Edge moisture variation distance.", 0, MAX_E_M)] = None
    flow: Flow = Field(Flow(), description="Permeability and step.")

    @model_validator(mode="after")
    def _one_clay_or_layers(self) -> Self:
        if self.layers and self.is_described:
            raise InputError("layers", "Describe the clay in each layer or once for the whole depth, not both.")
        if self.layers and self.classification:
            raise InputError("layers", "Give the layers or one clay's classification, not both.")
        if not self.earlier_answers:
            self.refuse_unused_heave()
            self.require_climate_values(SOIL_RULES[self.edition])
        return self

    def require_climate_values(self, rules: SoilRules) -> tuple[float, float]:
        """Return the suction and e_m, which must be given where no equilibrium suction's answer gives them."""
        if self.suction_pf is None or self.e_m is None:
            missing = "suction_pf" if self.suction_pf is None else "e_m"
            raise InputError(missing, "Give this, or the equilibrium suction's answer to take it from.")
        if rules.method == "soilsuk" and "velocity" not in self.model_fields_set:
            raise InputError("velocity", "This edition needs the moisture velocity.")
        return self.suction_pf, self.e_m


class SuctionField(Model):
    distance: Annotated[list[float], FEET("Distance of each column inward from the edge.")]
    depth: Annotated[list[float], FEET("Depth of each node.")]
    suction_pf: Annotated[list[list[float]], PF("One list for each column, from the surface down.")]


class MoundAnswer(Answer):
    mode: Mode = Field(description="The lift mode.")
    e_m: EdgeDistance
    y_m: Annotated[float, INCHES("Differential movement at the edge.")]
    active_depth: Annotated[float, FEET("Depth to constant suction.")]
    suction_compression_index: Annotated[float | None, NUMBER("γ_h of one clay; null for layers.")]
    profile: list[MoundPoint] = Field(description="The soil's surface, from the edge inward.")
    mound_exponent: float | None = Field(description="m of y = y_m (x / e_m)^m, x running outward from e_m inside.")
    suction_field: SuctionField = Field(description="Suction under the edge.")
    suction_case: SuctionCase | None = Field(None, description="The case of `pti-2008`.")


def mound_from_values(request: MoundRequest, working: Working) -> MoundAnswer:
    """Answer a request that gives the clay, the suction and e_m themselves."""
    charts = Charts(request.edition, request.charts, working)
    suction, e_m = request.require_climate_values(charts.rules)
    by_envelope = charts.rules.method == "envelope"
    depth = request.active_depth or (COUNTED_DEPTH if by_envelope else find_active_depth([], working).value)
    if request.layers is None:
        strata = [request.stratum(depth, working)]
    else:
        strata = []
        for number, bottom in enumerate(active_bottoms([layer.thickness for layer in request.layers], depth, working)):
            with working.about(f"layers.{number}", layer=number + 1) as part:
                strata.append(request.layers[number].stratum(bottom, part))
    case = None
    if by_envelope:
        case = case_without_index(request.suction_case, working)
        change = request.change(request.mode, case, suction, working)
        mound = find_envelope_mound(request.mode, e_m, suction, change, strata, working)
    else:
        ground = FlowConditions(strata, suction, request.velocity, request.flow)
        mound = march_mound(request.mode, ground, e_m, charts, working, "y_m")
    warn_if_large(require_possible(mound.y_m, "y_m"), working)
    warn_if_rebuilt(request.edition, working)
    return describe_mound(request, mound, e_m, strata, case, working)


def describe_mound(
    request: MoundRequest,
    mound: Mound,
    e_m: float,
    strata: Sequence[Stratum],
    case: SuctionCase | None,
    working: Working,
) -> MoundAnswer:
    """Write a mound as the route's answer, with the exponent that fits its profile."""
    exponent = mound.exponent()
    if exponent is not None:
        working.step(
            "m",
            "Mound exponent",
            exponent,
            equation="least squares of ln(y / y_m) on ln(x / e_m)",
            inputs={"columns": len(mound.distances) - 2},
            source="Fitted to Wray 1978 Eq. 4-5",
            basis="derived",
            kind="numerical",
            field="mound_exponent",
        )
    return MoundAnswer(
        mode=request.mode,
        e_m=e_m,
        y_m=mound.y_m,
        active_depth=strata[-1].bottom,
        suction_compression_index=None if request.layers else strata[0].gamma_h,
        profile=list_mound_points(mound.surface()),
        suction_case=case,
        mound_exponent=exponent,
        suction_field=SuctionField(
            distance=mound.distances[::-1], depth=mound.depths.tolist(), suction_pf=mound.suction_pf[::-1].tolist()
        ),
    )


def find_envelope_mound(
    mode: Mode, e_m: float, equilibrium: float, change: float, strata: Sequence[Stratum], working: Working
) -> Mound:
    """Return the envelope's mound. It gives the suction only at the edge, so inward that fades as the mound does."""
    depths = depth_nodes(strata[-1].bottom)
    y_m = sum_strain(mode, change, strata, working, "y_m")
    distances, shares = np.array(power_law(mode, e_m, 1)[::-1]).T
    at_edge = np.array(changes_at(depths.tolist(), change if mode == "center_lift" else -change, strata))
    suction = equilibrium + np.outer(shares, at_edge)
    return Mound(y_m, distances.tolist(), (y_m * shares).tolist(), depths, suction)
