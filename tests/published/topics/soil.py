import json
import math
from operator import attrgetter

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq

from app.calculations import CALCULATIONS
from tests.published.comparison import Row, Section
from tests.published.estimate_errors import RECORDED

# Case, pF, whether that was fitted, velocity, e_m (center, edge), the published y_m, and ours.
CALIBRATION = [
    ("San Antonio, Wray Table 22", 3.6, False, 2 / 3, (4.3, 2.3), ("2.415", "0.863"), ("2.541", "0.815")),
    ("Fort Worth, Wray Table 19", 3.53, True, 1 / 6, (3.6, 4.5), ("0.33", "0.30"), ("0.324", "")),
    ("Houston, Wray Table 19", 3.11, True, 0.75, (3.3, 4.5), ("0.30", "0.28"), ("0.281", "0.293")),
    ("Apartment house, Wray Table 22", 3.13, True, 0.75, (3.0, 4.5), ("0.274", "0.307"), ("0.269", "0.308")),
    ("Houston, ACI A4.1", 3.16, True, 0.7, (4.0, 5.0), ("0.384", "0.338"), ("0.368", "0.345")),
    ("PTI A.7, in ADAPT 5.5.5.1", 3.44, True, 0.5, (4.5, 5.5), ("0.9", "0.706"), ("", "0.712")),
    ("Wray's edge-lift profile", 3.4, False, 0.7, (None, 8), (None, "1.12"), (None, "1.150")),
]
MODES = ("center_lift", "edge_lift")


def answer(kind, **body):
    return CALCULATIONS[f"soil/{kind}"].answer(body)


def mound(mode, e_m, suction_pf=3.4, velocity=0.7, mineral="montmorillonite", clay_percent=60, **more):
    clay = {"mineral": mineral, "clay_percent": clay_percent, "active_depth": 7}
    return answer("mound", mode=mode, e_m=e_m, suction_pf=suction_pf, velocity=velocity, **clay, **more)


def calibration():
    rows = []
    for case, pf, fitted, velocity, e_m, published, ours in CALIBRATION:
        for side, mode in enumerate(MODES):
            if published[side]:
                y_m = mound(mode, e_m[side], pf, velocity).y_m
                left = f"the fit leaves {100 * (y_m / float(published[side]) - 1):+.1f} %" if ours[side] else ""
                what = f"{case}: {mode.replace('_', ' ')} at pF {pf}{' (fitted)' * fitted}, in"
                rows.append(Row(what, published[side], y_m, miss=left, ours=ours[side]))
    as_written = mound("edge_lift", 8, flow={"calibrated": False}).y_m
    note = f"""**This is calibration, not validation.** Wray's text as written gives {as_written:.2f} in for the last
row, where he prints 1.12. So three constants were fitted to these 13 printed values: k₀ = 5e-6 cm/s, and a factor of
6.6 on center lift and 5.2 on edge lift. Five suctions were fitted too, which makes eight free numbers. What in his
program accounts for the factors is unknown. Every case is 60 % montmorillonite to 7 ft; that soil is assumed in the
last four cases, as is the profile's velocity. The three Houston suctions fall below Wray's own range of pF 3.2 to 3.7,
which suggests a shallower active zone there. No printed value checks that y_m is proportional to depth."""
    return Section("y_m by SOILSUK: calibration", note, rows)


def not_fitted():
    points = mound("edge_lift", 8).profile[:-1]
    slope = np.polyfit(*np.log([(8 - point.distance, point.movement) for point in points]).T, 1)[0]
    rows = [Row("Exponent of Wray's edge-lift profile, by a log-log line through its eight points", "0.92", slope)]
    for mode, e_m, published, ours in (("center_lift", 3.75, "0.077", "0.155"), ("edge_lift", 5.5, "0.078", "0.151")):
        y_m = mound(mode, e_m, mineral="kaolinite", clay_percent=30).y_m
        what = f"Rogers, {mode.replace('_', ' ')} at {e_m} ft and pF 3.4, as 30 % kaolinite, in"
        rows.append(Row(what, published, y_m, miss="unexplained; ours comes close at pF 3.2", ours=ours))
    note = "Printed values that the calibration did not use, at 7 ft and 0.7 in/month."
    return Section("y_m by SOILSUK: values that were not fitted", note, rows)


