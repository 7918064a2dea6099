"""The warnings of a laboratory file's import."""

from app.core.notices import Severity, WarningKind


def _declare(code: str, severity: Severity, option: str, happened: str, advice: str) -> WarningKind:
    """Declare a kind whose first few places in the file follow what happened. `option` is the one that settles it."""
    return WarningKind(code, severity, f"{happened} ({{examples}}).", advice, (option,), meaning=f"{happened}.")


# The file and its columns.
LEFT_OUT = _declare(
    "left_out",
    "critical",
    "corrections",
    "Rows or cells could not be read",
    "Whatever they hold is missing from the result, until they are corrected.",
)
CELLS_CORRECTED = _declare(
    "cells_corrected",
    "caution",
    "corrections",
    "Cells of the file were replaced as asked",
    "The results differ from the file there.",
)
FOOTNOTE_MARK = _declare(
    "footnote_mark",
    "caution",
    "corrections",
    "Values with a footnote mark were read as they stand",
    "Check the footnotes.",
)
BOUND_READ = _declare(
    "bound_read",
    "note",
    "corrections",
    "Results given as less than a value were read as that value",
    "That is on the safe side.",
)
HIDDEN_CELLS = _declare(
    "hidden_cells",
    "critical",
    "hidden_rows",
    "Hidden parts of the workbook were read",
    "They may hold withdrawn results. Say whether to read them.",
)
FORMULAS_NOT_RECALCULATED = _declare(
    "formulas_not_recalculated",
    "caution",
    "file",
    "The workbook was saved without recalculating, so its formulas may show old values",
    "Recalculate it and save it again.",
)
ENCODING_ASSUMED = _declare(
    "encoding_assumed",
    "caution",
    "encoding",
    "The file is not UTF-8, so its text may be garbled",
    "If it is, choose its code page.",
)
POSSIBLE_COLUMN = _declare(
    "possible_column",
    "critical",
    "mapping",
    "Columns that may hold results were not read",
    "Say what each column holds.",
)
AMBIGUOUS_COLUMN = _declare(
    "ambiguous_column", "critical", "mapping", "Columns for the same result disagree", "Choose one of them."
)
COLUMN_GUESSED = _declare(
    "column_guessed",
    "caution",
    "mapping",
    "Headings with more than one meaning were read",
    "Say what each column holds.",
)
UNKNOWN_UNIT = _declare(
    "unknown_unit", "critical", "mapping", "Columns in a unit that does not fit were not read", "Give the unit."
)
IMPLAUSIBLE_VALUES = _declare(
    "implausible_values",
    "critical",
    "mapping",
    "Columns whose values do not fit their heading were not read",
    "Say what each column holds.",
)
LIMITS_SWAPPED = _declare(
    "limits_swapped",
    "critical",
    "mapping",
    "The plastic limit and the plasticity index may have changed places",
    "That can make a fat clay look like a silt. Say which is which.",
)
AMBIGUOUS_NUMBER = _declare(
    "ambiguous_number", "critical", "decimal", "Numbers can be read in two ways", "Say which is meant."
)
AMBIGUOUS_RETAINED = _declare(
    "ambiguous_retained",
    "critical",
    "retained",
    "Percentages retained may or may not include the coarser sieves, so they were not used",
    "Say whether they are cumulative.",
)
DEPTH_UNIT_ASSUMED = _declare(
    "depth_unit_assumed",
    "caution",
    "depth_unit",
    "The file gives no unit of depth",
    "A wrong unit moves every layer. Confirm it.",
)
DEPTH_DATUM = _declare(
    "depth_datum",
    "critical",
    "ground_level",
    "Depths may not be measured from the ground",
    "They were read as if they were. Give the depth of the ground surface.",
)
TABLE_REARRANGED = _declare(
    "table_rearranged",
    "note",
    "file",
    "Sheets were rearranged to one sample to a row",
    "Their columns are lettered as the list of columns shows. Corrections name the sheet's own cells.",
)
DESCRIPTION_JOINED = _declare(
    "description_joined",
    "caution",
    "file",
    "Rows with too many cells were read with the extra words as part of the description",
    "Quote any description that holds the separator.",
)
WITHDRAWN_ROWS = _declare(
    "withdrawn_rows",
    "critical",
    "withdrawn",
    "Results are struck through or marked as not to be used",
    "Say whether they stand.",
)
WITHDRAWAL_NOTED = _declare(
    "withdrawal_noted",
    "critical",
    "withdrawn",
    "A sheet's name, a title or a note withdraws results, and the rows were read all the same",
    "Write 'void' on each row that it means, or name the sheet to read.",
)
COLOURED_VALUES = _declare(
    "coloured_values",
    "critical",
    "corrections",
    "Values were read, though their colour may withdraw them",
    "Say whether they stand.",
)
SWELL_SIGN = _declare(
    "swell_sign",
    "critical",
    "mapping",
    "Swell may be written as a negative number",
    "With the wrong sign it counts as 0. Say which sign is swell.",
)
DEPTH_WAS_A_DATE = _declare(
    "depth_was_a_date", "critical", "corrections", "A spreadsheet has turned depths into dates", "Confirm each depth."
)
DEPTHS_RESTART = _declare(
    "depths_restart",
    "critical",
    "restarts",
    "Depths start again with no new name, and were read as another boring",
    "Two borings read as one can hide a clay. Say whether they are separate.",
)
NAMES_AMONG_ROWS = _declare(
    "names_among_rows",
    "critical",
    "mapping",
    "Names may stand in the middle or at the end of their rows",
    "A sample in the wrong boring can hide a clay. Say where each name starts.",
)
TABLE_TURNED = _declare(
    "table_turned",
    "note",
    "file",
    "Samples stand one to a column",
    "For that sheet, line 3 means column C, and column B means row 2.",
)
INCLINED_BORING = _declare(
    "inclined_boring", "note", "file", "Borings are inclined", "Their depths were made vertical."
)
UNIT_ASSUMED = _declare("unit_assumed", "caution", "mapping", "The file gives no unit", "Confirm it.")
CLAY_SIZE_ASSUMED = _declare(
    "clay_size_assumed",
    "caution",
    "mapping",
    "Clay of no stated size was read as finer than 2 µm",
    "ASTM D422 reports mean 5 µm, which could change y_m. Say which it is.",
)
BOREHOLE_ASSUMED = _declare(
    "borehole_assumed",
    "caution",
    "mapping",
    "The file does not name the boring of some rows",
    "Check that they belong together.",
)
SIMILAR_BOREHOLES = _declare(
    "similar_boreholes",
    "caution",
    "corrections",
    "Borings with nearly the same name were kept apart",
    "If they are one, rename one.",
)

