"""Release 0.1.0 computed y_m too small. Its answers still come back, as stored runs and as soils that are sent on."""

from collections.abc import Mapping

from app.core.notices import Occurrence
from app.site.warnings import DIFFUSION_MODEL, OTHER_YEARS_GOVERN
from app.slab.inputs import DesignSoil
from app.soil.lift import Mounds
from app.soil.mound import MoundAnswer
from app.soil.soilsuk.ym_table import TableAnswer
from app.study.parts import Study
from app.study.warnings import MUST_BE_RERUN


def is_from_first_release(versions: Mapping[str, str]) -> bool:
    """Return whether an answer with these versions was computed by release 0.1.0."""
    return versions.get("claymound") == "0.1.0"


def warn_of_first_release(study: Study) -> list[Occurrence]:
    """Warn where a y_m comes from that release's SOILSUK."""
    other = study.other.answer if study.other else None
    by_soilsuk = [record.given.versions for record in study.soils.values() if _is_by_soilsuk(record.given)]
    if study.site and _has_a_mound(study.site.answer.mounds):
        by_soilsuk.append(study.site.answer.versions)
    if isinstance(other, MoundAnswer | TableAnswer):
        by_soilsuk.append(other.versions)
    return [MUST_BE_RERUN.occurs()] if any(map(is_from_first_release, by_soilsuk)) else []


def _has_a_mound(mounds: Mounds | None) -> bool:
    return bool(mounds and (mounds.center_lift or mounds.edge_lift))


def _is_by_soilsuk(soil: DesignSoil) -> bool:
    """An envelope of years is sent on without its mounds. The seasonal model's mounds were right."""
    codes = {each.code for each in soil.warnings}
    return OTHER_YEARS_GOVERN.code in codes or (_has_a_mound(soil.mounds) and DIFFUSION_MODEL.code not in codes)
