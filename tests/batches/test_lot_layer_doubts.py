"""A sheet of layers by thickness, with its limits swapped or its names centred."""

import pytest

from app.batches.lot_sheet.lots import read_lots
from app.core.errors import InputError

HEAD = "Lot,Thickness (ft),LL,PL,USCS\n"


def read(rows, reading=None):
    return read_lots((HEAD + rows).encode(), "soil/parameters", {}, "", 9, reading)[0]


def test_swapped_limits_are_refused_until_the_tests_are_trusted():
    with pytest.raises(InputError) as caught:
        read(rows := "1,4,71,48,CH\n1,5,58,37,CH")
    assert (caught.value.cause, caught.value.choices[0].option) == ("limits_swapped", "trust_tests")
    assert [lot.errors for lot in read(rows, '{"trust_tests": true}')] == [[]]


def test_layers_that_could_be_silts_are_read_with_a_critical_warning():
    def warnings_of(reading):
        sheet = b"Lot,Thickness (ft),LL,PL\n1,4,71,48\n1,5,58,37"
        (lot,), warnings = read_lots(sheet, "soil/parameters", {}, "", 9, reading)
        assert lot.errors == []
        return [each.code for each in warnings if each.severity == "critical"]

    assert (warnings_of(None), warnings_of('{"trust_tests": true}')) == (["limits_swapped"], [])


def test_a_name_below_the_first_layer_is_refused():
    with pytest.raises(InputError, match="Line 2 names no lot"):
        read(",2,71,23\n7,4,60,22\n,4,60,22\n,2,71,23\n8,4,60,22\n,4,60,22")
