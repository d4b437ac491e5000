"""All that differs between writing the report of a case and that of a dossier."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar

from assure.report.templating import Templates


class Reporter(ABC):
    # The template that includes all the others.
    top_template: ClassVar[str]

    @abstractmethod
    def html(self, templates: Templates, paper: str, detail: str) -> str:
        """Render the whole report."""

    @abstractmethod
    def gsn_modules(self) -> Mapping[str, str]:
        """Return the text of each gsn2x module, by its file name."""

    @abstractmethod
    def index_variables(self) -> Mapping[str, Any]:
        """Return what the index of several reports can see of this one."""

    @abstractmethod
    def why_no_pdf(self) -> str | None:
        """Return the reason if the report is too large to print."""
