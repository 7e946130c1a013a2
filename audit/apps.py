from importlib import import_module
from typing import Any

from django.apps import AppConfig
from django.db.models import CharField, TextField
from django.db.models.signals import post_migrate

from audit.database.any_case import ContainsInAnyCase


class AuditConfig(AppConfig):
    name = "audit"
    verbose_name = "Record and access"

    def ready(self) -> None:
        # Before `signals`, which protects only the history models that exist when it is imported.
        import_module("audit.trail.user_history")
        from audit import signals

        post_migrate.connect(signals.create_roles, sender=self)
        post_migrate.connect(_tie_subjects, sender=self)
        CharField.register_lookup(ContainsInAnyCase)
        TextField.register_lookup(ContainsInAnyCase)


def _tie_subjects(**details: Any) -> None:
    # Imported here, since the sign-on library is slow to load and most commands never need it.
    from audit.access import sso

    sso.after_migrating(**details)
