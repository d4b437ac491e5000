"""Quantitative assurance cases. The names below are the public API; they load on first use, to keep start-up quick."""

from assure.common import VERSION as __version__

TYPE_CHECKING = False
if TYPE_CHECKING:
    from assure.api import (
        Assessment,
        CaseFile,
        DossierAssessment,
        DossierFile,
        InputError,
        MissingToolError,
        assess,
        build,
        load,
        load_profile,
    )

__all__ = [
    "Assessment",
    "CaseFile",
    "DossierAssessment",
    "DossierFile",
    "InputError",
    "MissingToolError",
    "__version__",
    "assess",
    "build",
    "load",
    "load_profile",
]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'assure' has no attribute {name!r}")
    from assure import api

    return getattr(api, name)
