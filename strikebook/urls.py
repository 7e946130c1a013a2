from django.contrib import admin
from django.contrib.auth.decorators import login_required
from django.urls import include, path, re_path
from django.views.generic import RedirectView
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerView
from rest_framework.routers import DefaultRouter

from contracts.api import views as contracts
from contracts.api.products import ProductViewSet
from filings.api import views as filings
from rules.api import views as rules
from strikebook import views

router = DefaultRouter()
router.include_format_suffixes = False  # or the key COMEX-351A01.C would ask for format "C"
router.register("exchanges", rules.ExchangeViewSet)
router.register("holidays", rules.HolidayViewSet)
router.register("chapters", rules.ChapterViewSet)
router.register("rules", rules.RuleViewSet)
router.register("versions", rules.VersionViewSet)
router.register("readings", rules.ReadingViewSet)
router.register("futures", contracts.FutureViewSet)
router.register("products", ProductViewSet)
router.register("prices", contracts.PriceViewSet)
router.register("listings", contracts.ListingViewSet)
router.register("filings", filings.FilingViewSet)
router.register("amendments", filings.AmendmentViewSet)
router.register("notices", filings.NoticeViewSet)

reference = login_required(SpectacularSwaggerView.as_view(url_name="api-schema"))

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="admin:index")),
    path("healthz", views.healthz),
    path("admin/", admin.site.urls),
    path("api/v1/", include(router.urls)),
    path("api/v1/schema/", SpectacularAPIView.as_view(), name="api-schema"),
    path("api/v1/docs/", reference, name="api-reference"),
    re_path(r"^api/.*/$", views.no_such_route),
]
