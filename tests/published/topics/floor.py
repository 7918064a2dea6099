from tests.floor import cases
from tests.floor.cases import allowable_storage, allowable_wall, floor
from tests.published.comparison import Row, Section
from tests.slab.solvers import free_edge_stress

STRENGTHS = (550, 600, 650, 700)
POST = {"load": 15_000, "contact_radius": 4.5}


def thicknesses():
    pca = {"modulus_of_rupture": 570}
    axle = {"load": 22_400, "wheel_spacing": 40, "contact_area": 25}
    rack = {"load": 15_500, "contact_area": 36, "short_spacing": 40, "long_spacing": 100}
    wri = {"subgrade_modulus": 400, "modulus_of_rupture": 380, "method": "wri"}
    wheels = {"load": 14_600, "wheel_spacing": 45, "contact_area": 28}
    trial = floor(**wri, thickness=8, axle=wheels, aisle={"load": 2500, "width": 10})
    rows = [
        Row(
            "A1.2, axle: thickness, in",
            "7.75",
            floor(**pca, subgrade_modulus=200, safety_factor=1.7, axle=axle).thickness,
        ),
        Row(
            "A1.3, posts: thickness, in",
            "8.25",
            floor(**pca, subgrade_modulus=100, safety_factor=1.4, posts=rack).thickness,
        ),
        Row(
            "A2.2, axle: moment on 8 in, lb·in/in",
            "2,051",
            trial.axle.stress * 8**2 / 6,
            miss="the chart's discrete model gives more than plate theory",
            ours="1,923",
        ),
        Row(
            "Thickness, in",
            "7.875",
            trial.axle.required_thickness,
            miss="the same; ours is 1/8 in thinner",
            ours="7.750",
        ),
        Row(
            "A2.3, aisle: stress on 8 in, psi",
            "190",
            trial.aisle.stress,
            miss="not reproduced; the chart is lost",
            ours="162",
        ),
        Row(
            "Least thickness for that aisle, in",
            "8.0",
            floor(**wri, aisle={"load": 2500, "width": 10}).thickness,
            miss="the same; **ours is far thinner**, and every aisle's answer warns of it",
            ours="5.0",
        ),
        Row(
            "Table A1.2: critical aisle over the radius of relative stiffness",
            "2.209",
            12 * trial.aisle.critical_width / trial.radius_of_relative_stiffness,
        ),
    ]
    note = """
ACI 360R-06 appendices 1 and 2, which read the PCA's and the WRI's charts. Ours come from plate theory. A1.3's layout
is in a lost figure, so we take one rack of two rows. Appendix 3's vehicle charts are not reproduced.
"""
    return Section("Floors: thickness", note, rows)


def grid(heading, rows):
    lines = [f"| {heading} | {' | '.join(f'{each} psi' for each in STRENGTHS)} |", "|---|--:|--:|--:|--:|"]
    return "\n".join(lines + [f"| {name} | {' | '.join(f'{each:,.0f}' for each in row)} |" for name, row in rows])


def tables():
    stored = [
        (f"{h} in, {k} pci", [allowable_storage(h, k, rupture) for rupture in STRENGTHS])
        for h in (5, 6, 8, 10, 12, 14)
        for k in (50, 100, 200)
    ]
    walls = [(f"{h} in", [allowable_wall(h, rupture) for rupture in STRENGTHS]) for h in range(4, 11)]
    note = f"""
These are our values, by flexural strength. `tests/floor/test_whole_tables.py` sets each beside the printed one, where
the sources are at hand. The constant 0.123 is the one that Table A1.1 follows; a beam on springs gives 0.124.

Stored load in psf, for the 72 cells of ACI 360R-06 Table A1.1. Each is within 0.7 % of the printed one.

{grid("Floor, subgrade", stored)}

Wall load in lb/ft at k = 100 pci, for the 28 cells of the Corps' UFC 3-320-06A. Each is within 0.5 %.

{grid("Floor", walls)}
"""
    return Section("Floors: stored goods and walls", note, [])


