"""The readers' milder warnings, each from a small file that should raise it."""

from functools import partial

import pytest

from app.batches.lot_sheet.lots import read_lots
from app.climate.exports.calculation import index_from_export
from app.climate.exports.models import NoaaRequest
from app.core.calculation import run
from tests.lab.helpers import imported, warning

PLACE = "Boring,Depth (ft),"
INCLINED = (
    '<Diggs><Borehole id="b"><name>B-1</name><plunge uom="dega">30</plunge><LinearSRS id="s"/></Borehole>'
    '<Test><TestResult><location><PointLocation srsName="#s"><pos>8</pos></PointLocation></location>'
    "<Property><propertyClass>liquid_limit</propertyClass></Property><dataValues>60</dataValues>"
    "</TestResult></Test></Diggs>"
)


@pytest.mark.parametrize(
    ("code", "text", "words"),
    [
        ("bound_read", PLACE + "LL,PI\nB-1,2,25,<5", "'<5' is read as 5"),
        ("inclined_boring", INCLINED, "B-1 at 30°"),
        ("layer_covers_other_soil", PLACE + "LL,PL,USCS\nB-1,0-2,,,SM\nB-1,2-6,71,26,CH", "'SM' at 0 ft"),
        ("non_plastic_covers_other_soil", PLACE + "PL,USCS\nB-1,0-2,,ML\nB-1,2-6,NP,SP", "'ML' at 0 ft"),
        ("missing_fines", PLACE + "LL,PL,<2 µm\nB-1,2,71,26,50", "B-1 at 2 ft"),
        ("missing_limits", PLACE + "Swell\nB-1,2,3", "B-1 at 2 ft"),
        ("results_unused", PLACE + "LL,PL,Fines\nB-1,2,71,26\nB-1,20,,,30", "of B-1 at 20 ft"),
        ("table_rearranged", PLACE + "Test,Result\nB-1,2,LL,71", "one test to a row"),
        ("table_turned", "Boring,B-1,B-2\nDepth (ft),2,2\nLL,60,71", "line 3 means column C"),
    ],
)
def test_an_import_names_the_place_of_each(code, text, words):
    assert words in warning(imported(text), code)


def test_a_word_beside_a_lots_text_column_is_named():
    (notice, *_) = read_lots(b"Lot,ZIP (old),LL\n1,75201,60", "soil/parameters", {}, "", 9)[1]
    assert (notice.code, "'old'" in notice.message) == ("heading_words_ignored", True)


def test_a_flagged_day_and_another_formula_are_named():
    days = (f"{month:02}-{day:02}" for month in range(1, 13) for day in range(1, 32))
    real = [day for day in days if day not in ("02-29", "02-30", "02-31", "04-31", "06-31", "09-31", "11-31")]
    rows = [f'2001-{day},0.1,{85 - 5 * abs(7 - int(day[:2]))},",{"I" if day == "01-03" else ""},7"' for day in real]
    content = "\n".join(["DATE,PRCP,TAVG,TAVG_ATTRIBUTES", *rows]).encode()
    answer = run(partial(index_from_export, content), NoaaRequest(latitude=30, formula="witczak-2006")).model_dump()
    assert "lines: 4." in warning(answer, "flagged_values")
    assert "unverified" in warning(answer, "formula_not_for_charts")
