import numpy as np
from scipy.optimize import brentq

from app.slab.checks.prestress import partition_length, partition_tension
from app.slab.editions import allowable_shear
from app.slab.methods.pti.regressions import center_lift_deflection, edge_lift_deflection
from app.slab.methods.sogad.equations import long_way_factor, two_way_factor
from app.slab.shape import section
from tests.published.comparison import Row, Section
from tests.slab import solvers
from tests.slab.cases import APARTMENT, check, compare, design, row

WAYS = ("long", "short")
AS_THE_EXAMPLE = {"deduct_friction": False, "allowable_shear": "wray-1978", "c_delta": {"edge_lift": 800}}
# Table 21's buildings: length, width, wall load, and e_m and y_m in each mode.
HOUSE = (42, 24, 1040, (4.3, 2.415), (2.3, 0.863))
FLATS = (120, 58, 2280, (3.0, 0.274), (4.5, 0.307))
HOUSE_RIBS = {"rib_depth": 24, "rib_width": 10, "ribs_long": 3, "ribs_short": 4, "tendons_long": 6, "tendons_short": 10}


def both_ways(what, printed, value, **more):
    return [Row(f"{what}, {way}", text, value(way), **more) for way, text in zip(WAYS, printed, strict=True)]


def apartment():
    slab = APARTMENT["slab"] | {"strand": {"effective_force": 24_300}}
    answer = design(APARTMENT, slab=slab, rules=AS_THE_EXAMPLE)
    spans = {way: getattr(answer.rectangles[0], way) for way in WAYS}

    def of_span(name, per=1):
        return lambda way: getattr(spans[way], name) / per

    def demand(mode, name):
        return lambda way: getattr(getattr(getattr(answer, mode), way), name)

    def capacity(name, mode):
        return lambda way: check(answer, name, mode, way).capacity

    def tendons(way):
        span = getattr(design(APARTMENT).rectangles[0], way)
        return (50 * span.area + span.friction_loss) / (span.effective_force / span.tendons)

    rounded = {"within": 0.04}
    rows = [
        *both_ways("I, in⁴", ("208,281", "387,791"), of_span("inertia")),
        *both_ways("e, in", ("4.18", "3.80"), of_span("eccentricity")),
        Row("β, long, ft", "11.91", spans["long"].beta, miss="a misprint: its 6β is 66.48", ours="11.08"),
        Row("β, short, ft", "12.94", spans["short"].beta),
        *both_ways("Tendons for 50 psi and friction", ("18.36", "26.64"), tendons, within=0.02),
        *both_ways("Tendons, rounded up", ("19", "27"), lambda way: np.ceil(tendons(way))),
        *both_ways("P_r, kips", ("461.7", "656.1"), of_span("design_force", 1000)),
        Row("Bearing pressure, psf", "1,610", answer.bearing_pressure),
        *both_ways("Edge lift moment, kip·ft/ft", ("2.81", "3.65"), demand("edge_lift", "moment")),
        *both_ways("Edge lift shear, kip/ft", ("1.300", "1.235"), demand("edge_lift", "shear")),
        *both_ways("Edge lift deflection, in", ("0.296", "0.236"), demand("edge_lift", "deflection")),
        *both_ways("Its allowable deflection, in", ("0.997", "0.870"), capacity("deflection", "edge_lift")),
        *both_ways("Its allowable moment in tension", ("3.89", "3.73"), capacity("moment_tension", "edge_lift")),
        *both_ways("In compression", ("57.15", "57.21"), capacity("moment_compression", "edge_lift"), **rounded),
        *both_ways(
            "Its shear stress, psi",
            ("48.33", "52.78"),
            lambda way: check(answer, "shear", "edge_lift", way).demand,
            within=0.01,
        ),
        Row("Allowable shear stress, psi", "82.2", check(answer, "shear", "edge_lift", "long").capacity),
        *both_ways("Center lift moment, kip·ft/ft", ("8.97", "9.27"), demand("center_lift", "moment")),
        *both_ways(
            "Its allowable moment in tension", ("24.15", "20.75"), capacity("moment_tension", "center_lift"), **rounded
        ),
        *both_ways("In compression", ("21.46", "18.65"), capacity("moment_compression", "center_lift")),
    ]
    note = """
The apartment house of ACI 360R-06 A4.1 (`examples/apartment.json`), with the example's own rules: 24.3 kips a tendon,
no friction in P_r, 1.5 √f'c in shear and C_Δ = 800. A tolerance covers the example's rounding of f_t to 0.329 ksi, of
the slab to 0.333 ft, and of the values that it carries from line to line. The example passes center lift shear "by
observation". It is 107 psi the short way, over the example's 82 psi and over Eq. 9-6's 103 psi, so **this slab fails
here**.
"""
    return Section("Slab design: ACI 360R-06 A4.1", note, rows)


