"""Numbers and tables as a reader sees them."""

import pytest

import claymound
from app.core.display.formatting import format_number
from app.core.display.tables import Table
from app.core.units import FEET, INCHES, PSF, messages_in_units


@pytest.mark.parametrize(
    ("value", "options", "text"),
    [
        (2.5, {}, "2.5"),
        (12345.678, {}, "12,350"),
        (2.5, {"keep_zeros": True}, "2.500"),
        (9.9996, {"keep_zeros": True}, "10.00"),
        (0.00001234, {"figures": 3, "keep_zeros": True}, "1.23e-05"),
        (1234.5678, {"decimals": 2}, "1,234.57"),
        (-0.001, {"decimals": 2}, "0.00"),
        (-0.0, {}, "0"),
    ],
)
def test_a_number_is_rounded_and_grouped(value, options, text):
    assert format_number(value, **options) == text


def test_a_result_has_the_decimals_that_the_methods_support():
    assert [INCHES.show_rounded(1.2), FEET.show_rounded(0.456), PSF.show_rounded(1612)] == [
        "1.20 in",
        "0.46 ft",
        "1,610 psf",
    ]
    with messages_in_units("si"):
        assert [INCHES.show_rounded(1.2), FEET.show_rounded(58)] == ["30.5 mm", "17.68 m"]


def test_one_table_serves_the_terminal_and_a_notebook():
    table = Table.from_values("Layers", ["Name", "Unused", "PI"], [["<b>\x1b\nB-1", None, 41.0], ["B-2", None, 7.25]])
    assert list(table.to_lines()) == ["\nLayers", "Name      PI", "<b>\ufffd B-1  41", "B-2       7.25"]
    assert "&lt;b&gt;" in table.to_html()
    assert "Unused" not in table.to_html()


def test_a_notebook_leads_with_the_verdict_and_y_m():
    layers = [{"thickness": 3, "liquid_limit": 60, "plastic_limit": 24}]
    answer = claymound.study(units="si", edition="pti-2008", site={"thornthwaite_index": -20, "layers": layers})
    html = answer._repr_html_()
    in_order = [answer.verdict.headline, "y_m (mm)", f">{answer.design_soil.edge_lift.y_m:.3g}<", "Severity"]
    assert [html.index(each) for each in in_order] == sorted(html.index(each) for each in in_order)
