"""Which of an import's doubts could make this job's design wrong. Only those stay critical."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product
from math import inf, prod

from app.core.errors import DoubtChoice, InputError
from app.core.models import MODES
from app.core.notices import Notice, Occurrence, list_occurrences
from app.core.sourced import Origin
from app.core.units import FEET, INCHES, Quantity, messages_in_units
from app.core.working import Library, Working
from app.lab.findings import MOST_DOUBTS, SHALLOW
from app.lab.models import Doubt
from app.lab.warnings import MISSING_CLAY_FRACTION, MISSING_FINES, UNTESTED_DEPTH
from app.site.borings import Boring, BoringsAnswer, BoringsRequest
from app.site.calculation import work_out_site
from app.site.ground.profile import Ground
from app.site.result import SiteResult
from app.site.warnings import DOUBTS_WITHOUT_EFFECT, OTHER_READING_MOVES_MORE

# The import's warnings that are dropped, since the site gives its own for the layers that count.
_SAID_BY_THE_SITE = (UNTESTED_DEPTH.code, MISSING_FINES.code, MISSING_CLAY_FRACTION.code)
# Each other reading costs an import and a site, so a large file gets fewer of them.
_MOST_READINGS, _MOST_LAYERS_REREAD = 27, 3000
# Ours: a plastic limit that a sample lacks is tried at both ends of the range that inorganic clays have.
_PLASTIC_LIMITS = [
    DoubtChoice(label=f"a missing plastic limit is {limit}", option="assumed_plastic_limit", value=str(limit))
    for limit in (10, 40)
]
# The borings of the same file, read with these choices made.
Reread = Callable[[Sequence[DoubtChoice]], list[Boring]]


@dataclass(frozen=True)
class Import:
    """What reading a file gave. Without `reread` the file is not at hand, so no other reading can be tried."""

    warnings: Sequence[Notice]
    doubts: Sequence[Doubt]
    reread: Reread | None = None
    # Whether the doubts' boring names still match the site's. False if the layers were edited after the import.
    same_boring_names: bool = True


def weigh_import(file: Import, site: SiteResult, library: Library) -> list[Occurrence]:
    """Return an import's warnings for one site. A critical one becomes a caution if it cannot raise the movement."""
    warnings = [each for each in list_occurrences(file.warnings) if each.code not in _SAID_BY_THE_SITE]
    critical = [doubt for doubt in file.doubts if doubt.severity == "critical"]
    if len(critical) >= MOST_DOUBTS:
        # Some are not listed, and those might matter.
        return warnings
    in_reach = [
        _bracket_plastic_limit(doubt)
        for doubt in critical
        if _could_reach_the_movement(doubt, site, file.same_boring_names)
    ]
    # A doubt whose readings cannot all be listed stays critical. For the others, each reading is worked out.
    standing = {doubt.code for doubt in in_reach if doubt.open_ended}
    closed = [doubt for doubt in in_reach if doubt.code not in standing]
    unsettled, readings = _try_other_readings(closed, site, file.reread, library)
    harmless = {doubt.code for doubt in critical} - standing - unsettled
    if not harmless:
        return warnings + readings
    lowered = [
        replace(each, severity="caution") if each.code in harmless and each.severity == "critical" else each
        for each in warnings
    ]
    return [*lowered, *readings, DOUBTS_WITHOUT_EFFECT.occurs()]


def _bracket_plastic_limit(doubt: Doubt) -> Doubt:
    """Give a sample that lacks only its plastic limit two readings, which lie on either side of the truth."""
    if any(choice.option == "assumed_plastic_limit" for choice in doubt.choices):
        return doubt.model_copy(update={"choices": _PLASTIC_LIMITS, "open_ended": False})
    return doubt


def _could_reach_the_movement(doubt: Doubt, site: SiteResult, same_boring_names: bool) -> bool:
    if doubt.fields and set(doubt.fields) <= _list_unused_tests(site):
        return False
    if doubt.borehole is None or not same_boring_names or not isinstance(site.answer, BoringsAnswer):
        return True
    if (ground := site.grounds.get(doubt.borehole)) is None:
        # It is either a boring that was not chosen, or one that the doubt may have kept from being computed.
        return any(boring.name == doubt.borehole for boring in site.answer.borings)
    # A doubt about one test's column may be about a swell or a suction, and those count at any depth.
    return doubt.depth is None or bool(doubt.fields) or doubt.depth < _find_counted_depth(ground)


