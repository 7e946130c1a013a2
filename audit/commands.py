"""The base of Strikebook's commands, and the argument types that they share."""

import pkgutil
from argparse import ArgumentTypeError
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import Any

from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError, OutputWrapper
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from audit.context import Channel, through
from audit.database.busy import describe_failure
from audit.errors import describe_invalid
from audit.files.storage import StoreUnavailable
from audit.jobs.terminal import progress_bar
from engine.errors import Refusal


class AuditedCommand(BaseCommand):
    """A command whose changes are recorded as made through a command.

    A refusal, invalid input, or a failure of the database or the store is printed in plain words,
    with no traceback. Long work shows a progress bar.
    """

    needs_database = True
    requires_system_checks: list[str] = []

    def execute(self, *args: Any, **options: Any) -> Any:
        errors = OutputWrapper(options["stderr"]) if options.get("stderr") else self.stderr
        try:
            if self.needs_database:
                require_database()
            with through(Channel.COMMAND), progress_bar(errors):
                return super().execute(*args, **options)
        except (Refusal, StoreUnavailable) as refusal:
            raise CommandError(str(refusal)) from None
        except ValidationError as error:
            raise CommandError(describe_invalid(error)) from None
        except OperationalError as error:
            raise CommandError(describe_failure(error)) from None

    def warn(self, warnings: Iterable[str]) -> None:
        for warning in warnings:
            self.stderr.write(f"Warning: {warning}")


def iso_date(text: str) -> date:
    """Parse a command-line argument such as 2011-06-20."""
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"'{text}' is not a date. Write it as 2011-06-20.") from None


def database_is_ready() -> bool:
    """Tell whether every migration has been applied."""
    # Loading the migrations takes a tenth of a second, and their names are nearly always enough.
    names = {
        (app.label, module.name)
        for app in apps.get_app_configs()
        for module in pkgutil.iter_modules([str(Path(app.path, "migrations"))])
    }
    if names <= MigrationRecorder(connection).applied_migrations().keys():
        return True
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def require_database() -> None:
    """Refuse to go on if the database has migrations to apply."""
    if not database_is_ready():
        raise Refusal("The database is new or out of date. Run `strikebook migrate` first.")
