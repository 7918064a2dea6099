"""`/v1/soil/effective-swell`: one profile, or the governing one of several."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from app.core.errors import InputError
from app.core.models import Answer, Model, Name, Request
from app.core.units import FEET
from app.core.working import Working
from app.soil import warnings
from app.soil.layering import MOST_LAYERS
from app.soil.lift import MAX_E_M
from app.soil.sogad.effective_swell import EffectiveSwell, SwellLayer, SwellOptions, SwellRules, sum_effective_swell

_UNSUPPORTED_LENGTH = FEET("SOGAD's UL, for edge drop. The answer repeats it, for a slab to take.", 0, MAX_E_M)


class SwellProfile(Model):
    name: Name = Field("", description="The boring's name.")
    layers: list[SwellLayer] = Field(min_length=1, max_length=MOST_LAYERS, description="From the surface down.")


class SwellRequest(SwellOptions, Request):
    layers: list[SwellLayer] | None = Field(None, min_length=1, max_length=MOST_LAYERS, description="One profile.")
    profiles: list[SwellProfile] | None = Field(None, min_length=1, max_length=200, description="Or several.")
    unsupported_length: Annotated[float | None, _UNSUPPORTED_LENGTH] = None

    @model_validator(mode="after")
    def _layers_or_profiles(self) -> Self:
        if (self.layers is None) == (self.profiles is None):
            raise InputError("layers", "Give the layers of one profile, or several profiles, and not both.")
        return self


class ProfileSwell(EffectiveSwell):
    name: str = Field(description="The profile's name.")


class SwellAnswer(EffectiveSwell, Answer):
    """With several profiles, the swell fields are those of the one that swells most, and likewise for shrink."""

    profiles: list[ProfileSwell] = Field([], description="Each profile, where several were sent.")
    governing_profile: int | None = Field(None, description="Position of the profile with the largest ES, from 0.")
    unsupported_length: Annotated[float | None, _UNSUPPORTED_LENGTH] = None


def effective_swell(request: SwellRequest, working: Working) -> SwellAnswer:
    """SOGAD's effective swell and shrink, slice by slice, for one profile or for several."""
    rules = SwellRules(request, working)
    length, least = request.unsupported_length, rules.region.minimum_unsupported_length
    if length is not None and length < least:
        working.warn(warnings.BELOW_REGIONAL_LENGTH, least=(least, FEET))
    if request.layers is not None:
        return SwellAnswer(**vars(_tested(request.layers, rules, working)), unsupported_length=length)
    profiles = []
    for number, profile in enumerate(request.profiles or ()):
        with working.about(f"profiles.{number}", profile.name or f"Profile {number + 1}") as part:
            profiles.append(ProfileSwell(name=profile.name, **vars(_tested(profile.layers, rules, part))))
    swelling = max(profiles, key=lambda profile: (profile.effective_swell is not None, profile.effective_swell))
    shrinking = max(profiles, key=lambda profile: (profile.effective_shrink is not None, profile.effective_shrink))
    governing = {name: value for name, value in swelling if name in EffectiveSwell.model_fields} | {
        "total_shrink_potential": shrinking.total_shrink_potential,
        "total_shrink_correction": shrinking.total_shrink_correction,
        "effective_shrink": shrinking.effective_shrink,
        "uncapped_effective_shrink": shrinking.uncapped_effective_shrink,
        "shrink_slices": shrinking.shrink_slices,
    }
    return SwellAnswer(
        **governing,
        profiles=profiles,
        unsupported_length=length,
        governing_profile=None if swelling.effective_swell is None else profiles.index(swelling),
    )


def _tested(layers: list[SwellLayer], rules: SwellRules, working: Working) -> EffectiveSwell:
    for number, layer in enumerate(layers):
        if layer.swell_percent is None and layer.shrink_percent is None:
            raise InputError(
                f"layers.{number}.swell_percent", "Give the layer's swell or shrinkage; 0 if it does not move."
            )
    return sum_effective_swell(layers, rules, working)
