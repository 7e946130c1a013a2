from django.apps import AppConfig
from django.contrib.admin import apps as admin_apps


class StrikebookConfig(AppConfig):
    name = "strikebook"
    default = True


class SiteConfig(admin_apps.AdminConfig):
    default = False
    default_site = "strikebook.site.Site"
