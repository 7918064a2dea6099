import math

from scipy.integrate import quad
from scipy.optimize import brentq

from app.calculations import CALCULATIONS
from tests.published.comparison import Row, Section

# Case, fitted pF, velocity, e_m (center, edge), published y_m, and ours where it differs at the printed precision.
CALIBRATION = [
    ("San Antonio, Wray Table 22", 3.82, 0.7, (4.3, 2.3), ("2.415", "0.863"), ("2.392", "0.872")),
    ("Fort Worth, Wray Table 19", 3.725, 1 / 6, (3.6, 4.5), ("0.33", "0.30"), ("0.336", "0.291")),
    ("Houston, Wray Table 19", 3.37, 0.75, (3.3, 4.5), ("0.30", "0.28"), ("0.288", "0.292")),
    ("Apartment house, Wray Table 22", 3.385, 0.75, (3.0, 4.5), ("0.274", "0.307"), ("0.272", "")),
    ("Houston, ACI A4.1, soil assumed", 3.4, 0.7, (4.0, 5.0), ("0.384", "0.338"), ("0.393", "0.330")),
]
MODES = ("center_lift", "edge_lift")


def answer(kind, **body):
    return CALCULATIONS[f"soil/{kind}"].answer(body)


def mound(mode, e_m, suction_pf=3.4, velocity=0.7, mineral="montmorillonite", clay_percent=60, **more):
    clay = {"mineral": mineral, "clay_percent": clay_percent, "active_depth": 7}
    return answer("mound", mode=mode, e_m=e_m, suction_pf=suction_pf, velocity=velocity, **clay, **more)


def calibration():
    rows = [
        Row(
            f"{case}: {mode.replace('_', ' ')} at pF {pf}, in",
            published[side],
            mound(mode, e_m[side], pf, velocity).y_m,
            miss="one suction cannot fit both modes exactly" if ours[side] else "",
            ours=ours[side],
        )
        for case, pf, velocity, e_m, published, ours in CALIBRATION
        for side, mode in enumerate(MODES)
    ]
    note = """Every published y_m lacks at least its suction, so **this is calibration, not validation**. In each
case (60 % montmorillonite, 7 ft) the suction was fitted: one number was free and two are compared, which leaves one
check a case. The `wray-1978` suction chart is drawn through these fitted values."""
    return Section("y_m by SOILSUK: calibration", note, rows)


def known_misses():
    unknown = "the soil is not stated; 70 % montmorillonite at pF 3.5 comes closest"
    steeper = "unexplained; his clay content and velocity are not stated"
    wray = mound("edge_lift", 8)

    def rogers(mode, e_m, mineral):
        return mound(mode, e_m, mineral=mineral, clay_percent=30).y_m

    mixed = "his soil is a mixture, and he gives e_m only as a range"
    rows = [
        Row(
            "PTI example A.7, center lift at 4.5 ft, in",
            "0.9",
            mound("center_lift", 4.5, 3.5, clay_percent=70).y_m,
            None,
            unknown,
            "1.028",
        ),
        Row(
            "PTI example A.7, edge lift at 5.5 ft, in",
            "0.706",
            mound("edge_lift", 5.5, 3.5, clay_percent=70).y_m,
            None,
            unknown,
            "0.576",
        ),
        Row("Wray's edge-lift profile at pF 3.4 and 8 ft, in", "1.12", wray.y_m, None, steeper, "0.465"),
        Row("Its mound exponent", "0.92", wray.mound_exponent, None, steeper, "0.797"),
        Row(
            "Rogers, center lift at 3.75 ft, as kaolinite, in",
            "0.077",
            rogers("center_lift", 3.75, "kaolinite"),
            None,
            mixed,
            "0.066",
        ),
        Row("The same as illite", "0.077", rogers("center_lift", 3.75, "illite"), None, mixed, "0.131"),
        Row(
            "Rogers, edge lift at 5.5 ft, as kaolinite, in",
            "0.078",
            rogers("edge_lift", 5.5, "kaolinite"),
            None,
            mixed,
            "0.064",
        ),
        Row("The same as illite", "0.078", rogers("edge_lift", 5.5, "illite"), None, mixed, "0.128"),
    ]
    note = """Published movements whose inputs are only partly known, at 7 ft and 0.7 in/month. **In the two larger
cases this method's edge lift is low.** PTI's example A.7 is quoted in the ADAPT-SOG manual; no soil within the tables'
range brings both of its values closer than 18 %."""
    return Section("y_m by SOILSUK: known misses", note, rows)


def exact_movement(mode, e_m, suction_pf=3.4, velocity=0.7):
    """The step-free limit, x = (k₀ / v) ∫ dh / (1 + a hⁿ), solved at each depth by root finding."""
    reach = e_m * 30.48 * (velocity * 2.54 / (30 * 86400)) / 2e-6

    def change(depth):
        inner = 10**suction_pf + 30.48 * (7 - depth)
        limit = 63_000 if mode == "center_lift" else 10
        edge = brentq(lambda h: abs(quad(lambda s: 1 / (1 + 1e-9 * s**3), inner, h)[0]) - reach, inner, limit)
        return abs(math.log10(edge / inner))

    return 12 * (0.00056 * 60 - 0.00433) * quad(change, 0, 7)[0]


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
Only 1 ft steps match the published cases, so they are the default; here that puts center lift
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


def sections():
    return [calibration(), known_misses(), fine_steps(), small_values()]
