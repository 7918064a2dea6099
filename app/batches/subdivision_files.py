"""A subdivision's files, read once: the sheet of lots, the laboratory's file and the drawings."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from pydantic import Field, ValidationError

from app.batches.lot_sheet.lot_request import SUBDIVISION_LOT, TIED_LOT
from app.batches.lot_sheet.lots import read_lots
from app.batches.subdivisions import make_batch
from app.core.calculation import run
from app.core.errors import FieldError, InputError, field_errors, first_error, join_path
from app.core.models import Document, Name
from app.core.notices import Notice
from app.core.units import Units, messages_in_units
from app.core.working import Library, Working, empty_library
from app.files.formats.json_text import json_object_in
from app.lab.models import Doubt, LabImport
from app.lab.samples.names import fold_name
from app.plate.model.drawing import AnalysisSlab
from app.sent import SentRequest
from app.site.borings import Boring
from app.site.from_lab.lab_file import LabFile, choose_borings
from app.store.batches import NewBatch, NewItem
from app.study.attachments import EarlierImport, encode_attachment
from app.study.handover import prepare_design
from app.study.pipeline import errors_under, run_study
from app.study.request import StudyRequest
from app.subdivision.answer import SubdivisionAnswer
from app.subdivision.request import (
    HousePlan,
    Json,
    Lot,
    ReadSubdivision,
    SubdivisionRequest,
    Tract,
    lay_over,
    refuse_fields,
)
from app.subdivision.stages import FindSteps, collect_answer, run_steps

MOST_LOTS = 10_000
_FROM_THE_LOTS = "Each lot has its own soil. Give it in the sheet of lots."
_ONE_FOR_ALL = "A subdivision has one for all its lots. Give it for the whole."
_SHARED = {"units": _ONE_FOR_ALL, "edition": _ONE_FOR_ALL}


class _Parts(Document):
    """Writes parts of a request in the caller's units."""

    slab: AnalysisSlab | None = None
    borings: list[Boring] | None = None


class SentSubdivision(SubdivisionRequest):
    """Each lot is a study. What is given here holds for every lot, unless its own row of the sheet says otherwise."""

    sheet: str | None = Field(None, description="The sheet of lots as CSV. A form sends it, or a workbook, as `file`.")
    project_id: Name | None = Field(None, description="A stored project, which then exports it and deletes it.")


def subdivision(sheet: bytes, request: SubdivisionRequest, working: Working) -> SubdivisionAnswer:
    """From a sheet of lots and their house plans to a few foundation types for each plan, with every lot checked.

    This is not PTI DC10.5, and a licensed engineer must review the result.
    """
    answer = run_subdivision(read_subdivision(sheet, request), working.library)[0]
    working.carry(answer.warnings)
    working.versions |= answer.versions
    return answer


def run_subdivision(
    job: ReadSubdivision, library: Library, progress: Callable[[str], None] | None = None
) -> tuple[SubdivisionAnswer, FindSteps]:
    """Do the whole of a subdivision in this process. Return its answer, and its steps for a report."""
    find = run_steps(job.tract, job.lots, library, progress)
    return collect_answer(job.tract, find, job.warnings), find


def read_sent(text: bytes, files: list[tuple[str, str, bytes]], most_lots: int) -> NewBatch:
    """Read a subdivision that came over HTTP. Each of a form's `files` is its field, its name and its content."""
    request, sheet = json_object_in(text, "request" if files else ""), None
    for field, name, content in files:
        if field == "file":
            sheet = content
        else:
            request = attach_file(request, field, name, content)
    sent = SentRequest.from_object(request).read(SentSubdivision)
    if (sheet is None) == (sent.sheet is None):
        raise InputError("sheet", "Send the sheet of lots once: as this field, or as a form's file.")
    job = read_subdivision(sheet or (sent.sheet or "").encode(errors="replace"), sent, most_lots)
    return make_batch(job, sent.project_id)


def attach_file(request: Json, field: str, name: str, content: bytes) -> Json:
    """Put a `lab` or `plan` file into a request, beside any options that the request has for it."""
    file = encode_attachment(name, content)
    if field == "lab":
        return lay_over({"lab": file}, request) if request.get("lab") else request | {"lab": file}
    plans = request.get("plans") or []
    if not (isinstance(plans, list) and all(isinstance(plan, dict) for plan in plans)):
        raise InputError("plans", "Must be a list of objects.")
    for number, plan in enumerate(plans):
        if "content" not in plan and _match_plan(name, [_drop_ending(str(plan.get("name")))]):
            return request | {"plans": [*plans[:number], file | plan, *plans[number + 1 :]]}
    return request | {"plans": [*plans, file]}


