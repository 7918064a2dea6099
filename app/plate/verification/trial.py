"""Slabs that the equations propose, each analysed as a plate."""

from dataclasses import dataclass, replace

from app.core.calculation import run
from app.core.errors import InputError
from app.core.models import MODES, in_mode
from app.core.working import Working
from app.plate.analysis import slab_analysis
from app.plate.answer import AnalysisAnswer, PlateCheck
from app.plate.model.element_size import NODE_LIMITS
from app.plate.request import AnalysisRequest
from app.plate.verification.fitting import measure_drops, move_ribs_to_fit, restore_drawing
from app.plate.verification.handover import equations_request, find_design_field, plate_request
from app.plate.verification.request import DesignRequest
from app.site.pipeline import SitePipeline
from app.slab.answer_parts import place_members
from app.slab.checks.evaluation import Evaluation, evaluate
from app.slab.design_basis import resolve_soil
from app.slab.inputs import Slab
from app.slab.job import Job, build_job
from app.slab.shape.outline import DIRECTIONS
from app.slab.sizing.options import NO_MARGINS, Margins
from app.slab.sizing.sized import compute_slab_cost, find_cheapest_slab, size_slab
from app.soil.lift import Mounds

# All of one design's analyses together may have this many times the nodes of the largest single one.
_LARGEST_ANALYSES = 4


@dataclass(frozen=True)
class Proposal:
    """A slab, with the job that it was sized in."""

    job: Job
    slab: Slab

    @property
    def cost(self) -> float:
        """The slab's cost, as sizing counts it."""
        return compute_slab_cost(self.job, self.slab)


@dataclass(frozen=True, eq=False)
class AnalysedSlab:
    proposal: Proposal
    evaluation: Evaluation
    request: AnalysisRequest
    on_plate: AnalysisAnswer

    @property
    def passes_the_equations(self) -> bool:
        """Whether the slab meets every limit of the design equations."""
        return all(limit.ratio <= 1 for limit in self.evaluation.limits)

    @property
    def passes(self) -> bool:
        """Whether the search may stop at this slab: it would pass on finer elements too."""
        return self.passes_the_equations and all(check.is_clear for check in self.on_plate.checks)

    @property
    def governing(self) -> PlateCheck:
        """The plate's check with the highest ratio."""
        assert self.on_plate.governing
        return self.on_plate.governing


class Trials:
    def __init__(self, request: DesignRequest, working: Working, pipeline: SitePipeline | None = None) -> None:
        self.request, self._working = request, working
        self.made: list[AnalysedSlab] = []
        self.count, self.ran_out = 0, False
        # The y_m up to which a slab that fails was seen to pass as a plate.
        self.tolerable_y_m: float | None = None
        self.most = request.plate.most_analyses
        plain = equations_request(request, working)
        soil, self.site = resolve_soil(plain, working, pipeline)
        if not (soil.center_lift or soil.edge_lift):
            raise InputError("soil.center_lift", "The plate check needs e_m and y_m, for center lift and edge lift.")
        self.job = self._widened = build_job(plain, soil, measure_drops(request.slab))
        # Low tendons are the cheap cure for edge lift, so stiffening may add them unless the request rules them out.
        may_add_tendons = request.slab.post_tensioned and request.slab.rib_tendons is None
        if self.job.to_size and may_add_tendons and request.size_rib_tendons is None:
            self._widened = build_job(plain.model_copy(update={"size_rib_tendons": True}), soil, self.job.drops)

    @property
    def remaining(self) -> int:
        """How many more plate analyses the search may run."""
        return self.most - self.count

    def first(self) -> Proposal:
        """What the equations alone choose; where they pass nothing, the nearest."""
        found = self._sized(self.job, NO_MARGINS) or self.proposal(NO_MARGINS)
        return found or Proposal(self._widened, size_slab(self._widened, Working())[0].slab)

    def proposal(self, margins: Margins) -> Proposal | None:
        """Return the cheapest slab that passes the equations and these forecasts, if there is one."""
        return self._sized(self._widened, margins)

    def _sized(self, job: Job, margins: Margins) -> Proposal | None:
        """Where the ribs have to move, the rest is sized again around them."""
        if (slab := find_cheapest_slab(job, margins)) is None:
            return None
        free = [way for way in DIRECTIONS if f"ribs_{way}" in job.to_size]
        if moved := move_ribs_to_fit(slab, self.request, free):
            pinned = job.slab.model_copy(update={f"rib_positions_{way}": lines for way, lines in moved.items()})
            to_size = tuple(name for name in job.to_size if name not in {f"ribs_{way}" for way in moved})
            fitted = replace(job, slab=pinned, to_size=to_size)
            if refitted := find_cheapest_slab(fitted, margins):
                return Proposal(fitted, refitted)
        return Proposal(job, slab)

    def is_new(self, proposal: Proposal) -> bool:
        """Whether this slab has yet to be analysed."""
        return all(_list_members(proposal.slab) != _list_members(trial.proposal.slab) for trial in self.made)

    def analyse(self, proposal: Proposal) -> AnalysedSlab:
        """Analyse a slab as a plate, and keep the trial."""
        built = proposal.job.built_as(proposal.slab)
        request = plate_request(
            self.request, restore_drawing(place_members(proposal.slab), self.request.slab), self.job.soil
        )
        answer = self._solved(request)
        self.made.append(AnalysedSlab(proposal, evaluate(built, built.candidate(), Working()), request, answer))
        affordable = _LARGEST_ANALYSES * NODE_LIMITS[request.soil_model] // self.made[0].on_plate.mesh.nodes
        self.most = min(self.most, affordable)
        return self.made[-1]

    def passes_with(self, trial: AnalysedSlab, y_m: float) -> bool:
        """Whether its slab passes as a plate on soil that moves no more than this, in mounds of the same shape."""
        soil, less, profiles = trial.request.soil, {}, {}
        for mode in MODES:
            lift, points = soil.lift(mode), in_mode(soil.mounds, mode)
            share = y_m / lift.y_m if lift and lift.y_m > y_m else 1
            less[mode] = lift and lift.model_copy(update={"y_m": share * lift.y_m})
            profiles[mode] = points and [at.model_copy(update={"movement": share * at.movement}) for at in points]
        eased = soil.model_copy(update=less | {"mounds": Mounds(**profiles)})
        return self._solved(trial.request.model_copy(update={"soil": eased})).passes

    def _solved(self, request: AnalysisRequest) -> AnalysisAnswer:
        self.count += 1
        try:
            return run(slab_analysis, request, self._working.explain, self._working.library)
        except InputError as error:
            raise InputError(find_design_field(error.field), error.message) from error

    def best(self) -> AnalysedSlab:
        """The cheapest that passes, or else the nearest to passing."""
        if passing := [trial for trial in self.made if trial.passes]:
            return min(passing, key=lambda trial: trial.proposal.cost)
        return min(self.made, key=lambda trial: trial.governing.ratio)


def _list_members(slab: Slab) -> list[object]:
    lines = [(slab.rib_lines(way), slab.tendon_lines(way), slab.tendons_per_rib(way)) for way in DIRECTIONS]
    return [slab.thickness, slab.rib_depth, slab.rib_width, slab.concrete_strength, slab.rib_bars, *lines]
