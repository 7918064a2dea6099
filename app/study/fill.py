"""A site with select fill in place of the top of its ground."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from app.core.models import Model
from app.core.notices import Notice, Occurrence
from app.core.units import FEET
from app.site.ground.untested import filled_in
from app.site.layers import Layer
from app.soil.index_tests.lab_values import LabValues
from app.soil.layering import SAME_DEPTH, bottoms_of
from app.study.warnings import FILL_RELIED_ON, NON_PLASTIC_FILL_RELIED_ON

FILL_NAME = "Select fill"


class SelectFill(Model):
    depth: Annotated[float, FEET("How much of the top of the ground it replaces.", 0.1, 30)]
    soil: LabValues | None = Field(None, description="Its laboratory values; by default, non-plastic.")


def on_fill(
    layers: Sequence[Layer], fill: SelectFill, clay: LabValues | None, notices: list[Occurrence]
) -> list[Layer]:
    """`clay` is what stands for the site's untested clay."""
    # With the fill as its only tested layer, such a boring would seem not to move.
    if not any(layer.is_tested for layer in layers):
        return list(layers)
    bottoms, stand_ins = bottoms_of([layer.thickness for layer in layers]), filled_in(layers, clay)
    # The last layer stays, since it stands for whatever lies below the boring.
    first = next((at for at, bottom in enumerate(bottoms) if bottom > fill.depth + SAME_DEPTH), len(layers) - 1)
    kept = []
    for layer, filled in zip(layers[first:], stand_ins[first:], strict=True):
        # Untested ground must not come to take the fill's values because its tested neighbour was dug out.
        lost_its_neighbour = filled.borrowed and (filled.giver is None or filled.giver < first)
        kept.append(filled.layer if lost_its_neighbour else layer)
        if lost_its_neighbour:
            message = "Untested ground under the fill takes the limits of other soil, such as what is dug out. Test it."
            notices += Notice(code="untested_under_fill", message=message, fields=["fill.depth"]).occurrences
    if bottoms[first] > fill.depth + SAME_DEPTH:
        kept[0] = kept[0].model_copy(update={"thickness": bottoms[first] - fill.depth})
    values = vars(fill.soil or LabValues(non_plastic=True))
    return [Layer.model_construct(name=FILL_NAME, thickness=fill.depth, **values), *kept]


def relied_on(fill: SelectFill) -> Occurrence:
    return (FILL_RELIED_ON if fill.soil else NON_PLASTIC_FILL_RELIED_ON).occurs(depth=(fill.depth, FEET, 3))
