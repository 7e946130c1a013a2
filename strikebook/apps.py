from django.apps import AppConfig
from django.contrib.admin import apps as admin_apps
from django.core import checks


class StrikebookConfig(AppConfig):
    name = "strikebook"
    default = True

    def ready(self) -> None:
        from strikebook.checks import check_stores

        checks.register(check_stores, deploy=True)


class SiteConfig(admin_apps.AdminConfig):
    default = False
    default_site = "strikebook.site.Site"
