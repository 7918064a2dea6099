"""The slab, its loads and its soil, as design and plate analysis both take them."""

from app.slab.inputs.bars import RibBars, SlabBars, Stirrups
from app.slab.inputs.loads import Loads, Superstructure
from app.slab.inputs.slab import DEEPEST, MOST_RIBS, MOST_TENDONS, THICKEST, THINNEST, Slab
from app.slab.inputs.soil import DesignSoil, SentSoil
from app.slab.inputs.steel import MOST_RIB_TENDONS, RibTendons, Strand

__all__ = [
    "DEEPEST",
    "MOST_RIBS",
    "MOST_RIB_TENDONS",
    "MOST_TENDONS",
    "THICKEST",
    "THINNEST",
    "DesignSoil",
    "Loads",
    "RibBars",
    "RibTendons",
    "SentSoil",
    "Slab",
    "SlabBars",
    "Stirrups",
    "Strand",
    "Superstructure",
]
