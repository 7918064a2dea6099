"""The laboratory's values and the classification of each layer, by boring."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from app.core.display.tables import Cell, Table
from app.core.units import FEET, MEQ_PER_100G, NUMBER, PERCENT, PF, PSF
from app.lab.formats.tables import place
from app.lab.models import Doubt, LabImport
from app.report.cells import facts_table, fixed_cell, input_cell, label_with_unit, text_cell
from app.report.document import Section
from app.report.figures.boring_log import boring_log
from app.report.figures.catalogue import figure_if_possible
from app.report.figures.samples import mineral_chart, plasticity_chart
from app.site.layers import ClassifiedLayer, Layer
from app.soil.index_tests.estimates import WORDS
from app.soil.layering import find_layer_bottoms
from app.study.attachments import StudyLabFile
from app.study.parts import Part, Study, StudyBoring

# With more borings than this, a printed report classifies only those that govern.
FEW_BORINGS = 8
_PLACE = ["Boring", "Layer"]
_TESTS = {
    "liquid_limit": "LL",
    "plastic_limit": "PL",
    "plasticity_index": "PI",
    "shrinkage_limit": "SL",
    "percent_passing_200": "Passing No. 200",
    "percent_finer_2um": "Finer than 2 µm",
    "fine_clay_percent": "Fine clay",
    "water_content": "Water content",
    "swell_percent": "Swell",
    "shrink_percent": "Shrink",
}
# The rarer results, each with its quantity.
_OTHER_TESTS = {
    "cec": ("CEC", MEQ_PER_100G),
    "suction_compression_index": ("γ_h", NUMBER),
    "volumetric_suction_compression_index": ("γ", NUMBER),
    "gamma_0": ("γ₀", NUMBER),
    "cole": ("COLE", NUMBER),
    "suction_pf": ("Suction", PF),
    "expansion_index": ("Expansion index", NUMBER),
    "swell_pressure": ("Swell pressure", PSF),
}


def laboratory_sections(study: Study) -> list[Section]:
    """Build the section on the laboratory's values and their classification."""
    if not any(profile.layers for profile in study.profiles):
        return []
    borings = [(profile.name, profile.layers) for profile in study.profiles]
    tables = [tests_table(borings), _classified_layers_table(study.profiles)]
    if len(borings) > FEW_BORINGS:
        governing = replace(
            _classified_layers_table(study.governing_profiles), caption="Classification of the governing borings"
        )
        tables = [tables[0], governing, replace(tables[1], workbook_only=True)]
    logs = [
        log for each in study.governing_profiles for log in figure_if_possible(partial(boring_log, boring=each), study)
    ]
    figures = [*logs, *figure_if_possible(mineral_chart, study), *figure_if_possible(plasticity_chart, study)]
    return [Section("Laboratory data", [*(_import_tables(study.lab) if study.lab else []), *tables, *figures])]


def _import_tables(lab: Part[StudyLabFile, LabImport]) -> list[Table]:
    """How the file was read. Only a workbook has room for every doubt and every row that was left out."""

    def doubts(found: Sequence[Doubt]) -> list[list[Cell]]:
        return [
            [
                text_cell(place(each.table, each.line) if each.line else ""),
                text_cell(each.severity),
                text_cell(each.message),
            ]
            for each in found
        ]

    read, columns = lab.answer, ["Where", "Severity", "Doubt"]
    left_out = [
        [text_cell(place(each.table, each.line)), text_cell(each.column), text_cell(each.reason)]
        for each in read.left_out
    ]
    about = [
        ("File", f"{lab.request.name or 'Not named'} ({read.format.upper()})"),
        ("Read", f"{len(read.samples):,} samples in {len(read.profiles):,} borings."),
        ("Left out", f"{len(left_out):,} of its rows or cells. The XLSX report says which." if left_out else None),
        ("Corrected", "; ".join(f"{cell}: {value}" for cell, value in lab.request.corrections.items())),
        ("Layers", read.pairing_rule),
    ]
    critical = [each for each in read.doubts if each.severity == "critical"]
    return [
        facts_table("The laboratory's file", about),
        Table.from_values("Doubts that could lower the movement", columns, doubts(critical)),
        replace(Table.from_values("Every doubt", columns, doubts(read.doubts)), workbook_only=True),
        replace(Table.from_values("Left out", ["Where", "Column", "Why"], left_out), workbook_only=True),
    ]


