from typing import Any

from django.core.management.commands import migrate
from django.db import connections
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from audit.database.migrating import Executor


class Command(migrate.Command):
    """Django's `migrate`, which makes a new database with `audit.database.migrating`.

    A database that may hold records is left to Django's own executor.
    """

    def handle(self, *args: Any, **options: Any) -> None:
        is_new = not MigrationRecorder(connections[options["database"]]).has_table()
        # Django has no setting or method through which to choose the executor.
        vars(migrate)["MigrationExecutor"] = Executor if is_new else MigrationExecutor
        try:
            super().handle(*args, **options)
        finally:
            vars(migrate)["MigrationExecutor"] = MigrationExecutor
