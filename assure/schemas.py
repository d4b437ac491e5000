"""JSON Schemas for editors and for programs that read the results."""

from typing import Any

from pydantic import BaseModel, ConfigDict, RootModel
from pydantic.json_schema import GenerateJsonSchema

from assure.assessment.results import Results
from assure.case.profile import Profile
from assure.case.schema import Case
from assure.dossier.results import DossierResults
from assure.dossier.schema import Dossier
from assure.planning.plan import Plan


class _ResultsFile(RootModel[Results]):
    model_config = ConfigDict(use_attribute_docstrings=True, title="Results")


class _DossierResultsFile(RootModel[DossierResults]):
    model_config = ConfigDict(use_attribute_docstrings=True, title="Dossier results")


class _PlanOutput(RootModel[Plan]):
    model_config = ConfigDict(use_attribute_docstrings=True, title="Plan")


class _Generator(GenerateJsonSchema):
    def default_schema(self, schema: Any) -> Any:
        """An optional key may be left blank."""
        inner = self.generate_inner(schema["schema"])
        return inner if {"type": "null"} in inner.get("anyOf", []) else {"anyOf": [inner, {"type": "null"}]}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


_MODELS: dict[str, type[BaseModel]] = {
    "case": Case,
    "dossier": Dossier,
    "profile": Profile,
    "results": _ResultsFile,
    "dossier-results": _DossierResultsFile,
    "plan": _PlanOutput,
}


def json_schema(kind: str) -> dict[str, Any]:
    return {"$schema": _Generator.schema_dialect, **_MODELS[kind].model_json_schema(schema_generator=_Generator)}
