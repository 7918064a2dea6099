import pytest

from app.lab.columns.headings import PARTIAL, interpret_heading

USUAL_NAMES = {
    "borehole": "Boring | Boring No. | Boring # | BOREHOLE_ID | Bore Hole | Hole Name | BH | Test Pit | PointID"
    " | LOCA_ID",
    "top": "Depth | Depth (ft) | Depth, m | Depth/m | depth_ft | topDepth | Top Depth | From (m) | Sample Depth (feet)"
    " | Depth From | Depth (ft bgs) | Depth Range | SAMP_TOP | Depth in feet | Depth（ft） | Depth to top | Depth ft."
    " | Depth' | Depth (feet below grade) | Depth of Sample",
    "bottom": "Bottom | Depth To | To (ft) | bottom_cm | Base (m) | Bottom Depth | Depth to base",
    "liquid_limit": "LL | L.L. | ll % | Liquid Limit | LIQUID LIMIT (LL) | Liquid Limit, LL (%) | wL | liquid_limit"
    " | Liquid Limit (ASTM D4318) | Atterberg LL | LiquidLimit | Liq. Limit | LLPL_LL | LL (Casagrande)",
    "plastic_limit": "PL | Plastic Limit | P.L. (%) | wP | Plastic\nLimit",
    "plasticity_index": "PI | Plasticity Index | Plastic Index | Ip | P.I. | PI (LL-PL)",
    "shrinkage_limit": "Shrinkage Limit | SL",
    "percent_passing_200": "-200 | #200 | % -200 | -#200 (%) | Minus No. 200 | % Passing #200"
    " | Passing No. 200 Sieve (%) | P200 | passing200 | percent_passing_200 | Fines"
    " | % Fines | Fines Percentage | %<#200 | < 0.075 mm | 75 µm"
    " | Percent Finer than No. 200 | No. 200 | Fines (< 75 um) | 200 Sieve | Fines (% passing #200) | % Pass 200",
    "percent_finer_2um": "Clay | % Clay | Clay Percentage | Clay fraction | Clay (<2µm) | % < 2 μm | -2 micron"
    " | 0.002 mm | % finer than 0.002mm | percent_finer_2um | clay_pct | Clay (% < 0,002 mm)"
    " | clay_percent_2_micron | 2um",
    "water_content": "MC | w | W% | Moisture Content (%) | Natural Water Content | % Moisture | NMC | Water content, w",
    "dry_unit_weight": "Dry Density (pcf) | Dry Unit Wt. | DD | Unit Dry Weight | γd (kN/m³) | Density, Dry",
    "unit_weight": "Bulk density (Mg/m3) | Wet Unit Weight | Total unit weight | Unit Weight",
    "cec": "CEC | CEC (meq/100g) | cec7_cmol_kg | Cation Exchange Capacity | CEC (cmol(+)/kg)",
    "swell_percent": "Swell | % Swell | Swell (%) | swell_percent | Percent Vertical Swell | Free Swell",
    "swell_pressure": "Swell Pressure (psf) | Swelling pressure, kPa",
    "suction_pf": "Suction (pF) | Total Suction | pF | suction_pf | Suction kPa",
}


@pytest.mark.parametrize("field", USUAL_NAMES)
def test_the_usual_names(field):
    found = {name: interpret_heading(name) for name in USUAL_NAMES[field].split(" | ")}
    assert {name: each for name, each in found.items() if each.field != field or each.rank <= PARTIAL} == {}


def test_lookalikes_are_not_read():
    names = "Geology Top Depth | Density Moisture Content | Optimum Moisture | Max Dry Density | Elevation"
    names += " | Liquidity Index | Linear Shrinkage | Water Depth | Fine Sand | Fine Clay (<0.2 um) | Free Swell Index"
    assert [name for name in names.split(" | ") if interpret_heading(name).field] == []


@pytest.mark.parametrize(
    ("heading", "size"),
    [
        ("Clay (<5 µm)", 0.005),
        ("% < 0.005 mm", 0.005),
        ("Passing #40", 0.425),
        ("Fines <63um", 0.063),
        ("2 mm", 2),
        ('Passing 3/8"', 9.525),
        ("% passing 4 in", 101.6),
        ("Passing No. 4 in %", 4.75),
    ],
)
def test_another_size_is_a_point_of_the_grading(heading, size):
    assert (interpret_heading(heading).field, interpret_heading(heading).size) == ("percent_passing", size)


def test_units():
    headings = {"Depth (m)": "m", "top_cm": "cm", "Depth in ft": "ft", "DD, lb/ft3": "pcf", "% Clay": "%", "LL": None}
    assert {heading: interpret_heading(heading).unit for heading in headings} == headings