def find_plan(plans: list[Json], name: str, field: str) -> Json:
    """Return the request's plan of this name, which may be left out where there is one plan."""
    by_name = {_drop_ending(str(plan.get("name"))): plan for plan in plans}
    if not name and len(plans) == 1:
        return plans[0]
    if found := _match_plan(name, by_name):
        return by_name[found]
    raise InputError(field, f"Name one of the plans: {', '.join(by_name)}.")


def read_subdivision(sheet: bytes, request: SubdivisionRequest, most_lots: int = MOST_LOTS) -> ReadSubdivision:
    """Read every file. A fault in what the lots share is refused; one in a lot becomes that lot's error."""
    refuse_fields(request.site, "site", {"layers": _FROM_THE_LOTS, "borings": _FROM_THE_LOTS} | _SHARED)
    names = {"units", "project", "firm", "accepted", "site"} | request.model_fields_set & {"edition", "fill"}
    study = request.model_dump(mode="json", include=names, exclude_none=True)
    with messages_in_units(request.units):
        plans = _read_plans(request, study)
        lab = _read_lab_file(request)
    kind, reading = TIED_LOT if lab else SUBDIVISION_LOT, json.dumps(request.reading)
    items, warnings = read_lots(sheet, kind, {"units": request.units}, request.ignore, most_lots, reading)
    if not items:
        raise InputError("file", "The sheet has no lots.")
    imports = []
    if lab and request.lab:
        imports.append(_record_import(request.lab.name or "A laboratory file", lab.warnings, lab.doubts, request.units))
    # These hold every lot for review, and can be accepted, only as part of each lot's study.
    if critical := [each for each in warnings if each.severity == "critical"]:
        imports.append(_record_import("The sheet of lots", critical, [], request.units))
    tract = Tract(
        units=request.units,
        edition=request.edition,
        study=study | ({"imports": imports} if imports else {}),
        plans=plans,
        types=request.types,
        fill_price=request.fill_price,
    )
    items = list(_name_continued_lots(items))
    # "7a" under "7A" may be the rest of one boring, and half of it must not pass as a lot.
    lines = defaultdict(list)
    for item in items:
        lines[fold_name(item.name or "")].append(item.line or 0)
    lots = [_read_lot(number, item, lines[fold_name(item.name or "")], tract, lab) for number, item in enumerate(items)]
    if all(lot.errors for lot in lots):
        first = lots[0].errors[0]
        raise InputError("file", f"No lot could be read. Lot {lots[0].name}: {first.message}", choices=first.choices)
    return ReadSubdivision(tract, lots, warnings)


def _record_import(name: str, warnings: list[Notice], doubts: list[Doubt], units: Units) -> Json:
    earlier = EarlierImport.model_construct(units=units, name=name, warnings=warnings, doubts=doubts)
    return earlier.model_dump(mode="json")


def _name_continued_lots(items: list[NewItem]) -> Iterator[NewItem]:
    """A row with no name may hold another boring of the lot above, which must not be designed without it."""
    above = None
    for item in items:
        if item.name != f"line {item.line}":
            above = item.name
        yield replace(item, name=above or item.name)


def _read_lab_file(request: SubdivisionRequest) -> LabImport | None:
    if request.lab is None:
        return None
    with errors_under("lab"):
        options = request.lab.model_copy(update={"units": request.units})
        file = LabFile(options.decoded(), options, options.borings)
        return run(lambda _, working: file.read(working), options)


def _read_plans(request: SubdivisionRequest, study: Json) -> dict[str, Json]:
    plans: dict[str, Json] = {}
    for number, plan in enumerate(request.plans):
        name = _drop_ending(plan.name)
        if _match_plan(name, plans) or not name:
            raise InputError(f"plans.{number}.name", f"Each plan needs a name of its own, and '{name}' is not one.")
        try:
            plans[name] = _read_plan(plan, request.design, study)
        except (InputError, ValidationError) as error:
            first = first_error(error)
            part, _, inner = first.field.partition(".")
            is_own = part == "plan" or (part == "design" and inner.partition(".")[0] in {*plan.design, "slab"})
            field = join_path(f"plans.{number}", inner if part == "plan" else first.field)
            raise first.at(field if is_own else first.field) from error
    return plans


