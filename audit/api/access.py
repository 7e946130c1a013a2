from typing import Any

from rest_framework.permissions import BasePermission
from rest_framework.request import Request

from audit.roles import may

_VERBS = {"POST": "add", "PUT": "change", "PATCH": "change", "DELETE": "delete"}


class RolePermission(BasePermission):
    """Asks for the model permission that the method implies, unless the route names another."""

    message = "Your role does not allow this."

    def has_permission(self, request: Request, view: Any) -> bool:
        if view.permission:
            return may(request, view.permission)
        options = view.queryset.model._meta
        verb = _VERBS.get(request.method or "", "view")
        return may(request, f"{options.app_label}.{verb}_{options.model_name}")