def tendons_joints_and_fibers():
    strip = {"length": 500, "residual_prestress": 250, "friction_coefficient": 0.5}
    answer = floor(thickness=6, subgrade_modulus=150, concentrated_load=POST, post_tensioning=strip)
    at_a_foot = floor(thickness=6, post_tensioning=strip | {"tendon_spacing": 1})
    thinner = floor(thickness=6, post_tensioning={"length": 100, "residual_prestress": 150})
    first, second = floor(
        thickness=6, post_tensioning={"placements": [200, 160], "residual_prestress": 250}
    ).post_tensioning.placements
    grown = floor(thickness=6, shrinkage_compensating={"length": 80, "slab_expansion": 0.028}).shrinkage_compensating
    wide = floor(thickness=6, shrinkage_compensating={"length": 120, "slab_expansion": 0.035}).shrinkage_compensating
    cooled = floor(thickness=6, joints={"spacing": 100, "shrinkage": 0, "temperature_drop": 70}).joints
    fibers = floor(
        thickness=6,
        subgrade_modulus=100,
        modulus_of_rupture=550,
        elastic_modulus=3.6e6,
        safety_factor=1.5,
        concentrated_load={"load": 15_000, "contact_radius": 2.8},
        fibers={"residual_strength": 57, "method": "yield_line"},
        joints={"load_transfer": 0.2},
    )
    elastic = floor(thickness=6, modulus_of_rupture=570, fibers={"residual_strength": 55})
    rows = [
        Row("A4.2: subgrade drag, lb/ft", "9,375", answer.post_tensioning.subgrade_drag),
        Row("Tendon spacing, ft", "0.95", answer.post_tensioning.tendon_spacing),
        Row("Prestress at a 12 in spacing, psi", "230", at_a_foot.post_tensioning.residual_prestress, within=5),
        Row("Interior stress, psi", "545", answer.interior.stress),
        Row("Placements of 200 and 160 ft: the first's sliding length, ft", "180", first.sliding_length),
        Row("The second's, ft", "160", second.sliding_length),
        Row("A4.3: allowable stress, psi", "435", thinner.allowable_stress),
        Row("Equivalent thickness, in", "4.85", thinner.post_tensioning.equivalent_thickness, within=0.01),
        Row("A5.2: expansion, in", "0.269", grown.expansion),
        Row("Joint filler, in", "0.54", grown.joint_width),
        Row("§8.4.3: joint width, in", "1.008", wide.joint_width),
        Row("§13.2: 100 ft cooled by 70 °F, in", "0.46", cooled.opening),
        Row("A6.2: radius of relative stiffness, in", "28.5", fibers.radius_of_relative_stiffness),
        Row("R_e,3 in the interior, %", "31", fibers.fibers.needed_in_interior),
        Row("R_e,3 at a joint, %", "57", fibers.fibers.needed_at_edge),
        Row("§10.3.3.2: allowable stress with fibers, psi", "314", elastic.allowable_stress),
    ]
    note = """
ACI 360R-06 appendices 4 to 6. A4.3 rounds its stresses to 1 psi before it takes the root. A6's list of inputs is lost,
so they are taken from its working.
"""
    return Section("Floors: tendons, joints and fibers", note, rows)


def independent_solutions():
    pairs = zip(cases.group_by_finite_elements(), cases.group_by_closed_forms(), strict=True)
    at_edge = floor(
        thickness=6,
        subgrade_modulus=150,
        concentrated_load=POST,
        method="wri",
        posts={"load": 15_000, "contact_area": 63.617},
        joints={"load_transfer": 0},
    )
    exact = f"{free_edge_stress(15_000, 4.5, 6, 3e6, 150):,.0f}"
    rows = [
        *(
            Row(f"Four loads together: stress under load {number}, psi", f"{plate:.0f}", ours, within=0.03 * plate)
            for number, (plate, ours) in enumerate(pairs, 1)
        ),
        Row("A4.2's post at a free edge, as a post, psi", exact, at_edge.posts.joint_stress, within=1),
        Row(
            "The same by Eq. 6-5, psi",
            exact,
            at_edge.edge.stress,
            miss="Eq. 6-5 is low, and the answer warns of it",
            ours="817",
        ),
    ]
    note = """
The four loads are 12 in plates on a 5 in floor. The reference is our own plate analysis on a 3 in mesh, and the
tolerance is 3 %. The free edge's reference is a half plane on springs, solved in `tests/slab/solvers.py`.
"""
    return Section("Floors against finite elements", note, rows, reference="Finite elements")


def sections():
    return [thicknesses(), tables(), tendons_joints_and_fibers(), independent_solutions()]
