"""The working behind each layer: which line of the file each of its values comes from."""

from dataclasses import replace

from app.core.equations import equation
from app.core.units import FEET, NUMBER, PERCENT, Feet
from app.core.working import Working
from app.lab.columns.fields import NUMERIC, WORDS
from app.lab.models import Pairing, Profile, ProfileLayer
from app.lab.samples.finishing import FinishedSample


@equation("H = bottom − top", FEET, "The pairing rule", "derived")
def thickness(top: Feet, bottom: Feet) -> float:
    """Thickness."""
    return bottom - top


def record_steps(number: int, profile: Profile, donors: list[dict[str, FinishedSample]], working: Working) -> None:
    """Record each layer's thickness, and the line of the file behind each of its values."""
    for at, (layer, pairing) in enumerate(zip(profile.layers, profile.pairings, strict=True)):
        with working.about(f"profiles.{number}.layers.{at}", profile.borehole, at + 1) as part:
            part.apply(thickness, pairing.top, pairing.bottom, field="thickness")
            for name in pairing.assumed:
                value, quantity = (getattr(layer, name), PERCENT) if name in NUMERIC else ("NP", NUMBER)
                part.given(WORDS[name], "Assumed value", value, quantity, name)
            for name, donor in donors[at].items():
                if name in NUMERIC and name not in pairing.assumed:
                    _record_value(name, layer, pairing, donor, part)


def _record_value(name: str, layer: ProfileLayer, pairing: Pairing, donor: FinishedSample, working: Working) -> None:
    reading, value = donor.readings[name], getattr(layer, name)
    is_own, source = donor.number == pairing.sample, f"The file, {reading.source}"
    title = f"{'Laboratory' if is_own else 'Borrowed'} value"
    if reading.line and reading.line.value == value:
        working.write(replace(reading.line, source=source), name, f"{title}, {WORDS[name]}")
        return
    as_read = is_own and value == reading.value
    working.step(
        WORDS[name],
        title,
        value,
        NUMERIC[name].kind.quantity,
        equation=f"as in the sample at {FEET.show(donor.sample.top)}" + ", but not below 0" * (value != reading.value),
        source=source,
        basis="given" if as_read else "derived",
        kind="given" if as_read else "choice",
        field=name,
    )
