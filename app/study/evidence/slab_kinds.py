"""A post-tensioned slab and one with bars alone, side by side on the same plan and soil."""

from pydantic import Field

from app.core.errors import InputError
from app.core.models import Model, list_given
from app.core.working import Library, Working
from app.plate.model.drawing import AnalysisSlab
from app.plate.verification.answer import DesignAnswer
from app.plate.verification.calculation import slab_design
from app.plate.verification.request import DesignRequest
from app.slab.answer import Quantities
from app.study.evidence.passing_slab import SIZES

# What belongs to one kind of slab, and so is not carried over to the other.
_STEEL = {"post_tensioned", "tendons", "tendon_depth", "rib_bars", "slab_bars", "stirrups"}


class SlabKind(Model):
    post_tensioned: bool = Field(description="False for ribs with bars and no tendons.")
    slab: AnalysisSlab = Field(description="As designed, or the nearest to passing.")
    passes: bool = Field(description="Whether every check passes, with nothing left unchecked.")
    unchecked: list[str] = Field(description="What was not checked.")
    quantities: Quantities = Field(description="With the cost, at the design's `prices`.")


def compare_slab_kinds(request: DesignRequest, designed: DesignAnswer, library: Library) -> list[SlabKind]:
    """Return the designed slab, and then the cheapest of the other kind that passes the same checks."""
    left_out = SIZES | _STEEL | ({"thickness"} if designed.slab.form == "uniform" else set())
    kept = {
        name: value for name, value in list_given(request.slab).items() if name not in left_out and value is not None
    }
    kept.update(form="ribbed", post_tensioned=not request.slab.post_tensioned)
    slab = AnalysisSlab.model_construct(**kept)
    try:
        other = slab_design(request.model_copy(update={"slab": slab}), Working(library=library))
    except InputError as error:
        raise InputError("compare_slab_kinds", f"The other kind of slab cannot be sized. {error.message}") from error
    return [
        SlabKind(
            post_tensioned=each.slab.post_tensioned,
            slab=each.slab,
            passes=each.passes and not each.unchecked,
            unchecked=each.unchecked,
            quantities=each.quantities,
        )
        for each in (designed, other)
    ]
