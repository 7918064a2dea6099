"""`/v1/slab/design`: the design equations and, where it is asked for, the plate too."""

from dataclasses import dataclass
from typing import Any

from app.core.working import Working
from app.plate.answer import AnalysisAnswer
from app.plate.model.counted import lay_out_counted_members
from app.plate.model.drawing import AnalysisSlab
from app.plate.model.plan import check_openings
from app.plate.request import AnalysisRequest
from app.plate.verification.answer import DesignAnswer
from app.plate.verification.cautions import list_thin_regions, warn_of_plate_check
from app.plate.verification.comparison import SIZES, describe_verification, take_off_trial
from app.plate.verification.fitting import strip_drawing
from app.plate.verification.handover import align_to_grid
from app.plate.verification.request import DesignRequest
from app.plate.verification.search import stiffen_until_passing
from app.plate.verification.trial import Trials
from app.site.pipeline import SitePipeline
from app.slab import design as equations
from app.slab.answer import EquationsAnswer, Obstacle, Sizing
from app.slab.sizing.options import find_sized_path, read_sized_value
from app.slab.sizing.sized import size_slab


@dataclass(frozen=True)
class Verified:
    """A design, with the whole analysis of its slab where the plate checked it."""

    design: DesignAnswer
    analysis_request: AnalysisRequest | None = None
    analysis: AnalysisAnswer | None = None


def slab_design(request: DesignRequest, working: Working) -> DesignAnswer:
    """Check a post-tensioned slab on expansive clay, or size the cheapest one that passes.

    Leave out the depth, or a count of ribs or tendons, to have it chosen. An outline is designed as overlapping
    rectangles. With `verify_by_plate` the slab must pass a plate analysis too, and may have any outline, openings
    and placed loads. This is not PTI DC10.5, and a licensed engineer must review the result.
    """
    return verified_design(request, working).design


def verified_design(request: DesignRequest, working: Working, pipeline: SitePipeline | None = None) -> Verified:
    """Design a slab by the equations. With `verify_by_plate`, search for the cheapest that passes as a plate too.

    The chosen slab's plate analysis is returned with the design. The request's own `site` is run in `pipeline`.
    """
    if not request.verify_by_plate:
        answer = equations.design_by_equations(
            request.model_copy(update={"slab": strip_drawing(request.slab)}), working, pipeline
        )
        return Verified(_extend_answer(answer, slab=AnalysisSlab.model_construct(**vars(answer.slab))))
    check_openings(request.slab)
    trials = Trials(align_to_grid(request, working), working, pipeline)
    stiffen_until_passing(trials)
    best = trials.best()
    job, slab, sizing = best.proposal.job, best.request.slab, _explain_sizing(trials, working)
    answer = equations.design_job(job.built_as(best.proposal.slab), trials.site, working, on_plate=True)
    verification = describe_verification(trials, working)
    unchecked = list(dict.fromkeys([*answer.unchecked, *best.on_plate.unchecked]))
    unchecked += list_thin_regions(slab, working)
    warn_of_plate_check(trials, verification, working)
    # The equivalent slab holds only if the equations saw the outline as it is drawn.
    if not (is_as_drawn := job.slab.corners == slab.true_corners):
        working.steps[:] = [step for step in working.steps if not (step.field or "").startswith("equivalent.")]
    design = _extend_answer(
        answer,
        passes=answer.passes and best.on_plate.passes,
        unchecked=unchecked,
        slab=slab,
        sizing=sizing,
        quantities=take_off_trial(best, working),
        layout=lay_out_counted_members(slab),
        equivalent=answer.equivalent if is_as_drawn else None,
        verification=verification,
    )
    return Verified(design, best.request, best.on_plate)


def _explain_sizing(trials: Trials, working: Working) -> Sizing | None:
    """Say which sizes were chosen, and why. No runner-up is offered, since none was analysed as a plate."""
    best = trials.best()
    if best is trials.made[0]:
        _, sizing = size_slab(best.proposal.job, working)
        return sizing and sizing.model_copy(update={"runners_up": []})
    names, slab = dict.fromkeys([*trials.job.to_size, *best.proposal.job.to_size]), best.request.slab
    how = "the cheapest that passed as a plate too" if best.passes else "the nearest to passing as a plate"
    for name in names:
        words, quantity = SIZES[name]
        working.step(
            name.replace("_", " "),
            words,
            read_sized_value(slab, name),
            quantity,
            equation=how,
            source="A search of the slabs within the bounds",
            basis="derived",
            kind="search",
            field=f"slab.{find_sized_path(name)}",
        )
    reasons = [
        Obstacle(field=find_sized_path(name), reason="Chosen to pass as a plate too.", check=None) for name in names
    ]
    return Sizing(
        sized=list(map(find_sized_path, names)), why_not_cheaper=reasons if best.passes else [], runners_up=[]
    )


def _extend_answer(answer: EquationsAnswer, **changes: Any) -> DesignAnswer:
    return DesignAnswer.model_construct(answer.model_fields_set | changes.keys(), **vars(answer) | changes)
