import math

import numpy as np

from app.calculations import CALCULATIONS
from app.slab.shape.section import ribbed_section
from tests.plate.cases import (
    EXAMPLE,
    HOUSE,
    LEVEL,
    NO_LOAD,
    E,
    analyse,
    box,
    changed,
    circle,
    field_at,
    figures,
    moved,
    result,
    rigidity,
    section_at,
    simply_supported,
    strips_of,
    tee_beam,
)
from tests.plate.features import FEATURES
from tests.plate.wray_study import VALUES, Case
from tests.published.comparison import Row, Section

ON_SPRINGS = {"soil": LEVEL, "subgrade_modulus": 74}


def near(what, exact, computed, share=0.02):
    """A closed form to four figures, and the share of it that we may differ by."""
    decimals = max(3 - math.floor(math.log10(abs(exact))), 0)
    return Row(what, f"{exact:.{decimals}f}", float(computed), within=share * abs(exact))


def navier():
    """1 psi on 48 × 24 ft. Timoshenko and Woinowsky-Krieger's double sine series, integrated over a 12 ft strip."""
    m = np.arange(1, 400, 2)[:, None]
    a, b = m * np.pi / 576, m.T * np.pi / 288
    terms = 16 / (np.pi**2 * m * m.T * (a**2 + b**2) ** 2)
    across = (1 - np.cos(144 * a)) / (144 * a)
    # At the supported edge, the twisting moment adds a shear of its own.
    shear = terms * b * ((a**2 + b**2) * across - 0.85 * a / 144) * np.cos(36 * b)
    answer = analyse(simply_supported(box(0, 0, 48, 24)))
    strip = strips_of(result(answer), "short")[0]
    return [
        near(
            "Simply supported 48 × 24 ft: center deflection, in",
            (terms * np.sin(288 * a) * np.sin(144 * b)).sum() / rigidity(8),
            field_at(answer, 24, 12) + 10,
        ),
        near(
            "The same: end strip's moment at midspan, kip·ft/ft",
            (terms * (b**2 + 0.15 * a**2) * across * np.sin(144 * b)).sum() / 1000,
            section_at(strip, 12, "moment"),
        ),
        near("The same: its shear 3 ft from the edge, kip/ft", 0.012 * shear.sum(), section_at(strip, 3, "shear")),
    ]


def triangle():
    half_side = 24 / math.sqrt(3)
    answer = analyse(simply_supported([[-half_side, 0], [half_side, 0], [0, 24]]))
    what = "Simply supported equilateral triangle (cut cells), q a⁴ / 972 D, in"
    return near(what, 288**4 / (972 * rigidity(8)), max(result(answer).fields.deflection) + 10)


def beam_on_springs(mesh_size):
    """(closed form, computed) of the deflection and the moment under 100 lb/in across a long beam. Hetényi."""
    wall = {"start": [64, 0], "end": [64, 4], "load": 1200}
    slab = {"length": 128, "width": 4, "thickness": 12, "poisson_ratio": 0}
    answer = analyse({**ON_SPRINGS, "slab": slab, "loads": {**NO_LOAD, "lines": [wall]}, "mesh_size": mesh_size})
    wave = (74 / (4 * rigidity(12, 0))) ** 0.25
    deflection = field_at(answer, 64, 0) - 150 / 144 / 74
    return (100 * wave / (2 * 74), deflection), (0.1 / (4 * wave), section_at(result(answer).strips[0], 64, "moment"))


def westergaard():
    loads = {**NO_LOAD, "points": [{"at": [20, 20], "force": 5000}]}
    answer = analyse({**ON_SPRINGS, "slab": {"length": 40, "width": 40, "thickness": 8}, "loads": loads})
    exact = 5000 / (8 * math.sqrt(74 * rigidity(8)))
    return near("Westergaard's interior load, P / 8 k ℓ², in", exact, field_at(answer, 20, 20) - 100 / 144 / 74)


def half_space():
    on_half_space = {"soil": LEVEL, "soil_model": "half_space"}
    limp = {"length": 24, "width": 24, "thickness": 3, "creep_modulus": 3e5, "unit_weight": 144}
    square = analyse({**on_half_space, "soil_modulus": 5e4, "slab": limp, "loads": {"perimeter": 0, "live": 1404}})
    corner = 10 * 288 * 0.84 / 5e4 * 2 * math.asinh(1) / math.pi
    stiff = {"outline": circle(10), "thickness": 48, "creep_modulus": 8e6}
    punch = result(analyse({**on_half_space, "soil_modulus": 100, "slab": stiff, "loads": NO_LOAD, "mesh_size": 2}))
    return [
        near("Flexible square on a half-space: center, in", 2 * corner, field_at(square, 12, 12)),
        near("The same: corner, in", corner, field_at(square, 0, 0)),
        near("Rigid circle on a half-space, in", punch.total_load * 0.84 / (2 * 100 * 120), punch.max_deflection),
    ]


