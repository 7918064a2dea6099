"""The table of a design's inputs holds only what the design used."""

import pytest

from app.plate.verification.request import DesignRequest
from app.report.sections.slab import design_inputs
from app.slab.catalogue import APARTMENT
from app.study.parts import Study


@pytest.mark.parametrize(
    ("more", "shown"),
    [
        ({}, (False, False)),
        ({"verify_by_plate": True}, (True, False)),
        ({"verify_by_plate": True, "plate": {"procedure": "enhanced-pti"}}, (True, True)),
    ],
)
def test_the_plates_settings_show_only_where_they_were_used(more, shown):
    request, study = DesignRequest.model_validate(APARTMENT | more), Study("us")
    names = " ".join(row[0].text.lower() for table in design_inputs(study, request, False) for row in table.rows)
    assert ("most analyses" in names, "enhanced" in names) == shown


@pytest.mark.parametrize("is_round", [False, True])
def test_converted_defaults_do_not_show_where_round_ones_were_used(is_round):
    job = {"units": "si", "slab": {"length": 14, "width": 9, "rib_tendons": {"height": 80}}, "loads": {"perimeter": 15}}
    request = DesignRequest.model_validate(job | {"round_millimetres": is_round})
    tables = design_inputs(Study("us"), request, True)
    names = " ".join(row[0].text.lower() for table in tables for row in table.rows)
    assert [name in names for name in ("concrete strength", "rib width", "anchor depth")] == [not is_round] * 3
    assert "tendons: height" in names
