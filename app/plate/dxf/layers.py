"""What a layer's name says about the lines on it."""

import re
from collections.abc import Iterable
from enum import IntEnum


class Role(IntEnum):
    """The higher the role, the likelier that the layer holds the slab's edge."""

    SHEET = 0  # the sheet and the site: borders, notes, lot lines, trees
    PART = 1  # something of the house that is not its edge: a room, a beam, the roof, an earlier slab
    WING = 2  # may be poured with the slab: a garage, a porch
    OPENING = 3
    UNNAMED = 4
    SLAB = 5


def _match_words(words: str) -> re.Pattern[str]:
    """Match a whole word of a name such as S-SLAB_EDGE2. A word that ends in * may go on."""
    choices = "|".join(word.replace("*", "[a-z]*") for word in words.split())
    return re.compile(f"(?<![a-z])({choices})s?(?![a-z])")


# The first that matches decides, so S-SLAB-DIMS is part of the sheet. Short forms are those of US CAD standards.
_NAMES = {
    Role.SHEET: _match_words(
        "border bord frame title* ttlb sheet viewport vport defpoint note anno* dim dimension* text txt iden symb* "
        "legend grid axis axes hatch* patt detail detl section sect elev* lot prop property parcel boundary bndy "
        "setback easement esmt site topo contour tree plant plnt fence road street curb drive* walk sidewalk pool "
        "apron flatwork"
    ),
    Role.OPENING: _match_words("opening opng void hole penetration blockout courtyard"),
    Role.WING: _match_words("garage carport porch patio veranda* alfresco stoop"),
    Role.PART: _match_words(
        "area room roof eave overhang ceiling clng fixture fixt furn* case equip* eqpm door window glaz stair strs "
        "plumb* elec* beam grbm rib footing ftng ftg pier pile column col rebar rbar reinf* tendon joint drop recess* "
        "setdown pad old demo exist* exst"
    ),
    Role.SLAB: _match_words(
        "slab* foundation fndn fdn fnd sog footprint raft losa cimentacion dalle radier fundament bodenplatte"
    ),
}
_BUILDING = _match_words("floor flor house building bldg outline otln perimeter wall")


def _own_name(layer: str) -> str:
    """Leave out the name of the drawing that the layer was bound from, as in site-plan$0$A-FOOTPRINT."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.split(r"\$\d+\$|\|", layer)[-1]).casefold()


def layer_role(layer: str) -> Role:
    """Return what a layer is for, by the words in its name."""
    name = _own_name(layer)
    return next((role for role, words in _NAMES.items() if words.search(name)), Role.UNNAMED)


def suggests_building(layer: str) -> bool:
    """Say whether a name such as FLOOR or WALLS hints at the house. That ranks a shape, but never decides."""
    return bool(_BUILDING.search(_own_name(layer)))


def quote_layers(layers: Iterable[str]) -> str:
    """Return layers' names for a message."""
    names = sorted(set(layers))
    return ", ".join(f"'{name}'" for name in names[:8]) + (f" and {len(names) - 8:,} more" if len(names) > 8 else "")
