"""The building blocks of a study's schema: one declaration serves the form, the checks and the report."""

import re
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, field_validator
from pydantic.fields import FieldInfo

from wwtp_dash.quantities import Quantity

REQUIRED: Any = ...
_CONTROL = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


class Part(BaseModel):
    """An immutable part of a study that refuses unknown keys."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @field_validator("*", mode="before")
    @classmethod
    def _printable(cls, value: Any) -> Any:
        """Control characters become spaces, since databases and XML refuse them."""
        return _CONTROL.sub(" ", value) if isinstance(value, str) else value


def parameter(default: Any, title: str, unit: str, description: str, **limits: Any) -> Any:
    """A number with its label, stored unit, one-line help and range (`gt`, `ge`, `lt`, `le`)."""
    return Field(default, title=title, description=description, json_schema_extra={"unit": unit}, strict=True, **limits)


def quantity_of(key: str, field: FieldInfo) -> Quantity:
    """A field as a quantity, so that `Display` can label, convert and format it."""
    extra = field.json_schema_extra if isinstance(field.json_schema_extra, dict) else {}
    return Quantity(key, field.title or key, str(extra.get("unit", "")), field.description or "")
