"""Borings that have a log and no layers. They give no movement, so what they log would otherwise go unseen."""

from app.core.units import FEET
from app.lab import warnings
from app.lab.findings import SHALLOW, ImportFindings
from app.lab.formats.tables import Spot, short
from app.lab.models import Profile
from app.lab.profiles.boring_log import Log
from app.lab.profiles.logged_soil import group_symbol
from app.lab.samples.atterberg import HIGH_LIQUID_LIMIT


def doubt_untested_borings(logs: dict[str, Log], profiles: list[Profile], findings: ImportFindings) -> None:
    """Doubt each that logs shallow peat, or shallow fat clay where no layer of the file is one."""
    tested = {profile.borehole for profile in profiles if profile.layers}
    has_fat_clay = any((layer.liquid_limit or 0) >= HIGH_LIQUID_LIMIT for each in profiles for layer in each.layers)
    for borehole, log in logs.items() if tested else ():
        for stratum in [] if borehole in tested else log.between(0, SHALLOW):
            is_fat = group_symbol(stratum.uscs, stratum.description) == "CH" or "fat clay" in stratum.soil.casefold()
            if stratum.rock_or_peat == "peat" or (is_fat and not has_fat_clay):
                what = f"{borehole} logs '{short(stratum.soil, 40)}' at {FEET.show(stratum.top)}"
                # The doubt is the site's and no boring's, since this boring is not among those computed.
                findings.for_boring(borehole).doubt(warnings.WORSE_SOIL_UNTESTED, Spot(), what)
                break
