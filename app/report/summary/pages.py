"""Puts the summary's blocks in order, and fits them to its pages."""

from collections.abc import Iterable
from typing import Literal

from app.core.tables import Table
from app.core.units import Units
from app.report.document import Banner, Block, Paragraph
from app.report.figures.floor import floor_loads
from app.report.figures.foundation import foundation_sheet
from app.report.layout import SUMMARY_PAGES, lines_of, pages_of, too_long
from app.report.sections.closing import limits_in_brief, seal
from app.report.sections.drawable import drawable
from app.report.sections.floor import floor_table
from app.report.summary import evidence, warnings
from app.report.summary.cover import Cover, about, project_notes
from app.report.summary.design_values import comparison_table, conditions_table, design_tables
from app.report.summary.structure import first_results, slab_table
from app.study.answer import Findings, Outcome
from app.study.movements import RERUN
from app.study.parts import Study

_TONES: dict[Outcome, Literal["good", "doubtful", "bad", "plain"]] = {
    "passes": "good",
    "review": "doubtful",
    "fails": "bad",
    "no_slab": "plain",
}
_TITLE_LINES, _LETTERHEAD_LINES, _MOST_HEAD_LINES = 4, 5, 24
# These many cautions come before anything else that a summary can do without.
_FIRST_CAUTIONS = 4


def opening(study: Study, findings: Findings, cover: Cover, kind: str | None) -> list[Block]:
    """Of a full report, which has room for every warning, and gives the borings and the seal their own sections."""
    lesser = [*warnings.listed(findings.warnings, "caution"), *warnings.listed(findings.warnings, "note")]
    return _filled([*_essentials(study, findings, cover, kind, brief=False), conditions_table(study), *lesser])


def summary(study: Study, findings: Findings, cover: Cover, kind: str | None) -> list[Block]:
    """What must be there always is. The rest is added, the most useful first, while the pages hold it."""
    essentials, closing = (
        _essentials(study, findings, cover, kind, brief=True),
        [*limits_in_brief(study, cover.run is not None), seal()],
    )
    lesser = sum(warning.severity != "critical" for warning in findings.warnings)
    cautions = sum(warning.severity == "caution" for warning in findings.warnings)
    notes = project_notes(cover)
    optional: dict[str, list[Block]] = {
        "notes": notes,
        "layers": [evidence.layers_table(study)],
        "plan": [foundation_sheet(study)] if study.design else [],
        "floor": [*drawable(floor_loads, study)],
        "borings": [evidence.borings_table(study)],
    }

    def arranged(kept: set[str], shown: int) -> list[Block]:
        have = {name: blocks if name in kept else [] for name, blocks in optional.items()}
        if notes and "notes" not in kept:
            have["notes"] = [Paragraph("The project's notes are in the full report.")]
        listed = [*warnings.listed(findings.warnings, "caution", shown), *warnings.left_out(lesser - shown)]
        return _filled(
            [
                *essentials,
                *have["layers"],
                *have["borings"],
                *listed,
                *have["notes"],
                *closing,
                *have["plan"],
                *have["floor"],
            ]
        )

    def fits(kept: set[str], shown: int) -> bool:
        return _fits(arranged(kept, shown), study.units, cover)

    def most_cautions(kept: set[str], limit: int) -> int:
        return next((shown for shown in range(limit) if not fits(kept, shown + 1)), limit)

    kept, first = set[str](), most_cautions(set(), min(cautions, _FIRST_CAUTIONS))
    # Counting characters is too rough to judge a close case, which the PDF settles by setting it smaller.
    if pages_of(arranged(kept, 0), study.units, 0) > SUMMARY_PAGES + 1:
        raise too_long()
    for name in optional:
        if fits(kept | {name}, first):
            kept.add(name)
    return arranged(kept, most_cautions(kept, cautions))


def _fits(blocks: list[Block], units: Units, cover: Cover) -> bool:
    return pages_of(blocks, units, _TITLE_LINES + _LETTERHEAD_LINES * bool(cover.firm)) <= SUMMARY_PAGES


def _essentials(study: Study, findings: Findings, cover: Cover, kind: str | None, brief: bool) -> list[Block]:
    job = about(study, cover, kind)
    main = [
        *design_tables(study, findings),
        *evidence.conditions_in_brief(findings),
        *warnings.listed(findings.warnings, "critical"),
    ]
    return [
        *_verdict(study, findings),
        # Names of many lines must not push the values off the first page.
        *([job, *main] if lines_of(job) <= _MOST_HEAD_LINES else [*main, job]),
        slab_table(study, brief),
        floor_table(study),
        first_results(study),
        comparison_table(study, findings),
        evidence.inputs_table(findings),
        evidence.sensitivity_table(findings),
        *evidence.recommendations(findings),
    ]


def _verdict(study: Study, findings: Findings) -> list[Block]:
    """A run that only classifies a sample, say, has nothing to pass or fail."""
    verdict, critical = findings.verdict, {each.code for each in findings.warnings if each.severity == "critical"}
    tone = "bad" if RERUN in critical else _TONES[verdict.outcome]
    if tone == "plain" and not (study.site or study.seasonal):
        return []
    return [Banner(verdict.headline, verdict.reason, "doubtful" if tone == "plain" and critical else tone)]


def _filled(blocks: Iterable[Block]) -> list[Block]:
    return [block for block in blocks if not isinstance(block, Table) or block.rows]