def plate_on_half_space():
    body = {"soil": LEVEL, "soil_model": "half_space", "slab": {"length": 24, "width": 24, "thickness": 4}}
    unloaded, loaded = (
        field_at(analyse({**body, "loads": {**NO_LOAD, "points": [{"at": [12, 12], "force": force}]}}), 12, 12)
        for force in (0, 1000)
    )
    radius = (2 * rigidity(4) * 0.84 / 1000) ** (1 / 3)
    what = "Point load on a plate on a half-space, P ℓ² / (3 √3 D), in"
    return near(what, 1000 * radius**2 / (3 * math.sqrt(3) * rigidity(4)), loaded - unloaded)


def closed_forms():
    deflection, moment = beam_on_springs(1)
    rows = [
        *navier(),
        triangle(),
        near("Beam on an elastic foundation: deflection, P λ / 2 k, in", *deflection),
        near("The same: moment, P / 4 λ, kip·ft/ft", *moment),
        westergaard(),
        *half_space(),
        plate_on_half_space(),
    ]
    note = """Each is a request to `/v1/slab/analysis`, with elements of 1 ft (2 ft for the circle), and must be within
2 % of its closed form. A slab's own weight keeps it on the soil, and the settlement from that is subtracted."""
    return Section("Plate: closed forms", note, rows, "Closed form")


def features():
    rows = [near(*row, share=0.01) for feature in FEATURES for row in feature()]
    note = """Steps, supports, moments, varying loads, compressible soil and slopes. Unless a row says otherwise, the
slab is a 20 × 4 ft plank, 12 in thick, that spans between two rigid lines with no soil under it. Each must be within 1
%."""
    return Section("Plate: steps, supports and other loads", note, rows, "Closed form")


def describe_adapts_slab():
    """The middle long rib has two draped tendons and the others one. The main part has 8 the long way, and 13 cross."""
    ribs = [([0, y], [42, y]) for y in (0.5, 12, 23.5)] + [([26, 35.5], [42, 35.5])]
    ribs += [([x, 0], [x, 24 if x < 26 else 36]) for x in (0.5, 13.5, 26.5, 41.5)]
    flat = [([0, y], [42, y]) for y in np.linspace(3, 21, 4)] + [([26, y], [42, y]) for y in (27, 30.5, 34)]
    flat += [([x, 0], [x, 24 if x < 26 else 36]) for x in np.linspace(2, 40, 9)]
    tendons = [{"start": start, "end": end} for start, end in flat]
    for start, end in [*ribs, ribs[1]]:
        length = math.dist(start, end)
        drape = zip((0, 3, length - 3, length), (6, 20.75, 20.75, 6), strict=True)
        tendons.append({"start": start, "end": end, "profile": [{"distance": x, "depth": z} for x, z in drape]})
    return {
        "outline": [[0, 0], [42, 0], [42, 36], [26, 36], [26, 24], [0, 24]],
        "thickness": 4,
        "concrete_strength": 2500,
        "strand": {"effective_force": 26_700},
        "ribs": [{"start": start, "end": end, "depth": 24} for start, end in ribs],
        "tendons": tendons,
    }


def adapts_example():
    body = {"procedure": "enhanced-pti", "slab": describe_adapts_slab(), "loads": {"perimeter": 1040}}
    body["friction_coefficient"] = 0
    dropped = result(analyse(body | {"soil": {"center_lift": {"e_m": 4.5, "y_m": 0.9}}, "enhanced_pti": {"gap": 3.5}}))
    raised = body | {"soil": {"edge_lift": {"e_m": 5.5, "y_m": 0.706}}}
    lifted = result(analyse(raised | {"enhanced_pti": {"edge_displacement": 0.05}}))
    floating = result(analyse(raised | {"enhanced_pti": {"edge_displacement": 0.307}}))
    middle, raised_middle = (strips_of(mode, "long")[1].sections for mode in (dropped, lifted))
    stresses = middle.top_stress + middle.bottom_stress
    shear, raised_shear = (np.abs(np.multiply(own.shear, own.width)).max() for own in (middle, raised_middle))
    plan = "the plan is rebuilt"
    rows = [
        Row("Total load, kip", "351.4", dropped.total_load / 1000, miss=plan, ours="332.2"),
        Row(
            "Center lift, gap of 3.5 ft: greatest deflection, in",
            "0.86",
            dropped.max_deflection,
            miss=plan,
            ours="0.87",
        ),
        Row("Steepest slope over 8 ft, as 1 in", "111", 1 / dropped.slope.ratio, miss=plan, ours="117"),
        Row("Peak soil pressure, ksf", "5.6", dropped.max_pressure / 1000, miss="a peak at a point", ours="3.9"),
        Row("Middle long strip: tension, psi", "154", max(stresses), miss=plan, ours="245"),
        Row("The same: compression, psi", "963", -min(stresses), miss=plan, ours="1,218"),
        Row("The same: shear, kip", "52.7", shear, miss=plan, ours="51.9"),
        Row("Edge lift: sag of the slab afloat, in", "0.15", floating.differential_deflection, miss=plan, ours="0.17"),
        Row("Edges raised 0.05 in: width of the gap, ft", "5.5", lifted.gap, miss="theirs is approximate", ours="4.2"),
        Row("The same: that strip's shear, kip", "18.5", raised_shear, miss=plan, ours="11.4"),
    ]
    note = """ADAPT (2020) §5.5, which is PTI's example A.7. **Its plan is in a lost figure, so no value can be
reproduced exactly.** The text gives the slab, ribs, concrete, loads and soil, the counts of tendons, a 24 ft width
with three ribs, and a 13 ft strip. We assumed the rest: a 42 ft length with a 16 × 12 ft wing, where each tendon lies,
anchors 6 in down, and that its gridline 2 is the middle long rib. The drapes are 3 ft long, which follows from the 22
kip of shear that the text gives for that rib's two tendons; so the shear is no independent check. The gap of 3.5 ft
and the lifts of 0.307 and 0.05 in are given, as they are there."""
    return Section("Plate: ADAPT's example", note, rows)