def _list_unused_tests(site: SiteResult) -> set[str]:
    unused = {"cec"} if site.options.by_envelope else set()
    if site.options.suction_pf is not None or site.answer.suction_case == "post_construction":
        unused.add("suction_pf")
    return unused


def _find_counted_depth(ground: Ground) -> float:
    """Return the depth below which a test cannot change the movement.

    Untested ground borrows from the next test down, so that test counts too.
    """
    deep_tests = any(
        each.tests.swell_percent is not None or each.tests.suction_pf is not None for each in ground.native
    )
    if deep_tests or ground.active_depth.origin is Origin.ESTIMATED:
        return inf
    depth = max(ground.active_depth.value, SHALLOW)
    return next((each.bottom for each in ground.native if each.bottom >= depth and not each.is_untested), inf)


def _try_other_readings(
    doubts: Sequence[Doubt], site: SiteResult, reread: Reread | None, library: Library
) -> tuple[set[str], list[Occurrence]]:
    """Return the codes of the doubts that could raise the movement, and what those readings give."""
    codes_by_choices: dict[tuple[DoubtChoice, ...], set[str]] = {}
    for doubt in doubts:
        codes_by_choices.setdefault(tuple(doubt.choices), set()).add(doubt.code)
    # Two doubts may matter only together, so every combination is tried. None leaves a doubt as it was read.
    ways: list[list[DoubtChoice | None]] = [[None, *choices] for choices in codes_by_choices]
    count, layers = prod(map(len, ways)) - 1, sum(len(ground.native) for ground in site.grounds.values())
    if reread is None or count > max(2, min(_MOST_READINGS, _MOST_LAYERS_REREAD // layers)):
        return {doubt.code for doubt in doubts}, []
    unsettled, readings = set[str](), list[Occurrence]()
    for combination in sorted(product(*ways), key=lambda way: sum(map(bool, way)))[1:]:
        made = {choice: codes for choice, codes in zip(combination, codes_by_choices.values(), strict=True) if choice}
        if any(codes <= unsettled for codes in made.values()):
            continue
        other = _work_out_reading(list(made), site, reread, library)
        if other is None or _moves_more(other, site):
            unsettled.update(*made.values())
            readings += [_describe_reading(made, other)] if other else []
    return unsettled, readings


def _work_out_reading(
    choices: Sequence[DoubtChoice], site: SiteResult, reread: Reread, library: Library
) -> SiteResult | None:
    """Return the site as these choices read it; None if that fails, or moves no more but adds a critical warning."""
    assert isinstance(site.options, BoringsRequest)
    with suppress(InputError):
        if (borings := reread(choices)) == site.options.borings:
            return site
        request = site.options.model_copy(update={"borings": borings, "ranges": None, "replacement": None})
        working, fill = Working(library=library), next((each.fill for each in site.grounds.values() if each.fill), None)
        other = work_out_site(request, working, fill)
        gains_a_critical = _list_critical(working.warnings) - _list_critical(site.answer.warnings)
        return other if _moves_more(other, site) or not gains_a_critical else None
    return None


def _list_critical(warnings: Iterable[Occurrence | Notice]) -> set[str]:
    return {each.code for each in warnings if each.severity == "critical"}


def _moves_more(other: SiteResult, site: SiteResult) -> bool:
    """Whether any of the other site's movements is greater, by enough to show in a report."""
    with messages_in_units("us"):
        return any(
            quantity.exceeds_as_shown(more, less)
            for (more, quantity), (less, _) in zip(_list_movements(other), _list_movements(site), strict=True)
        )


def _list_movements(site: SiteResult) -> list[tuple[float, Quantity]]:
    swell = site.answer.effective_swell
    return [
        *((site.movement[mode].e_m.value, FEET) for mode in MODES),
        *((site.movement[mode].y_m.value, INCHES) for mode in MODES),
        ((swell and swell.effective_swell) or 0, INCHES),
        (site.heave.value if site.heave else 0, INCHES),
    ]


def _describe_reading(choices: Iterable[DoubtChoice], other: SiteResult) -> Occurrence:
    center, edge = (INCHES.show_rounded(other.movement[mode].y_m.value) for mode in MODES)
    return OTHER_READING_MOVES_MORE.occurs(reading="; ".join(each.label for each in choices), center=center, edge=edge)
