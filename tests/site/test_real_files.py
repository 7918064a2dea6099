from functools import partial

import pytest

from app.core.calculation import run
from app.core.errors import InputError
from app.site.from_lab.parameters import file_parameters, read_flat_request


@pytest.mark.parametrize(
    ("name", "place", "edition"),
    [
        ("diggs/odot_100484_v2.5a.xml", "Columbus, OH", "pti-1996"),
        ("diggs/ladotd_la1_v3.xml", "Baton Rouge, LA", "pti-2008"),
        ("ags4/20-0089.ags", "Dallas, TX", "wray-1978"),
    ],
)
def test_a_real_file_and_a_place_give_every_borings_values(reference_files, name, place, edition):
    content = (reference_files / "lab" / name).read_bytes()
    site = run(partial(file_parameters, content), read_flat_request({"place": place, "edition": edition}))
    assert (site.complete, site.edition) == (True, edition)
    assert all(boring.parameters.edge_lift.y_m > 0 for boring in site.borings)


def test_a_file_with_no_limits_says_so():
    with pytest.raises(InputError, match="the file has no liquid and plastic limits"):
        run(partial(file_parameters, b"Boring,Depth (ft),-200 (%)\nB-1,2,85\n"), read_flat_request({"zip": "78205"}))
