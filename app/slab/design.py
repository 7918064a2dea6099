"""Slab design: size what is left out, then check the slab."""

from typing import Any

from app.core.working import Working
from app.site.parameters import SiteAnswer
from app.site.pipeline import SitePipeline
from app.slab import answer_parts as results
from app.slab.answer import DesignCheck, DesignMovements, EquationsAnswer
from app.slab.cautions.method import warn_of_method
from app.slab.cautions.reversals import warn_of_reversals
from app.slab.cautions.slab import warn_of_slab
from app.slab.cautions.unchecked import list_unchecked
from app.slab.checks.evaluation import evaluate
from app.slab.design_basis import resolve_soil
from app.slab.job import Job, build_job
from app.slab.request import EquationsRequest
from app.slab.shape.layout import Layout, layout
from app.slab.shape.rectangles import shape_factor
from app.slab.sizing.options import NO_MARGINS, Margins
from app.slab.sizing.sized import size_slab


def design_by_equations(
    request: EquationsRequest, working: Working, pipeline: SitePipeline | None = None
) -> EquationsAnswer:
    """Check a post-tensioned slab on expansive clay, or size the cheapest one that passes.

    Leave out the depth, or a count of ribs or tendons, to have it chosen. An outline is designed as
    overlapping rectangles. This is not PTI DC10.5, and a licensed engineer must review the result.
    """
    soil, site = resolve_soil(request, working, pipeline)
    return design_job(build_job(request, soil), site, working)


def design_job(
    job: Job,
    site: SiteAnswer | None,
    working: Working,
    margins: Margins = NO_MARGINS,
    on_plate: bool = False,
    laid_out: Layout | None = None,
) -> EquationsAnswer:
    """Size a job within the margins, and check it without them. `on_plate` leaves out what a plate settles.

    `laid_out` is the slab's layout, where one slab is checked on many soils.
    """
    job, sizing = size_slab(job, working, margins)
    slab = job.candidate()
    evaluation = evaluate(job, slab, working)
    checks = [DesignCheck.from_limit(limit) for limit in evaluation.limits]
    passes = all(check.passes for check in checks)
    stressing, edge_pressure = (
        results.describe_stressing(job, evaluation, working),
        results.compute_edge_pressure(job, working),
    )
    unchecked = list_unchecked(job, evaluation, working, on_plate)
    warn_of_method(job, evaluation, working, on_plate)
    warn_of_slab(job, evaluation, stressing, working, on_plate)
    if passes:
        warn_of_reversals(job, evaluation, working)
    demands: dict[str, Any] = results.greatest_demands(evaluation, working)
    return EquationsAnswer(
        method=job.method,
        passes=passes,
        unchecked=unchecked,
        governing=results.find_governing_check(evaluation),
        slab=results.place_members(job.slab),
        **demands,
        designed_for=DesignMovements(
            center_lift=job.soil.center_lift,
            edge_lift=job.soil.edge_lift,
            effective_swell=job.soil.effective_swell,
            unsupported_length=job.soil.unsupported_length,
        ),
        checks=checks,
        total_load=float(evaluation.total_load),
        bearing_pressure=float(evaluation.bearing_pressure),
        edge_bearing_pressure=edge_pressure,
        stressing=stressing,
        quantities=results.take_off_quantities(job, slab, working),
        sizing=sizing,
        equivalent=results.convert_form(job, evaluation, working),
        shape_factor=working.apply(shape_factor, job.plan.perimeter, job.plan.area, field="shape_factor"),
        rectangles=results.describe_rectangles(job, evaluation),
        layout=laid_out or layout(job.slab),
        site=site,
    )
