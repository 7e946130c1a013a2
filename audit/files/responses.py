"""Handing a file to a browser or an API client."""

from pathlib import Path

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from audit.context import Channel, current_channel
from audit.files.transfer import NamedFile

_CONTENT_TYPES = {
    ".csv": "text/csv; charset=utf-8",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    ".html": "text/html; charset=utf-8",
    ".md": "text/markdown; charset=utf-8",
    ".pdf": "application/pdf",
    ".zip": "application/zip",
    ".yaml": "application/yaml",
    ".css": "text/css; charset=utf-8",
    ".txt": "text/plain; charset=utf-8",
    ".doc": "application/msword",
    ".xls": "application/vnd.ms-excel",
    ".pptx": "application/vnd.openxmlformats-officedocument.presentationml.presentation",
    ".png": "image/png",
    ".jpg": "image/jpeg",
    ".jpeg": "image/jpeg",
}


def content_type_of(name: str) -> str:
    return _CONTENT_TYPES.get(Path(name).suffix.lower(), "application/octet-stream")


def download(file: NamedFile) -> HttpResponse:
    """Return a response that downloads the file.

    It is always an attachment in a sandbox, so that a file's markup never runs as our page.
    """
    headers = {
        "Content-Disposition": content_disposition_header(True, file.name),
        "Content-Security-Policy": "sandbox",
    }
    if file.warning:
        headers["Strikebook-Warning"] = file.warning.encode("ascii", "backslashreplace").decode()
    response = HttpResponse(file.data, content_type=content_type_of(file.name), headers=headers)
    if current_channel() == Channel.ADMIN:
        response.set_cookie("downloaded", "1", max_age=10, samesite="Strict")  # see busy.js
    return response
