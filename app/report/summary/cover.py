"""What the job is: the project, the place, the files and the methods."""

from dataclasses import dataclass
from datetime import date

from app.core.display.formatting import format_count
from app.core.display.tables import Table
from app.core.models import MODES, Edition, in_mode
from app.core.units import DEGREES
from app.report.cells import facts_table, result_cell
from app.report.document import Block, Paragraph
from app.study.parts import Study
from app.study.request import Firm, ReportProject

EDITIONS: dict[Edition, str] = {
    "pti-1996": "pti-1996 (UBC 1997 with ACI 360R-06 chapter 9)",
    "wray-1978": "wray-1978 (Wray 1978)",
    "pti-2008": "pti-2008 (PTI's third edition, rebuilt from second-hand sources and partly from memory)",
}
_PROCEDURES = {"mound": "resting on the soil's mound", "enhanced-pti": "enhanced PTI (ADAPT 2020)"}
_SOILS = {"springs": "springs", "half_space": "an elastic half-space"}
_LONGEST_ADDRESS, _MOST_ADDRESS_LINES = 240, 4


@dataclass(frozen=True)
class Cover:
    """What a report says that no calculation gives. `run` names a stored run."""

    project: ReportProject | None = None
    firm: Firm | None = None
    dated: date | None = None
    run: str | None = None


def project_notes(cover: Cover) -> list[Block]:
    """Return the project's notes, after any address that is too long for the head of the page."""
    notes = (
        [cover.project.address if _is_long(cover.project.address) else None, cover.project.notes]
        if cover.project
        else []
    )
    return [Paragraph(note) for note in notes if note]


def _is_long(address: str | None) -> bool:
    return address is not None and (len(address) > _LONGEST_ADDRESS or len(address.splitlines()) > _MOST_ADDRESS_LINES)


def project_table(study: Study, cover: Cover, kind: str | None) -> Table:
    """Tabulate what the job is: its project, place, files and methods."""
    project = cover.project or ReportProject.model_construct(name="")
    parts = [study.site, study.seasonal, study.design, study.analysis, study.other]
    editions = dict.fromkeys(EDITIONS[part.answer.edition] for part in parts if part)
    return facts_table(
        "",
        [
            ("Project", project.name),
            ("Job number", project.number),
            ("Client", project.client),
            ("Address", "See the project's notes." if _is_long(project.address) else project.address),
            ("Location", _describe_location(study)),
            ("Engineer", project.engineer),
            ("Date", cover.dated.isoformat() if cover.dated else None),
            ("Stored run", cover.run),
            ("Files", _describe_files(study)),
            ("Method", "; ".join(_list_methods(study)) or kind),
            ("Edition", f"{'; '.join(editions)}. This is not PTI DC10.5." if editions else None),
        ],
    )


def _describe_files(study: Study) -> str:
    said = [f"{each.name}{' (edited since)' * each.edited}" for each in study.imports]
    if lab := study.lab:
        used, held = len(study.profiles), len(lab.answer.profiles)
        count = f"{used:,} of its {held:,} borings" if used < held else format_count(held, "boring")
        said.append(f"{lab.request.name or 'A laboratory file'} ({count})")
    return "; ".join([*said, *([study.plan_name or "a drawing"] if study.plan else [])])


def _describe_location(study: Study) -> str | None:
    if site := study.location:
        point = f"{result_cell(site.latitude, DEGREES).text}°, {result_cell(site.longitude, DEGREES).text}°"
        return f"{site.place} ({point})" if site.place else point
    if study.site is None:
        return None
    if sent := study.site.request.location:
        return f"{sent.place or sent.zip or f'{sent.latitude:g}°, {sent.longitude:g}°'} (the map was not read)"
    return "Not given"


def _list_methods(study: Study) -> list[str]:
    methods = ["Thornthwaite's water balance"] if study.climate else []
    if study.site:
        computed = any(in_mode(study.site.answer.mounds, mode) for mode in MODES)
        method = "the suction envelope" if study.site.answer.edition == "pti-2008" else "Wray's suction method"
        methods.append(f"Soil movement by {method}" if computed else "Soil movement as given")
    if study.seasonal:
        methods.append("Seasonal movement by diffusion")
    if study.design:
        method = study.design.answer.method
        methods.append(f"Slab by {'SOGAD (Graves, Juedes and Stoker 2012)' if method == 'sogad' else method}")
    if study.analysis:
        answer = study.analysis.answer
        methods.append(f"Plate on {_SOILS[answer.soil_model]}, {_PROCEDURES[answer.procedure]}")
    return methods
