"""One clay in twenty cities. `python -m tests.site.test_cities` rewrites its table in docs/methods.md."""

import re
from pathlib import Path

from tests.site.sites import parameters

PAGE = Path(__file__).parents[2] / "docs" / "methods.md"
CLAY = {"thickness": 15, "liquid_limit": 60, "plastic_limit": 24, "percent_passing_200": 90, "percent_finer_2um": 45}
CITIES = [
    *("Las Vegas, NV", "Phoenix, AZ", "El Paso, TX", "Albuquerque, NM", "Los Angeles, CA", "Denver, CO"),
    *("Sacramento, CA", "San Antonio, TX", "Rapid City, SD", "Salt Lake City, UT", "Austin, TX", "Fort Worth, TX"),
    *("Dallas, TX", "Oklahoma City, OK", "Houston, TX", "Kansas City, MO", "Montgomery, AL", "Jackson, MS"),
    *("Cincinnati, OH", "Seattle, WA"),
]
HEAD = "| City, index | `wray-1978` | `pti-1996` | `pti-2008` |\n|---|--:|--:|--:|\n"


def row(city):
    found = [
        parameters(CLAY, location=city, thornthwaite_index=None, edition=edition)
        for edition in ("wray-1978", "pti-1996", "pti-2008")
    ]
    newest = found[-1]
    cells = [f"{city}, {newest.thornthwaite_index:+.0f}".replace("-", "−")]
    cells += [f"{each.center_lift.y_m:.2f} / {each.edge_lift.y_m:.2f}" for each in found]
    doubt = any(warning.code == "suction_case_uncertain" for warning in newest.warnings)
    cells[-1] += ("†" if newest.suction_case == "post_construction" else "") + ("?" if doubt else "")
    return f"| {' | '.join(cells)} |\n"


def table():
    return HEAD + "".join(map(row, CITIES))


def test_the_table_of_cities_is_what_the_code_gives():
    assert table() in PAGE.read_text(encoding="utf-8"), "run `python -m tests.site.test_cities`"


if __name__ == "__main__":
    PAGE.write_text(re.sub(r"\| City, (.+\n)+", table(), PAGE.read_text(encoding="utf-8")), encoding="utf-8")
