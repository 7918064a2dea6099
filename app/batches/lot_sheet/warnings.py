"""The warnings of a sheet of lots."""

from app.core.notices import WarningKind

_FILE = ("file",)

COLUMNS_READ = WarningKind(
    "columns_read",
    "note",
    "The columns were read so: {readings}.",
    meaning="How each column of a sheet of lots was read.",
)
COLUMN_NOT_READ = WarningKind(
    "column_not_read", "note", "These are remarks or were to be ignored, and were not read: {columns}."
)
SUMMARY_ROWS = WarningKind(
    "summary_rows", "note", "These rows sum up others, and were not read as lots: {rows}.", fields=_FILE
)
TREATED_TABLE = WarningKind(
    "treated_table",
    "critical",
    "A title says '{words}', and the rows were read as natural soil. Treated soil moves far less.",
    "Give the natural soil, or correct the title.",
    _FILE,
)
LIMITS_MAY_BE_SWAPPED = WarningKind(
    "limits_swapped",
    "critical",
    "Many layers plot as silts, and would be ordinary clays if PL and PI changed places. They were read as headed. If "
    "they are clays, every lot's y_m may be far too small.",
    "Correct the headings, add a USCS column, or say that the tests are to be trusted.",
    ("file", "reading.trust_tests"),
)
HEADING_WORDS_IGNORED = WarningKind(
    "heading_words_ignored",
    "caution",
    "Column '{heading}' was read as {field}, whatever '{words}' means.",
    "Check that it is.",
    _FILE,
)
CONCRETE_UNIT_WEIGHT = WarningKind(
    "heading_words_ignored",
    "caution",
    "Column '{heading}' was read as the concrete's.",
    "If it is the soil's, head it 'Layer unit weight'.",
    _FILE,
)
DEPTH_GUESSED = WarningKind(
    "column_guessed",
    "critical",
    "Column '{heading}' was read as {field}.",
    "If it is a sample's depth, y_m is wrong: ignore the column.",
    _FILE,
)
DESCRIPTIONS_SHORTENED = WarningKind(
    "descriptions_shortened",
    "note",
    "Descriptions were cut to their first {length} characters, {count:,} in all.",
    fields=_FILE,
)
SWELL_IS_NEGATIVE = WarningKind(
    "swell_sign",
    "caution",
    "A note says that swell is negative, so column '{heading}' was read with its sign changed.",
    "Check that the note is of that column.",
    _FILE,
)
METRIC_STANDARD = WarningKind(
    "unit_assumed",
    "critical",
    "Column '{heading}' was read in feet, though the sheet names {standard}.",
    "Add its unit to the heading.",
    ("units",),
)
SAMPLE_COLUMNS_READ = WarningKind(
    "columns_read",
    "note",
    "Layers were made from the samples in these columns: {readings}.",
    meaning="Which columns of a sheet of lots were read as a laboratory's.",
)
SAMPLE_COLUMNS_NOT_READ = WarningKind(
    "column_not_read",
    "caution",
    "These name neither a laboratory result nor a field of the request, and were not read: {columns}.",
    "Check their spelling.",
    _FILE,
)
