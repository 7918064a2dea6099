"""What a workbook or a text file holds beside the plain value of a cell."""

import io
import zipfile

import pytest
import xlsxwriter

from app.files.cells import NOT_CALCULATED, TWO_VALUES, parse_number, without_footnote
from app.files.lengths import feet_and_inches
from app.files.sheets import read_sheets
from app.files.tables.heading_words import HeadingWords, spelled_out
from tests.files.test_sheets import repacked, rows_of
from tests.lab.helpers import FILES, workbook

FIRST_SHEET = "xl/worksheets/sheet1.xml"


def written(write):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        write(book, book.add_worksheet("Lab"))
    return out.getvalue()


def doubts(content):
    return {doubt.code: doubt.message for doubt in read_sheets(content).doubts()}


def test_the_zero_of_a_formula_never_calculated_is_no_number():
    content = workbook(A=[[7, "=A1*3", 0]])
    assert rows_of(content) == [(1, "7", NOT_CALCULATED, "0")]
    with pytest.raises(ValueError, match="never calculated"):
        parse_number(rows_of(content)[0][2])
    calculated = repacked(content, "xl/workbook.xml", lambda xml: xml.replace(b'fullCalcOnLoad="1"', b""))
    assert (rows_of(calculated), doubts(calculated)) == ([(1, "7", "0", "0")], {})


def test_a_value_stored_with_such_a_formula_is_read_with_a_doubt():
    content = written(lambda _, sheet: sheet.write_formula("A1", "=7*3", None, 21))
    assert (rows_of(content), list(doubts(content))) == ([(1, "21")], ["formulas_not_recalculated"])


@pytest.mark.parametrize(
    ("cell", "read"),
    [
        ('<c r="A1" t="inlineStr"><v>7</v><is><t>7</t></is></c>', "7"),
        ('<c r="A1"><v>7</v><is><t>8</t></is></c>', TWO_VALUES),
        ('<c r="A1"><v>7</v><v>8</v></c>', TWO_VALUES),
        ('<c r="A1"><v>7</v></c><c r="A1"><v>8</v></c>', TWO_VALUES),
    ],
)
def test_a_cell_with_two_values(cell, read):
    content = repacked(
        workbook(A=[[7]]), FIRST_SHEET, lambda xml: xml.replace(b'<c r="A1"><v>7</v></c>', cell.encode())
    )
    assert rows_of(content) == [(1, read)]


def test_hidden_rows_and_columns_are_read_and_named():
    def write(_, sheet):
        sheet.write_row("A1", [1, 2])
        sheet.write_row("A2", [3, 4])
        sheet.set_row(1, options={"hidden": True})
        sheet.set_column("B:XFD", options={"hidden": True})

    assert rows_of(written(write)) == [(1, "1", "2"), (2, "3", "4")]
    assert "Lab row 2; Lab column B." in doubts(written(write))["hidden_cells"]


def test_an_xls_shows_its_hidden_parts_percentages_and_footnotes_too():
    content = (FILES / "formatted.xls").read_bytes()
    assert rows_of(content) == [(1, "45%", "54²", "2024-02-04", "9"), (2, "3", "#DIV/0!")]
    assert "Lab row 2; Lab column D." in doubts(content)["hidden_cells"]


def test_parts_are_found_through_their_relationships():
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook(A=[["x", 2]]))) as old, zipfile.ZipFile(out, "w") as new:
        for part in old.namelist():
            name = part.replace("xl/", "Book/").replace("workbook.xml", "main.xml")
            new.writestr(name, old.read(part).replace(b"xl/workbook.xml", b"/book/main.xml"))
    assert rows_of(out.getvalue()) == [(1, "x", "2")]


def test_a_raised_footnote_does_not_join_its_number():
    content = written(lambda book, sheet: sheet.write_rich_string("A1", "54", book.add_format({"font_script": 1}), "2"))
    assert without_footnote(rows_of(content)[0][1]) == ("54", "²")


def test_footnote_marks():
    marked = {"54*": "*", "54 **": "**", "54†": "†", "54 (1)": "(1)", "54[b]": "[b]"}
    assert {cell: without_footnote(cell) for cell in marked} == {cell: ("54", mark) for cell, mark in marked.items()}
    assert [without_footnote(cell)[1] for cell in ("54 (21)", "54 (m)", "*", "5*4")] == [""] * 4


def test_a_guessed_code_page_is_a_doubt_only_where_it_makes_letters():
    assert "'Ñóãëèíîê'" in doubts("B-7,Суглинок".encode("cp1251"))["encoding_assumed"]
    assert doubts("B-7,20 °C,2 µm".encode("cp1252")) == doubts("B-7,Суглинок".encode()) == {}


def test_feet_and_inches():
    feet = {"62'-6\"": 62.5, "62’ 6”": 62.5, "62'6": 62.5, "62 ft 6 in": 62.5, "62.5'": 62.5, "62'-6''": 62.5}
    feet |= {"1'-1 1/2\"": 1.125, "1'-1½\"": 1.125, "0'-3/4\"": 0.0625, '18"': 1.5, "2½'": 2.5}
    assert {text: feet_and_inches(text) for text in feet} == feet
    assert {feet_and_inches(text) for text in ("62", "5'-14\"", "2.5'-4", "2'-4'", "-3'", "6 m", "")} == {None}


def test_no_word_or_sign_of_a_heading_is_dropped():
    spelled = {"%Passing#200*": "% passing # 200", "+200 (%)": "+ 200 %", "-200": "- 200", "topDepth_m": "top depth m"}
    spelled |= {"Non-plastic": "non plastic", "≤0,002 mm": "< 0.002 mm", "γ (kN/m³)": "γ kn / m 3"}
    spelled |= {"No.200": "no 200", "@ 1,000 psf": "@ 1000 psf", "LL¹ (%)": "ll %"}
    assert {heading: spelled_out(heading) for heading in spelled} == spelled
    words = HeadingWords("Rain (in) > 0")
    assert (words.take("ra"), words.take("rain")[0], words.take("in|mm")[0], words.left) == (None, "rain", "in", "> 0")
