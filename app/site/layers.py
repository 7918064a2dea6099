"""A boring's layers, as they are sent and as they are answered."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from app.core.models import Model, Name, Text
from app.core.units import FEET, NUMBER, PCF, PERCENT, PF, PSF
from app.soil.active_depth import MoistureReading
from app.soil.envelope.equations import DIFFUSIVITY
from app.soil.index_tests.classification import Classification
from app.soil.index_tests.lab_values import LabValues
from app.soil.layering import find_layer_bottoms
from app.soil.sogad.effective_swell import SwellLayer


class Layer(LabValues, SwellLayer):
    name: Name = Field("", description="A label, such as the soil's description.")
    water_content: Annotated[float | None, PERCENT("Water content, for estimating the active depth.", 0, 2000)] = None
    description: Text | None = Field(None, description="The soil's description on the boring's log.")
    suction_pf: Annotated[float | None, PF("Measured suction; below the active depth, it sets equilibrium.", 0, 7)] = (
        None
    )
    swell_test_load: Annotated[float | None, PSF("The load under which the swell was measured.", 0, 200_000)] = None
    swell_pressure: Annotated[float | None, PSF("The pressure that prevents swell.", 0, 200_000)] = None
    unit_weight: Annotated[float | None, PCF("Moist unit weight.", 30, 200)] = None
    diffusivity: Annotated[float | None, DIFFUSIVITY("Measured α, the diffusivity of suction.", 1e-5, 0.1)] = None
    fabric_factor: Annotated[
        float | None,
        NUMBER("What cracks, roots and seams multiply α by, for e_m; by default 1.2 for CH, else 1.", 1, 2),
    ] = None
    organic: bool | None = Field(None, description="Whether it is peat or organic soil; by default, as its log says.")


class LayerPlace(Model):
    name: str = Field(description="The layer's label.")
    top: Annotated[float, FEET("Depth of its top.")]
    bottom: Annotated[float, FEET("Depth of its bottom.")]


class ClassifiedLayer(Classification, LayerPlace):
    suction_compression_index: float | None = Field(  # type: ignore[assignment]
        None, description="γ_h; null where the layer lacks the tests and y_m does not need it."
    )
    organic: bool = Field(False, description="It is peat or organic soil, which no method covers: it adds no y_m.")
    fabric_factor: Annotated[float | None, NUMBER("In `pti-2008`, what its α is multiplied by, where it counts.")] = (
        None
    )
    untested: bool = Field(False, description="It has no limits of its own, and took those of other soil.")
    values_from: int | None = Field(
        None, description="The position (from 0) of the layer whose limits it took, if that is in its boring."
    )


def moisture_readings(layers: Sequence[Layer]) -> list[MoistureReading]:
    """Return a reading at the top of each layer that has both values, unless it repeats the one above."""
    readings: list[MoistureReading] = []
    if all(layer.water_content is None for layer in layers):
        return readings
    for layer, top in zip(layers, [0.0, *find_layer_bottoms([layer.thickness for layer in layers])], strict=False):
        water, plastic_limit = layer.water_content or 0, layer.limits[0] if layer.limits else layer.plastic_limit or 0
        repeated = readings and (readings[-1].water_content, readings[-1].plastic_limit) == (water, plastic_limit)
        if water >= 0.1 and plastic_limit >= 1 and not repeated:
            readings.append(MoistureReading(depth=top, water_content=water, plastic_limit=min(plastic_limit, 700)))
    return readings
