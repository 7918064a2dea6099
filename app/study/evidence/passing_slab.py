"""What would pass, where a slab whose sizes were given fails."""

from app.core.errors import InputError
from app.core.working import Working
from app.plate.model.drawing import AnalysisSlab
from app.plate.verification.calculation import slab_design
from app.plate.verification.request import DesignRequest
from app.study.parts import Study

_SIZES = {
    *("rib_depth", "ribs_long", "ribs_short", "rib_positions_long", "rib_positions_short"),
    *("tendons_long", "tendons_short", "tendon_positions_long", "tendon_positions_short", "rib_tendons"),
}


def size_passing_slab(study: Study) -> AnalysisSlab | None:
    """Size the failing slab again with its depth, ribs and tendons left free, and by the same checks."""
    if study.design is None or study.design.answer.passes or not isinstance(study.design.request, DesignRequest):
        return None
    request, form = study.design.request, study.design.answer.slab.form
    free = _SIZES if form == "ribbed" else _SIZES | {"thickness"}
    given = {name: value for name, value in request.slab if name in request.slab.model_fields_set and value is not None}
    if not free & given.keys():
        return None
    slab = AnalysisSlab.model_construct(form=form, **{name: given[name] for name in given.keys() - free - {"form"}})
    changes = {"slab": slab, "size_rib_tendons": True if "rib_tendons" in given else request.size_rib_tendons}
    try:
        sized = slab_design(request.model_copy(update=changes), Working(library=study.library))
    except InputError:
        return None
    return sized.slab if sized.passes and "large_movement" not in sized.unchecked else None