def _read_plan(plan: HousePlan, shared: Json, study: Json) -> Json:
    """Return the plan's `design`, with the drawing's outline and warnings in it. The study checks what lots share."""
    design = lay_over({"verify_by_plate": True}, lay_over(shared, plan.design))
    by_edition = "A subdivision is designed by its edition. Name that for the whole."
    refuse_fields(design, "design", {"site": _FROM_THE_LOTS, "method": by_edition} | _SHARED)
    if isinstance(soil := design.get("soil"), dict):
        refuse_fields(soil, "design.soil", dict.fromkeys(("center_lift", "edge_lift", "mounds"), _FROM_THE_LOTS))
    drawing = plan.model_dump(exclude={"design"}) if plan.content is not None else None
    # The fill is checked with each lot, whose layers it needs.
    parts = {name: value for name, value in study.items() if name != "fill"}
    request = StudyRequest.model_validate(parts | {"design": design, "plan": drawing})
    read = run_study(request, empty_library, ("plan",), explain=False)
    assert request.design
    with errors_under("design"):
        slab = prepare_design(request.design, None, read).slab
    if read.plan is None:
        return design
    if read.plan.answer.slab.openings and not request.design.verify_by_plate:
        raise InputError("design.verify_by_plate", f"{plan.name} has openings, which only the plate check can see.")
    drawn = _Parts.model_construct(units=request.units, slab=slab).model_dump(mode="json", exclude_unset=True)
    carried: list[Json] = [each.model_dump() | {"fields": []} for each in read.plan.answer.warnings]
    return lay_over(design | {"slab": drawn["slab"]}, {"soil": {"warnings": carried}} if carried else {})


def _drop_ending(name: str) -> str:
    return (name[:-4] if name.lower().endswith(".dxf") else name).strip()


def _match_plan(name: str, plans: Iterable[str]) -> str | None:
    return next((each for each in plans if fold_name(each) == fold_name(_drop_ending(name))), None)


def _read_lot(number: int, item: NewItem, lines: list[int], tract: Tract, lab: LabImport | None) -> Lot:
    """`lines` are the first lines of all the lots that have this one's name."""
    site = json.loads(item.request)
    site.pop("units", None)
    lot = Lot(number=number, name=item.name or "", line=item.line)
    if item.errors:
        return lot.model_copy(update={"errors": [FieldError.model_validate(each) for each in item.errors]})
    position = {name: site.pop(name) for name in ("easting", "northing") if name in site}
    position |= {name: value for name, value in site.get("location", {}).items() if name in ("latitude", "longitude")}
    lot = lot.model_copy(update={"position": position})
    try:
        if len(lines) > 1:
            other = lines[1] if item.line == lines[0] else lines[0]
            together = "List all its borings in one cell" if lab else "Keep its layers together"
            raise InputError("name", f"This lot is also on line {other}. {together}, or give each lot its own name.")
        lot = lot.model_copy(update={"plan": _choose_plan(site.pop("plan", None), tract)})
        refuse_fields(site, "", _SHARED)
        if lab:
            site["borings"] = _tie_borings([*site.pop("borings", []), *site.pop("boring", [])], lab, tract)
    except (InputError, ValidationError) as error:
        return lot.model_copy(update={"errors": lot.add_line(field_errors(error))})
    fill = {"fill": site.pop("fill")} if "fill" in site else {}
    return lot.model_copy(update={"study": {"site": site, **fill}})


def _choose_plan(named: str | None, tract: Tract) -> str:
    if named is None and len(tract.plans) == 1:
        return next(iter(tract.plans))
    if plan := _match_plan(named or "", tract.plans):
        return plan
    fault = f"There is no plan '{named}'." if named else "The lot names no plan in a Plan column."
    raise InputError("plan", f"{fault} The plans are {', '.join(tract.plans)}.")


def _tie_borings(names: list[str], lab: LabImport, tract: Tract) -> list[Json]:
    if not names:
        raise InputError("borings", "The lot names no boring. List its borings in a Borings column, between commas.")
    parts = _Parts.model_construct(units=tract.units, borings=choose_borings(lab, names))
    borings: list[Json] = parts.model_dump(mode="json", exclude_defaults=True)["borings"]
    return borings
