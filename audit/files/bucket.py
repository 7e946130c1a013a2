"""The storage that is part of an S3 bucket. It needs the extra `s3`."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError, NoCredentialsError
from django.core.files.base import ContentFile
from storages.backends.s3 import S3Storage

from audit.files.storage import StoreUnavailable

_CONFIG = Config(
    # A request may be holding locks, so it gives up sooner than boto's five tries of a minute.
    connect_timeout=3,
    read_timeout=15,
    retries={"mode": "standard", "total_max_attempts": 2},
    # Many other servers refuse the checksums that AWS adds. Documents have a hash of their own.
    request_checksum_calculation="when_required",
    response_checksum_validation="when_required",
)
_HASTY = Config(connect_timeout=2, read_timeout=2, retries={"total_max_attempts": 1})
_CAUSES = {
    "NoSuchBucket": "there is no such bucket. Create it, or correct its name",
    "InvalidAccessKeyId": "the server does not know STRIKEBOOK_S3_ACCESS_KEY_ID",
    "SignatureDoesNotMatch": "STRIKEBOOK_S3_SECRET_ACCESS_KEY is wrong",
    "AccessDenied": "access is denied. The keys must allow listing, reading, writing and deleting",
    "AuthorizationHeaderMalformed": "the bucket is not in STRIKEBOOK_S3_REGION",
}


class BucketStorage(S3Storage):
    """The files under one prefix of a bucket. Any failure of the server is `StoreUnavailable`.

    A file is read or written whole, in one request, so nobody sees half of it.
    """

    def __init__(self, **options: Any) -> None:
        super().__init__(client_config=_CONFIG, **options)

    def __str__(self) -> str:
        return f"s3://{self.bucket_name}/{self.location}".rstrip("/")

    def probe(self, start: str = "") -> bool:
        """Tell whether a file's name begins with `start`, waiting only a few seconds to learn."""
        with self._asking():
            answer = self._hasty_client.list_objects_v2(
                Bucket=self.bucket_name, Prefix=self._key(start), MaxKeys=1
            )
        return bool(answer.get("Contents"))

    def tags(self, start: str = "") -> dict[str, str]:
        """Return the ETag of each file, at any depth, whose name begins with `start`."""
        top = self._key("")
        found = [
            entry for page in self._list(Prefix=top + start) for entry in page.get("Contents", ())
        ]
        # A key that ends with a slash is how a console shows an empty folder.
        return {e["Key"].removeprefix(top): e["ETag"] for e in found if e["Key"][-1] != "/"}

    def put(self, name: str, data: bytes, **headers: str) -> str:
        """Write a file with headers such as `ContentType`, and return its ETag."""
        with self._asking():
            answer = self._client.put_object(**self._object(name), Body=data, **headers)
        return str(answer["ETag"])

    def delete(self, name: str) -> None:
        with self._asking():
            self._client.delete_object(**self._object(name))

    def listdir(self, name: str) -> tuple[list[str], list[str]]:
        top = self._key(f"{name}/" if name else "")
        pages = self._list(Prefix=top, Delimiter="/")
        folders = [entry["Prefix"] for page in pages for entry in page.get("CommonPrefixes", ())]
        files = [entry["Key"] for page in pages for entry in page.get("Contents", ())]
        return (
            [folder.removeprefix(top).rstrip("/") for folder in folders],
            [file.removeprefix(top) for file in files if file != top],
        )

    def _save(self, name: str, content: Any) -> str:
        self.put(name, b"".join(content.chunks()), ContentType=self.default_content_type)
        return name

    def _open(self, name: str, mode: str = "rb") -> Any:
        # The base class asks with HEAD, whose 404 may mean a missing file or a missing bucket.
        with self._asking():
            try:
                answer = self._client.get_object(**self._object(name))
            except self._client.exceptions.NoSuchKey:
                raise FileNotFoundError(name) from None
            return ContentFile(answer["Body"].read(), name)

    def _list(self, **which: str) -> list[Any]:
        with self._asking():
            paginator = self._client.get_paginator("list_objects_v2")
            return list(paginator.paginate(Bucket=self.bucket_name, **which))

    @cached_property
    def _client(self) -> Any:
        return self._connect(_CONFIG)

    @cached_property
    def _hasty_client(self) -> Any:
        return self._connect(_CONFIG.merge(_HASTY))

    def _connect(self, config: Config) -> Any:
        return self._create_session().client(
            "s3", region_name=self.region_name, endpoint_url=self.endpoint_url, config=config
        )

    def _key(self, name: str) -> str:
        return f"{self.location}/{name}".lstrip("/")

    def _object(self, name: str) -> dict[str, str]:
        return {"Bucket": self.bucket_name, "Key": self._key(name)}

    @contextmanager
    def _asking(self) -> Iterator[None]:
        try:
            yield
        except (BotoCoreError, ClientError) as error:
            raise StoreUnavailable(f"Cannot use {self}: {_cause(error)}.") from error


def _cause(error: Any) -> str:
    if isinstance(error, NoCredentialsError):
        return "no keys were found. Set STRIKEBOOK_S3_ACCESS_KEY_ID and _SECRET_ACCESS_KEY"
    if isinstance(error, ClientError):
        said = error.response.get("Error", {})
        answer = f"{said.get('Code', '')} {said.get('Message', '')}".strip(" .")
        return _CAUSES.get(said.get("Code"), f"the server answered {answer}")
    return f"the server gave no answer. {str(error).rstrip('.')}"
