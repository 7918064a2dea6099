"""What a site hands to the rest of a job: its ground and its movement, each value with its origin."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from app.core.models import Basis, Mode
from app.core.notices import Notice
from app.core.sourced import Origin, Sourced
from app.site.borings import BoringsAnswer, BoringsRequest
from app.site.ground.profile import Ground
from app.site.movement.lifts import Conditions
from app.site.options import SiteOptions
from app.site.parameters import SiteAnswer, SiteRequest
from app.site.remedies.replacement import Replacement
from app.site.warnings import TESTS_HEAVE_MORE
from app.soil.charts.by_index import e_m_basis
from app.soil.charts.curves import Charts
from app.soil.lift import Lift


@dataclass(frozen=True)
class ModeMovement:
    """Each value names the boring that governs it."""

    e_m: Sourced[float]
    y_m: Sourced[float]
    e_m_basis: Basis
    y_m_basis: Basis
    # Whether either value comes from a dry, wet or irrigated year.
    other_year: bool

    @property
    def lift(self) -> Lift:
        """e_m and y_m as bare numbers, without their origins."""
        return Lift(e_m=self.e_m.value, y_m=self.y_m.value)


@dataclass(frozen=True)
class Movement:
    center_lift: ModeMovement
    edge_lift: ModeMovement

    def __getitem__(self, mode: Mode) -> ModeMovement:
        return self.center_lift if mode == "center_lift" else self.edge_lift


@dataclass(frozen=True)
class SiteResult:
    answer: SiteAnswer | BoringsAnswer
    options: SiteRequest | BoringsRequest
    # Of each boring that could be computed. A site's only boring is named "".
    grounds: Mapping[str, Ground]
    # To design for: the envelope of the years where other years were asked for.
    movement: Movement
    normal_year: Movement
    # After any fill; None where it is not known.
    heave: Sourced[float] | None

    @property
    def rise_denial(self) -> Notice | None:
        """The warning that swell tests are over the heave limit, where the given rise is within it."""
        return next((each for each in self.answer.warnings if each.code == TESTS_HEAVE_MORE.code), None)


@dataclass(frozen=True)
class SiteTrial:
    """What a site gives with something changed."""

    movement: Movement
    replacement: Replacement | None


@dataclass(frozen=True)
class BoringYear:
    boring: str
    conditions: Conditions
    is_normal: bool


def find_governing_movement(years: Sequence[BoringYear], options: SiteOptions, charts: Charts) -> Movement:
    """Take the largest e_m and y_m of each mode over the borings and years. Of equals, a normal year governs."""
    normal_first = sorted(years, key=lambda year: not year.is_normal)
    return Movement(
        _govern("center_lift", normal_first, options, charts), _govern("edge_lift", normal_first, options, charts)
    )


def _govern(mode: Mode, years: Sequence[BoringYear], options: SiteOptions, charts: Charts) -> ModeMovement:
    highest = max(years, key=lambda year: year.conditions.lift(mode).y_m)
    # Ground that does not move has an e_m too, but it bends no slab.
    moving = [year for year in years if year.conditions.lift(mode).y_m] or years
    widest = max(
        moving, key=lambda year: (year.conditions.lift(mode).e_m, year.is_normal, year.boring == highest.boring)
    )
    given = options.given(mode)

    def source(value: float, year: BoringYear, is_given: bool) -> Sourced[float]:
        return Sourced(value, Origin.GIVEN) if is_given else Sourced(value, Origin.ESTIMATED, year.boring or None)

    by_envelope, index = options.by_envelope, widest.conditions.thornthwaite_index or 0
    y_m_basis: Basis = (
        "unverified" if by_envelope else "given" if charts.ym_tables() and not options.has_features else "derived"
    )
    return ModeMovement(
        e_m=source(widest.conditions.lift(mode).e_m, widest, given.e_m is not None),
        y_m=source(highest.conditions.lift(mode).y_m, highest, given.y_m is not None),
        e_m_basis="given" if given.e_m is not None else "unverified" if by_envelope else e_m_basis(index, mode, charts),
        y_m_basis="given" if given.y_m is not None else y_m_basis,
        other_year=not (highest.is_normal and widest.is_normal),
    )
