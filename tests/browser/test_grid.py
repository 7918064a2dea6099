"""The grid takes what a spreadsheet does: a pasted block and the arrow keys."""

import pytest
from playwright.sync_api import expect

LAYER = "borings.0.layers"


def column(user, name):
    return [value for path, value in user.boxes().items() if path.startswith(LAYER) and path.endswith(f".{name}")]


def test_a_pasted_block_passes_over_the_tick_boxes_and_can_be_undone(example):
    before = example.boxes()
    block = '"Fill,\n""moist"""\t2\tNP\tNP\t12\nClay\t4\'-6"\t70\t25\t\nShale\t9\t55\t22\t97\n'
    example.paste(f"{LAYER}.0.name", block)
    assert column(example, "name") == ['Fill, "moist"', "Clay", "Shale"]
    assert column(example, "thickness") == ["2", "4'-6\"", "9"]
    assert column(example, "non_plastic") == [True, False, False]
    assert column(example, "percent_passing_200") == ["12", "", "97"]
    example.press("Undo")
    assert example.boxes() == before


def test_an_empty_cell_keeps_the_rows_below_it_in_place_and_new_limits_clear_an_old_tick(user):
    user.box(f"{LAYER}.0.non_plastic").check()
    user.paste(f"{LAYER}.0.liquid_limit", "60\n\n45\n")
    assert (column(user, "liquid_limit"), column(user, "non_plastic")) == (["60", "", "45"], [False] * 3)


def test_a_block_with_the_grids_headings_goes_by_them_and_one_too_wide_changes_nothing(user):
    user.paste(f"{LAYER}.0.name", "PI\tLL (%)\tThickness (ft)\n40\t65\t10\n")
    assert [column(user, name) for name in ("plasticity_index", "liquid_limit", "thickness")] == [
        ["40"],
        ["65"],
        ["10"],
    ]
    before = user.boxes()
    user.paste(f"{LAYER}.0.swell_percent", "1\t2\t3\n")
    expect(user.page.locator("#notice")).to_contain_text("Nothing was pasted")
    assert user.boxes() == before


def test_a_block_with_a_laboratorys_headings_is_read_as_its_file_would_be(user):
    user.paste(f"{LAYER}.0.name", "Boring\tDepth (m)\tPlastic limit\tLiquid limit\nB-4\t0-3.048\t25\t65\n")
    expect(user.box(f"{LAYER}.0.thickness")).to_have_value("10")
    assert (column(user, "liquid_limit"), column(user, "plastic_limit")) == (["65"], ["25"])


def test_arrow_keys_move_between_boxes_and_enter_adds_a_row(example):
    keys = example.page.keyboard
    example.box(f"{LAYER}.0.thickness").focus()
    for key, reached in (
        ("ArrowDown", "1.thickness"),
        ("ArrowRight", "1.liquid_limit"),
        ("ArrowUp", "0.liquid_limit"),
        ("ArrowUp", "0.liquid_limit"),
        ("End", "0.liquid_limit"),
        ("ArrowLeft", "0.liquid_limit"),
        ("ArrowLeft", "0.liquid_limit"),
        ("ArrowLeft", "0.thickness"),
        ("Enter", "1.thickness"),
        ("Enter", "2.thickness"),
        ("Enter", "2.thickness"),
    ):
        keys.press(key)
        expect(example.box(f"{LAYER}.{reached}")).to_be_focused()


@pytest.mark.parametrize("between", ["\t", ", "])
def test_a_sieves_number_among_the_headings_does_not_make_them_a_layer(user, between):
    rows = [("Depth", "LL", "PI", "-200"), ("0-4", "66", "41", "92"), ("4-12", "47", "26", "85")]
    user.paste(f"{LAYER}.0.name", "\n".join(between.join(row) for row in rows))
    expect(user.box(f"{LAYER}.1.thickness")).to_have_value("8")
    assert (column(user, "liquid_limit"), column(user, "percent_passing_200")) == (["66", "47"], ["92", "85"])
