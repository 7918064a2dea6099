import io
import json
import random
import re

import pytest
import xlsxwriter
from pytest import approx

from app.batches.items import apply_defaults
from app.batches.lot_sheet.request_fields import fields_named
from app.batches.submission import BatchOptions, read_batch
from app.calculations import CALCULATIONS
from app.climate.map.addresses import find_address
from app.core.errors import InputError, TooLargeError
from app.settings import Settings
from app.soil.charts.columns import read_heading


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
        ("lot,LL,liquid limit\nA,1,4", "both give layer's liquid limit"),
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
    assert apply_defaults(defaults, own) == {"center_lift": {"e_m": 4, "y_m": 2}, "layers": [3]}
    assert apply_defaults({"edition": "wray-1978"}, {"units": "si"}) == {"edition": "wray-1978", "units": "si"}
    assert apply_defaults({"units": "si", "site": defaults}, {"site": own})["site"]["layers"] == [3]
    for base, item in (
        (defaults, {"units": "si"}),
        ({"site": defaults}, {"site": {"units": "si"}}),
        ({"site": {"units": "si", **defaults}}, {"site": own}),
    ):
        with pytest.raises(InputError, match="different units"):
            apply_defaults(base, item)


def warnings_of(text, **options):
    batch = read_batch(text if isinstance(text, bytes) else text.encode(), BatchOptions(**options), Settings())
    return {warning.code: warning for warning in batch.warnings}


def workbook(rows, hidden=None):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet("Lots")
        for line, row in enumerate(rows):
            sheet.write_row(line, 0, row)
        if hidden:
            sheet.set_row(hidden, options={"hidden": True})
    return file.getvalue()


LIMITS = {"liquid_limit": 63, "plastic_limit": 24, "plasticity_index": 39}


@pytest.mark.parametrize(
    ("headings", "cells", "layer"),
    [
        ("+200 (%)", "12", {"percent_passing_200": 88}),
        ("% retained #200", "12", {"percent_passing_200": 88}),
        ("-200", "88", {"percent_passing_200": 88}),
        ("Layer suction (log kPa)", "3", {"suction_pf": approx(4.0085, abs=1e-4)}),
        ("LL-PL-PI", "63-24-39", LIMITS),
        ("PI/LL", "39 / 63", {"plasticity_index": 39, "liquid_limit": 63}),
        ("LL-PL-PI", "NP", {"non_plastic": True}),
        ("Swell @ 500 psf (%)", "4.5", {"swell_percent": 4.5, "swell_test_load": 500}),
        ("Swell (%)", "45%", {"swell_percent": 45}),
        ("Swell pressure (tsf)", "1.5", {"swell_pressure": 3000}),
        ("EI", "95", {"expansion_index": 95}),
        ("Fine clay (%)", "55", {"fine_clay_percent": 55}),
        ("Clay (fraction)", "0.5", {"percent_finer_2um": 50}),
        ("PL,Plastic limit", "24,24", {"plastic_limit": 24}),
        ("LL*", "63†", {"liquid_limit": 63}),
        ("Thickness (m)", "4'-6\"", {"thickness": 4.5}),
        ("Thickness", "1.524 m", {"thickness": 5}),
        ("LL,USCS,Description", "63,CH,Fat  clay", {"liquid_limit": 63, "uscs": "CH", "description": "Fat clay"}),
    ],
)
def test_a_layer_as_laboratories_write_it(headings, cells, layer):
    assert lots(f"lot,{headings}\nA,{cells}") == {"A": {"layers": [layer]}}


def test_a_slabs_lengths_in_feet_and_inches():
    read = lots("lot,length,width,rib depth\nA,62'-6\",40',2'-2 1/2\"\nB,62'-14\"", kind="slab/design")
    assert read["A"] == {"slab": {"length": 62.5, "width": 40, "rib_depth": 26.5}}
    assert "is not a number" in read["B"][0]["message"]


