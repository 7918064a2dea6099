"""What stands on a floor."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from app.core.errors import InputError
from app.core.models import Model, Name
from app.core.units import FEET, INCHES, NUMBER, PLF, POUNDS, PSF, PSI, SQUARE_INCHES
from app.floor.tables import TRUCKS

Position = Literal["corner", "interior", "edge"]
MOST_LOADS = 40
_CONTACT = "Its effective contact area, where you read one from ACI 360R-06 Fig. A1.2; otherwise the true one."


class ConcentratedLoad(Model):
    """One wheel or post, far enough from others not to feel them."""

    load: Annotated[float, POUNDS("Service load, with any impact.", 1, 500_000)]
    contact_area: Annotated[float | None, SQUARE_INCHES("Of the tire or base plate.", 0.5, 5000)] = None
    contact_radius: Annotated[float | None, INCHES("Of a circle of that area, in its place.", 0.4, 40)] = None
    positions: list[Position] = Field(
        ["corner", "interior", "edge"],
        min_length=1,
        max_length=3,
        description="Where it can stand. Every position is answered, but only these are checked.",
    )

    @property
    def radius(self) -> float:
        return self.contact_radius or math.sqrt((self.contact_area or 0) / math.pi)

    @model_validator(mode="after")
    def _one_contact(self) -> Self:
        if (self.contact_area is None) == (self.contact_radius is None):
            raise InputError("contact_area", "Give the contact area or its radius, and not both.")
        return self


class Axle(Model):
    load: Annotated[float | None, POUNDS("The whole axle's service load, with any impact.", 1, 500_000)] = None
    wheel_spacing: Annotated[float | None, INCHES("Center to center of its wheels, or of its pairs.", 5, 400)] = None
    truck_capacity: Annotated[
        float | None, POUNDS("A lift truck's rating, to read a missing load or spacing from Table 4.1.", 1, max(TRUCKS))
    ] = None
    dual_spacing: Annotated[float | None, INCHES("Center to center within a pair of dual wheels.", 2, 100)] = None
    contact_area: Annotated[float | None, SQUARE_INCHES(f"Of one tire. {_CONTACT}", 0.5, 5000)] = None
    tire_pressure: Annotated[
        float | None, PSI("In place of the area: 85 to 120 psi if pneumatic, 180 to 250 if solid.", 20, 3000)
    ] = None
    repetitions: Annotated[
        float | None, NUMBER("Passes in the floor's life. Table 4.3 then replaces the axle's safety factor.", 1, 1e12)
    ] = None

    @model_validator(mode="after")
    def _enough_to_go_on(self) -> Self:
        for name, given in (("load", self.load), ("wheel_spacing", self.wheel_spacing)):
            if given is None and self.truck_capacity is None:
                raise InputError(name, "Give the axle's load and wheel spacing, or the truck's rated capacity.")
        if self.contact_area is None and self.tire_pressure is None:
            raise InputError("contact_area", "Give one tire's contact area, or its pressure.")
        return self


class RackPosts(Model):
    """One post, or a rack's. A rack has two rows of posts, or four where two racks stand back to back."""

    load: Annotated[float, POUNDS("On each post.", 1, 500_000)]
    contact_area: Annotated[float, SQUARE_INCHES(f"Of a base plate. {_CONTACT}", 0.5, 5000)]
    short_spacing: Annotated[float | None, INCHES("Between the front and back posts.", 5, 600)] = None
    long_spacing: Annotated[float | None, INCHES("Between the frames, along the rack.", 5, 600)] = None
    back_to_back: Annotated[float | None, INCHES("Between the back posts of two racks.", 2, 600)] = None


class PlacedLoad(Model):
    name: Name = Field("", description="What it is.")
    x: Annotated[float, FEET("Its place on the plan. Joints run along x and y.", -5000, 5000)]
    y: Annotated[float, FEET("Its place on the plan.", -5000, 5000)]
    load: Annotated[float, POUNDS("Service load, with any impact.", 1, 500_000)]
    contact_area: Annotated[float, SQUARE_INCHES(f"Of a tire or base plate. {_CONTACT}", 0.5, 5000)]


class Aisle(Model):
    """Stored goods in a fixed layout."""

    load: Annotated[float, PSF("Stored on both sides of the aisle.", 1, 50_000)]
    width: Annotated[float | None, FEET("The worst width, if left out.", 1, 200)] = None
    load_width: Annotated[float | None, FEET("Of the goods on each side; unbounded if left out.", 1, 1000)] = None


class Storage(Model):
    """Stored goods whose layout may change."""

    load: Annotated[float, PSF("Stored anywhere, with aisles of any width.", 1, 50_000)]


class FloorWall(Model):
    load: Annotated[float, PLF("Along the wall.", 1, 100_000)]
    position: Literal["interior", "joint", "free_edge"] = Field("interior", description="Where it stands.")
    working_stress: Annotated[float | None, PSI("The Corps of Engineers' 1.6 √f'c if left out.", 10, 2000)] = None
