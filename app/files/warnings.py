"""The warnings of any sheet that is read whole: of lots, of a chart or of weather."""

from app.core.notices import WarningKind

_FILE = ("file",)

ENCODING_ASSUMED = WarningKind(
    "encoding_assumed",
    "caution",
    "The file is not UTF-8, so text such as '{word}' may be garbled.",
    "If it is, save the file as UTF-8.",
    _FILE,
)
HIDDEN_CELLS = WarningKind(
    "hidden_cells",
    "caution",
    "Hidden cells were read with the rest: {places}.",
    "Delete any that are withdrawn.",
    _FILE,
)
FORMULAS_NOT_RECALCULATED = WarningKind(
    "formulas_not_recalculated",
    "caution",
    "The workbook was saved without recalculating, so its formulas may show old values.",
    "Recalculate it and save it.",
    _FILE,
)
FOOTNOTE_MARKS = WarningKind(
    "footnote_marks", "note", "Footnote marks were passed over: {places}.", "Read the footnotes.", _FILE
)
SHEET_NOT_READ = WarningKind(
    "sheet_not_read",
    "caution",
    "Sheet '{sheet}' has no headings of {what}, and was not read.",
    "If it holds any, head its columns as the other sheets' are.",
    fields=_FILE,
    meaning="A sheet of a workbook has no headings that are known, and was not read.",
)
UNIT_ASSUMED = WarningKind(
    "unit_assumed",
    "caution",
    "The sheet gives no unit for {name}; it was read in {unit}.",
    "Add the unit to be sure.",
    ("units",),
    meaning="A column states no unit, and was read in the request's.",
)
WITHDRAWN_ROWS = WarningKind(
    "withdrawn_rows",
    "caution",
    "Rows that are struck through or marked void were left out: {lines}.",
    "Unmark any that stand.",
    _FILE,
)
DOUBTFUL_ROWS = WarningKind(
    "withdrawn_rows",
    "caution",
    "Rows were read, though a remark says that something on them is void: {lines}.",
    "Delete any value that is withdrawn.",
    _FILE,
)
COLOURED_VALUES = WarningKind(
    "coloured_values",
    "critical",
    "Values on {count} were read, though their colour may withdraw them: {lines}.",
    "Delete any that are withdrawn, and clear the colour of those that stand.",
    _FILE,
    meaning="Values were read, though their colour may withdraw them.",
)
TABLE_REARRANGED = WarningKind(
    "table_rearranged", "note", "A sheet was rearranged into a plain table. Its layout was: {layout}.", fields=_FILE
)
TABLE_TURNED = WarningKind(
    "table_turned",
    "note",
    "A sheet has its headings down the left, and was turned. For it, line 3 means column C.",
    fields=_FILE,
)
