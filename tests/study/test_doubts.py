"""An import's doubt is critical only if it could make this job's design wrong."""

import pytest

from app.core.calculation import run
from app.core.errors import InputError
from app.site.from_lab.parameters import file_parameters, read_flat_request
from app.study.attachments import encode_attachment
from tests.study.jobs import critical, studied

HEAD = "Boring,Depth (ft),LL,PL\n"
LEAN = "A,0-8,34,18\nA,8-16,34,18\n"
CLIMATE = {"thornthwaite_index": 25}


def study_of_file(text, **options):
    return studied(edition="pti-2008", site=CLIMATE, lab={**encode_attachment("lab.csv", text.encode()), **options})


def severities(answer):
    return {each.code: each.severity for each in answer.warnings}


def test_a_doubt_about_a_boring_that_was_not_chosen_does_not_reach_the_verdict():
    text = f"{HEAD}{LEAN}B,0-8,3x,18\nB,8-16,34,18\n"
    assert "left_out" in critical(study_of_file(text))
    chosen = study_of_file(text, borings=["A"])
    assert critical(chosen) == [] and severities(chosen)["borings_not_chosen"] == "caution"
    assert any("leaves out 1 of the borings in lab.csv" in each.message for each in chosen.warnings)


@pytest.mark.parametrize(
    ("study_units", "file_units", "thickness"), [("si", {}, 3 / 0.3048), ("si", {"units": "us"}, 3), ("us", {}, 3)]
)
def test_a_depth_with_no_unit_is_in_the_files_own_units_or_else_the_studys(study_units, file_units, thickness):
    lab = encode_attachment("lab.csv", b"Boring,Depth,LL,PL\nA,0-3,34,18\n") | file_units
    answer = studied(units=study_units, edition="pti-2008", site=CLIMATE, lab=lab)
    assert answer.lab.profiles[0].layers[0].thickness == pytest.approx(thickness)


def test_the_doubts_of_an_earlier_import_are_weighed_by_boring_unless_it_was_edited():
    lab = study_of_file(f"{HEAD}{LEAN}B,0-8,3x,18\nB,8-16,34,18\n").lab.model_dump(mode="json")
    site = CLIMATE | {"borings": [{"name": "A", "layers": lab["profiles"][0]["layers"]}]}
    earlier = {"name": "lab.csv", "warnings": lab["warnings"], "doubts": lab["doubts"]}
    as_read, edited = (studied(edition="pti-2008", site=site, imports=[earlier | {"edited": each}]) for each in (0, 1))
    assert (critical(as_read), severities(as_read)["doubts_without_effect"]) == ([], "note")
    assert "left_out" in critical(edited)


def two_limits(other):
    """Two columns disagree on the fines, so neither is read."""
    rows = "".join(f"A,{depths},34,18,60,{other}\n" for depths in ("0-8", "8-16"))
    return f"Boring,Depth (ft),LL,PL,Passing No. 200,Passing No. 200\n{rows}"


def test_a_doubt_with_two_readings_is_critical_only_if_the_other_moves_more():
    harmless, grave = study_of_file(two_limits(62)), study_of_file(two_limits(98))
    assert "ambiguous_column" in critical(harmless.lab) and critical(harmless) == []
    assert critical(grave) == ["ambiguous_column"]
    other = study_of_file(two_limits(98), mapping={"@E": "ignore"}).design_soil.center_lift.y_m
    said = next(each.message for each in grave.warnings if each.code == "other_reading_moves_more")
    assert other > grave.design_soil.center_lift.y_m and f"{other:.2f} in for center lift" in said


@pytest.mark.parametrize("other", [62, 98])
def test_the_laboratory_route_weighs_a_doubt_as_the_study_does(other):
    content, request = two_limits(other).encode(), read_flat_request({"edition": "pti-2008", **CLIMATE})
    route = run(lambda request, working: file_parameters(content, request, working), request)
    assert severities(route) == severities(study_of_file(two_limits(other)))


def test_a_test_that_the_method_does_not_use_cannot_be_critical():
    text = "Boring,Depth (ft),LL,PL,CEC\nA,0-8,34,18,2x\nA,8-16,34,18,20\n"
    older = studied(edition="pti-1996", site=CLIMATE, lab=encode_attachment("lab.csv", text.encode()))
    assert "left_out" in critical(older) and critical(study_of_file(text)) == []


def test_a_file_that_gives_no_boring_is_refused_with_its_cause_and_choices():
    with pytest.raises(InputError) as refusal:
        study_of_file("Boring,Depth (ft),LL,Water content (%)\nA,0-8,44,20\n")
    assert refusal.value.field == "lab" and refusal.value.cause and refusal.value.choices


@pytest.mark.parametrize(("index", "expected"), [(12, []), (45, ["incomplete_limits"])])
def test_a_sample_with_only_its_plasticity_index_is_critical_only_if_it_could_move_more(index, expected):
    text = f"Boring,Depth (ft),LL,PL,PI\nA,0-10,38,18,20\nA,10-13,,,{index}\nA,13-16,38,18,20\n"
    assert critical(study_of_file(text)) == expected


@pytest.mark.parametrize(
    ("top", "depth", "below", "codes"),
    [
        (("CL", 34, 17, 0.2), 10, "CH", ["deep_expansive_clay"]),
        (("CL", 34, 17, 0.2), 3, "CH", ["deep_expansive_clay", "fat_clay_untested"]),
        (("CH", 58, 22, 3.8), 6, "SP", []),
    ],
)
def test_soil_logged_below_the_last_test_counts_as_it_does_when_typed(top, depth, below, codes):
    rows = f"Boring,Depth (ft),USCS,LL,PL,Swell (%)\nA,0-{depth},{','.join(map(str, top))}\nA,{depth}-20,{below},,,\n"
    tests = dict(zip(("uscs", "liquid_limit", "plastic_limit", "swell_percent"), top, strict=True))
    layers = [{"thickness": depth, **tests}, {"thickness": 20 - depth, "uscs": below}]
    climate = {"thornthwaite_index": 30}
    read = studied(edition="pti-2008", site=climate, lab=encode_attachment("lab.csv", rows.encode()))
    typed = studied(edition="pti-2008", site=climate | {"layers": layers})
    assert sorted(critical(read)) == sorted(critical(typed)) == codes
    assert (read.design_soil, read.deep_heave) == (typed.design_soil, typed.deep_heave)
