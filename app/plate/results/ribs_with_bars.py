"""The strength and the cracked stiffness of ribs with bonded bars, by the slab design's own equations."""

from dataclasses import dataclass

import numpy as np

from app.core.equations import Line
from app.core.models import MODES, Mode
from app.plate.fem.elements import Stems
from app.plate.fem.quadrature import Indices
from app.plate.model.drawing import AnalysisSlab
from app.plate.results.forces import Stresses, StripForces
from app.plate.results.ties import find_greatest
from app.slab.checks import reinforced
from app.slab.inputs import RibBars
from app.slab.inputs.bars import LEAST_SLAB_STEEL, round_spacing
from app.slab.shape.section import Real


@dataclass(frozen=True)
class RibSections:
    """Pounds and inches. A section with no rib is the slab alone, with a rib count of 0."""

    rib_count: Real
    web_width: Real
    width: Real
    height: Real
    # From the centroid up to the top.
    centroid: Real
    inertia: Real
    moment: Real
    axial: Real
    stresses: Stresses

    @classmethod
    def along_strips(cls, forces: StripForces) -> "RibSections":
        """Take the sections of design strips."""
        own = forces.section
        web_width = np.where(own.web_width > 0, own.web_width, own.width)
        height = own.shear_area / web_width
        shape = (own.rib_count, web_width, own.width, height, np.minimum(own.centroid - own.top, height), own.inertia)
        return cls(*shape, forces.moment, forces.axial, forces.stresses)

    @classmethod
    def along_oblique_ribs(cls, stresses: Stresses, stems: Stems) -> "RibSections":
        """Take each rib as its own rectangle, with the forces that its top and bottom stresses sum to."""
        width, height = stems.width[stresses.member], (stems.depth - stems.drop)[stresses.member]
        moment = (stresses.bottom - stresses.top) * width * height**2 / 12
        axial = (stresses.bottom + stresses.top) * width * height / 2
        return cls(
            np.ones(len(width)), width, width, height, height / 2, width * height**3 / 12, moment, axial, stresses
        )

    def stretching_moment(self, mode: Mode) -> Real:
        """The moment that stretches the top bars (center lift) or the bottom ones. Axial tension adds to both."""
        sign, lever = (-1, self.height - self.centroid) if mode == "center_lift" else (1, self.centroid)
        return np.asarray((sign * self.moment + self.axial.clip(0) * lever).clip(0))

    def find_bars(self, slab: AnalysisSlab, mode: Mode) -> tuple[Real, Real]:
        """Return the area and the depth d of the stretched bars. The slab alone has its least steel, at mid-depth."""
        bars, ribbed = slab.rib_bars or RibBars(), self.rib_count > 0
        area = np.where(ribbed, self.rib_count * bars.find_area(mode), LEAST_SLAB_STEEL * self.width * self.height)
        return area, np.maximum(np.where(ribbed, bars.find_depth(mode, self.height), 0), self.height / 2)


def check_bending(sections: RibSections, slab: AnalysisSlab) -> tuple[Line, Line, int]:
    """Return the factored moment and the strength of whichever face is worst, and that section's number."""
    strength, found = (slab.rib_bars or RibBars()).yield_strength, []
    for mode in MODES:
        area, depth = sections.find_bars(slab, mode)
        compressed = sections.web_width if mode == "center_lift" else sections.width
        block = np.minimum(reinforced.stress_block(area, strength, slab.concrete_strength, compressed), depth)
        moment, feet = sections.stretching_moment(mode) / sections.width / 1000, sections.width / 12
        ratios = moment / reinforced.bending_strength(area, strength, depth, block, feet)
        at = find_greatest(ratios)
        capacity = reinforced.bending_strength.line(area[at], strength, depth[at], block[at], feet[at])
        found.append((ratios[at], (reinforced.factored_moment.line(moment[at]), capacity, at)))
    return found[find_greatest([ratio for ratio, _ in found])][1]


def check_factored_shear(sections: RibSections, slab: AnalysisSlab) -> tuple[Line, Line, int]:
    """Return the factored shear stress and the strength where they are worst, and that section's number."""
    depth = np.minimum(*(sections.find_bars(slab, mode)[1] for mode in MODES))
    feet, carried = sections.width / 12, compute_section_stirrup_stress(sections, slab)
    shear = sections.stresses.shear * sections.web_width * sections.height / feet / 1000
    demand = reinforced.factored_shear_stress(shear, feet, sections.web_width, depth)
    at = find_greatest(demand / reinforced.shear_strength(slab.concrete_strength, carried))
    stress = reinforced.factored_shear_stress.line(shear[at], feet[at], sections.web_width[at], depth[at])
    return stress, reinforced.shear_strength.line(slab.concrete_strength, carried[at]), at


def compute_section_stirrup_stress(sections: RibSections, slab: AnalysisSlab) -> Real:
    """Return v_s at each section: nothing without a rib, or where the stirrups are too far apart for its depth."""
    if (stirrups := slab.stirrups) is None:
        return np.zeros(len(sections.height))
    widest = slab.find_widest_stirrup_spacing(sections.height)
    spacing = stirrups.spacing or round_spacing(np.max(widest), metric=False)
    area = stirrups.area * sections.rib_count * (spacing <= widest + 1e-6)
    return np.asarray(
        reinforced.stirrup_stress(area, stirrups.yield_strength, sections.web_width, spacing, slab.concrete_strength)
    )


def compute_stiffness_left(sections: RibSections, slab: AnalysisSlab, thickness: float, cracking: float) -> float:
    """Return I_e / I of one direction's strips together, each as cracked as it is at its worst section."""
    left = np.ones(len(sections.height))
    for mode in MODES:
        area, depth = sections.find_bars(slab, mode)
        steel, width, overhang = reinforced.transformed_area(area, slab.creep_modulus), sections.web_width, 0 * area
        fiber = sections.centroid
        if mode == "edge_lift":
            in_slab = reinforced.neutral_axis(sections.width, 0, thickness, steel, depth) <= thickness
            width = np.where(in_slab, sections.width, sections.web_width)
            overhang, fiber = (sections.width - width) * thickness, sections.height - sections.centroid
        shape = (width, overhang, thickness, steel, depth)
        cracked = reinforced.cracked_inertia(*shape, reinforced.neutral_axis(*shape))
        first_crack = cracking * sections.inertia / fiber.clip(1e-6)
        inertia = reinforced.effective_inertia(cracked, sections.inertia, first_crack, sections.stretching_moment(mode))
        left = np.minimum(left, inertia / sections.inertia)
    strip: Indices = np.unique(sections.stresses.member, return_inverse=True)[1]
    least = np.ones(strip.max() + 1)
    np.minimum.at(least, strip, left)
    return float(np.average(least, weights=np.bincount(strip, sections.inertia) / np.bincount(strip)))
