"""A sample's values as a method asks for them: each is measured, or else estimated when it is first needed."""

from dataclasses import dataclass, field
from functools import cached_property

from app.core.errors import InputError
from app.core.units import PERCENT
from app.core.working import Working
from app.soil.envelope import equations as envelope
from app.soil.index_tests import estimates, minerals
from app.soil.index_tests.estimates import Estimate
from app.soil.index_tests.lab_values import LabValues

LEAST_CLAY = 0.1
_FIELD = "volumetric_suction_compression_index"


@dataclass
class SoilSample:
    """A value is None where it is neither measured nor can be estimated."""

    values: LabValues
    strict: bool
    working: Working
    estimated: list[Estimate] = field(default_factory=list)

    @property
    def may_estimate(self) -> bool:
        """Whether a missing test may be estimated from PI: the soil is plastic, and the request is not strict."""
        return not self.strict and bool(self.values.plasticity)

    @cached_property
    def fines(self) -> float | None:
        """The percent passing the No. 200 sieve."""
        values = self.values
        if values.percent_passing_200 is not None or not self.may_estimate:
            return values.percent_passing_200
        self.estimated.append("percent_passing_200")
        least = max(values.percent_finer_2um or 0, values.percent_finer_5um or 0)
        if least > estimates.fines(values.plasticity):
            return self.working.step(
                "F",
                estimates.fines.name,
                least,
                PERCENT,
                equation="no less than the measured clay",
                source="The sample's grading",
                basis="derived",
                kind="choice",
                field="percent_passing_200",
            )
        return float(self.working.apply(estimates.fines, values.plasticity, field="percent_passing_200"))

    @cached_property
    def fine_clay(self) -> float | None:
        """The percent of the fines that is clay."""
        values, working, name = self.values, self.working, "fine_clay_percent"
        if values.fine_clay_percent is not None:
            return working.given("fine clay", "Clay in the fines", values.fine_clay_percent, PERCENT, name)
        if (clay := values.percent_finer_2um) is not None:
            if clay < LEAST_CLAY or not self.fines:
                return None
            return float(working.apply(minerals.fine_clay_percent, clay, self.fines, field=name))
        if not self.may_estimate:
            return None
        self.estimated.append("fine_clay_percent")
        return float(working.apply(estimates.fine_clay, values.plasticity, field=name))

    @property
    def whole_clay(self) -> float | None:
        """The percent of the whole sample that is clay."""
        if self.values.percent_finer_2um is None and self.fine_clay and self.fines:
            return self.fine_clay * self.fines / 100
        return self.values.percent_finer_2um

    @cached_property
    def cole(self) -> float | None:
        """The coefficient of linear extensibility."""
        if self.values.cole is not None or not self.may_estimate:
            return self.values.cole
        cole = self.working.apply(estimates.cole, self.values.plasticity, self.fines, field="cole")
        self.estimated.append("cole")
        return float(cole)

    def volumetric_index(self) -> float:
        """γ, from the most direct test that the sample has."""
        values, working = self.values, self.working
        if values.volumetric_suction_compression_index is not None:
            return working.given("γ", envelope.INDEX, values.volumetric_suction_compression_index, field=_FIELD)
        if values.gamma_0 is not None and self.fine_clay is not None:
            return float(working.apply(envelope.index_from_chart, values.gamma_0, self.fine_clay, field=_FIELD))
        if values.cole is None and values.suction_compression_index is not None:
            return working.apply(envelope.index_from_linear, values.suction_compression_index, field=_FIELD)
        if values.cole is None and values.shrink_swell_index is not None:
            return working.apply(envelope.index_from_shrink_swell, values.shrink_swell_index, field=_FIELD)
        if self.cole is not None:
            return float(working.apply(envelope.index_from_cole, self.cole, field=_FIELD))
        if values.is_non_plastic:
            return 0.0
        if values.gamma_0 is not None:
            raise InputError("percent_finer_2um", "γ₀ needs the clay content: give the sample's grading.")
        if values.mineral and (clay := self.fine_clay or values.percent_finer_2um):
            gamma_h = working.apply(minerals.COMPRESSION_INDEX[values.mineral], clay)
            return working.apply(envelope.index_from_linear, gamma_h, field=_FIELD)
        if values.plasticity:
            raise InputError("cole", "Without estimates, this edition needs a measured COLE, γ₀ or γ. Give one.")
        raise self.lacks_limits() if not values.mineral else self.lacks_clay()

    def lacks_limits(self) -> InputError:
        """Return the refusal for a sample without its limits."""
        return InputError(
            "plastic_limit" if self.values.plastic_limit is None else "liquid_limit",
            "The soil needs its liquid and plastic limits. Or mark it non-plastic, or give a measured γ_h.",
        )

    def lacks_clay(self) -> InputError:
        """Return the refusal for a sample without its clay content."""
        return InputError(
            "percent_finer_2um" if self.values.percent_finer_2um is None else "percent_passing_200",
            "The clay content needs the shares finer than 2 µm and passing the No. 200 sieve. Give them"
            + (", or allow estimates." if self.values.plasticity else ", or the limits."),
        )