@pytest.mark.parametrize(
    ("headings", "words"),
    [
        ("tmi ±", "'±' is not understood"),
        ("-tmi", "'-' is not understood"),
        ("thickness (ft) (max)", "'max' is not understood"),
        ("thickness (ft)\n,m", "'m' is not understood"),
        ("LL (%) (lime treated)", "names no field"),
        ("Free swell (%)", "names no field"),
        ("Depth (ft)", "names no field"),
        ("tmi (%)", "not a unit for it"),
    ],
)
def test_a_word_or_sign_too_many_refuses_the_sheet(headings, words):
    with pytest.raises(InputError, match=words):
        lots(f"lot,{headings}\nA,12")


def test_one_sieve_of_a_stack_is_not_the_sand():
    with pytest.raises(InputError, match="that one sieve"):
        lots("lot,Retained #40,Retained #200\nA,20,12", ignore="Retained #40")


@pytest.mark.parametrize(
    ("headings", "cells", "words"),
    [
        ("Swell (%)", "65", "from a jar"),
        ("Clay", "0.45", "looks like a fraction"),
        ("LL-PL-PI", "63-24", "not the 3 limits"),
        ("LL-PL-PI,LL", "63-24-39,60", "Another column of this row"),
    ],
)
def test_a_doubtful_value_fails_its_lot(headings, cells, words):
    assert words in lots(f"lot,{headings}\nA,{cells}")["A"][0]["message"]


def test_a_formula_that_was_never_calculated_fails_its_lot():
    file = workbook([["lot", "LL", "PL", "ZIP"], ["A", 60, "=B2-38"], ["B", 60, 22, "=1"], ["C", 60, 22]], hidden=3)
    read = lots(file)
    assert "Line 2, column 'PL': The cell's formula was never calculated" in read["A"][0]["message"]
    assert "never calculated" in read["B"][0]["message"]
    assert read["C"] == {"layers": [{"liquid_limit": 60, "plastic_limit": 22}]}
    assert "Lots row 4" in warnings_of(file)["hidden_cells"].message
    with pytest.raises(InputError, match="the lot's name"):
        lots(workbook([["lot", "LL"], [1, 60], ["=A2+1", 50]]))


def test_footnotes_and_treated_soil_are_named():
    sheet = "lot,LL,Remarks\nA,61*,not treated\nB,61,\nB,38,lime-treated"
    assert "line 2, 'LL'" in warnings_of(sheet)["footnote_marks"].message
    assert lots(sheet)["A"] == {"layers": [{"liquid_limit": 61}]}
    assert "Line 4 says 'treated'" in lots(sheet)["B"][0]["message"]
    assert len(lots(sheet, ignore="Remarks")["B"]["layers"]) == 2


@pytest.mark.parametrize("between", ['"""",', "1 (cont.),", "Lot,LL\n,"])
def test_a_lot_goes_on_past_a_ditto_or_a_page_break(between):
    assert lots(f"Lot,LL\n1,35\n{between}61") == {"1": {"layers": [{"liquid_limit": 35}, {"liquid_limit": 61}]}}


@pytest.mark.parametrize("ignore", ["", "Block"])
def test_each_block_has_its_own_lot_1(ignore):
    read = lots("Block,Lot,LL\n1,1,35\n2,1,61\n,2,50", ignore=ignore)
    assert {name: len(lot["layers"]) for name, lot in read.items()} == {"1 (Block 1)": 1, "1 (Block 2)": 1, "2": 1}


@pytest.mark.parametrize("sheet", [",,Percent retained\nLot,LL,#200\n1,61,12", "Lot,LL,#200\n,,retained\n1,61,12"])
def test_a_word_above_or_below_a_sieve_is_not_dropped(sheet):
    with pytest.raises(InputError, match="may be the percent retained"):
        lots(sheet)


