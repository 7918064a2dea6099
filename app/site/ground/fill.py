"""Select fill in place of the top of the ground."""

from typing import Annotated

from pydantic import Field

from app.core.models import Model
from app.core.units import FEET
from app.site.layers import Layer
from app.soil.index_tests.lab_values import LabValues

FILL_NAME = "Select fill"
_BLANK_FILL = Layer.model_construct(name=FILL_NAME, thickness=1.0)


class SelectFill(Model):
    depth: Annotated[float, FEET("How much of the top of the ground it replaces.", 0.1, 30)]
    soil: LabValues | None = Field(None, description="Its laboratory values; by default, non-plastic.")

    def as_layer(self) -> Layer:
        """Return the fill as a boring's top layer."""
        tests = vars(self.soil) if self.soil else {"non_plastic": True}
        return _BLANK_FILL.model_copy(update={"thickness": self.depth, **tests})
