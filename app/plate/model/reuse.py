"""One slab on several soils. No part of a model depends on the soil's movement, so it need be built only once."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace

from app.core.working import Working
from app.plate.model.slab_model import SlabModel, build_model
from app.plate.request import AnalysisRequest
from app.plate.support.contact import Clock

# Models are large, and a search's best slab is nearly always one of its last two.
_MOST_KEPT = 2
_kept: ContextVar[list[tuple[SlabModel, Working]] | None] = ContextVar("kept_models", default=None)


@contextmanager
def reusing_models() -> Iterator[None]:
    """Keep the latest models until the block ends."""
    token = _kept.set([])
    try:
        yield
    finally:
        _kept.reset(token)


def find_model(request: AnalysisRequest, working: Working) -> SlabModel:
    """Build a request's model, or take a kept one whose request differs only in `soil`, with its warnings and steps."""
    if (kept := _kept.get()) is None:
        return build_model(request, working)
    for model, record in kept:
        if record.explain == working.explain and model.request.model_copy(update={"soil": request.soil}) == request:
            break
    else:
        del kept[: 1 - _MOST_KEPT]
        record = Working(working.explain)
        kept.append((model := build_model(request, record), record))
    working.steps += record.steps
    working.warnings += record.warnings
    return replace(model, request=request, clock=Clock())
