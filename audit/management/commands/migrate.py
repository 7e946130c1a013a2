from typing import Any
from unittest.mock import patch

from django.core.management.commands import migrate

from audit.database.migrating import Executor


class Command(migrate.Command):
    """Django's `migrate`, with the faster executor of `audit.database.migrating`."""

    def handle(self, *args: Any, **options: Any) -> None:
        # Django has no setting or method through which to choose the executor.
        with patch.object(migrate, "MigrationExecutor", Executor):
            super().handle(*args, **options)
