"""The first steps of a job: from a laboratory file, or from layers, to the site's movement.

A study, a slab with its own `site`, the plate check and `/v1/lab/parameters` all run this one pipeline.
"""

from contextlib import nullcontext
from dataclasses import dataclass, field, replace

from app.core.calculation import complete_answer
from app.core.models import hand_over
from app.core.notices import Occurrence
from app.core.working import Working
from app.lab.models import LabImport
from app.site.borings import BoringsRequest
from app.site.calculation import work_out_site
from app.site.from_lab.lab_file import LabFile, choose_borings, errors_against_file
from app.site.ground.fill import SelectFill
from app.site.options import SiteOptions
from app.site.parameters import SiteRequest
from app.site.result import SiteResult


@dataclass
class SitePipeline:
    """Call `read_file`, `add_borings` and `work_out` in turn; each result is kept. Typed layers need only the last.

    Each step's working goes to the `Working` that it is handed, and not into its answer.
    """

    fill: SelectFill | None = None
    file: LabFile | None = None
    lab: LabImport | None = None
    # Its `options` are the site's request, with every blank filled.
    site: SiteResult | None = None
    # The file's warnings, critical only where they could raise this site's movement.
    file_warnings: list[Occurrence] = field(default_factory=list)

    def read_file(self, file: LabFile, working: Working) -> LabImport:
        """Import a laboratory file."""
        self.file, self.lab = file, complete_answer(file.read(working), file.options, replace(working, explain=False))
        return self.lab

    def add_borings(self, options: SiteOptions) -> BoringsRequest:
        """Return the request of a site with this place and these options, and the file's chosen borings."""
        assert self.file and self.lab
        return hand_over(options, BoringsRequest, borings=choose_borings(self.lab, self.file.names))

    def work_out(self, request: SiteRequest | BoringsRequest, working: Working) -> SiteResult:
        """Work out the site, on the fill if there is any, and weigh the file's doubts against its movement."""
        with (
            errors_against_file(self.lab, request)
            if self.lab and isinstance(request, BoringsRequest)
            else nullcontext()
        ):
            site = work_out_site(request, working, self.fill)
        self.site = replace(site, answer=complete_answer(site.answer, request, replace(working, explain=False)))
        if self.file and self.lab:
            weighed = self.file.weigh_doubts(self.lab, self.site, working.library)
            self.file_warnings = [each.within("lab") for each in weighed]
        return self.site
