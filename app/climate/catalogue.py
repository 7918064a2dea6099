"""The calculations that this package offers."""

from app.core.calculation import Calculation

CALCULATIONS: list[Calculation] = []
