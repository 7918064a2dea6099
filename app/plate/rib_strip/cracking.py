"""A prestressed beam on the mound, by finite differences, with a cross-section that cracks. Inches and pounds.

Half the beam is solved, from its edge to its middle, and everything is per inch of width. The unknowns are the
deflection at each station and the strain at the slab's mid-depth at each station but the edge.
"""

from dataclasses import dataclass

import numpy as np

from app.plate.fem.quadrature import Floats, Mask, gauss
from app.plate.support.contact import Clock, refuse_unconverged

STRAND_MODULUS, BAR_MODULUS = 28.5e6, 29e6
# Hognestad's curve peaks at 0.85 f'c, and crushes at about 1.9 times the strain of that peak.
_PEAK, _CRUSHING = 0.85, 1.9


@dataclass(frozen=True)
class Fibers:
    """The cross-section, with depths from the slab's mid-depth."""

    depth: Floats
    area: Floats
    faces: tuple[float, float]
    modulus: float
    strength: float
    bar_depth: Floats
    bar_area: Floats
    bar_yield: Floats

    @property
    def peak_strain(self) -> float:
        return 2 * _PEAK * self.strength / self.modulus

    def respond(self, strain: Floats, curvature: Floats, cracked: Mask) -> tuple[Floats, Floats]:
        """At each station, (N, M) and the stiffnesses (EA, ES, EI). A cracked station takes no tension."""
        own = strain[:, None] + curvature[:, None] * self.depth
        squeezed, stretched = (-own / self.peak_strain).clip(0, 1), (own > 0) & ~cracked[:, None]
        stress = self.modulus * own * stretched - _PEAK * self.strength * squeezed * (2 - squeezed)
        tangent = self.modulus * np.where(own > 0, stretched, 1 - squeezed).clip(1e-7)
        elastic = BAR_MODULUS * (strain[:, None] + curvature[:, None] * self.bar_depth)
        stress = np.hstack([stress, elastic.clip(-self.bar_yield, self.bar_yield)])
        tangent = np.hstack([tangent, BAR_MODULUS * (np.abs(elastic) < self.bar_yield)])
        moments = np.append(self.area, self.bar_area)[:, None] * np.vander(
            np.append(self.depth, self.bar_depth), 3, True
        )
        return (stress @ moments[:, :2]).T, (tangent @ moments).T


@dataclass(frozen=True)
class Unbonded:
    """Tendons that share one profile. Their force is the same all along, and rises as the whole length stretches."""

    force: float
    yield_force: float
    area: float
    depth: Floats


@dataclass(frozen=True)
class Stage:
    edge_load: float
    uniform_load: float
    # Of the soil's surface, at `Beam.soil_distance`.
    drop: Floats


def stations_for(half_length: float, spacing: float) -> Floats:
    """Evenly spaced for 30 ft in from the edge, and ever wider beyond, where little happens."""
    stations = [0.0]
    while stations[-1] < half_length or len(stations) < 5:
        stations.append(stations[-1] + spacing + max(stations[-1] - 360, 0) / 8)
    return np.multiply(stations, half_length / stations[-1])


