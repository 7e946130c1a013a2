import secrets
import signal
import threading
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import call_command
from django.core.management.base import CommandParser
from django.core.wsgi import get_wsgi_application
from django.db import connection, connections
from waitress.server import create_server

from audit.commands import AuditedCommand
from audit.database.turns import turn
from audit.files import document_store
from audit.files.storage import FolderStorage
from engine.errors import Refusal
from strikebook.checks import check_stores, compare_with_others
from strikebook.processes import Child

CELERY = ["celery", "--app", "strikebook", "--quiet"]
_ALONE = ["--without-mingle", "--without-gossip"]
# One process suits SQLite's one writer. docs/production.md shows how to add workers.
WORKER = [*CELERY, "worker", *_ALONE, "--queues", "celery", "--pool", "solo"]
# Threads, so that the next run starts while an earlier one still waits on a slow receiver.
DELIVERY_WORKER = [
    *(*CELERY, "worker", *_ALONE, "--queues", "deliveries", "--hostname", "deliveries@%h"),
    *("--pool", "threads", "--concurrency", "8"),
]
IMPORT_WORKER = [
    *(*CELERY, "worker", *_ALONE, "--queues", "imports", "--hostname", "imports@%h"),
    *("--pool", "solo"),
]
NO_PROXIES = (
    "STRIKEBOOK_PROXIES is not set, so every client has the proxy's address, and five wrong "
    "passwords lock a user out everywhere. Have the proxy add its caller to X-Forwarded-For, "
    "then put the proxy's address in STRIKEBOOK_PROXIES."
)


def _data_places() -> str:
    database, documents = str(settings.HOME), document_store.store()
    if connection.vendor == "postgresql":
        database = f"the PostgreSQL database {connection.settings_dict['NAME']}"
    elif isinstance(documents, FolderStorage):
        return database
    return f"{database}, and its documents are in {documents}"


class Command(AuditedCommand):
    help = "Migrates the database, then runs the web server, workers and scheduler until stopped."
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--sample", action="store_true", help="load the sample first")
        parser.add_argument("--port", type=int, default=8000, metavar="N")
        parser.add_argument(
            "--host", default="127.0.0.1", help="the address to listen on; default: loopback only"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        server = self._listen(options["host"], options["port"])
        with turn("starting"):  # several machines may start at once
            call_command("migrate", verbosity=0)
            if options["sample"]:
                call_command("load_sample", stdout=self.stdout)
            login = self._first_login()
        # Only warnings, since listings must go on while the store is down.
        self.warn(message.msg for message in check_stores())
        compare_with_others()
        if settings.BEHIND_TLS and not settings.PROXIES:
            self.warn([NO_PROXIES])
        connections.close_all()

        stop = threading.Event()
        for name in ("SIGINT", "SIGTERM", "SIGHUP"):
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), lambda *_: stop.set())
        children = [
            Child("worker", WORKER),
            Child("delivery worker", DELIVERY_WORKER),
            Child("import worker", IMPORT_WORKER),
            Child("beat", [*CELERY, "beat"]),
        ]
        try:
            threading.Thread(target=server.run, daemon=True).start()
            self._announce(server, options["host"], login)
            while not stop.wait(2):
                for child in children:
                    if not child.running:
                        self.stderr.write(f"The Celery {child.name} stopped. Starting it again.")
                        child.start()
        finally:
            for child in children:
                child.ask_to_stop()
            server.task_dispatcher.shutdown()
            for child in children:
                child.wait()
        self.stdout.write("Stopped.")

    def _listen(self, host: str, port: int) -> Any:
        """Bind the port, and return the web server.

        This is done first, so that a second `serve` on the same port fails before it changes
        anything.
        """
        if not 0 <= port <= 65535:
            raise Refusal(f"{port} is not a port. Choose one from 1 to 65535.")
        try:
            server = create_server(
                get_wsgi_application(),
                host=host,
                port=port,
                threads=8,
                url_scheme="https" if settings.BEHIND_TLS else "http",
                # Waitress would drop X-Forwarded-For. strikebook.proxies decides whose to believe.
                clear_untrusted_proxy_headers=False,
            )
        except (OSError, ValueError) as error:
            raise Refusal(f"Cannot listen on {host} port {port}: {error}") from None
        settings.ALLOWED_HOSTS.append(host)
        settings.SECURE_PROXY_SSL_HEADER = None  # the scheme is set above, whatever a header says
        return server

    def _first_login(self) -> str:
        """Create an administrator if there is none, and return the instructions for logging in."""
        if admin := User.objects.filter(is_superuser=True).order_by("pk").first():
            name = admin.username
            return f"Log in as {name}. To reset its password: strikebook changepassword {name}"
        name = "admin"
        while User.objects.filter(username=name).exists():
            name = f"admin-{secrets.token_hex(2)}"
        password = secrets.token_hex(10)
        User.objects.create_superuser(name, password=password)
        return f"Username: {name}\nPassword: {password}\nThis password is shown only once."

    def _announce(self, server: Any, host: str, login: str) -> None:
        port = getattr(server, "effective_port", None) or server.effective_listen[0][1]
        address = f"[{host}]" if ":" in host else host
        self.stdout.write(f"\nStrikebook is running at http://{address}:{port}/\n{login}")
        self.stdout.write(f"Its data is in {_data_places()}. Ctrl-C stops it.\n\n")
        self.stdout.flush()
