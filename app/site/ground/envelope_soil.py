"""A layer as the suction envelope sees it: its γ, its plasticity and its fabric factor."""

from app.core.errors import InputError
from app.core.working import UNRECORDED
from app.site.ground.logs import is_logged_fat_clay
from app.site.layers import Layer
from app.soil.index_tests.cross_checks import fine_grained_group
from app.soil.index_tests.doubts import FINE_GRAINED
from app.soil.index_tests.sample import SoilSample
from app.soil.layering import Stratum

# PTI's value for a well-cracked fat clay, as recalled. It widens e_m, so it is the safe side.
FAT_CLAY_FABRIC = 1.2


def choose_fabric_factor(layer: Layer, fines: float | None) -> float:
    """Return the given fabric factor, or else 1.2 for a layer that is CH by its limits or its log, and otherwise 1."""
    if layer.fabric_factor is not None:
        return layer.fabric_factor
    ll, pi = layer.liquid or 0, layer.plasticity
    is_fat = pi and (fines or 0) >= FINE_GRAINED and fine_grained_group(ll, pi) == "CH"
    return FAT_CLAY_FABRIC if is_fat or (not layer.is_non_plastic and is_logged_fat_clay(layer)) else 1.0


def make_envelope_stratum(layer: Layer, bottom: float) -> Stratum | None:
    """Return a layer as the suction envelope sees it, estimating what it lacks; None if nothing gives its γ."""
    sample = SoilSample(layer, False, UNRECORDED)
    try:
        gamma = sample.volumetric_index()
    except InputError:
        return None
    plasticity, fabric = list_plasticity(layer, sample.fines), choose_fabric_factor(layer, sample.fines)
    return Stratum(bottom, gamma / 3, None, None, plasticity, layer.diffusivity, fabric)


def list_plasticity(layer: Layer, fines: float | None) -> tuple[float, float, float] | None:
    """Return LL, PI and the fines, from which α is estimated; None if the soil is non-plastic or lacks one."""
    ll, pi = layer.liquid, layer.plasticity
    return (ll, pi, fines) if ll and pi and fines is not None else None