# Samples.
TREATED_SPECIMEN = _declare(
    "treated_specimen",
    "caution",
    "treated",
    "Results on treated or remoulded specimens were left out",
    "They do not describe the natural ground. Ask for them if the slab will rest on that soil.",
)
TREATED_TABLE = _declare(
    "treated_table",
    "critical",
    "sheet",
    "A title or a note speaks of treated soil, and the rows were read as natural",
    "Treated specimens give too little movement. Remove any from the file.",
)
REPEATED_SAMPLE = _declare(
    "repeated_sample",
    "note",
    "corrections",
    "Samples with two different results for one test were kept as two",
    "Check them.",
)
INCONSISTENT_LIMITS = _declare(
    "inconsistent_limits",
    "critical",
    "corrections",
    "Limits contradict each other or cannot be right",
    "Check them with the laboratory.",
)
INCOMPLETE_LIMITS = _declare(
    "incomplete_limits",
    "critical",
    "corrections",
    "Samples with only one of LL, PL and PI count as untested",
    "Add a second.",
)
DOUBTFUL_NON_PLASTIC = _declare(
    "doubtful_non_plastic",
    "critical",
    "corrections",
    "Samples with a high liquid limit show no plasticity",
    "A clay taken as non-plastic shows no movement. Give the plastic limit, or write NP if that is meant.",
)
ZERO_LIMITS = _declare(
    "zero_limits", "caution", "corrections", "Limits of 0 were read as not tested", "Write NP for a non-plastic soil."
)
CONTRADICTS_LOG = _declare(
    "contradicts_log",
    "critical",
    "trust_tests",
    "Limits show less plasticity than the log does",
    "If the log is right, such tests give too little movement. Check them, or confirm the tests.",
)
INCONSISTENT_GRADING = _declare(
    "inconsistent_grading",
    "caution",
    "corrections",
    "Gradings contradict themselves",
    "Check them with the laboratory.",
)
INCONSISTENT_WEIGHTS = _declare(
    "inconsistent_weights",
    "caution",
    "corrections",
    "Dry unit weights are above the moist ones, so neither was used",
    "Check them.",
)
FINES_AT_63UM = _declare(
    "fines_at_63um",
    "note",
    "file",
    "The percent passing 0.063 mm stands for that passing No. 200",
    "The true value is no lower.",
)

