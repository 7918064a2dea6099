import io
import json

import pytest
import xlsxwriter
from pytest import approx

from app.batches.items import merged
from app.batches.submission import BatchOptions, read_batch
from app.core.errors import InputError, TooLargeError
from app.settings import Settings


def lots(text, most=10, **options):
    file = text if isinstance(text, bytes) else text.encode()
    batch = read_batch(file, BatchOptions(**options), Settings(max_batch_items=most))
    return {item.name: item.errors or json.loads(item.request) for item in batch.items}


def test_a_lots_rows_are_its_layers():
    text = """Oak Hollow
Lot No.,ZIP,Thickness (ft),Liquid limit (LL),PL,Clay (<2 µm),Mineral,center_lift.e_m (ft),charts
1,07030,4,68,26,52%,Illite,5,a; b@2
1,07030,6,NP,NP,-,,,
2,75201,3,50,20,,,,
,,9,55,N/A,,,,
"""
    first = {"thickness": 4, "liquid_limit": 68, "plastic_limit": 26, "percent_finer_2um": 52, "mineral": "illite"}
    assert lots(text) == {
        "1": {
            "location": {"zip": "07030"},
            "layers": [first, {"thickness": 6, "non_plastic": True}],
            "center_lift": {"e_m": 5},
            "charts": ["a", "b@2"],
        },
        "2": {
            "location": {"zip": "75201"},
            "layers": [{"thickness": 3, "liquid_limit": 50, "plastic_limit": 20}, {"thickness": 9, "liquid_limit": 55}],
        },
    }


def test_a_columns_own_unit_wins_over_the_batchs():
    text = "lot;thickness (m);active depth\nA;1,524;2,5"
    assert lots(text)["A"] == {"layers": [{"thickness": 5}], "active_depth": 2.5}
    assert lots(text, units="si")["A"] == {"units": "si", "layers": [{"thickness": 1.524}], "active_depth": 2.5}
    assert lots("lot,thickness\n,in\nA,18")["A"]["layers"][0]["thickness"] == approx(1.5)


def test_a_workbook_of_any_calculation_is_read():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as workbook:
        workbook.add_worksheet("Cover").write(0, 0, "Oak Hollow")
        sheet = workbook.add_worksheet("Lots")
        for line, row in enumerate([["Mode", "e_m"], ["Edge lift", 1.25], ["center_lift", 4]]):
            sheet.write_row(line, 0, row)
    assert lots(file.getvalue(), kind="soil/mound") == {
        "line 2": {"mode": "edge_lift", "e_m": 1.25},
        "line 3": {"mode": "center_lift", "e_m": 4},
    }


def test_a_bad_row_fails_only_its_own_lot():
    read = lots('lot,tmi,thickness\nA,-16,four\nB,-16,4\n,-20,5\nC,0,"1,250"\nD,0,4,5\nE,0,4')
    assert read["A"] == [
        {"field": "layers.thickness", "message": "Line 2, column 'thickness': 'four' is not a number."}
    ]
    assert "Line 4, column 'tmi': An earlier row of this lot has another value" in read["B"][0]["message"]
    assert "could be 1.25 or 1250" in read["C"][0]["message"]
    assert "Line 6: '5' is in a column with no heading" in read["D"][0]["message"]
    assert read["E"] == {"thornthwaite_index": 0, "layers": [{"thickness": 4}]}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("lot,tmi,sucton\nA,1,4", "'sucton' names no field"),
        ("lot,tmi,y_m\nA,1,4", "could be center_lift.y_m or edge_lift.y_m"),
        ("lot,LL,liquid limit\nA,1,4", "both give layers.liquid_limit"),
        ("lot,suction_pf (kPa)\nA,4", "'kPa' is not a unit for it"),
        ("lot,thickness\nA,1\nB,1\nA,1", "Line 4: lot 'A' is also on line 2"),
        ("colour,size\n1,2", "No heading names a field"),
        ("lot,tmi", "no items"),
        ('{"items": [{"requests": {}}]}', "items.0.request"),
        ('{"items": [{"request": {"a": NaN}}]}', "items.0.request.a"),
        ('{"kind": "x", "items": []}', "kind: Must be one of"),
    ],
)
def test_a_file_that_could_be_misread_is_refused(text, words):
    with pytest.raises(InputError) as fault:
        lots(text)
    assert words in str(fault.value)


def test_a_sheet_as_people_type_it():
    read = lots(
        'lot,place,thickness （m）,Remarks\nA,"Waco,\xa0TX",1.524,wet\nA,"Waco, TX",3.048\nTotal,,4.572\nChecked by JM'
    )
    assert read["A"] == {"location": {"place": "Waco, TX"}, "layers": [{"thickness": 5}, {"thickness": 10}]}
    assert "Line 4 is not a lot" in read["Total"][0]["message"]
    assert "Line 5 is not a lot" in read["Checked by JM"][0]["message"]
    legacy = read_batch("lot,tmi\nPeña,1".encode("cp1252"), BatchOptions(), Settings())
    assert (legacy.items[0].name, legacy.warnings[0].code) == ("Peña", "encoding_assumed")


def test_columns_are_left_out_only_on_request():
    assert lots("lot,tmi,Owner,Block\nA,1,x,y", ignore="owner, block") == {"A": {"thornthwaite_index": 1}}


@pytest.mark.parametrize("text", ["tmi\n1\n2\n3", json.dumps({"items": [{"request": {}}] * 3})])
def test_too_many_items_are_refused(text):
    with pytest.raises(TooLargeError):
        lots(text, most=2)


def test_defaults_are_merged_and_never_read_in_an_items_other_units():
    defaults = {"center_lift": {"e_m": 4, "y_m": 1}, "layers": [1, 2]}
    own = {"center_lift": {"y_m": 2}, "layers": [3]}
    assert merged(defaults, own) == {"center_lift": {"e_m": 4, "y_m": 2}, "layers": [3]}
    assert merged({"edition": "wray-1978"}, {"units": "si"}) == {"edition": "wray-1978", "units": "si"}
    assert merged({"units": "si", "site": defaults}, {"site": own})["site"]["layers"] == [3]
    for base, item in (
        (defaults, {"units": "si"}),
        ({"site": defaults}, {"site": {"units": "si"}}),
        ({"site": {"units": "si", **defaults}}, {"site": own}),
    ):
        with pytest.raises(InputError, match="different units"):
            merged(base, item)
