from django.contrib import admin
from django.contrib.auth.decorators import login_required
from django.urls import include, path, re_path
from django.views.generic import RedirectView
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerView
from rest_framework.routers import DefaultRouter

from audit.access import sso
from audit.api import urls as audit_urls
from contracts.api import urls as contracts_urls
from feeds.api import urls as feeds_urls
from filings.api import urls as filings_urls
from filings.views import calendar_feed
from publishing.api import urls as publishing_urls
from rules.api import urls as rules_urls
from search.api import urls as search_urls
from search.pages import search_pages
from strikebook import views
from strikebook.rulebooks.api import ExchangeViewSet
from strikebook.rulebooks.pages import rulebook_urls
from strikebook.views import StatusViewSet

router = DefaultRouter()
router.include_format_suffixes = False  # or the key COMEX-351A01.C would ask for format "C"
for app_urls in (
    rules_urls,
    contracts_urls,
    filings_urls,
    search_urls,
    publishing_urls,
    feeds_urls,
    audit_urls,
):
    router.registry += app_urls.router.registry
router.register("exchanges", ExchangeViewSet)
router.register("status", StatusViewSet, basename="status")

reference = login_required(
    SpectacularSwaggerView.as_view(url_name="api-schema", template_name="admin/api_reference.html")
)

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="admin:index")),
    path("healthz", views.healthz),
    path("metrics", views.Metrics.as_view()),
    path("calendar/<slug:secret>.ics", calendar_feed, name="calendar-feed"),
    path("sso/", sso.begin, name="sso"),
    path("sso/return/", sso.finish, name="sso-return"),
    path("admin/", include(rulebook_urls())),
    path("admin/", include(search_pages())),
    path("admin/", admin.site.urls),
    path("api/v1/", include(router.urls)),
    path("api/v1/schema/", SpectacularAPIView.as_view(), name="api-schema"),
    path("api/v1/docs/", reference, name="api-reference"),
    re_path(r"^api/.*/$", views.no_such_route),
]
handler500 = views.server_error
