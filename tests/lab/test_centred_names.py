"""Names in the middle or at the end of their rows."""

import json
import random

import pytest

from app.batches.lot_sheet.lots import read_lots
from app.core.errors import InputError
from tests.lab.helpers import critical, doubt, imported, settled, values

HEAD = "Boring,Depth (ft),LL,PL\n"
PLACES = {"first": lambda count: 0, "middle": lambda count: count // 2, "last": lambda count: count - 1}


def sheet(borings, place):
    return HEAD + "\n".join(
        f"{name if at == PLACES[place](len(depths)) else ''},{depth},60,22"
        for name, depths in borings.items()
        for at, depth in enumerate(depths)
    )


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("seed", range(8))
def test_each_sample_keeps_its_boring_wherever_the_name_stands(seed, place):
    draw = random.Random(seed)
    borings = {f"B-{n}": [draw.choice([1, 2]), *range(4, draw.randrange(5, 14), 2)] for n in range(1, 5)}
    answer = imported(content := sheet(borings, place))
    assert values(answer, "borehole", "top") == [(name, depth) for name in borings for depth in borings[name]]
    assert critical(answer) == (set() if place == "first" else {"names_among_rows"})
    if place != "first":
        assert not critical(imported(content, **settled(doubt(answer, "names_among_rows"), "among")))


@pytest.mark.parametrize("place", ["middle", "last"])
def test_where_the_depths_do_not_restart_the_caller_says_where_a_name_starts(place):
    content = sheet({"B-1": [1], "B-2": [2, 4, 6]}, place)
    found = doubt(imported(content), "names_among_rows")
    answer = imported(content, **settled(found, "starts on line 3"))
    assert (found["severity"], critical(answer)) == ("critical", set())
    assert values(answer, "borehole") == [("B-1",), ("B-2",), ("B-2",), ("B-2",)]


@pytest.mark.parametrize(
    ("content", "names"),
    [
        (HEAD + "B-1,1,31,17\n\n,2,71,26\nB-2,4,60,22", ["B-1", "B-2"]),
        ("Boring,Depth (ft),LL,PL,USCS\nB-1,4,31,17,CL\n,0,,,CH\nB-2,4,60,22,CH", ["B-1"]),
        (
            "Boring,Depth (ft),Test,Result\nB-1,4,LL,31\n,4,PL,17\n,1,LL,71\n,1,PL,26\nB-2,4,LL,60\n,4,PL,22",
            ["B-1", "B-2"],
        ),
        ("Boring,B-1,,B-2\nDepth (ft),4,1,4\nLL,31,71,60\nPL,17,26,22", ["B-1", "B-2"]),
    ],
    ids=["an empty row between", "a row of the log", "one test to a row", "turned"],
)
def test_other_sheets_move_their_names_up_too(content, names):
    answer = imported(content)
    assert [name for (name,) in values(answer, "borehole")] == [*names, "B-2"]
    assert "names_among_rows" in critical(answer)


@pytest.mark.parametrize(
    "rows",
    [
        "B-1,1,60,22\n,2,60,22\n,3,60,22\nB-2,5,60,22\n,7,60,22\nB-3,1,60,22\n,4,60,22\n,6,60,22",
        'B-1,1,60,22\n",2,60,22\nB-2,4,60,22\n",6,60,22'.replace('"', "ditto"),
        "B-1\n,1,60,22\n,4,60,22\nB-2\n,1,60,22\n,4,60,22\nB-3\n,2,60,22",
    ],
    ids=["a deeper boring", "dittos", "names on rows of their own"],
)
def test_names_on_their_first_rows_do_not_warn(rows):
    assert not critical(imported(HEAD + rows))


def test_one_depth_out_of_order_is_doubted_but_not_given_to_the_next_boring():
    answer = imported(content := sheet({"B-1": [2, 4, 8, 1], "B-2": [3, 5], "B-3": [2, 4]}, "first"), restarts="join")
    assert dict(values(answer, "top", "borehole"))[1] == "B-1"
    found = doubt(answer, "names_among_rows")
    for words, boring in (("first row", "B-1"), ("starts on line 5", "B-2")):
        answer = imported(content, restarts="join", **settled(found, words))
        assert (dict(values(answer, "top", "borehole"))[1], critical(answer)) == (boring, set())


def test_a_lot_may_start_with_a_boring_that_was_sampled_deeper():
    rows = ["1,B-1,1", ",,2", ",,3", ",B-2,1", ",,2", ",,3", "2,B-3,4", ",,5", ",,6"]
    assert not critical(imported("Lot," + HEAD + "\n".join(f"{row},60,22" for row in rows)))


def test_a_sheet_of_lots_is_refused_until_the_caller_says_where_its_names_stand():
    content = b"Lot,Depth (ft),LL,PL\n,1,31,17\n7,4,32,17\n,1,71,26\n8,4,60,22"
    with pytest.raises(InputError) as caught:
        read_lots(content, "soil/parameters", {}, "", 9)
    among = caught.value.choices[0]
    lots, _ = read_lots(content, "soil/parameters", {}, "", 9, json.dumps({"mapping": {among.key: among.value}}))
    limits = {lot.name: [layer["liquid_limit"] for layer in json.loads(lot.request)["layers"]] for lot in lots}
    assert limits == {"7": [31, 32], "8": [71, 60]}
