"""The request of `/v1/slab/design`: the equations' request, and what only the plate can take."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from app.core.errors import InputError
from app.core.units import PCI
from app.plate.model.drawing import AnalysisLoads, AnalysisSlab
from app.plate.request import PlateOptions
from app.slab.request import EquationsLoads, EquationsRequest


class PlateSettings(PlateOptions):
    most_analyses: int = Field(10, ge=1, le=20, strict=True, description="The search stops after this many analyses.")


class DesignLoads(EquationsLoads, AnalysisLoads):
    """The equations' loads and, with `verify_by_plate`, others anywhere on the slab."""


class DesignRequest(EquationsRequest):
    slab: AnalysisSlab = Field(
        description="Whatever is left out of its depth, ribs and tendons is sized. Openings, sloping edges and drawn "
        "ribs or tendons need `verify_by_plate`."
    )
    loads: DesignLoads = Field(description="What the slab carries.")
    subgrade_modulus: Annotated[
        float,
        PCI("Long-term k, for partitions and Lytton and Walsh. If it is given, the plate rests on it too.", 0.5, 1000),
    ] = 4.0
    verify_by_plate: bool = Field(
        False, description="Analyse the slab as a plate too, and stiffen what was left to be sized until it passes."
    )
    plate: PlateSettings = Field(PlateSettings(), description="The settings of `verify_by_plate`.")

    @model_validator(mode="after")
    def _nothing_is_ignored(self) -> Self:
        if self.verify_by_plate:
            return self
        for field, given in (
            ("slab.openings", self.slab.openings),
            ("slab.regions", self.slab.regions),
            ("slab.edge_rib", self.slab.edge_rib),
            ("slab.ribs", self.slab.ribs),
            ("slab.tendons", self.slab.tendons),
            ("slab.grid_angle", self.slab.grid_angle),
            ("loads.points", self.loads.points),
            ("loads.lines", self.loads.lines),
            ("loads.areas", self.loads.areas),
        ):
            if given:
                raise InputError(field, "The design equations cannot take this. Turn on the plate check.")
        if not self.plate.changes_nothing:
            raise InputError("plate", "Has no effect without the plate check. Turn that on, or leave this out.")
        return self