def tee():
    section, span = ribbed_section(36, 4, 12, 24), 498
    load = section.area * 150 / 1728
    moment, plain = load * span**2 / 8, analyse(tee_beam())
    strip, support = result(plain).strips[0], (field_at(plain, 0, 1.5) + field_at(plain, 0.5, 1.5)) / 2
    tendon = {"start": [0, 1.5], "end": [42, 1.5], "force": 50_000, "depth": 2, "middle_depth": 20}
    draped = result(analyse(tee_beam(tendons=[tendon]))).strips[0]
    anchor_depth = 2 + 4 * 18 * (0.25 / 42) * (1 - 0.25 / 42)
    rows = [
        near("Deflection, in", 5 * load * span**4 / (384 * E * section.inertia), field_at(plain, 21, 1.5) - support),
        near("Bottom stress, psi", moment / section.bottom_modulus, section_at(strip, 21, "bottom_stress")),
        near("Top stress, psi", -moment / section.top_modulus, section_at(strip, 21, "top_stress")),
        near("Shear stress 10 ft from the end, psi", load * 132 / 288, section_at(strip, 10, "shear_stress")),
        near("With the tendon: axial force, kip", -50, 3 * section_at(draped, 21, "axial_force")),
        near(
            "With the tendon: moment at midspan, kip·ft",
            (moment - 50_000 * (20 - section.centroid)) / 12_000,
            3 * section_at(draped, 21, "moment"),
        ),
        near(
            "With the tendon: anchorage moment, kip·ft",
            50 * (section.centroid - anchor_depth) / 12,
            3 * section_at(draped, 0.25, "moment"),
        ),
    ]
    note = """A 12 × 24 in rib under 3 ft of 4 in slab spans 41.5 ft under its own weight, and then with a 50 kip tendon
draped from 2 to 20 in below the top. Its supports are 6 in pads of stiff soil, which hold its ends a little."""
    return Section("Plate: a ribbed strip against T-beam theory", note, rows, "Beam theory")


def convergence():
    (coarse, coarse_moment), (fine, fine_moment) = (
        [abs(computed / exact - 1) for exact, computed in beam_on_springs(size)] for size in (4, 2)
    )
    rows = [
        Row("Order of the error in deflection", "4.0", math.log2(coarse / fine), within=0.3),
        Row("Order of the error in moment", "4.0", math.log2(coarse_moment / fine_moment), within=0.3),
    ]
    note = f"""The beam on an elastic foundation, with elements of 4 ft and then 2 ft: the error in deflection falls
from {coarse:.3%} to {fine:.3%}. Cubic elements should give the fourth order. Ribs, which lean on a bilinear
strain in the slab's plane, and the half-space's pads converge more slowly."""
    return Section("Plate: rate of convergence", note, rows, "Theory")


