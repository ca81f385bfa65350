"""What every stress test's settings share."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import ValidationError

from wwtp_dash.errors import InputError
from wwtp_dash.quantities import Quantity
from wwtp_dash.study.fields import Part, parameter, quantity_of
from wwtp_dash.study.messages import explain


class Settings(Part):
    """Make one with `parse`."""

    blower: float = parameter(
        1.5,
        "Blower capacity",
        "× design air",
        "The most air that the blowers can give. Its cost is not counted.",
        ge=1,
        le=10,
    )

    @classmethod
    def parse(cls, given: Mapping[str, Any]) -> Self:
        """Raises `InputError`."""
        try:
            settings = cls.model_validate(given)
        except ValidationError as error:
            raise InputError(explain(error, cls)) from None
        if problems := settings.contradictions():
            raise InputError(problems)
        return settings

    def contradictions(self) -> dict[str, str]:
        """Messages, by field, about values that are each in range but cannot hold together."""
        return {}

    @classmethod
    def field(cls, key: str) -> Quantity:
        return quantity_of(key, cls.model_fields[key])
