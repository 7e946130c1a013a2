"""What each role may do. A user holds a role by belonging to the group of that name."""

from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.db import models

RULEBOOK_APPS = frozenset({"rules", "contracts", "filings"})
# Not tied to a model: drafts and history, which trading systems have no business with.
REVIEW = "filings.review_unfiled"
# The record of users, roles and tokens, and checking the chain.
AUDIT = "filings.audit_access"


class Role(models.TextChoices):
    DRAFTER = "drafter"
    APPROVER = "approver"
    AUDITOR = "auditor"
    INTEGRATION = "integration"


_VERBS: dict[str, set[str]] = {
    Role.INTEGRATION: {"view"},
    Role.AUDITOR: {"view", "review", "audit"},
    Role.DRAFTER: {"view", "review", "add", "change", "delete"},
    Role.APPROVER: {"view", "review", "add", "change", "delete", "file"},
}


_SAME_AS = {"audit.view_change": REVIEW, "feeds.view_event": "filings.view_filing"}


READING = _VERBS[Role.AUDITOR]


def verb_of(permission: str) -> str:
    return permission.partition(".")[2].partition("_")[0]


def role_allows(role: str, permission: str) -> bool:
    permission = _SAME_AS.get(permission, permission)
    return permission.partition(".")[0] in RULEBOOK_APPS and verb_of(permission) in _VERBS[role]


def may(request: Any, permission: str) -> bool:
    """A token narrows its user to the token's own role, even a superuser."""
    token = getattr(request, "auth", None)
    return (token is None or role_allows(token.role, permission)) and bool(
        request.user.has_perm(permission)
    )


class RoleBackend(ModelBackend):
    """Django's own permissions, plus those of the user's roles."""

    def has_perm(self, user_obj: Any, perm: str, obj: Any = None) -> bool:
        allowed = any(role_allows(role, perm) for role in self._roles(user_obj))
        return allowed or super().has_perm(user_obj, perm, obj)

    def has_module_perms(self, user_obj: Any, app_label: str) -> bool:
        allowed = app_label in RULEBOOK_APPS and bool(self._roles(user_obj))
        return allowed or super().has_module_perms(user_obj, app_label)

    def _roles(self, user: Any) -> set[str]:
        if not user.is_active:
            return set()
        if not hasattr(user, "_roles"):
            user._roles = set(user.groups.values_list("name", flat=True)) & _VERBS.keys()
        return set(user._roles)
