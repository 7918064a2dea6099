import pickle

from app.core.notices import Notice, WarningKind, word_warnings
from app.core.units import FEET, messages_in_units
from app.core.working import Working

ESTIMATED = WarningKind("clay_estimated", "caution", "The clay is {clay} %.", "Test it.", ("percent_finer_2um",))


def warn_in_borings(clays, names=None):
    working = Working()
    for number, clay in enumerate(clays):
        name = names[number] if names else f"B-{number + 1}"
        with (
            working.about(f"borings.{number}", name, boring=name) as boring,
            boring.about("layers.0", layer=1) as layer,
        ):
            layer.warn(ESTIMATED, clay=clay)
    return word_warnings(working.warnings)


def test_one_cause_in_many_places_is_one_warning():
    [warning] = warn_in_borings([40, 40])
    assert warning.message == "B-1, layer 1; B-2, layer 1: The clay is 40 %. Test it."
    assert warning.finding == "B-1, layer 1; B-2, layer 1: The clay is 40 %."
    assert warning.fields == ["borings.0.layers.0.percent_finer_2um", "borings.1.layers.0.percent_finer_2um"]
    assert warning.details == []
    assert [(each.boring, each.layer) for each in warning.occurrences] == [("B-1", 1), ("B-2", 1)]


def test_a_long_list_of_places_is_counted_in_the_message_and_kept_whole_beside_it():
    [warning] = warn_in_borings([40] * 40)
    assert warning.message.endswith("B-6, layer 1 and 34 more: The clay is 40 %. Test it.")
    assert len(warning.places) == 40


def test_occurrences_that_differ_are_all_kept():
    [warning] = warn_in_borings(range(5))
    assert warning.message == "B-1, layer 1: The clay is 0 %. Test it. There are 4 more like this."
    assert warning.details[-1] == warning.unsaid[-1] == "B-5, layer 1: The clay is 4 %. Test it."
    assert len(warning.unsaid) == 4


def test_merging_again_changes_nothing_even_after_json_or_another_process():
    for clays in ([40] * 9, range(5)):
        once = warn_in_borings(clays)
        read_back = [Notice.model_validate_json(each.model_dump_json()) for each in once]
        assert word_warnings(once + once) == word_warnings(read_back) == once
        assert word_warnings(pickle.loads(pickle.dumps(once)) + once) == once


def test_a_name_with_punctuation_or_braces_stays_whole():
    names = ["North: pit; {a}", "South, layer 2"]
    [warning] = word_warnings(warn_in_borings([40], names[:1]) + warn_in_borings([40], names[1:]))
    assert warning.places == [f"{name}, layer 1" for name in names]
    assert warning.details == []


def test_the_gravest_comes_first_and_leads_its_cause():
    out = WarningKind("b", "caution", "{how} out.")
    working = Working()
    working.warn(WarningKind("a", "note", "A note."))
    working.warn(out, how="Slightly")
    working.warn(WarningKind("c", "caution", "Assumed."))
    working.warn(out, severity="critical", how="Far")
    found = [(warning.severity, warning.message) for warning in word_warnings(working.warnings)]
    assert found == [("critical", "Far out. Slightly out."), ("caution", "Assumed."), ("note", "A note.")]


def test_values_are_worded_in_the_units_of_the_caller_who_was_warned():
    with messages_in_units("si"):
        raised = WarningKind("deep", "note", "At {depths}.").occurs(depths=[(10.0, FEET), (20.0, FEET, 2)])
    assert word_warnings([raised])[0].message == "At 3.05 m and 6.1 m."


def test_a_warning_stored_with_no_severity_is_ranked_by_its_code():
    assert Notice.model_validate({"code": "borings_not_computed", "message": "…"}).severity == "critical"
    assert Notice.model_validate({"code": "active_depth_default", "message": "…"}).severity == "caution"


def test_an_acceptance_does_not_travel_with_a_warning_that_is_sent_on():
    sent = Notice(code="short_boring", message="It is short.", severity="critical", accepted="Known ground.")
    assert word_warnings([sent])[0].accepted is None


def test_neighbouring_layers_are_named_as_a_run():
    raised = ESTIMATED.occurs(clay=40)
    places = [("B-1", 1), ("B-1", 2), ("B-1", 3), ("B-2", 1), ("B-2", 3)]
    [warning] = word_warnings(raised.within(label=name, layer=layer) for name, layer in places)
    assert warning.message == "B-1, layers 1 to 3; B-2, layers 1, 3: The clay is 40 %. Test it."
