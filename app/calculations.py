"""Every calculation, by kind."""

from app.climate import catalogue as climate
from app.plate import catalogue as plate
from app.site import catalogue as site
from app.slab import catalogue as slab
from app.soil import catalogue as soil

CALCULATIONS = {entry.kind: entry for topic in (climate, soil, site, slab, plate) for entry in topic.CALCULATIONS}
