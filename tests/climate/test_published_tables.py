"""Tables of normals in the shapes that web pages give them. The values are made up."""

import calendar

import pytest
from pytest import approx

import claymound

MEAN = [50, 55, 61, 68, 76, 82, 85, 84, 79, 70, 60, 52]
RAIN = [1.9, 1.7, 2.4, 2.2, 4.1, 3.8, 2.5, 2.2, 3.1, 3.9, 2.2, 1.8]


def warmer(by):
    return [each + by for each in MEAN]


@pytest.mark.parametrize(
    "rows",
    [
        {"Average high in °F": warmer(11), "Average low in °F": warmer(-11), "Av. precipitation in inch": RAIN},
        {
            "Mean maximum °F": warmer(24),
            "Mean daily maximum °F": warmer(11),
            "Daily mean °F": MEAN,
            "Average precipitation inches": RAIN,
        },
    ],
    ids=["a short form", "two kinds of maximum beside the mean"],
)
def test_a_table_of_normals_gives_the_index_of_its_means(rows):
    lines = [["Month", *calendar.month_abbr[1:]], *([name, *cells] for name, cells in rows.items())]
    content = "\n".join(",".join(map(str, line)) for line in lines).encode()
    expected = claymound.climate_thornthwaite(latitude=30, temperature=MEAN, precipitation=RAIN).index
    assert claymound.climate_import(content, latitude=30).index == approx(expected)
