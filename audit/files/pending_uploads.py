"""Keeping an upload between its preview and its confirmation."""

import re
import secrets
import time
from dataclasses import dataclass
from typing import Any

from django.core.files.storage import storages
from django.http import HttpRequest

from audit.errors import BadFile
from audit.files import storage
from audit.files.transfer import read_upload

KEEP_SECONDS = 24 * 60 * 60
# When it was uploaded, and a secret.
_TICKET = re.compile(r"([0-9]{1,12})-[0-9a-f]{32}")


def stash(data: bytes) -> str:
    """Keep the data for a day, and return the ticket that fetches it."""
    uploads = storages["uploads"]
    for old in filter(None, map(_TICKET.fullmatch, storage.names(uploads))):
        if time.time() - int(old[1]) > KEEP_SECONDS:
            storage.remove(uploads, old[0])
    ticket = f"{int(time.time())}-{secrets.token_hex(16)}"
    storage.write(uploads, ticket, data)
    return ticket


def fetch(ticket: str) -> bytes:
    """Return the data that `stash` kept under this ticket, or refuse if it has gone."""
    data = storage.read(storages["uploads"], ticket) if _TICKET.fullmatch(ticket) else None
    if data is None:
        raise BadFile("The previewed file is no longer here. Upload it again.")
    return data


@dataclass
class PendingUpload:
    """An upload that a form carries from its preview to its confirmation."""

    ticket: str = ""
    name: str = ""

    @classmethod
    def of(cls, request: HttpRequest) -> "PendingUpload":
        """Return the pending upload named by a posted form, or an empty one."""
        return cls(request.POST.get("ticket", ""), request.POST.get("name", ""))

    def take(self, file: Any) -> tuple[bytes, str]:
        """Return the content and name of the upload.

        A new `file` is kept in place of the earlier one. Without one, the earlier one is returned.
        """
        if file:
            data = read_upload(file)
            self.ticket, self.name = stash(data), file.name
            return data, self.name
        if not self.ticket:
            raise BadFile("Choose a file.")
        return fetch(self.ticket), self.name
