from typing import Any

from audit.commands import AuditedCommand
from audit.files import document_store
from audit.files.moving import copy_documents
from engine.errors import Refusal
from engine.text import counted


class Command(AuditedCommand):
    help = "Copies the home folder's documents to STRIKEBOOK_S3_BUCKET, and checks each one's hash."
    needs_database = False

    def handle(self, *args: Any, **options: Any) -> None:
        outcome = copy_documents()
        self.stdout.write(
            f"Copied {counted(outcome.copied, 'document')} from {document_store.HOME_FOLDER} to "
            f"{document_store.store()}, which already had {outcome.already_there:,}."
        )
        if outcome.problems:
            raise Refusal("\n".join(["Some documents are not in the bucket.", *outcome.problems]))