def exact_movement(mode, e_m, suction_pf=3.4, velocity=0.7):
    """The step-free limit, x = (k₀ / v) ∫ dh / (1 + a hⁿ), solved at each depth by root finding."""
    reach = e_m * 30.48 * (velocity * 2.54 / (30 * 86400)) / 5e-6

    def change(depth):
        inner = 10**suction_pf + 30.48 * (7 - depth)
        limit = 63_000 if mode == "center_lift" else 10
        edge = brentq(lambda h: abs(quad(lambda s: 1 / (1 + 1e-9 * s**3), inner, h)[0]) - reach, inner, limit)
        return abs(math.log10(edge / inner))

    return (6.6 if mode == "center_lift" else 5.2) * 12 * (0.00056 * 60 - 0.00433) * quad(change, 0, 7)[0]


def fine_steps():
    rows = [
        Row(
            f"{mode.replace('_', ' ').capitalize()} at 4 ft, as the step tends to 0, in",
            f"{exact_movement(mode, 4):.3f}",
            2 * mound(mode, 4, flow={"step": 0.01}).y_m - mound(mode, 4, flow={"step": 0.02}).y_m,
            within=0.001,
        )
        for mode in MODES
    ]
    center, edge = (100 * (mound(mode, 4).y_m / exact_movement(mode, 4) - 1) for mode in MODES)
    note = f"""As the step shrinks, the march must tend to x = (k₀ / v) ∫ dh / (1 + a hⁿ), which is integrated here
independently (60 % montmorillonite, 7 ft, pF 3.4, 0.7 in/month). Ours is extrapolated from steps of 0.02 and 0.01 ft.
The calibration is for 1 ft steps, so they are the default; here that puts center lift
{center:+.0f} % and edge lift {edge:+.0f} % from the limit."""
    return Section("y_m by SOILSUK: the limit of small steps", note, rows, reference="Integral")


def small_values():
    test = {"dry_mass_g": 10.64, "nitrogen_ug": 24.5}
    cec = answer("classification", suction_compression_index=0.01, spectrophotometer=test).cec
    swell = answer("effective-swell", layers=[{"thickness": 20, "swell_percent": 2}])
    velocity = answer("equilibrium-suction", thornthwaite_index=-12, edition="wray-1978").velocity
    rows = [
        Row("CEC from the spectrophotometer, UBC 1997 §1818, meq/100 g", "82.2", cec),
        Row("Velocity at Temple's index of −12, Wray chapter VII, in/month", "0.5", velocity),
        Row("SOGAD total swell potential, in", "4.80", swell.total_swell_potential),
        Row("SOGAD effective swell, capped, in", "2.10", swell.effective_swell),
        Row("SOGAD effective swell, uncapped, in", "1.92", swell.uncapped_effective_swell),
    ]
    note = """The SOGAD paper has no worked example. Its rows are plain arithmetic on the paper's Fig. 2 bands, for 20
ft of soil that swells 2 %."""
    return Section("CEC, velocity and effective swell", note, rows, reference="Expected")


# Place, index, LL, PI and fines; and for each value its path, what was reported, and ours where it differs.
CONSULTANTS = [
    (
        ("Houston", 18, 40, 22, 66),
        [
            ("suction_pf", "3.45", ""),
            ("center_lift.e_m", "8.8", "9.0"),
            ("center_lift.y_m", "0.65", "0.68"),
            ("edge_lift.e_m", "4.9", "5.0"),
            ("edge_lift.y_m", "0.49", "0.41"),
        ],
    ),
    (
        ("Santa Ana", -20, 45, 25, 80),
        [
            ("suction_pf", "3.6", "3.91"),
            ("center_lift.e_m", "9.0", "8.0"),
            ("center_lift.y_m", "0.66", "0.70"),
            ("edge_lift.e_m", "5.0", "4.2"),
            ("edge_lift.y_m", "1.6", "1.19"),
        ],
    ),
    (
        ("A forum's very plastic clay", 5, 62, 38, 95),
        [
            ("center_lift.e_m", "8.3", "8.0"),
            ("center_lift.y_m", "2.2", ""),
            ("edge_lift.e_m", "5.1", "4.7"),
            ("edge_lift.y_m", "1.8", "3.58"),
        ],
    ),
]


