"""Where documents, uploads and public sites are kept: in folders, or in S3 buckets."""

import os
import re
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

_STORES = ("documents", "uploads")
_BUCKET = re.compile(r"[a-z0-9][a-z0-9._-]{1,253}[a-z0-9]", re.IGNORECASE)
_PREFIX = re.compile(r"(\w[\w.=-]*(/\w[\w.=-]*)*)?", re.ASCII)
_KNOWN = {"BUCKET", "PREFIX", "ENDPOINT", "REGION", "ACCESS_KEY_ID", "SECRET_ACCESS_KEY"}


def private_stores() -> dict[str, Any]:
    """Return the entries of STORAGES for documents and uploads."""
    server, bucket, prefix = _server(), _variable("BUCKET"), _variable("PREFIX").strip("/")
    if not bucket:
        if prefix:
            raise ImproperlyConfigured("STRIKEBOOK_S3_PREFIX needs STRIKEBOOK_S3_BUCKET.")
        backend = "audit.files.storage.FolderStorage"
        return {name: {"BACKEND": backend, "OPTIONS": {"folder": name}} for name in _STORES}
    if not _BUCKET.fullmatch(bucket):
        raise ImproperlyConfigured(
            f"STRIKEBOOK_S3_BUCKET takes a bucket's name alone, such as filings, and not {bucket}."
        )
    if not _PREFIX.fullmatch(prefix):
        raise ImproperlyConfigured(
            f"STRIKEBOOK_S3_PREFIX takes a path such as strikebook/live, and not {prefix}."
        )
    return {name: _in_bucket(server, bucket, f"{prefix}/{name}".lstrip("/")) for name in _STORES}


def public_folder(given: str) -> str:
    """Return STRIKEBOOK_PUBLIC_FOLDER as a full path or a bucket's address, or '' if unset."""
    if "://" not in given:
        return given and str(Path(given).expanduser().absolute())
    try:
        site_storage(given)
    except ImproperlyConfigured as error:
        raise ImproperlyConfigured(f"STRIKEBOOK_PUBLIC_FOLDER: {error}") from None
    return given.rstrip("/")


def site_storage(address: str) -> dict[str, Any]:
    """Return an entry of STORAGES for a public site's address, such as s3://rules/public."""
    bucket, _, prefix = address.removeprefix("s3://").rstrip("/").partition("/")
    if not (
        address.startswith("s3://") and _BUCKET.fullmatch(bucket) and _PREFIX.fullmatch(prefix)
    ):
        raise ImproperlyConfigured(
            f"A public site goes in a folder or at s3://bucket/prefix, and {address} is neither."
        )
    private = [f"{_variable('PREFIX').strip('/')}/{name}/".lstrip("/") for name in _STORES]
    public = f"{prefix}/".lstrip("/")
    if bucket == _variable("BUCKET") and any(
        path.startswith(public) or public.startswith(path) for path in private
    ):
        raise ImproperlyConfigured(
            f"{address} overlaps the confidential documents. Give public sites their own bucket."
        )
    return _in_bucket(_server(), bucket, prefix)


def _in_bucket(server: dict[str, str], bucket: str, prefix: str) -> dict[str, Any]:
    """Return an entry of STORAGES for the files under one prefix of a bucket."""
    if not (find_spec("storages") and find_spec("boto3")):
        raise ImproperlyConfigured(
            "A bucket needs Strikebook's extra s3. Install it with: pip install 'strikebook[s3]'"
        )
    options = {**server, "bucket_name": bucket, "location": prefix}
    return {"BACKEND": "audit.files.bucket.BucketStorage", "OPTIONS": options}


def _server() -> dict[str, str]:
    """Return the options that reach the S3 server. Those left out are found as AWS's tools do."""
    for name in os.environ:
        # Or a misspelt bucket would leave documents on one machine, with nothing said.
        if name.startswith("STRIKEBOOK_S3_") and name.removeprefix("STRIKEBOOK_S3_") not in _KNOWN:
            raise ImproperlyConfigured(
                f"{name} is not a setting. STRIKEBOOK_S3_ takes {', '.join(sorted(_KNOWN))}."
            )
    options = {
        "endpoint_url": _variable("ENDPOINT"),
        "region_name": _variable("REGION"),
        "access_key": _variable("ACCESS_KEY_ID"),
        "secret_key": _variable("SECRET_ACCESS_KEY"),
    }
    if options["endpoint_url"] and not _is_server(options["endpoint_url"]):
        raise ImproperlyConfigured(
            "STRIKEBOOK_S3_ENDPOINT takes an address such as https://s3.example.com:9000, with no "
            "keys in it. Unset it for AWS."
        )
    if not re.fullmatch(r"([a-z0-9]+(-[a-z0-9]+)*)?", options["region_name"], re.IGNORECASE):
        raise ImproperlyConfigured("STRIKEBOOK_S3_REGION takes a name such as us-east-2.")
    if bool(options["access_key"]) != bool(options["secret_key"]):
        raise ImproperlyConfigured(
            "Set both STRIKEBOOK_S3_ACCESS_KEY_ID and STRIKEBOOK_S3_SECRET_ACCESS_KEY, or neither."
        )
    return {name: value for name, value in options.items() if value}


def _variable(name: str) -> str:
    return os.environ.get(f"STRIKEBOOK_S3_{name}", "").strip()


def _is_server(url: str) -> bool:
    try:
        parts = urlsplit(url)
        is_plain = "@" not in parts.netloc and parts.port != 0
    except ValueError:
        return False
    host = re.fullmatch(r"[a-z0-9.:-]+", parts.hostname or "")
    return parts.scheme in {"http", "https"} and is_plain and host is not None