class Beam:
    """Keeps its state from one stage of loading to the next, since a crack does not heal."""

    def __init__(
        self, stations: Floats, fibers: Fibers, tendons: list[Unbonded], friction: Floats, springs: float, clock: Clock
    ) -> None:
        self.stations, self.fibers, self.tendons, self._friction, self._clock = (
            stations,
            fibers,
            tendons,
            friction,
            clock,
        )
        count, gaps = len(stations) - 1, np.diff(stations)
        slopes = np.diff(np.eye(count + 1), axis=0) / gaps[:, None]
        # The slope is zero at the middle, whose station has only half a length on this side.
        self.length = (gaps + np.append(gaps[1:], 0)) / 2
        self._curvature = -np.diff(slopes, axis=0, append=0) / self.length[:, None]
        points, weights = gauss(3)
        self.soil_distance = (stations[:-1, None] + gaps[:, None] * points).ravel()
        self._soil_length = np.outer(gaps, weights).ravel()
        self._at_soil = np.column_stack([np.interp(self.soil_distance, stations, unit) for unit in np.eye(count + 1)])
        self._springs = springs * self._soil_length
        self._stretch = [np.append((self.length * t.depth) @ self._curvature, self.length) for t in tendons]
        self._anchored_at: list[float] | None = None
        self.state, self.cracked = np.zeros(2 * count + 1), np.zeros(count, dtype=bool)

    @property
    def deflection(self) -> Floats:
        return self.state[: len(self.stations)]

    def _strains(self, state: Floats) -> tuple[Floats, Floats]:
        return state[len(self.stations) :], self._curvature @ state[: len(self.stations)]

    def anchor(self) -> None:
        """The tendons have their effective force in the present state, and gain or lose from here on."""
        self._anchored_at = [float(stretch @ self.state) for stretch in self._stretch]

    def tendon_forces(self, state: Floats) -> list[tuple[float, float]]:
        """Each group's force, and its rise for each inch that it stretches."""
        if self._anchored_at is None:
            return [(tendon.force, 0.0) for tendon in self.tendons]
        forces = []
        for tendon, stretch, start in zip(self.tendons, self._stretch, self._anchored_at, strict=True):
            stiffness = STRAND_MODULUS * tendon.area / self.stations[-1]
            force = tendon.force + stiffness * (stretch @ state - start)
            forces.append((min(max(force, 0), tendon.yield_force), stiffness * (0 < force < tendon.yield_force)))
        return forces

    def _sunk(self, state: Floats, stage: Stage) -> Floats:
        return self._at_soil @ state[: len(self.stations)] - stage.drop

    def _imbalance(self, state: Floats, stage: Stage) -> Floats:
        (axial, moment), _ = self.fibers.respond(*self._strains(state), self.cracked)
        upward = self._springs * self._sunk(state, stage).clip(0) - stage.uniform_load * self._soil_length
        forces = np.append(
            (self.length * moment) @ self._curvature + upward @ self._at_soil, self.length * (axial - self._friction)
        )
        forces[0] -= stage.edge_load
        for (force, _), stretch in zip(self.tendon_forces(state), self._stretch, strict=True):
            forces += force * stretch
        return forces

    def _stiffness(self, stage: Stage) -> Floats:
        axial, coupling, bending = self.fibers.respond(*self._strains(self.state), self.cracked)[1] * self.length
        # A trace of stiffness where there is a gap keeps the step finite. It does not enter the imbalance.
        springs = self._springs * np.where(self._sunk(self.state, stage) >= 0, 1, 1e-6)
        deflections = (self._curvature.T * bending) @ self._curvature + (self._at_soil.T * springs) @ self._at_soil
        between = self._curvature.T * coupling
        matrix = np.block([[deflections, between], [between.T, np.diag(axial)]])
        for (_, stiffness), stretch in zip(self.tendon_forces(self.state), self._stretch, strict=True):
            matrix += stiffness * np.outer(stretch, stretch)
        return matrix

    def balance(self, stage: Stage) -> None:
        """Newton's method with the cracks as they are. The energy is convex, so a shortened step always gains."""
        load = stage.edge_load + stage.uniform_load * self.stations[-1]
        scale = np.append(
            np.full(len(self.stations), load), self.length * self.fibers.area.sum() * self.fibers.strength
        )
        for _ in range(200):
            self._clock.check()
            imbalance = self._imbalance(self.state, stage)
            if np.abs(imbalance / scale).max() < 1e-7:
                return
            step = np.linalg.solve(self._stiffness(stage), -imbalance)
            for _ in range(40):
                if self._imbalance(self.state + step, stage) @ step <= -1e-3 * imbalance @ step:
                    break
                step /= 2
            self.state = self.state + step
        raise refuse_unconverged("the strip found no equilibrium, as when its prestress alone would break it.")

    @property
    def _face_strains(self) -> Floats:
        strain, curvature = self._strains(self.state)
        return strain + np.outer(self.fibers.faces, curvature)

    @property
    def tension(self) -> Floats:
        """The largest tensile stress at each station that is still whole."""
        stress: Floats = self.fibers.modulus * self._face_strains.max(axis=0).clip(0) * ~self.cracked
        return stress

    @property
    def is_crushed(self) -> bool:
        return bool(-self._face_strains.min() > _CRUSHING * self.fibers.peak_strain)

    def load(self, stage: Stage, tensile_strength: float) -> None:
        """Crack the worst station, one at a time, since each crack relieves its neighbours."""
        self.balance(stage)
        while self.tension.max() > tensile_strength and not self.is_crushed:
            self.cracked[self.tension.argmax()] = True
            self.balance(stage)

    @property
    def moment(self) -> Floats:
        """From the loads and the soil, sagging positive: the concrete's and the tendons' together."""
        (_, moment), _ = self.fibers.respond(*self._strains(self.state), self.cracked)
        pulls = zip(self.tendon_forces(self.state), self.tendons, strict=True)
        return np.asarray(moment + sum(force * tendon.depth for (force, _), tendon in pulls))
