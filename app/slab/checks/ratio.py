"""One demand against one capacity."""

from typing import Any, Literal, Protocol, Self

import numpy as np
from pydantic import Field

from app.core.models import ByMode, Mode, Model, ValueT, in_mode
from app.core.units import Quantity, caller_units
from app.slab.shape.outline import Direction
from app.slab.shape.section import Real

Case = Literal["center_lift", "edge_lift", "frost_heave", "settlement"]
HIGHEST_RATIO = 999.0


class ByCase(ByMode[ValueT], Protocol[ValueT]):
    """Anything that holds a value for each case."""

    @property
    def frost_heave(self) -> ValueT: ...
    @property
    def settlement(self) -> ValueT: ...


def in_case(values: ByCase[ValueT], case: Case) -> ValueT:
    """Return one case's value."""
    if case == "frost_heave":
        return values.frost_heave
    return values.settlement if case == "settlement" else in_mode(values, case)


def find_mode(case: Case | None) -> Mode:
    """Return the way that a case bends the slab. Frost heave and settlement dish it, as edge lift does."""
    return "center_lift" if case == "center_lift" else "edge_lift"


def compute_ratio(demand: Real, capacity: Real) -> Real:
    """Demand over capacity. No capacity at all fails whatever the demand, with a ratio that JSON can carry."""
    if isinstance(demand, float) and isinstance(capacity, float):
        return min(demand / max(capacity, 1e-12), HIGHEST_RATIO) if capacity > 0 else HIGHEST_RATIO
    return np.where(capacity > 0, np.minimum(demand / np.maximum(capacity, 1e-12), HIGHEST_RATIO), HIGHEST_RATIO)


class Check(Model):
    name: str = Field(description="What is checked.")
    mode: Case | None = Field(description="The soil movement; null for a check that holds in all.")
    direction: Direction | None = Field(description="The direction of bending; null for the slab as a whole.")
    demand: float = Field(description="What the slab must carry or provide, in `unit`.")
    capacity: float = Field(description="What it may carry or does provide, in `unit`.")
    unit: str = Field(description="The unit of demand and capacity.")
    ratio: float = Field(description="Demand over capacity, at most 999, which also stands for no capacity at all.")
    passes: bool = Field(description="Whether the ratio is at most 1.")

    @classmethod
    def of(
        cls,
        name: str,
        mode: Case | None,
        direction: Direction | None,
        demand: float,
        capacity: float,
        quantity: Quantity,
        **more: Any,
    ) -> Self:
        """From US values, in the caller's units. `more` is a subclass's own fields."""
        units, ratio = caller_units.get(), float(compute_ratio(demand, capacity))
        return cls(
            name=name,
            mode=mode,
            direction=direction,
            demand=quantity.expressed(float(demand), units),
            capacity=quantity.expressed(float(capacity), units),
            unit=quantity.unit(units),
            ratio=ratio,
            passes=ratio <= 1,
            **more,
        )