def consultants():
    rows = []
    for (place, index, ll, pi, fines), values in CONSULTANTS:
        layer = {"thickness": 9, "liquid_limit": ll, "plasticity_index": pi, "percent_passing_200": fines}
        found = answer("parameters", edition="pti-2008", thornthwaite_index=index, layers=[layer])
        for path, reported, ours in values:
            value, mode = attrgetter(path)(found), path.partition(".")[0].replace("_", " ")
            what = {"_pf": "equilibrium suction, pF", "e_m": f"e_m for {mode}, ft", "y_m": f"y_m for {mode}, in"}
            off = 100 * (value / float(reported) - 1)
            miss = f"{abs(off):.0f} % {'above' if off > 0 else 'below'} the report" if ours else ""
            rows.append(Row(f"{place}: {what[path[-3:]]}", reported, value, miss=miss, ours=ours))
    note = """**This is calibration, not validation, and these three cases prove little.** They are the only outside
check of `pti-2008`, which is rebuilt from second-hand material and partly from memory. Three of its rules were chosen
with these values in view: the wet surface suction of pF 2.9, drying that starts from pF 3.6, and the fabric factor of
1.2. Only the Houston report, seen second-hand, has its soil: index +18 and PI 22, with LL 40 and 66 % fines from its
borings. The Santa Ana report is for an assumed class of soil: its index is −20 and PI 25, and we assume LL 45 and 80 %
fines. The third set was quoted on a forum with no place and no limits, so every input is our guess: LL 62, PI 38, 95 %
fines and Dallas's index of +5. All three are other engineers' calculations, and none is a measured movement.
**Edge lift is below the first two, and twice the third.**"""
    return Section(
        "The suction envelope against three consultants' values: calibration", note, rows, reference="Reported"
    )


def estimate_errors():
    recorded = json.loads(RECORDED.read_text(encoding="utf-8"))
    table = "\n".join(
        f"| {name} | {band['count']:,} | {band['median']:.2f} | {band['p10']:.2f} to {band['p90']:.2f} |"
        for name, band in recorded.items()
    )
    note = f"""Each row is the estimate over the recorded value, for soils with PI of 5 or more. The estimates were
fitted to the survey rows, which are soil scientists' own estimates, so only the measured rows are a test. No measured
US sample has a 2 µm reading, no survey area covers the Blackland Prairie, Colorado or Oklahoma, and nothing here
measures a suction compression index directly. The last row sets Wray's γ_h, with the mineral from CEAc alone, against
measured shrinkage: it is why γ_h is read as a linear strain.

| Estimate | Samples | Median | 10th to 90th percentile |
|---|--:|--:|--:|
{table}

`python -m tests.published.estimate_errors FOLDER` measures these on data that the project does not ship: the USDA-NRCS
soil survey and laboratory (public domain), the Ohio DOT (MPL-2.0) and Virginia (MIT) files of the DIGGS examples, and
British samples. Contains data supplied by the Natural Environment Research Council, Open Government Licence v3.0."""
    return Section("Estimates from the limits", note, [])


def edge_distances():
    clays = [{"thickness": 20, "liquid_limit": ll, "plastic_limit": pl} for ll, pl in ((35, 18), (60, 24), (90, 30))]
    ours = []
    for edition in ("wray-1978", "pti-1996", "pti-2008"):
        found = [
            answer("parameters", edition=edition, thornthwaite_index=index, layers=[clay])
            for index in (-40, 0, 40)
            for clay in clays
        ]
        spans = [[getattr(each, mode).e_m for each in found] for mode in MODES]
        center, edge = (f"{min(span):.1f} to {max(span):.1f}" for span in spans)
        ours.append(f"| `{edition}` | {center} in center lift; {edge} in edge lift |")
    section = answer("seasonal-movement", layers=clays[1:2], wet_suction_pf=2.9, dry_suction_pf=4.5).center_lift.e_m
    ours = "\n".join([*ours, f"| The section model, at its default diffusivity | {section:.1f} |"])
    note = f"""Wray (1978, chapter IV) found six observations of how far in from an edge the soil moves, and judged
that it is most often 2 to 5 ft. Ours are for indices from −40 to +40 and PI from 17 to 60. The older editions stay
within what he cites. **`pti-2008` in center lift, and the section model, go well beyond it.**

| Source | Edge distance, ft |
|---|---|
| Aitchison, Australia | often under 3 |
| Holland, Australia | at most 4.9 |
| Washusen, Australia | seldom over 3.3 |
| de Bruijn, South Africa | at most about 6 |
| Russam, Great Britain | 2.0 to 3.3 |
| Ward, United States | about 3 |
{ours}"""
    return Section("Edge distances, observed and ours", note, [])


def sections():
    soilsuk = [calibration(), not_fitted(), fine_steps()]
    return [*soilsuk, consultants(), estimate_errors(), edge_distances(), small_values()]
