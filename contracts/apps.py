from django.apps import AppConfig


class ContractsConfig(AppConfig):
    name = "contracts"
    verbose_name = "Market"

    def ready(self) -> None:
        from contracts import signals  # noqa: F401