def _boring_and_layer_cells(boring: str, number: int) -> list[Cell]:
    """Every row names its boring, since a table may break across pages or be sorted."""
    return [text_cell(boring, strong=number == 1), fixed_cell(number, 0)]


def tests_table(borings: Sequence[tuple[str, Sequence[Layer]]]) -> Table:
    """Tabulate each layer's test results, as they were given."""
    columns = [*_PLACE, label_with_unit("From", FEET), label_with_unit("To", FEET), "Description"]
    columns += [label_with_unit(name, PERCENT) for name in _TESTS.values()]
    columns += [*(label_with_unit(*each) for each in _OTHER_TESTS.values()), "Mineral"]
    rows = [row for name, layers in borings for row in _test_rows(name, layers)]
    return Table.from_values("Laboratory values, as given", columns, rows)


def _test_rows(boring: str, layers: Sequence[Layer]) -> Iterator[list[Cell]]:
    depths = pairwise([0.0, *find_layer_bottoms([layer.thickness for layer in layers])])
    for number, (layer, (top, bottom)) in enumerate(zip(layers, depths, strict=True), 1):
        tests = {name: input_cell(getattr(layer, name)) for name in _TESTS}
        if layer.is_non_plastic:
            tests["plastic_limit"] = text_cell("NP")
        yield [
            *_boring_and_layer_cells(boring, number),
            input_cell(top, FEET),
            input_cell(bottom, FEET),
            text_cell(layer.name),
            *tests.values(),
            *(input_cell(getattr(layer, name), quantity) for name, (_, quantity) in _OTHER_TESTS.items()),
            text_cell(layer.mineral),
        ]


def _classified_layers_table(profiles: Sequence[StudyBoring]) -> Table:
    return classification_table([(profile.name, profile.answer.layers) for profile in profiles if profile.answer])


def list_estimates(layer: ClassifiedLayer) -> list[str]:
    """Name a layer's values that were estimated or taken from other soil."""
    giver = "another clay" if layer.values_from is None else f"layer {layer.values_from + 1}"
    borrowed = [f"limits (those of {giver})"] if layer.untested else []
    return [*borrowed, *(WORDS[name] for name in layer.estimated)]


def classification_table(borings: Sequence[tuple[str, Sequence[ClassifiedLayer]]]) -> Table:
    """Tabulate each layer's mineral, indices and group."""
    rows = [
        [
            *_boring_and_layer_cells(name, number),
            fixed_cell(layer.plasticity_index, 0),
            fixed_cell(layer.percent_passing_200, 0),
            fixed_cell(layer.fine_clay_percent, 0),
            fixed_cell(layer.cec, 0),
            fixed_cell(layer.activity_ratio, 2),
            fixed_cell(layer.cation_exchange_activity, 2),
            text_cell("non-plastic" if layer.non_plastic else layer.mineral),
            fixed_cell(layer.suction_compression_index, 3),
            fixed_cell(layer.cole, 3),
            fixed_cell(layer.volumetric_suction_compression_index, 3),
            text_cell(layer.uscs_group),
            text_cell(", ".join(list_estimates(layer))),
        ]
        for name, layers in borings
        for number, layer in enumerate(layers, 1)
    ]
    columns = [
        *_PLACE,
        "PI (%)",
        "Fines (%)",
        "Fine clay (%)",
        label_with_unit("CEC", MEQ_PER_100G),
        "Ac",
        "CEAc",
        "Mineral",
    ]
    columns += ["γ_h", "COLE", "γ", "USCS", "Estimated"]
    note = (
        "Unless it was given, CEC is estimated from PL, and the mineral is read from the chart, whose built-in regions "
        "are derived. γ_h and γ are the strain for each pF of suction. The USCS group is unverified."
    )
    return Table.from_values("Classification", columns, rows, note)
