"""The same site in a dry year, in a wet year and under irrigation: each is another index (UBC 1997 §1817, step 1)."""

from collections.abc import Sequence
from dataclasses import replace

from pydantic import Field

from app.climate.map.lookup import LookupAnswer
from app.core.equations import equation
from app.core.errors import InputError
from app.core.models import MODES, Model
from app.core.units import NUMBER, Units, caller_units
from app.core.working import Working
from app.site import warnings
from app.site.movement.lifts import Conditions, Lifts, Site, SiteYear, envelop_lifts, find_outcome


class Envelope(Lifts):
    units: Units = Field(description="The answer's units, repeated so that this can be sent on by itself.")


class SiteScenarios(Model):
    envelope: Envelope = Field(description="The largest e_m and y_m of each mode; a slab is designed for it.")


class Scenarios(SiteScenarios):
    normal_year: Conditions = Field(description="The values at the top of the answer.")
    dry_year: Conditions | None = Field(description="Null where its index is not known.")
    wet_year: Conditions | None = Field(description="Null where its index is not known.")
    irrigation: Conditions = Field(description="The normal year, with the index shifted by watering.")


@equation("I_m = normal + shift", NUMBER, "The index map's unusual years", "derived")
def shifted_index(normal: float, shift: float) -> float:
    """Thornthwaite index."""
    return normal + shift


def list_other_years(climate: LookupAnswer | None, site: Site, working: Working) -> dict[str, SiteYear | None]:
    """Return the dry, wet and irrigated years, if they were asked for. A year whose index is not known is None."""
    if (options := site.options.scenarios) is None:
        return {}
    if (index := site.index) is None:
        raise InputError("scenarios", "Scenarios shift the index: give the site's location or its Thornthwaite index.")
    if options.dry_index is not None and options.dry_index > index:
        raise InputError("scenarios.dry_index", f"Is above the normal year's index, {index:.1f}.")
    if options.wet_index is not None and options.wet_index < index:
        raise InputError("scenarios.wet_index", f"Is below the normal year's index, {index:.1f}.")
    years: dict[str, SiteYear | None] = {}
    for kind, own, known in (
        ("dry", options.dry_index, climate.dry_year if climate else None),
        ("wet", options.wet_index, climate.wet_year if climate else None),
    ):
        name = f"{kind}_year"
        field, title = f"scenarios.{name}.thornthwaite_index", f"{_title(name)}: Thornthwaite index"
        if own is not None:
            years[name] = SiteYear(working.given("I_m", title, own, field=field))
        elif climate and known:
            departure = (known.one_in_10 if options.return_period == 10 else known.one_in_50) - climate.index
            years[name] = SiteYear(working.apply(shifted_index, index, departure, field=field, name=title))
        else:
            years[name] = None
            working.warn(warnings.SCENARIO_UNAVAILABLE, fields=[f"scenarios.{kind}_index"], year=kind)
    line = shifted_index.line(index, options.irrigation_shift)
    if "irrigation_shift" in options.model_fields_set:
        line = replace(line, source="the request", basis="given")
    else:
        line = replace(line, source="Rogers' note on UBC 1997 Figure 18-III-12: from −20 to +40")
    watered = working.write(line, "scenarios.irrigation.thornthwaite_index", "Irrigation: Thornthwaite index")
    return years | {"irrigation": SiteYear(watered, watered=options.irrigation_shift > 0)}


def work_out_scenarios(
    normal: Conditions, years: dict[str, SiteYear | None], site: Site, working: Working
) -> Scenarios:
    """Work out each of the other years, and the envelope of them all."""
    cases: dict[str, Conditions | None] = {"normal_year": normal}
    for name, year in years.items():
        with working.about(f"scenarios.{name}", _title(name)) as part:
            cases[name] = find_outcome(year, site, part).conditions() if year else None
            said = {warning.code for warning in working.warnings}
            # What the normal year has said is not said again, and the fields to give are the site's own.
            fresh, part.warnings = [warning for warning in part.warnings if warning.code not in said], []
        working.warnings += [warning.within(label=_title(name)) for warning in fresh]
    if site.suction is not None or site.options.velocity is not None:
        working.warn(warnings.SCENARIOS_USE_GIVEN_VALUES)
    return Scenarios.model_validate({**cases, "envelope": find_envelope([case for case in cases.values() if case])})


def find_envelope(cases: Sequence[Lifts]) -> Envelope:
    """Return the largest e_m and y_m of each mode, over years or borings."""
    lifts = {mode: envelop_lifts([case.lift(mode) for case in cases]) for mode in MODES}
    return Envelope(units=caller_units.get(), **lifts)


def _title(name: str) -> str:
    return name.replace("_", " ").capitalize()