def sections_and_stresses():
    strip = section.ribbed_section(156, 4, 12, 24)

    def wray(ribs, below_slab):
        return section.ribbed_section(360, 4, 10 * ribs, 4 + below_slab).inertia

    rows = [
        Row("ADAPT's strip: A, in²", "864", strip.area),
        Row("ADAPT's strip: I, in⁴", "33,790", strip.inertia, within=10),
        Row(
            "ADAPT 5.5.5.1: v_c, psi",
            "96",
            allowable_shear(2500, 114),
            miss="its own terms sum to 108",
            ours="108",
        ),
        Row("Wray Table 13: I with ribs 10 in below the slab, in⁴", "16,586", wray(3, 10)),
        Row("20 in below", "82,908", wray(3, 20)),
        Row("30 in below", "221,802", wray(3, 30), miss="a misprint", ours="229,482"),
        Row("Wray Table 14: I with six ribs, in⁴", "136,175", wray(6, 20)),
        Row("ACI Eq. 9-41: C_p", "2.35", partition_tension(1, partition_length(1.5e6, 1, 4), 1, 0)),
    ]
    note = "ADAPT's strip is taken as 13 ft wide, which its area implies. Wray's tables measure depth below the slab."
    return Section("Slab sections", note, rows)


def table_21(length, width, perimeter, center, edge, modulus=4, **older):
    soil = {
        "center_lift": dict(zip(("e_m", "y_m"), center, strict=True)),
        "edge_lift": dict(zip(("e_m", "y_m"), edge, strict=True)),
    }
    slab = APARTMENT["slab"] if length == 120 else {"length": length, "width": width} | HOUSE_RIBS
    request = {"method": "wray-1978", "soil": soil, "slab": slab, "loads": {"perimeter": perimeter}}
    return compare(request, superstructure="brick_veneer", subgrade_modulus=modulus, older_methods=older)


def value_in(answer, method, mode, name, per=1):
    return lambda way: getattr(getattr(getattr(row(answer, method), mode), way), name) / per


def older_methods():
    home = table_21(*HOUSE, modulus=0.5 / 0.27145, average_load=264.6, support_index={"brab": 0.64})
    # The load behind the apartment's BRAB column is less than its walls' alone.
    light = table_21(*FLATS[:2], 1000, *FLATS[3:], average_load=115.8, support_index={"brab": 0.8})
    lytton = value_in(table_21(*FLATS), "lytton", "center_lift", "moment")
    lytton_home = value_in(table_21(*HOUSE, average_load=264.6), "lytton", "center_lift", "moment")
    walsh_flats = table_21(*FLATS, modulus=2 / 0.27145, average_load=232.5)
    walsh_shear = value_in(walsh_flats, "walsh", "edge_lift", "shear")
    walsh = value_in(home, "walsh", "center_lift", "support_index")
    stiff = value_in(light, "brab", "center_lift", "stiffness", 1e10)
    unexplained = "unexplained; Wray's loads for this column are not printed"
    rows = [
        *both_ways("House, BRAB moment, kip·ft/ft", ("21.00", "6.86"), value_in(home, "brab", "center_lift", "moment")),
        *both_ways("Shear, kip/ft", ("2.00", "1.14"), value_in(home, "brab", "center_lift", "shear")),
        *both_ways(
            "EI at 1/480, 10¹⁰ lb·in²",
            ("24.39", "7.97"),
            value_in(home, "brab", "center_lift", "stiffness", 1e10),
            within=0.01,
        ),
        *both_ways(
            "EI at 1/800", ("40.65", "13.28"), value_in(home, "brab", "edge_lift", "stiffness", 1e10), within=0.01
        ),
        *both_ways("Apartment, BRAB moment", ("41.69", "9.74"), value_in(light, "brab", "center_lift", "moment")),
        *both_ways("Shear", ("1.39", "0.67"), value_in(light, "brab", "center_lift", "shear")),
        Row("EI at 1/480, long", "334.25", stiff("long")),
        Row(
            "EI at 1/480, short",
            "77.47",
            stiff("short"),
            miss="a misprint: it is 0.6 of the 130.14 below",
            ours="78.08",
        ),
        *both_ways(
            "EI at 1/800", ("557.08", "130.14"), value_in(light, "brab", "edge_lift", "stiffness", 1e10), within=0.01
        ),
        Row("House, Walsh's center lift support index, long", "0.87", walsh("long")),
        Row("Short", "0.77", walsh("short"), miss="Wray does not say how he read between the cells", ours="0.78"),
        *both_ways(
            "Apartment, Walsh's edge lift moment",
            ("8.37", "1.96"),
            value_in(walsh_flats, "walsh", "edge_lift", "moment"),
        ),
        Row("Shear, long", "0.28", walsh_shear("long")),
        Row("Shear, short", "0.14", walsh_shear("short"), miss="the table rounds 0.135 up", ours="0.13"),
        Row(
            "His center lift moment, long",
            "12.55",
            value_in(walsh_flats, "walsh", "center_lift", "moment")("long"),
            miss="it implies an index of 0.97, where we read 0.98 at the table's edge",
            ours="8.37",
        ),
        Row("House, Lytton's center lift moment, long", "12.07", lytton_home("long"), miss=unexplained, ours="25.30"),
        Row("Short over long, by our reading of Eq. 3-10", "1.165", lytton_home("short") / lytton_home("long")),
        Row("Apartment, Lytton's center lift moment, long", "18.02", lytton("long"), miss=unexplained, ours="48.49"),
        Row("Short", "21.80", lytton("short"), miss=unexplained, ours="50.26"),
    ]
    note = """
Wray's Table 21 does not print its loads. For each building, w was worked back from the first BRAB moment (264.6 and
115.8 psf), so that row is a calibration and the others are checks, within the rounding of w. Walsh's indices are
those that the table's moments imply with the same w. For the apartment, his first moment gives 232.5 psf, which is
a calibration too. Lytton's rows for it use the loads of ACI 360R-06 A4.1. Our reading of Eq. 3-10, without Eq. 3-9's
floor, was chosen to give the house's ratio, so that row is no check; his magnitudes miss by far. His edge lift moments
for the apartment are negative here, as they are in the table.
"""
    return Section("Older methods: Wray's Table 21", note, rows)


