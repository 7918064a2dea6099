"""Whether a soil counts as expansive, by the IBC and by the Army's classes. Neither feeds the design."""

from collections.abc import Iterable
from typing import Literal, get_args

from app.core.working import Working
from app.soil.index_tests.lab_values import LabValues

# Gravest first.
IbcScreen = Literal["expansive", "presumed_expansive", "not_expansive"]
ArmyClass = Literal["low", "marginal", "high"]
_GRAVEST_FIRST = get_args(IbcScreen)

IBC_PI, IBC_FINES, IBC_FINER_5UM, IBC_EXPANSION_INDEX = 15, 10, 10, 20
MARGINAL_PI, HIGH_PI, MARGINAL_LL, HIGH_LL = 25, 35, 50, 60


def ibc_screen(values: LabValues, working: Working) -> IbcScreen | None:
    """Screen a soil by the IBC. An expansion index decides alone, and a test that was not run cannot clear it."""
    pi, fines, finer = values.plasticity, values.percent_passing_200, values.percent_finer_5um
    found: IbcScreen
    if values.expansion_index is not None:
        found = "expansive" if values.expansion_index > IBC_EXPANSION_INDEX else "not_expansive"
    elif (
        (pi is not None and pi < IBC_PI)
        or (fines is not None and fines <= IBC_FINES)
        or (finer is not None and finer <= IBC_FINER_5UM)
    ):
        found = "not_expansive"
    elif pi is None:
        return None
    else:
        found = "presumed_expansive"
    if working.explain:
        tests = {"PI": pi, "F": fines, "finer than 5 µm": finer, "expansion index": values.expansion_index}
        working.step(
            "IBC",
            "The IBC's screen",
            found,
            equation="expansive with an expansion index over 20; without that test, presumed so with PI of 15 or more "
            "and over 10 % both passing No. 200 and finer than 5 µm",
            inputs={name: value for name, value in tests.items() if value is not None},
            source="The International Building Code, seen second-hand",
            basis="unverified",
            kind="choice",
            field="ibc_screen",
        )
    return found


def gravest(screens: Iterable[IbcScreen | None]) -> IbcScreen | None:
    """Return the most expansive of several results of the IBC's screen."""
    return min((screen for screen in screens if screen), key=_GRAVEST_FIRST.index, default=None)


def army_class(values: LabValues) -> ArmyClass | None:
    """Return the higher of the Army's classes that LL and PI give."""
    if (pi := values.plasticity) is None:
        return None
    ll = (values.liquid or 0) if pi else 0
    if ll > HIGH_LL or pi > HIGH_PI:
        return "high"
    return "marginal" if ll >= MARGINAL_LL or pi >= MARGINAL_PI else "low"
