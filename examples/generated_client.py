"""Sizes a slab with the client that openapi-python-client generates. generated-client.yaml says how to make it."""

import sys

from claymound_client import Client
from claymound_client.api.slab import slab_design
from claymound_client.api.soil import soil_parameters
from claymound_client.models import DesignAnswer, DesignRequest, SiteAnswer, SiteRequest

# In metres, so that a default in feet or inches would show if the client sent it.
site = {
    "units": "si",
    "edition": "pti-2008",
    "location": {"place": "San Antonio, TX"},
    "layers": [{"thickness": 3, "liquid_limit": 50, "plastic_limit": 22}],
}
house = {"units": "si", "slab": {"length": 18, "width": 12}, "loads": {"perimeter": 14}}

with Client(sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:8000") as client:
    soil = soil_parameters.sync(client=client, body=SiteRequest.from_dict(site))
    assert isinstance(soil, SiteAnswer), soil
    design = slab_design.sync(client=client, body=DesignRequest.from_dict(house | {"soil": soil.to_dict()}))
    assert isinstance(design, DesignAnswer), design

print(f"y_m {soil.center_lift.y_m:.0f} mm; ribs {design.slab.rib_depth:.0f} mm deep; passes: {design.passes}")
