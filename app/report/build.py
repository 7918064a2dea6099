"""Puts a report together. Nothing here draws a figure or loads a writer's library."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import Literal

from app.core.calculation import Calculation, run
from app.core.errors import InputError
from app.core.models import Answer, Request
from app.core.units import messages_in_units
from app.core.working import Library, empty_library
from app.report.document import Report, Section, Table
from app.report.layout import SUMMARY_PAGES
from app.report.logo import read_logo
from app.report.sections.climate import climate_sections
from app.report.sections.closing import closing_sections
from app.report.sections.floor import floor_sections
from app.report.sections.laboratory import laboratory_sections
from app.report.sections.other import other_sections
from app.report.sections.plate import foundation_sections, plate_sections, verification_blocks
from app.report.sections.slab import design_sections
from app.report.sections.soil import seasonal_sections, soil_sections
from app.report.sections.working import steps_table
from app.report.sections.ym_tables import ym_sections
from app.report.summary import pages
from app.report.summary.cover import Cover, project_notes
from app.report.summary.warnings import occurrences
from app.study.answer import Findings, StudyAnswer
from app.study.calculation import explain_study
from app.study.parts import Study, select_part_steps
from app.study.pipeline import Progress
from app.study.request import ReportRequest, StudyRequest
from app.study.stored import recall_run, recall_study
from app.study.verdict import judge_study

Detail = Literal["full", "summary"]
SectionName = Literal[
    "climate",
    "laboratory",
    "soil",
    "ym-tables",
    "seasonal",
    "slab",
    "foundation-plan",
    "plate",
    "floor",
    "results",
    "working",
]


def _slab_sections(study: Study) -> list[Section]:
    """Return the design's sections, with what the plate check changed just after the verdict."""
    sections = design_sections(study)
    for first in sections[:1]:
        first.blocks[1:1] = verification_blocks(study)
    return sections


# In their order in a report. `working` is the appendix to whichever of them are chosen.
_SECTIONS: dict[SectionName, Callable[[Study], list[Section]]] = {
    "climate": climate_sections,
    "laboratory": laboratory_sections,
    "soil": soil_sections,
    "ym-tables": ym_sections,
    "seasonal": seasonal_sections,
    "slab": _slab_sections,
    "foundation-plan": foundation_sections,
    "plate": plate_sections,
    "floor": floor_sections,
    "results": other_sections,
}


@dataclass(frozen=True)
class Extent:
    """How much a report holds. With no `sections`, a full one has them all."""

    detail: Detail = "full"
    sections: tuple[SectionName, ...] = ()

    def __post_init__(self) -> None:
        if self.sections and self.detail == "summary":
            raise InputError("sections", "A summary has no sections to choose. Ask for the full report.")


FULL = Extent()


def build_report(request: ReportRequest, library: Library = empty_library, extent: Extent = FULL) -> Report:
    """Run a study, and return its report."""
    return answer_and_report(request, library, extent)[1]


def answer_and_report(
    request: StudyRequest, library: Library, extent: Extent, progress: Progress | None = None
) -> tuple[StudyAnswer, Report]:
    """Run a study, and return its answer and its report. Both come from the same parts, so they cannot disagree."""
    study, answer = explain_study(request, library, progress)
    return answer, _assemble(study, answer, Cover(request.project, request.firm, datetime.now(UTC).date()), extent)


def calculate_and_report(entry: Calculation, request: Request, library: Library) -> Report:
    """Answer a request of any kind, and return its full report."""
    if isinstance(request, StudyRequest):
        return answer_and_report(request, library, FULL)[1]
    # The tables show each value's basis, which is in its step.
    return build_stored_report(entry.kind, request, run(entry.calculate, request, True, library), library=library)


def build_stored_report(
    kind: str,
    request: Request,
    answer: Answer,
    cover: Cover | None = None,
    library: Library = empty_library,
    extent: Extent = FULL,
) -> Report:
    """Return the report of an answer that exists already, calculating nothing. `library` holds the charts it read."""
    cover = cover or Cover()
    if isinstance(request, StudyRequest) and isinstance(answer, StudyAnswer):
        cover = replace(cover, project=cover.project or request.project, firm=cover.firm or request.firm)
        return _assemble(recall_study(request, answer, library), answer, cover, extent)
    study = recall_run(request, answer, library)
    return _assemble(study, judge_study(study), cover, extent, kind)


def _assemble(study: Study, findings: Findings, cover: Cover, extent: Extent, kind: str | None = None) -> Report:
    logo = read_logo(cover.firm.logo) if cover.firm and cover.firm.logo else None
    is_summary = extent.detail == "summary"
    study.findings = findings
    with messages_in_units(study.units):
        return Report(
            title=_choose_title(study, kind),
            project=cover.project.name if cover.project else "",
            firm=(cover.firm and cover.firm.name) or "",
            logo=logo,
            units=study.units,
            summary=(pages.summary if is_summary else pages.arrange_opening)(study, findings, cover, kind),
            sections=[] if is_summary else _build_sections(study, findings, cover, extent.sections),
            most_pages=SUMMARY_PAGES if is_summary else None,
        )


def _build_sections(study: Study, findings: Findings, cover: Cover, chosen: tuple[SectionName, ...]) -> list[Section]:
    # If only `working` is chosen, every section is built and only its working is kept.
    names = [name for name in _SECTIONS if name in chosen] or list(_SECTIONS)
    found = [section for name in names for section in _SECTIONS[name](study)]
    found.append(
        Section(
            "Summary working",
            [steps_table("Steps", select_part_steps("design_soil", findings.steps or []))],
            is_working=True,
        )
    )
    sections = [
        Section("Project notes", project_notes(cover)),
        *occurrences(findings.warnings),
        *(section for section in found if not section.is_working and set(chosen) != {"working"}),
        *closing_sections(study, stored=cover.run is not None),
        *(section for section in found if section.is_working and (not chosen or "working" in chosen)),
    ]
    return [section for section in map(_without_empty_tables, sections) if section.blocks]


def _without_empty_tables(section: Section) -> Section:
    return replace(section, blocks=[block for block in section.blocks if not isinstance(block, Table) or block.rows])


def _choose_title(study: Study, kind: str | None) -> str:
    if study.other and kind:
        return kind.replace("/", ": ").replace("-", " ").replace("ym ", "y_m ").capitalize()
    if study.design or study.analysis:
        return "Slab-on-ground on expansive clay"
    if study.floor:
        return "Industrial floor on ground"
    return "Soil parameters for a slab-on-ground" if study.site or study.seasonal else "Thornthwaite moisture index"