def test_what_could_hide_a_clay_is_loud():
    assert warnings_of(",Lime treated\nLot,LL\n1,41")["treated_table"].severity == "critical"
    seasonal = warnings_of("Lot,Thickness (ft),Depth (ft),LL\n1,9,4,61", kind="soil/seasonal-movement")
    assert seasonal["column_guessed"].severity == "critical"
    assert "would make this clay non-plastic" in lots("Lot,LL,PL,PI\n1,61,0,0")["1"][0]["message"]


def test_an_address_in_several_columns_is_one_place():
    read = lots("lot,Address,City,State,ZIP,LL\nA,12 Oak Dr,Waco,TX,76701.0,60\n,,,,76701,50\nB,,,,76701.0,60")
    assert [read[lot]["location"] for lot in "AB"] == [{"place": "12 Oak Dr, Waco, TX, 76701"}, {"zip": "76701"}]
    assert find_address(read["A"]["location"]["place"]).place.label == "Waco, TX 76701"


def test_one_long_text_in_every_row_is_not_stored_for_each():
    long = "x" * 32_000
    file = workbook([["lot", "place", "LL", "description"], *([n, long * (n % 2), 60, long] for n in range(400))])
    batch = read_batch(file, BatchOptions(), Settings())
    assert sum(len(item.request) + len(str(item.errors)) for item in batch.items) < 20 * len(file)
    assert "32,000 characters" in batch.items[1].errors[0]["message"]
    assert "characters, 200 in all" in warnings_of(file)["descriptions_shortened"].message
    with pytest.raises(TooLargeError, match="100 times"):
        lots(workbook([["place", "charts"], *[["基" * 200, "基" * 1100]] * 400]), most=400)


SPELLINGS = {
    "thickness": (["Thickness", "Layer thickness", "layers.thickness"], {"ft": 1, "m": 0.3048, "in": 12, "cm": 30.48}),
    "liquid_limit": (["LL", "Liquid Limit", "liquid_limit"], {"%": 1, "fraction": 0.01}),
    "swell_pressure": (["Swell pressure"], {"psf": 1, "tsf": 1 / 2000, "ksf": 1e-3, "kPa": 0.04788025898}),
    "percent_passing_200": (["Passing #200", "Fines", "Minus No. 200", "P200"], {"%": 1, "fraction": 0.01}),
}
TURNS = ["{} (max)", "1/{}", "{} ±", "Δ {}", "log {}", "{} after lime", "{} > 5", "{} (2nd trial)", "not {}", "~{}"]


@pytest.mark.parametrize("seed", range(90))
def test_random_spellings_give_the_same_layer_or_name_their_column(seed):
    draw = random.Random(seed)
    layer = {name: draw.randint(8, 95) for name in SPELLINGS}
    turned = draw.choice(list(layer)) if seed % 3 == 0 else None
    columns = {}
    for name in draw.sample(list(layer), len(layer)):
        words, (unit, factor) = draw.choice(SPELLINGS[name][0]), draw.choice(list(SPELLINGS[name][1].items()))
        words = draw.choice([str, str.upper, str.lower])(draw.choice(TURNS).format(words) if name == turned else words)
        cell = f"{layer[name] * factor:.8f}{draw.choice(['', '', '*', ' '])}"
        columns[name] = (draw.choice(["{} ({})", "{} [{}]", "{}({})"]).format(words, unit), cell)
    separator = draw.choice(";\t,")
    sheet = "\n".join(separator.join(row) for row in zip(("Lot", "A"), *columns.values(), strict=True))
    if turned:
        with pytest.raises(InputError, match=re.escape(f"Column '{columns[turned][0]}'")):
            lots(sheet)
    else:
        assert lots(sheet) == {"A": {"layers": [approx(layer, rel=1e-6)]}}


