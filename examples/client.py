"""From a place and a boring to a sized slab, with httpx. Set CLAYMOUND_URL, and CLAYMOUND_KEY if keys are in use."""

import os

import httpx

key = os.environ.get("CLAYMOUND_KEY")
client = httpx.Client(
    base_url=os.environ.get("CLAYMOUND_URL", "http://127.0.0.1:8000"),
    headers={"Authorization": f"Bearer {key}"} if key else {},
    timeout=60,
)


def post(path, body):
    response = client.post(path, json=body)
    if response.is_error:
        raise SystemExit(response.json()["detail"])
    return response.json()


clay = {"liquid_limit": 58, "plastic_limit": 24, "percent_passing_200": 90, "percent_finer_2um": 42}
site = {"edition": "pti-2008", "location": {"place": "San Antonio, TX"}, "layers": [{"thickness": 15, **clay}]}
soil = post("/v1/soil/parameters", site)
print("center lift:", soil["center_lift"], "edge lift:", soil["edge_lift"])

# Rib depth, rib counts and tendon counts are left out, so they are sized. The slab takes the soil's edition.
design = post(
    "/v1/slab/design",
    {
        "soil": soil,
        "slab": {"length": 60, "width": 40},
        "loads": {"perimeter": 1040},
        "allowable_bearing": 2500,
        "superstructure": "brick_veneer",
    },
)
print("passes:", design["passes"], "rib depth:", design["slab"]["rib_depth"], design["legend"]["slab.rib_depth"])
for warning in design["warnings"]:
    print("warning:", warning["message"])
