"""A firm's chart that is within bounds, and still probably not what its paper shows.

The limits are our own judgement, set well clear of the published charts.
"""

from itertools import pairwise

from app.core.units import FEET, messages_in_units
from app.core.working import Working
from app.soil import warnings
from app.soil.charts.curves import DistanceCurve, SuctionCurve
from app.soil.charts.printed_tables import YmTables

_USUAL_PF = (2.5, 5.0)
# A curve's largest e_m, in feet. In metres it would be under the first.
_USUAL_E_M = (2.5, 15.0)


def warn_if_implausible(chart: object, working: Working) -> None:
    """Warn of a chart whose values suggest a slip of units, of sign or of typing."""
    if isinstance(chart, SuctionCurve | DistanceCurve | YmTables):
        with messages_in_units(chart.units):
            if isinstance(chart, YmTables):
                _check_tables(chart, working)
            else:
                _check_curve(chart, working)


def _check_curve(curve: SuctionCurve | DistanceCurve, working: Working) -> None:
    values = curve.columns[1]
    if curve.kind == "suction":
        if min(values) < _USUAL_PF[0] or max(values) > _USUAL_PF[1]:
            working.warn(warnings.CHART_SUCTION_UNUSUAL, least=min(values), most=max(values))
    elif not _USUAL_E_M[0] <= max(values) <= _USUAL_E_M[1]:
        working.warn(warnings.CHART_E_M_UNUSUAL, e_m=(max(values), FEET, 3))
    # A wetter climate has less suction and less center lift, and more edge lift.
    rise = values[-1] - values[0]
    if rise < 0 if curve.kind == "edge_e_m" else rise > 0:
        working.warn(warnings.CHART_SLOPES_WRONGLY, slopes="rises" if rise > 0 else "falls")


def _check_tables(chart: YmTables, working: Working) -> None:
    rows = [sorted(zip(table.e_m, map(abs, row.y_m), strict=True)) for table in chart.tables for row in table.rows]
    if falling := sum(any(near[1] > far[1] for near, far in pairwise(row)) for row in rows):
        working.warn(warnings.TABLE_FALLS, rows=falling)
    if max(table.clay_percent for table in chart.tables) <= 1:
        working.warn(warnings.TABLE_CLAY_AS_FRACTIONS)