@pytest.mark.parametrize(
    ("kind", "heading", "path"),
    [
        ("slab/design", "Suction", "site.suction_pf"),
        ("slab/design", "Unit weight", "slab.unit_weight"),
        ("slab/design", "Wet density", "site.layers.unit_weight"),
        ("slab/floor", "contact_area", "concentrated_load.contact_area"),
        ("slab/floor", "axle contact area", "axle.contact_area"),
        ("slab/analysis", "center_lift.e_m", "soil.center_lift.e_m"),
    ],
)
def test_a_later_field_leaves_a_heading_its_meaning(kind, heading, path):
    assert [str(field) for field in fields_named(read_heading(heading), CALCULATIONS[kind].request_model)] == [path]


def test_samples_by_depth_become_layers_in_the_batchs_units():
    read = lots("Lot,ZIP,Depth (m),LL,PL,Blows\n1,75201,0-1,71,26,9\n2,,0-2,40,20\n1,,1-3,50,20", units="si")
    assert [(layer["thickness"], layer["liquid_limit"]) for layer in read["1"]["layers"]] == [(1, 71), (2, 50)]
    assert read["1"]["location"] == {"zip": "75201"}
    assert "'Blows'" in warnings_of("Lot,Depth (m),LL,PL,Blows\n1,1,71,26,9")["column_not_read"].message


@pytest.mark.parametrize(
    ("sheet", "ignore"),
    [
        ("Lot,Boring,Thickness (ft),LL,PL\n1,B-1,9,31,17\n1,B-2,9,71,26", ""),
        ("Lot,Boring,Thickness (ft),LL,PL\n1,B-1,9,31,17\n1,B-2,9,71,26", "Boring"),
        ("Lot,Sondeo,Thickness (ft),LL,PL\n1,BH1,9,31,17\n1,BH2,9,71,26", "Sondeo"),
        ("Lot,Depth (ft),Thickness (ft),LL,PL\n1,0,9,31,17\n1,0,9,71,26", "Depth"),
        ("Lot,Boring,Depth (ft),LL,PL\n1,B-1,0-9,31,17\n1,B-2,0-9,71,26", ""),
    ],
)
def test_a_lots_borings_are_never_stacked_and_the_fat_clay_governs(sheet, ignore):
    (item,) = read_batch(sheet.encode(), BatchOptions(ignore=ignore), Settings()).items
    site = {"thornthwaite_index": 0, "edition": "pti-2008"}
    fat = {"thickness": 9, "liquid_limit": 71, "plastic_limit": 26}
    alone = CALCULATIONS["soil/parameters"].answer(site | {"layers": [fat]})
    assert CALCULATIONS[item.kind].answer(site | json.loads(item.request)).edge_lift.y_m == alone.edge_lift.y_m


@pytest.mark.parametrize("kind", ["soil/comparison", "soil/seasonal-movement", "slab/design", "study"])
def test_each_calculation_takes_the_layers_that_samples_make(kind):
    request = lots("Lot,Depth (ft),LL,PL,Swell,w,USCS,Iss\n1,0-9,71,26,3,22,CH,4", kind=kind)["1"]
    site = request.get("site", request)
    site |= {"wet_suction_pf": 3, "dry_suction_pf": 4.5} if "seasonal" in kind else {"thornthwaite_index": 0}
    model = CALCULATIONS["soil/parameters" if "site" in request else kind].request_model
    assert model.model_validate(site).layers[0].liquid_limit == 71


def test_notes_bear_on_a_sheet_of_layers():
    sheet = "Negative values indicate swell\nTested to BS 1377\nLot,Thickness,Swell\n1,2,-3%\n1,2,0.5"
    assert [layer["swell_percent"] for layer in lots(sheet)["1"]["layers"]] == [3, 0]
    assert warnings_of(sheet)["unit_assumed"].severity == "critical"


def test_a_percent_sign_does_not_make_the_retained_the_passing():
    assert lots("Lot,LL,+200\n1,61,12%")["1"]["layers"][0]["percent_passing_200"] == 88
