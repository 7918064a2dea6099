"""Fill against concrete, in words."""

from app.core.display.formatting import format_number
from app.core.units import FEET
from app.plate.verification.request import DesignRequest
from app.site.movement.lifts import OtherLift
from app.study.answer import StudyRecommendation
from app.study.evidence.fill_costs import FillCosts
from app.study.evidence.remedies import say_heave


def recommend_cheapest_fill(costs: FillCosts, design: DesignRequest) -> StudyRecommendation:
    """Say which depth of fill and which slab cost least together, and what the slab costs with no fill."""
    best, bare = costs.cheapest, costs.depths[0]
    if best is None:
        deepest = FEET.show_rounded(costs.depths[-1].depth)
        text = f"No depth of fill to {deepest} gives a slab that passes, with the heave within its limit."
        return StudyRecommendation(
            kind="fill", text=text, depth=None, center_lift=None, edge_lift=None, in_design_soil=False
        )
    fill, slab, alone = (format_number(each or 0, decimals=0) for each in (best.fill_cost, best.slab_cost, bare.cost))
    text = f"At the price given, fill does not pay: the slab alone costs least, at {alone}."
    if best.depth:
        without = "With no fill, no slab will do." if bare.cost is None else f"With no fill, the slab costs {alone}."
        text = (
            f"{FEET.show_rounded(best.depth)} of select fill, to {FEET.show_rounded(costs.margin)} past the edge, "
            f"costs least with its slab: {fill} for the fill and {slab} for the slab. {without}"
        )
    text += f" {say_heave(best.heave)}"
    prices = "" if "prices" in design.model_fields_set else ", at placeholder prices"
    text += f" Slabs are priced by the design equations alone{prices}. This advice changes no design value."
    center, edge = OtherLift(**dict(best.center_lift)), OtherLift(**dict(best.edge_lift))
    return StudyRecommendation(
        kind="fill",
        text=text,
        depth=best.depth,
        heave=best.heave,
        in_design_soil=False,
        center_lift=center,
        edge_lift=edge,
    )
