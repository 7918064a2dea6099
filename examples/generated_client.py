"""Goes from a place and a clay to a slab with a generated client. generated-client.yaml says how to make one."""

import sys

from claymound_client import Client, models
from claymound_client.api.climate import thornthwaite_lookup
from claymound_client.api.slab import slab_design
from claymound_client.api.soil import equilibrium_suction, soil_classification, soil_mound, soil_parameters

CLAY = {"liquid_limit": 50, "plastic_limit": 22}
HOUSE = {"slab": {"length": 18, "width": 12}, "loads": {"perimeter": 14}}


def list_critical(answer):
    return sorted(warning.code for warning in answer.warnings if warning.severity == "critical")


with Client(sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:8000") as client:

    def call(route, request, **fields):
        # In metres, so that a default in feet or inches would show if the client sent it.
        response = route.sync_detailed(client=client, body=request.from_dict({"units": "si", **fields}))
        assert response.status_code == 200, response.content
        return response.parsed

    climate = call(thornthwaite_lookup, models.LookupRequest, place="Houston, TX", edition="pti-2008")
    suction = call(equilibrium_suction, models.SuctionRequest, climate=climate.to_dict())
    clay = call(soil_classification, models.ClassificationRequest, **CLAY, edition="pti-2008")
    earlier = {"classification": clay.to_dict(), "suction": suction.to_dict()}
    mounds = {
        mode: call(soil_mound, models.MoundRequest, mode=mode, **earlier) for mode in ("center_lift", "edge_lift")
    }
    soil = {mode: mound.to_dict() for mode, mound in mounds.items()}
    design = call(slab_design, models.DesignRequest, soil=soil, **HOUSE)

    # One call does the same.
    site = {"location": "Houston, TX", "layers": [{"thickness": 6, **CLAY}], "edition": "pti-2008"}
    whole = call(soil_parameters, models.SiteRequest, **site)
    direct = call(slab_design, models.DesignRequest, soil=whole.to_dict(), **HOUSE)
    assert (direct.method, direct.slab.rib_depth) == (design.method, design.slab.rib_depth)
    assert list_critical(direct) == list_critical(design)

print(f"y_m {mounds['center_lift'].y_m:.0f} mm; ribs {design.slab.rib_depth:.0f} mm deep; passes: {design.passes}")
