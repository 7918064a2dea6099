"""Soils and requests that the site's tests share."""

from dataclasses import replace

from hypothesis import strategies as st

from app.calculations import CALCULATIONS
from app.core.calculation import run
from app.site.borings import BoringsRequest
from app.site.calculation import work_out_site
from app.site.ground.fill import SelectFill
from app.site.parameters import SiteRequest

EDITIONS = ["pti-1996", "wray-1978", "pti-2008"]
FAT = {"thickness": 15, "liquid_limit": 72, "plastic_limit": 26, "percent_passing_200": 95, "percent_finer_2um": 58}
LEAN = {"thickness": 15, "liquid_limit": 38, "plastic_limit": 19, "percent_passing_200": 75, "percent_finer_2um": 28}
SAND = {"thickness": 15, "non_plastic": True}

limits_only = st.lists(
    st.fixed_dictionaries(
        {"thickness": st.floats(0.2, 6), "plastic_limit": st.floats(12, 35), "plasticity_index": st.floats(1, 70)}
    ),
    min_size=1,
    max_size=4,
)


def deep(layer, thickness, **more):
    return layer | {"thickness": thickness} | more


def parameters(*layers, kind="parameters", library=None, **more):
    body = {"thornthwaite_index": 5, "layers": list(layers)} | more
    return CALCULATIONS[f"soil/{kind}"].answer(body, library=library)


def borings(layers, **more):
    body = {"thornthwaite_index": 5, "borings": [{"name": name, "layers": own} for name, own in layers.items()]}
    return CALCULATIONS["soil/borings"].answer(body | more)


def on_site(layers, fill=None, explain=False, **more):
    """A site's records, from one boring's layers or from several borings' by name, on this depth of fill."""
    body, kept = {"thornthwaite_index": 5} | more, []
    if isinstance(layers, dict):
        request = BoringsRequest(borings=[{"name": name, "layers": own} for name, own in layers.items()], **body)
    else:
        request = SiteRequest(layers=layers, **body)

    def calculate(request, working):
        kept.append(work_out_site(request, working, SelectFill(depth=fill) if fill else None))
        return kept[0].answer

    answer = run(calculate, request, explain)
    return replace(kept[0], answer=answer)


def y_m(answer):
    return answer.center_lift.y_m, answer.edge_lift.y_m


def severity(answer, code):
    return next((warning.severity for warning in answer.warnings if warning.code == code), None)


def criticals(answer):
    return {warning.code for warning in answer.warnings if warning.severity == "critical"}


def message(answer, code):
    return next(warning.message for warning in answer.warnings if warning.code == code)
