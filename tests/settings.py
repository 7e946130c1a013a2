"""The product's settings in a scratch folder. DATABASE_URL is honoured; the queue is in memory."""

import atexit
import os
import shutil
import tempfile

# So that no test writes to a developer's own bucket or public site.
for _name in list(os.environ):
    if _name.startswith(("STRIKEBOOK_S3_", "STRIKEBOOK_PUBLIC_FOLDER")):
        del os.environ[_name]
os.environ["STRIKEBOOK_HOME"] = tempfile.mkdtemp(prefix="strikebook-tests-")
atexit.register(shutil.rmtree, os.environ["STRIKEBOOK_HOME"], ignore_errors=True)

from strikebook.settings import *  # noqa: E402, F403

CELERY_BROKER_URL = "memory://"
CELERY_BROKER_TRANSPORT_OPTIONS = {}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # spares each test client a scan of every static file
