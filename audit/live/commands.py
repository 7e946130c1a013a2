"""The base of a command whose change may need a second person."""

from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management.base import CommandError, CommandParser
from django.utils import timezone
from django.utils.module_loading import import_string

from audit.access.exchange_limits import narrow, unlimited
from audit.commands import AuditedCommand
from audit.context import acting, because
from audit.live.guard import SecondPersonNeeded
from audit.models import Access
from engine.errors import Refusal
from engine.text import join_words


class GovernedCommand(AuditedCommand):
    """A command that makes its change at once in set-up, and opens a change request once live."""

    # The permission that the author needs, the same as on the page that makes this change.
    permission: str

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--reason", default="", help="the reason for the change; required on a live exchange"
        )
        parser.add_argument(
            "--author",
            metavar="USER",
            help="the user who asks for the change; required on a live exchange",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        author = self._author(options["author"]) if options["author"] else None
        with unlimited(), acting(lambda: author), because(options["reason"]):
            narrow(Access.limit_of(author) if author else [])
            try:
                self.change(**options)
            except SecondPersonNeeded as needed:
                if not (author and needed.reason.strip()):
                    hint = "To open a change request, give --author and --reason."
                    raise CommandError(f"Nothing was saved. {needed} {hint}") from None
                opened = import_string(settings.OPEN_CHANGE_REQUEST)(needed, author, timezone.now())
                self.warn(opened.preview["warnings"])
                barred = join_words((name for name, _ in opened.first_persons()), "or")
                self.stdout.write(
                    f"Nothing has changed yet. {opened} awaits an approver other than {barred}:\n"
                    f"{settings.SITE_URL}{opened.get_absolute_url()}"
                )

    def change(self, **options: Any) -> None:
        """Make the command's change. Subclasses supply this in place of `handle`."""
        raise NotImplementedError

    def _author(self, name: str) -> User:
        if (user := User.objects.filter(username=name).first()) is None:
            raise Refusal(f"There is no user {name}.")
        if not user.has_perm(self.permission):
            raise Refusal(f"The role of {name} does not allow this.")
        return user