def cross_check():
    answer = analyse(EXAMPLE)
    places = [
        ("Corner", field_at(answer, 0, 0), "0.583", "0.588"),
        ("Middle of the long edge", field_at(answer, 24, 0), "0.220", "0.223"),
        ("Middle of the short edge", field_at(answer, 0, 12), "0.264", "0.266"),
        ("Center, upward", -field_at(answer, 24, 12), "0.029", "0.030"),
    ]
    # 2 %, or one in the last printed place where that is more.
    rows = [Row(f"{name}, in", theirs, ours, max(0.02 * float(theirs), 0.001)) for name, ours, theirs, _ in places]
    rows += [Row(f"{name}, extrapolated, in", limit, ours, 0.001) for name, ours, _, limit in places]
    rows.append(Row("Reaction, lb", "264,960", result(answer).total_reaction))
    note = """`examples/plate.json` at the default mesh of 1 ft, against OpenSeesPy and PyNiteFEA with lumped springs at
the same spacing. Their values still rise as their mesh is refined: the second four are PyNiteFEA 3.2's rectangular
plates at 2 ft and 1 ft, extrapolated to a fine mesh by Richardson's rule for the second order."""
    return Section("Plate: two independent programs", note, rows, "Other programs")


def laws():
    answer, body = analyse(HOUSE), HOUSE
    outline = body["slab"]["outline"]
    versions = {
        "turned 37° and moved a million feet": moved(body, 37, (1e6, -3e5)),
        "mirrored": moved(body, mirror=True),
        "listed backward from another corner": changed(body, slab__outline=(outline[3:] + outline[:3])[::-1]),
    }
    residual = max(answer.center_lift.equilibrium_residual, answer.edge_lift.equilibrium_residual)
    rows = [Row("Reactions against loads, relative", "0.000000", residual, within=1e-6)] + [
        Row(
            f"Largest relative change with the plan {name}",
            "0.0000",
            np.abs(np.divide(figures(analyse(version)), figures(answer)) - 1).max(),
            within=1e-4,
        )
        for name, version in versions.items()
    ]
    note = """An L-shaped house with a sloping edge, an opening, ribs of three sizes, draped and skew tendons, every
kind of load and two soils, on the mound in both modes. Deflections, moments, shears and every check are compared."""
    return Section("Plate: equilibrium and placement", note, rows, "Law")


def wray_study():
    slabs = [(24, 18, 12, 1477), (48, 30, 20, 613)]
    center, edge = [("center_lift", 1, 2), ("center_lift", 4, 5), ("center_lift", 4, 8)], [("edge_lift", 1.12, 2)]
    cases = [Case(*movement, *slab) for movement in [*center, *edge, ("edge_lift", 1.12, 8)] for slab in slabs]
    table = [["Mode", "y_m, in", "e_m, ft", "L, ft", "d, in", "S, ft", "P, lb/ft", *VALUES], ["---"] * 12]
    for case in cases:
        values = zip(case.analysed(1.5), case.by_equations(), (1, 1, 1, 1, 2), strict=True)
        table.append([*map(str, vars(case).values()), *(f"{ours:.{n}f} / {his:.{n}f}" for ours, his, n in values)])
    lines = [f"| {' | '.join(cells)} |" for cells in table]
    note = """Ten of the cases of Wray (1978) chapter IV, 24 ft wide on his half-space, with the ribs spread into one
thickness as he spread them, and elements of 1.5 ft. Each cell is **this analysis / his equation**, in kip·ft/ft,
kip/ft and inches. His equations are regressions (R² 0.64 to 0.94) on the peaks of a coarse mesh, with the center-lift
shears halved, and ours are means over the slab's width. **They do not agree closely**, and nothing was tuned to make
them. [The plate's accuracy](plate-accuracy.md#against-wrays-equations) sums up the whole study.

"""
    return Section("Plate: a sample of Wray's parameter study", note + "\n".join(lines), [])


def press2():
    entry = CALCULATIONS["slab/rib-strip"]
    rows = []
    for length, depth in ((24, 18), (48, 18), (24, 30), (48, 30)):
        body = changed(
            entry.example,
            slab__length=length,
            slab__width=24,
            slab__rib_depth=depth,
            slab__ribs_long=3,
            slab__ribs_short=length // 12 + 1,
            slab__tendons_long=6,
        )
        row = entry.answer(body).center_lift.eccentricities[-1]
        rows.append(f"| {length} | {depth} | {row.eccentricity:.1f} | {row.wray_reduction:.0f} | {row.reduction:.0f} |")
    note = """The cut in center-lift deflection when six tendons in a 24 ft width move from the centroid to the slab's
mid-depth, by `/v1/slab/rib-strip` (e_m 4 ft, y_m 2 in, 1,000 lb/ft, 5 pci). Wray's Eq. 5-17 was fitted to PRESS2 runs
whose prestress and soil he does not state, and it leaves the prestressing force out, so this is a trend and no test.

| L, ft | d, in | e, in | Eq. 5-17, % | Computed, % |
|--:|--:|--:|--:|--:|
"""
    return Section("Rib strip: tendon eccentricity", note + "\n".join(rows), [])


def sections():
    return [
        closed_forms(),
        features(),
        tee(),
        convergence(),
        cross_check(),
        adapts_example(),
        laws(),
        wray_study(),
        press2(),
    ]
