"""Twenty made-up houses, drawn as builders draw them, sized on five soils and checked as plates. It takes minutes.

`python -m benchmarks.houses` prints each slab, then a table by soil, then each house outside the usual range.
"""

import itertools
import statistics
import time
from dataclasses import dataclass

from threadpoolctl import threadpool_limits

from app.calculations import CALCULATIONS
from benchmarks.harness import report

ONE_STOREY, TWO_STOREYS = 900, 1500  # lb/ft
# Each outline is walked from a corner: so many feet east, then north, then east again, and so on until it closes.
HOUSES = {
    "cottage": (ONE_STOREY, [40, 28]),
    "ranch": (ONE_STOREY, [64, 30]),
    "square two-storey": (TWO_STOREYS, [38, 36]),
    "duplex": (TWO_STOREYS, [72, 40]),
    "narrow lot, 2 ft jog": (TWO_STOREYS, [20, 2, 10, 58]),
    "ranch, 1 ft jog": (ONE_STOREY, [34, 1, 26, 33]),
    "front garage": (ONE_STOREY, [22, 12, 28, 38]),
    "front garage, two-storey": (TWO_STOREYS, [21, 8, 19, 44]),
    "garage 3 ft proud": (ONE_STOREY, [22, 3, 34, 39]),
    "side garage": (ONE_STOREY, [70, 24, -22, 12]),
    "recessed porch": (ONE_STOREY, [21, 6, 9, -6, 20, 46]),
    "garage and porch": (ONE_STOREY, [21, 10, 8, -3, 16, 51]),
    "garage, porch and patio": (ONE_STOREY, [21, 9, 8, -2, 19, 47, -16, 8]),
    "two-storey, three jogs": (TWO_STOREYS, [20, 5, 8, 2, 12, 45, -15, 3]),
    "bay at the back": (TWO_STOREYS, [46, 36, -14, 3, -14, -3]),
    "stepped front": (ONE_STOREY, [22, 3, 14, 2, 12, 2, 12, 35]),
    "L with a bedroom wing": (ONE_STOREY, [62, 28, -36, 22]),
    "T with a garage stem": (ONE_STOREY, [66, 30, -22, 22, -22, -22]),
    "U about a patio": (ONE_STOREY, [64, 48, -22, -14, -20, 14]),
    "three-car garage": (TWO_STOREYS, [21, 2, 11, 10, 28, 40, -24, 2]),
}
# e_m and y_m of center lift, then of edge lift.
SOILS = {
    "mild": (9.0, 0.4, 5.0, 0.4),
    "fair": (9.0, 0.7, 4.8, 0.8),
    "moderate": (8.5, 1.1, 4.5, 1.3),
    "high": (8.0, 1.6, 4.2, 2.0),
    "severe": (7.5, 2.2, 3.9, 3.0),
}
USUAL_SOILS = ("mild", "fair", "moderate")


def walk(steps):
    """Return the corners of an outline that is closed by going west to x = 0, and then south."""
    corners = [(0, 0)]
    for number, step in enumerate(steps):
        x, y = corners[-1]
        corners.append((x, y + step) if number % 2 else (x + step, y))
    return [*corners, (0, corners[-1][1])]


def describe_job(house, soil):
    center_e_m, center_y_m, edge_e_m, edge_y_m = SOILS[soil]
    lifts = {"center_lift": {"e_m": center_e_m, "y_m": center_y_m}, "edge_lift": {"e_m": edge_e_m, "y_m": edge_y_m}}
    loads = {"perimeter": HOUSES[house][0]}
    return {
        "edition": "pti-2008",
        "soil": lifts,
        "loads": loads,
        "allowable_bearing": 2000,
        "superstructure": "brick_veneer",
    }


