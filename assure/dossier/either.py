"""Earlier names, which assure.diff still imports."""

from typing import cast

from assure.assessment.assessed import Assessment
from assure.case.loading import SourceFile
from assure.common.streams import Progress
from assure.dossier.assess import DossierAssessment
from assure.loading import assess_source
from assure.loading import load_source as load_either

__all__ = ["Assessed", "assess_either", "load_either"]

Assessed = Assessment | DossierAssessment


def assess_either(source: SourceFile, progress: Progress | None = None) -> Assessed:
    return cast(Assessed, assess_source(source, progress))
