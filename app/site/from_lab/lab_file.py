"""A laboratory file as a site uses it: its borings, its other readings, and its refusal."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import reduce

from app.core.errors import DoubtChoice, InputError, TooLargeError
from app.core.notices import Occurrence
from app.core.working import Library, Working
from app.lab.importing import import_file, refusal
from app.lab.models import LabImport
from app.lab.options import ImportOptions, with_choice
from app.site.borings import MOST_BORINGS, Boring, BoringsRequest
from app.site.from_lab.doubts import Import, weigh_import
from app.site.layers import Layer
from app.site.result import SiteResult

_NAMES_LISTED = 12


@dataclass(frozen=True)
class LabFile:
    """A laboratory file, how to read it, and the names of the borings to use; None for all of them."""

    content: bytes
    options: ImportOptions
    names: Sequence[str] | None = None

    def read(self, working: Working) -> LabImport:
        """Import the file. Its warnings are only those that may concern the chosen borings."""
        return import_file(self.content, self.options, working, self.names)

    def weigh_doubts(self, lab: LabImport, site: SiteResult, library: Library) -> list[Occurrence]:
        """Return the import's warnings, critical only where they could raise this site's movement."""

        def reread(choices: Sequence[DoubtChoice]) -> list[Boring]:
            other = replace(self, options=reduce(with_choice, choices, self.options))
            return choose_borings(other.read(Working()), self.names)

        return weigh_import(Import(lab.warnings, lab.doubts, reread), site, library)


def choose_borings(lab: LabImport, names: Sequence[str] | None = None) -> list[Boring]:
    """Return the named borings of an import, or all of them, as a site takes them."""
    known = [profile.borehole for profile in lab.profiles]
    for number, name in enumerate(names or []):
        if name not in known:
            listed = ", ".join(known[:_NAMES_LISTED]) + (" and more" if len(known) > _NAMES_LISTED else "")
            raise InputError(f"borings.{number}", f"The file has no boring named '{name}'. It has {listed}.")
    chosen = [profile for profile in lab.profiles if names is None or profile.borehole in names]
    if len(chosen) > MOST_BORINGS:
        raise InputError("file", f"The file has {len(chosen):,} boreholes; one site takes {MOST_BORINGS:,}.")
    return [Boring(name=each.borehole, layers=[Layer(**vars(layer)) for layer in each.layers]) for each in chosen]


@contextmanager
def errors_against_file(lab: LabImport, site: BoringsRequest) -> Iterator[None]:
    """If no boring can be computed, raise the error against `file`, with the import's causes and ways to mend it."""
    try:
        yield
    except InputError as error:
        if error.field != "borings" or isinstance(error, TooLargeError):
            raise
        no_limits = "No boring could be computed: the file has no liquid and plastic limits."
        raise refusal(lab, error.message if any(boring.layers for boring in site.borings) else no_limits) from error
