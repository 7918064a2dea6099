"""What would pass, where a slab whose sizes were given fails."""

from app.core.errors import InputError
from app.core.models import list_given
from app.core.working import Library, Working
from app.plate.model.drawing import AnalysisSlab
from app.plate.verification.answer import DesignAnswer
from app.plate.verification.calculation import slab_design
from app.plate.verification.request import DesignRequest
from app.slab.warnings import LARGE_MOVEMENT

SIZES = {
    *("rib_depth", "ribs_long", "ribs_short", "rib_positions_long", "rib_positions_short"),
    *("tendons_long", "tendons_short", "tendon_positions_long", "tendon_positions_short", "rib_tendons"),
}


def size_passing_slab(request: DesignRequest, designed: DesignAnswer, library: Library) -> AnalysisSlab | None:
    """Size the failing slab again with its depth, ribs and steel left free, and by the same checks."""
    if designed.passes:
        return None
    form = designed.slab.form
    free = SIZES if form == "ribbed" else SIZES | {"thickness"}
    if not request.slab.post_tensioned:
        free = free | {"rib_bars", "slab_bars", "stirrups"}
    given = {name: value for name, value in list_given(request.slab).items() if value is not None}
    if not free & given.keys():
        return None
    slab = AnalysisSlab.model_construct(form=form, **{name: given[name] for name in given.keys() - free - {"form"}})
    changes = {"slab": slab, "size_rib_tendons": True if "rib_tendons" in given else request.size_rib_tendons}
    try:
        sized = slab_design(request.model_copy(update=changes), Working(library=library))
    except InputError:
        return None
    return sized.slab if sized.passes and LARGE_MOVEMENT.code not in sized.unchecked else None
