from typing import Any

from drf_spectacular.openapi import AutoSchema

from audit.api.errors import ErrorSerializer


class SchemaWithErrors(AutoSchema):
    """Adds the one error shape to every operation."""

    def _is_list_view(self, serializer: Any = None) -> bool:
        return not getattr(self.view, "answers_once", False) and super()._is_list_view(serializer)

    def _get_response_bodies(self, direction: Any = "response") -> dict[str, Any]:
        error = self._get_response_for_code(ErrorSerializer, "4XX", direction=direction)
        error["description"] = "A refusal that names its cause."
        return {**super()._get_response_bodies(direction), "4XX": error}