# Profiles.
NO_LIMITS = _declare(
    "no_limits",
    "caution",
    "file",
    "Borings with no limits or swell test have no layers",
    "They give no movement to compare.",
)
WORSE_SOIL_UNTESTED = _declare(
    "worse_soil_untested",
    "critical",
    "file",
    "Borings with no tests log peat, or worse clay than any that was tested near that depth",
    "The other borings do not stand for that ground. Test it, or leave those borings out if they are off the site.",
)
UNTESTED_DEPTH = _declare(
    "untested_depth",
    "caution",
    "reach",
    "Some ground has no limit test",
    "It takes the more plastic of the tested layers beside it, unless the calculation is strict. A test there could "
    "raise or lower y_m.",
)
LAYER_COVERS_OTHER_SOIL = _declare(
    "layer_covers_other_soil",
    "note",
    "file",
    "Layers also stand for untested soil that is logged differently",
    "Test it to be sure.",
)
NON_PLASTIC_COVERS_OTHER_SOIL = _declare(
    "non_plastic_covers_other_soil",
    "caution",
    "file",
    "Non-plastic layers also stand for untested soil that is logged differently",
    "That soil is taken not to move. Test it to be sure.",
)
LAYER_FAR_FROM_SAMPLE = _declare(
    "layer_far_from_sample",
    "note",
    "reach",
    "Layers extend well beyond their samples",
    "More tests would place their boundaries better.",
)
TWO_SAMPLES_AT_ONE_DEPTH = _declare(
    "two_samples_at_one_depth",
    "note",
    "corrections",
    "Two limit tests lie at one depth",
    "The layer takes the more plastic.",
)
BORROWED_VALUES = _declare(
    "borrowed_values",
    "note",
    "pairing_distance",
    "Layers take values from a sample nearby",
    "Check that it is the same soil.",
)
ASSUMED_VALUES = _declare(
    "assumed_values", "caution", "file", "Layers take the values assumed for them", "A test could change y_m."
)
MISSING_LIMITS = _declare(
    "missing_limits",
    "note",
    "reach",
    "Swell or suction tests have no limits near them",
    "Their layers count as untested ground.",
)
MISSING_CLAY_FRACTION = _declare(
    "missing_clay_fraction",
    "note",
    "assumed_fine_clay_percent",
    "Layers have no measured clay",
    "It is estimated from the limits, unless the calculation is strict.",
)
MISSING_FINES = _declare(
    "missing_fines",
    "note",
    "assumed_percent_passing_200",
    "Layers have no measured percent passing No. 200",
    "It is estimated from the limits, unless the calculation is strict.",
)
PROFILE_CUT_SHORT = _declare(
    "profile_cut_short",
    "caution",
    "file",
    "Profiles stop at 200 layers or 500 ft (152 m)",
    "Deeper results were not used.",
)
RESULTS_UNUSED = _declare(
    "results_unused", "note", "pairing_distance", "Some results reach no layer", "The list of unused results says why."
)
