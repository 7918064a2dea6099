"""What a SOGAD regional peer group sets for its area: correction bands, the profile's depth and minimums."""

from itertools import pairwise
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from app.core.models import Document, Model, Text
from app.core.units import FEET, INCHES, NUMBER
from app.soil.layering import MAX_DEPTH
from app.soil.lift import MAX_E_M, MAX_Y_M

Movement = Literal["swell", "shrink"]
Coefficient = Literal["sac", "ssc"]


class Band(Model):
    to_depth: Annotated[float, FEET("Depth of the band's lower limit.", 0.01, MAX_DEPTH)]
    value: Annotated[float, NUMBER("The coefficient.", 0, 1)]


def _deepening(bands: list[Band]) -> list[Band]:
    if any(upper.to_depth >= lower.to_depth for upper, lower in pairwise(bands)):
        raise ValueError("List the bands from the surface down, each deeper than the last.")
    return bands


Bands = Annotated[list[Band], Field(min_length=1, max_length=50), AfterValidator(_deepening)]


class Corrections(Model):
    """Below its last band, each coefficient keeps that band's value."""

    sac: Bands | None = Field(None, description="Soil activity coefficient for swelling.")
    ssc: Bands | None = Field(None, description="Soil saturation coefficient for swelling.")
    shrink_sac: Bands | None = Field(None, description="Soil activity coefficient for shrinking.")
    shrink_ssc: Bands | None = Field(None, description="Soil saturation coefficient for shrinking.")
    profile_depth: Annotated[
        float | None, FEET("Depth of the design profile; all the layers if left out.", 0.1, MAX_DEPTH)
    ] = None

    def find_bands(self, movement: Movement, coefficient: Coefficient) -> list[Band] | None:
        """Return the bands of SAC or SSC for swelling or shrinking, if they are set here."""
        sac, ssc = (self.sac, self.ssc) if movement == "swell" else (self.shrink_sac, self.shrink_ssc)
        return sac if coefficient == "sac" else ssc


class Region(Corrections, Document):
    source: Text = Field("", description="Who set these values; shown in the working.")
    minimum_effective_swell: Annotated[float, INCHES("Least ES for design.", 0, MAX_Y_M)] = 0
    minimum_effective_shrink: Annotated[float, INCHES("Least effective shrink for design.", 0, MAX_Y_M)] = 0
    minimum_unsupported_length: Annotated[float, FEET("Least UL for design.", 0, MAX_E_M)] = 0
