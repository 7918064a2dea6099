import csv
import io
import zipfile

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from app.core.errors import InputError, TooLargeError
from app.files import limits as file_limits
from app.files.cells import AmbiguousNumberError, StoredNumber, decimal_mark, parse_number
from app.files.formats import safe_xml, xlsx
from app.files.sheets import read_sheets
from app.files.text import decode
from tests.lab.helpers import FILES, workbook


def rows_of(content):
    content = content.encode() if isinstance(content, str) else content
    return [(row.line, *row.cells) for row in read_sheets(content).sheets[-1].rows]


def repacked(content, name, change):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as new:
        for part in old.namelist():
            new.writestr(part, change(old.read(part)) if part == name else old.read(part))
    return out.getvalue()


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850"]
)
def test_encodings(encoding):
    assert rows_of("Forêt,2 µm\r\n1,2\r\n".encode(encoding)) == [(1, "Forêt", "2 µm"), (2, "1", "2")]


def test_one_stray_byte_does_not_spoil_utf8():
    assert decode("Forêt, Côte ".encode() + b"\xff") == ("Forêt, Côte \ufffd", "utf-8")


def test_xml_is_read_in_the_encoding_that_it_declares():
    text = '<?xml version="1.0" encoding="windows-1251"?><a>Скважина</a>'
    assert decode(text.encode("cp1251")) == (text, "cp1251")


@pytest.mark.parametrize(
    "text",
    [
        "a, b;c\n2,5;1,5\n3,5;4",
        "Site: Elm, TX\nx\ty\n2,5\t1,5",
        "sep=|\nx|y\n2,5|1,5",
        'x;y,z\n"2,5","1,5"',
        "x;y\r2,5;1,5",
    ],
)
def test_the_separator_is_not_confused_with_decimal_commas(text):
    assert ("2,5", "1,5") in [row[1:] for row in rows_of(text)]


def test_a_quoted_line_break_is_read_and_a_stray_quote_costs_no_row():
    text = 'a,"two\nlines",1\nb,6" tube,2\nc,"unclosed,3\n\n"d","3/8", washed","4"\n"e","12"","5"\nf,,6'
    assert rows_of(text) == [
        (1, "a", "two\nlines", "1"),
        (3, "b", '6" tube', "2"),
        (4, "c", '"unclosed', "3"),
        (6, "d", '3/8", washed', "4"),
        (7, "e", '12"', "5"),
        (8, "f", "", "6"),
    ]


@given(
    st.lists(st.lists(st.text('ab1 ,;"\n.é', max_size=6).map(str.strip), min_size=3, max_size=3), max_size=6),
    st.sampled_from(",;\t"),
)
def test_whatever_a_csv_writer_writes_is_read_back(rows, separator):
    rows = [[*row, "end"] for row in rows] + [["w", "x", "y", "z"]]
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(rows)
    assert [list(row[1:]) for row in rows_of(f"sep={separator}\n{out.getvalue()}")] == rows


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2,5", 2.5),
        ("1,250.5", 1250.5),
        ("1.250,5", 1250.5),
        ("0,125", 0.125),
        ("1.250", 1.25),
        ("1\xa0250", 1250),
        ("−3", -3),
        ("1e-3", 0.001),
        ("３．１", 3.1),
        ("'45", 45),
        ("1,250,000", 1.25e6),
    ],
)
def test_numbers_with_one_reading(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1_0", "1,2,3", "4 5", "<5", "9" * 400])
def test_what_is_not_a_number(text):
    with pytest.raises(ValueError, match="is not a number"):
        parse_number(text)


def test_a_comma_before_three_digits_needs_the_decimal_mark():
    with pytest.raises(AmbiguousNumberError, match=r"1\.25 or 1250"):
        parse_number("1,250")
    assert (parse_number("1,250", ","), parse_number("1,250", ".")) == (1.25, 1250)
    assert parse_number(StoredNumber.of(1.125), ",") == 1.125
    marks = [decimal_mark(cells) for cells in (["1,250", "2,5"], ["2.5%"], ["1,250", "1.250"], ["2,5", "2.5"])]
    assert marks == [",", ".", None, None]


def test_xlsx_cells_are_read_as_they_show():
    content = workbook(A=[[], [None, " x ", 0.1 + 0.2, (0.45, "0%"), (45326, "d-mmm"), (3, '0" days %"'), True]])
    assert rows_of(content) == [(2, "", "x", "0.3", "45%", "2024-02-04", "3", "TRUE")]


def test_a_cell_in_the_far_corner_of_an_xlsx_costs_one_row():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "near")
        sheet.write("XFD1048576", "far")
    assert [(row[0], row[-1]) for row in rows_of(out.getvalue())] == [(1, "near"), (1048576, "far")]


def test_xls():
    assert rows_of((FILES / "site.xls").read_bytes())[-1] == (5, "", "B-1", "2.125", "71", "NP", "94")


def test_a_cell_in_the_far_corner_of_an_xls_costs_one_row():
    assert rows_of((FILES / "far_corner.xls").read_bytes())[-1][0] == 65536


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b" \n,,\n", "no rows"),
        (b"%PDF-1.7", "PDF"),
        (b"a,b\n1,\x002", "line 2"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "XLS"),
    ],
)
def test_what_is_no_sheet_says_why(content, reason):
    with pytest.raises(InputError, match=reason):
        read_sheets(content)


def test_an_xlsx_cannot_read_a_file_through_an_entity(tmp_path):
    (tmp_path / "other.txt").write_text("private")
    doctype = f'<!DOCTYPE sst [<!ENTITY e SYSTEM "{(tmp_path / "other.txt").as_uri()}">]><sst '.encode()
    content = repacked(
        workbook(A=[["word"]]),
        "xl/sharedStrings.xml",
        lambda xml: xml.replace(b"<sst ", doctype).replace(b"word", b"&e;"),
    )
    with pytest.raises(InputError, match="DOCTYPE"):
        read_sheets(content)


@pytest.mark.parametrize(
    ("module", "limit", "what"),
    [
        (file_limits, "MAX_ROWS", "rows"),
        (file_limits, "MAX_CELLS", "cells"),
        (xlsx, "MAX_UNPACKED_BYTES", "bytes unpacked"),
        (xlsx, "MAX_SHEETS", "sheets"),
        (safe_xml, "MAX_XML_ELEMENTS", "XML elements"),
    ],
)
def test_limits(monkeypatch, module, limit, what):
    monkeypatch.setattr(module, limit, 1)
    with pytest.raises(TooLargeError, match=f"more than 1 {what}"):
        read_sheets(workbook(A=[[1]], B=[[2]]))


def test_limits_of_text(monkeypatch):
    with pytest.raises(TooLargeError, match="bytes"):
        read_sheets(b"1" * (file_limits.MAX_BYTES + 1))
    monkeypatch.setattr(file_limits, "MAX_ROWS", 2)
    with pytest.raises(TooLargeError, match="rows"):
        read_sheets(b"1\n2\n3")