def needed_stiffness(building, slab, mode, way):
    """E I, in 10¹⁰ lb·in², at the rib depth whose deflection is just 1/480 or 1/800 of L or 6 β."""
    length, width = building[:2][:: 1 if way == "long" else -1]
    ribs, hogs = getattr(slab, f"ribs_{way}"), mode == "center_lift"

    def inertia(depth):
        return section.ribbed_section(12 * width, 4, ribs * slab.rib_width, depth).inertia

    def excess(depth):
        equation, lift = (center_lift_deflection, building[3]) if hogs else (edge_lift_deflection, building[4])
        distance = min(length, 6 * section.relative_stiffness_length(1.5e6, inertia(depth), 1000))
        return equation(length, width / (ribs - 1), depth, building[2], *lift) - 12 * distance / (480 if hogs else 800)

    return 1.5e6 * inertia(brentq(excess, 4, 96)) / 1e10


def new_procedure():
    why = "unexplained; the example's appendix is not available"
    stiff = "the table does not say which section it is for"
    # Each printed pair, long and short, with ours after a stroke where it is missed.
    table = {
        ("House", "center_lift"): ("8.10 8.41", "1.57 1.52", "5.62/2.73 14.65/11.99"),
        ("House", "edge_lift"): ("2.68/2.73 3.00/3.06", "1.71/1.90 1.64/1.82", "3.54/1.07 8.58/2.24"),
        ("Apartment", "center_lift"): ("5.88 5.98", "2.11/1.46 1.59/1.86", "4.32/3.79 14.83/4.78"),
        ("Apartment", "edge_lift"): ("2.65/2.43 3.38/3.09", "1.20 1.14", "5.84/2.47 17.98/2.46"),
    }
    buildings, rows = {"House": HOUSE, "Apartment": FLATS}, []
    answers = {name: table_21(*building) for name, building in buildings.items()}
    for (name, mode), printed in table.items():
        for effect, pair in zip(("moment", "shear", "stiffness"), printed, strict=True):
            for way, text in zip(WAYS, pair.split(), strict=True):
                published, _, ours = text.partition("/")
                if effect == "stiffness":
                    value = needed_stiffness(buildings[name], answers[name].slab, mode, way)
                else:
                    value = value_in(answers[name], "wray-1978", mode, effect)(way)
                miss = (stiff if effect == "stiffness" else why) if ours else ""
                rows.append(
                    Row(f"{name}, {mode.replace('_', ' ')} {effect}, {way}", published, value, miss=miss, ours=ours)
                )
    note = """
The "new procedure" columns, in kip·ft/ft, kip/ft and 10¹⁰ lb·in². Wray's worked examples are not available, so the
slabs are assumed. The house has 10 in ribs, 24 in deep, three long and four short, under 1,040 lb/ft. The apartment is
that of ACI 360R-06 A4.1. The soil is that of Table 22. Our stiffness is that of the shallowest rib that meets the
table's deflection limit, before prestress. **The apartment's center lift shear the long way, its edge lift moments and
every stiffness are lower here than in the table.**
"""
    return Section("Wray's own procedure: Table 21", note, rows)


def independent_solutions():
    rows = [
        Row(f"SOGAD's r at an aspect of {aspect}", f"{solvers.navier_moment_ratio(aspect):.2f}", two_way_factor(aspect))
        for aspect in (1, 1.5, 2, 3)
    ]
    rows += [
        Row(
            f"Its counterpart the long way at {aspect}",
            f"{solvers.navier_long_moment_ratio(aspect):.3f}",
            long_way_factor(aspect),
        )
        for aspect in (1.5, 3)
    ]
    note = """
Against solutions in `tests/slab/solvers.py`. SOGAD's printed r is the center moment of a simply supported plate (ν =
0.3) over a strip's. The long way's factor is ours, by Lévy's series; the reference is Navier's.
"""
    return Section("Slab equations against plate theory", note, rows, reference="Plate theory")


def sections():
    return [apartment(), sections_and_stresses(), new_procedure(), older_methods(), independent_solutions()]
