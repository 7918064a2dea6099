"""Laws that hold for any file."""

import json
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from app.core.errors import InputError
from app.lab.models import LabImport
from app.site.parameters import SiteRequest
from app.soil.layering import find_layer_bottoms
from tests.lab.helpers import EXAMPLE, FILES, imported, values, workbook

NAMES = ("borehole", "top", "liquid_limit", "plastic_limit")
SAMPLES = st.lists(
    st.tuples(
        st.sampled_from(["B-1", "TP 2", "Forêt"]),
        st.integers(0, 400).map(lambda tenths: tenths / 10),
        st.integers(41, 120),
        st.integers(10, 40),
    ),
    min_size=1,
    max_size=8,
    unique_by=lambda sample: sample[:2],
)


def as_text(rows, separator, mark=".", quote=""):
    return "\n".join(separator.join(quote + str(cell).replace(".", mark) + quote for cell in row) for row in rows)


def as_diggs(samples):
    classes = "".join(f"<Property><propertyClass>{name}</propertyClass></Property>" for name in NAMES[2:])
    tests = (
        f'<measurement><Test><samplingFeatureRef href="#{name}"/><TestResult><location><PointLocation><pos>{top}</pos>'
        f"</PointLocation></location>{classes}<dataValues>{ll},{pl}</dataValues></TestResult></Test></measurement>"
        for name, top, ll, pl in samples
    )
    return f"<Diggs>{''.join(tests)}</Diggs>"


@given(SAMPLES, st.permutations(range(4)), st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
def test_every_format_gives_back_the_samples_written_to_it(samples, order, encoding):
    def table(*headings):
        return [[row[at] for at in order] for row in (headings, *samples)]

    sheet, ags4 = table("Boring", "Depth", "LL", "PL"), table("LOCA_ID", "SAMP_TOP", "LLPL_LL", "LLPL_PL")
    ags3 = table("*HOLE_ID", "*SAMP_TOP", "*CLSS_LL", "*CLSS_PL")
    texts = [
        as_text(sheet, ","),
        as_text([["Results"], [], *sheet], "\t", ","),
        as_text(sheet, ";", ","),
        as_text(sheet, ",", ",", '"'),
        as_text([["GROUP", "LLPL"], ["HEADING", *ags4[0]], *(["DATA", *row] for row in ags4[1:])], ",", quote='"'),
        as_text([["**CLSS"], *ags3], ",", quote='"'),
        as_diggs(samples),
    ]
    for content in [workbook(Lab=sheet), *(text.encode(encoding) for text in texts)]:
        assert sorted(values(imported(content, units="si"), *NAMES)) == sorted(samples)


def assert_is_usable(answer):
    LabImport.model_validate_json(json.dumps(answer, allow_nan=False))
    for profile in answer["profiles"]:
        layers = SiteRequest.model_validate({"units": answer["units"], "layers": profile["layers"]}).layers
        find_layer_bottoms([layer.thickness for layer in layers])
        depth = 0
        for layer, pairing in zip(profile["layers"], profile["pairings"], strict=True):
            assert (pairing["top"], pairing["bottom"]) == approx((depth, depth + layer["thickness"]))
            depth = pairing["bottom"]


CELL = st.sampled_from(["", "", "NP", 0, 0.05, 1, 4, 20, 25, 60, 65, 100, 750, 1200, -3]) | st.integers(0, 100)
DEPTH = st.sampled_from(["0", "0-0", "0.05", "0.11", "1-30", "2-4", "3", "3.09", "480-499", "900"]) | st.integers(0, 20)


@given(
    st.lists(st.tuples(DEPTH, st.sampled_from(["", "CH", "SP"]), *[CELL] * 9), min_size=1, max_size=12),
    st.sampled_from([{}, {"units": "si"}, {"assumed_fine_clay_percent": 50, "assumed_percent_passing_200": 60}]),
)
def test_any_results_give_layers_that_the_soil_calculation_accepts(rows, options):
    headings = ["Depth (ft)", "USCS", "LL", "PL", "PI", "SL", "P200", "2um", "w", "CEC", "Swell"]
    answer = imported(as_text([headings, *rows, [999, "", 60, 25]], ","), **options)
    assert_is_usable(answer)
    for layer, pairing in zip(*(answer["profiles"][0][part] for part in ("layers", "pairings")), strict=True):
        donors = [pairing["sample"], *(each["sample"] for each in pairing["borrowed"])]
        measured = [answer["samples"][number]["percent_finer_2um"] for number in donors if number is not None]
        assert layer["percent_finer_2um"] in [None, *measured]


WHOLE = {
    path.name: path.read_bytes() for path in (EXAMPLE, FILES / "site.ags", FILES / "site_v3.ags", FILES / "site.xml")
}
WHOLE["xlsx"] = workbook(Lab=[["Boring", "Depth", "LL", "PL"], ["B-1", 2, 60, 25]])
SCRAPS = st.sampled_from([b"", b'"', b",", b"\n", b"-", b"1e308", b"NP", b"%", b"0", b"\xff", b"<", b" "]) | st.binary(
    max_size=3
)


@pytest.mark.parametrize("name", WHOLE)
@given(st.lists(st.tuples(st.integers(0, 9999), st.integers(0, 9), SCRAPS), min_size=1, max_size=4))
def test_a_damaged_file_is_read_or_refused_and_never_crashes(name, edits):
    content = WHOLE[name]
    for position, length, scrap in edits:
        at = position % len(content)
        content = content[:at] + scrap + content[at + length :]
    with suppress(InputError):
        assert_is_usable(imported(content, explain=True))
