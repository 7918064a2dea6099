"""The figures of an answer, as a notebook draws them."""

import subprocess
import sys

import pytest

from app.calculations import CALCULATIONS
from app.core.errors import InputError
from app.report.figures.catalogue import draw_figure, list_figures


def example(kind):
    calculation = CALCULATIONS[kind]
    return calculation.request_model.model_validate(calculation.example), calculation.answer(calculation.example)


@pytest.mark.slow
@pytest.mark.parametrize("kind", CALCULATIONS)
def test_an_answer_draws_every_figure_that_it_lists(kind):
    request, answer = example(kind)
    for name in list_figures(request, answer):
        assert draw_figure(name, request, answer).axes


def test_a_figure_that_an_answer_lacks_is_refused_with_those_that_it_has():
    request, answer = example("soil/parameters")
    assert draw_figure("mounds", request, answer)._repr_png_().startswith(b"\x89PNG")
    with pytest.raises(InputError, match=r"can draw .*mounds"):
        draw_figure("foundation-plan", request, answer)


@pytest.mark.slow
def test_a_report_leaves_the_users_matplotlib_settings_alone():
    script = """
import matplotlib, claymound
matplotlib.rcParams["font.size"] = 31
before = matplotlib.rcParams.copy()
layers = [{"thickness": 10, "liquid_limit": 60, "plastic_limit": 24}]
claymound.report(format="xlsx", project={"name": "A"}, site={"thornthwaite_index": -20, "layers": layers})
assert all(dict.__getitem__(before, key) == value for key, value in dict.items(matplotlib.rcParams))
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
