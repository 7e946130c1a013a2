from typing import Any

from audit.commands import AuditedCommand
from engine.text import counted
from search.indexing import catch_up, start_again
from search.models import Entry


class Command(AuditedCommand):
    help = "Builds the search index again from the records. It otherwise keeps itself current."

    def handle(self, *args: Any, **options: Any) -> None:
        start_again()
        catch_up()
        count = Entry.objects.filter(confidential=False).count()
        self.stdout.write(f"Indexed {counted(count, 'record')}.")
