"""The soil that a slab is designed for: what the request gives, laid over what its site gives."""

from app.core.calculation import run_within
from app.core.errors import InputError
from app.core.models import MODES
from app.core.working import Working
from app.site.parameters import SiteAnswer, soil_parameters
from app.slab.inputs import DesignSoil
from app.slab.request import OnSite
from app.soil.lift import Mounds

_MOVEMENTS = ("center_lift", "edge_lift", "effective_swell", "unsupported_length", "settlement", "frost_heave")


def soil_of(request: OnSite, working: Working) -> tuple[DesignSoil, SiteAnswer | None]:
    """The soil to design for, and the site's answer where the request has a site."""
    site, soil = None, request.soil or DesignSoil()
    soil.hand_on(working, request.edition)
    if request.site is not None:
        site = run_within(working, "site", soil_parameters, request.site)
        found = DesignSoil.of(site)
        found.hand_on(working, request.edition)
        soil = _filled_from(found, soil)
    if soil.mounds is None and all(getattr(soil, name) is None for name in _MOVEMENTS):
        advice = "Give e_m and y_m for center lift and edge lift, the site's soil parameters, or the site itself."
        raise InputError("soil", f"This answer holds no design values. {advice}" if soil.versions else advice)
    return soil, site


def _filled_from(site: DesignSoil, soil: DesignSoil) -> DesignSoil:
    """A mode that the caller gives does not take the site's mound."""
    found = {name: getattr(site, name) for name in _MOVEMENTS}
    found["mounds"] = Mounds(**{mode: getattr(site.mounds, mode) for mode in MODES if getattr(soil, mode) is None})
    return soil.model_copy(update={name: value for name, value in found.items() if getattr(soil, name) is None})
