"""From whole years of monthly weather to the water balance and the index."""

import numpy as np

from app.climate import warnings
from app.climate.balance import thornthwaite
from app.climate.balance.models import (
    INDICES,
    BalanceAnswer,
    BalanceOptions,
    Formula,
    Indices,
    Month,
    Water,
    Weather,
    Year,
    name_index_field,
)
from app.climate.balance.plausibility import warn_if_unusual
from app.climate.balance.steps import explain_record, explain_years, index_line
from app.climate.balance.thornthwaite import Array, Balance
from app.core.errors import InputError
from app.core.units import FAHRENHEIT, INCHES
from app.core.working import Working

SHORT_RECORD_YEARS = 20


def balance_answer(weather: Weather, options: BalanceOptions, working: Working, field: str) -> BalanceAnswer:
    """`field` is where the caller sent the temperatures."""
    _refuse_frozen_years(weather, field)
    store = INCHES.to_si(options.storage_capacity)
    rain = weather.precipitation
    demand = thornthwaite.evapotranspiration(weather.temperature, weather.latitude)
    balance = _balance_years(weather.years, rain, demand, store)
    # P, PE, S and D, by year and month.
    water = np.stack([rain, demand, balance.surplus, balance.deficit], axis=-1)
    totals = water.sum(axis=1)
    indices = {formula: _compute_index(formula, totals.mean(axis=0)) for formula in INDICES}
    answer = BalanceAnswer(
        index=indices[options.formula],
        formula=options.formula,
        indices=Indices(**{name_index_field(formula): index for formula, index in indices.items()}),
        index_of_mean_year=_compute_index(options.formula, _totals_of_mean_year(weather, store)),
        annual=Water(**_in_inches(totals.mean(axis=0))),
        years=[
            Year(year=year, index=_compute_index(options.formula, total), **_in_inches(total))
            for year, total in zip(weather.years, totals, strict=True)
        ],
        water_balance=[
            Month(
                year=year,
                month=month + 1,
                temperature=FAHRENHEIT.from_si(weather.temperature[row, month]),
                storage=INCHES.from_si(balance.storage[row, month]),
                **_in_inches(water[row, month]),
            )
            for row, year in enumerate(weather.years)
            for month in range(12)
        ],
    )
    warn_if_unusual(weather, field, working)
    _warn_of_weather(weather, options, field, working)
    if working.explain:
        explain_years(weather, answer, working)
        explain_record(answer, store, working)
    return answer


def _refuse_frozen_years(weather: Weather, field: str) -> None:
    for year, warmest in zip(weather.years, weather.temperature.max(axis=1), strict=True):
        if warmest <= 0:
            raise InputError(
                field,
                f"Year {year} has no month above {FAHRENHEIT.show(32)}, so its index is undefined. "
                "If the values are in °C, choose SI units.",
            )


def _balance_years(years: list[int], rain: Array, demand: Array, store: float) -> Balance:
    """The store cannot be carried across a gap, so each run of consecutive years starts afresh."""
    runs = np.split(np.arange(len(years)), np.flatnonzero(np.diff(years) > 1) + 1)
    parts = [thornthwaite.series_balance(rain[run], demand[run], store) for run in runs]
    return Balance(*(np.vstack([part[column] for part in parts]) for column in range(3)))


def _totals_of_mean_year(weather: Weather, store: float) -> Array:
    temperature, rain = weather.temperature.mean(axis=0), weather.precipitation.mean(axis=0)
    demand = thornthwaite.evapotranspiration(temperature, weather.latitude)
    balance = thornthwaite.steady_balance(rain, demand, store)
    return np.array([rain.sum(), demand.sum(), balance.surplus.sum(), balance.deficit.sum()])


def _compute_index(formula: Formula, totals: Array) -> float:
    return float(index_line(formula, Water(**_in_inches(totals))).value)


def _in_inches(water: Array) -> dict[str, float]:
    return {name: INCHES.from_si(value) for name, value in zip(Water.model_fields, water.tolist(), strict=True)}


def _warn_of_weather(weather: Weather, options: BalanceOptions, field: str, working: Working) -> None:
    if abs(weather.latitude) > thornthwaite.HIGHEST_LATITUDE:
        working.warn(warnings.LATITUDE_HELD)
    if options.formula != "thornthwaite-1948":
        index = INDICES[options.formula]
        source = f"{index.source}, which is unverified" if index.basis == "unverified" else index.source
        working.warn(warnings.FORMULA_NOT_FOR_CHARTS, source=source)
    if len(weather.years) > 1:
        warn_if_short(len(weather.years), field, working)


def warn_if_short(years: int, field: str, working: Working) -> None:
    """Warn if a record has too few whole years to stand for a climate."""
    if years < SHORT_RECORD_YEARS:
        length = f"{years} whole years" if years > 1 else "1 whole year"
        working.warn(warnings.SHORT_RECORD, fields=[field], length=length, enough=SHORT_RECORD_YEARS)