@dataclass(frozen=True)
class Sized:
    house: str
    soil: str
    answer: object
    seconds: float

    @property
    def bays(self):
        """The mean bay each way, in feet. Lines under 4 ft apart count as one."""
        found = []
        for way in ("long", "short"):
            lines = self.answer.slab.rib_lines(way)
            found.append((lines[-1] - lines[0]) / sum(b - a >= 3.999 for a, b in itertools.pairwise(lines)))
        return found

    @property
    def in_a_rib(self):
        return [self.answer.slab.tendons_per_rib(way) for way in ("long", "short")]

    @property
    def prestress(self):
        return [check.capacity for check in self.answer.verification.checks if check.name == "minimum_prestress"][:2]

    @property
    def added(self):
        found = self.answer.verification
        return found.added.cost / found.by_equations.quantities.cost

    @property
    def is_usual(self):
        bays_are_usual = min(self.bays) >= 8.5 and max(self.bays) <= 15.001
        return self.answer.passes and bays_are_usual and max(self.in_a_rib) <= 2 and self.added <= 0.2

    def __str__(self):
        found, first = self.answer.verification, self.answer.verification.by_equations.governing
        return (
            f"{self.house:<25}{self.soil:<9}{self.answer.slab.rib_depth:3.0f} in, bays {self.bays[0]:4.1f} and "
            f"{self.bays[1]:4.1f} ft, {self.answer.quantities.tendons:3} tendons ({self.in_a_rib[0]} and "
            f"{self.in_a_rib[1]} a rib), {min(self.prestress):3.0f} to {max(self.prestress):3.0f} psi; plate "
            f"{self.added:+4.0%}, {found.outcome} in {found.analyses}, "
            f"from {first.name} in {first.mode} at {first.ratio:.2f}"
        )


def size(house, soil):
    body = describe_job(house, soil) | {"slab": {"outline": walk(HOUSES[house][1])}, "verify_by_plate": True}
    start = time.process_time()
    answer = CALCULATIONS["slab/design"].answer(body)
    return Sized(house, soil, answer, time.process_time() - start)


def analyse_again(sized):
    """Return the slab's analysis, that at half the element size, and the design's time in analyses."""
    body, analysis = describe_job(sized.house, sized.soil) | {"slab": sized.answer.slab}, CALCULATIONS["slab/analysis"]
    start = time.process_time()
    usual = analysis.answer(body)
    relative = sized.seconds / (time.process_time() - start)
    return usual, analysis.answer(body | {"mesh_size": usual.mesh.size / 2}), relative


def spread(values, form=".0f"):
    values = list(values)
    return f"{statistics.median(values):{form}} ({min(values):{form}} to {max(values):{form}})"


def main():
    slabs = []
    for soil in SOILS:
        for house in HOUSES:
            slabs.append(size(house, soil))
            print(slabs[-1], flush=True)
    print("\n| Soil | Pass | Depth, in | Bays, ft | Tendons in a rib | Prestress, psi | Stiffened | Cost added, % |")
    for soil in SOILS:
        own = [each for each in slabs if each.soil == soil]
        cells = [
            sum(each.answer.passes for each in own),
            spread(each.answer.slab.rib_depth for each in own),
            spread(bay for each in own for bay in each.bays),
            spread(count for each in own for count in each.in_a_rib),
            spread(stress for each in own for stress in each.prestress),
            sum(each.answer.verification.outcome == "stiffened" for each in own),
            spread(100 * each.added for each in own),
        ]
        print(f"| {soil} | {' | '.join(map(str, cells))} |")
    unusual = [each for each in slabs if each.soil in USUAL_SOILS and not each.is_usual]
    print("\nOutside bays of about 9 to 15 ft, two tendons in a rib, or a fifth more cost:", *unusual, sep="\n")
    report("Slabs that end without passing", sum(not each.answer.passes for each in slabs), at_most=0)
    report(
        "Slabs warned of a steep slope", sum("steep_slope" in {w.code for w in each.answer.warnings} for each in slabs)
    )

    # Every house once, on each soil in turn.
    rises, times, failures = [], [], 0
    for sized in (slabs[number % len(SOILS) * len(HOUSES) + number] for number in range(len(HOUSES))):
        usual, fine, relative = analyse_again(sized)
        pairs = zip(usual.checks, fine.checks, strict=True)
        rise, name = max((finer.ratio - check.ratio - check.mesh_error, check.name) for check, finer in pairs)
        print(
            f"{sized.house:<25}{sized.soil:<9} at half the size: {name} {rise:+.3f}, passes {fine.passes}", flush=True
        )
        rises.append(rise)
        times.append(relative)
        failures += usual.passes and not fine.passes
    report("Accepted slabs that fail at half the element size", failures, at_most=0)
    report("  the most that any ratio rises past its allowance", max(rises), at_most=0)
    report("Time of a verified house, in analyses, the median", statistics.median(times), at_most=10)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
