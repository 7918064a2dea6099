import pytest

from tests.published import document
from tests.published.comparison import TOPICS, is_printed_as, sections_of


@pytest.mark.parametrize("topic", TOPICS)
def test_each_value_agrees_or_misses_as_stated(topic):
    rows = [row for section in sections_of(topic) for row in section.rows]
    assert rows
    assert [row for row in rows if not row.miss and not row.agrees] == []
    assert [row for row in rows if row.miss and (row.agrees or not is_printed_as(row.computed, row.ours))] == []


def test_the_validation_page_is_up_to_date():
    assert document.PATH.read_text(encoding="utf-8") == document.render(), "run `make generated`"
