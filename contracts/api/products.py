from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from audit.api.filters import filters
from contracts.answers import ProductDay
from contracts.api import answers
from contracts.api.serializers import ProductSerializer
from contracts.listings.reading import read_listing
from contracts.models import Product
from engine.legs import Leg
from engine.terms import Months
from rules.api.fields import OnSerializer, asked_day
from rules.api.views import KeyedViewSet


class ProductViewSet(KeyedViewSet):
    queryset = Product.objects.select_related("chapter__exchange", "future")
    serializer_class = ProductSerializer
    filterset_class = filters(Product, ["code"], exchange="chapter__exchange__code")

    @extend_schema(parameters=[OnSerializer], responses=answers.MonthsSerializer)
    @action(detail=True)
    def months(self, request: Request, key: str) -> Response:
        """The months that the rules list on a trade date, nearest first."""
        product = self.get_object()
        day = ProductDay(product, asked_day(self.query(OnSerializer), product.exchange))
        months = [
            {"option": option, "explanation": day.month_explanations[option.month]}
            for option in day.months
        ]
        rule = day.contract.timeline.terms(Months, day.on)
        explanation = f"{rule.cite()}: {' '.join(rule.terms.restate())}"
        answer = {"on": day.on, "months": months, "explanation": explanation}
        return Response(answers.MonthsSerializer(answer).data)

    @extend_schema(parameters=[answers.LadderQuerySerializer], responses=answers.LadderSerializer)
    @action(detail=True)
    def ladder(self, request: Request, key: str) -> Response:
        """The strikes that the rules call for in one month at one price."""
        product, query = self.get_object(), self.query(answers.LadderQuerySerializer)
        day = ProductDay(product, asked_day(query, product.exchange))
        return Response(
            answers.LadderSerializer(day.ladder(query["month"], query.get("price"))).data
        )

    @extend_schema(parameters=[answers.ListingQuerySerializer], responses=answers.ListingSerializer)
    @action(detail=True)
    def listing(self, request: Request, key: str) -> Response:
        """The months and strikes actually listed, as stored for a day."""
        product, query = self.get_object(), self.query(answers.ListingQuerySerializer)
        listing = read_listing(product, asked_day(query, product.exchange), query.get("month"))
        return Response(answers.ListingSerializer(listing).data)

    @extend_schema(request=answers.TradeSerializer, responses=answers.TickCheckSerializer)
    @action(["post"], detail=True, url_path="tick-check", permission="contracts.view_product")
    def tick_check(self, request: Request, key: str) -> Response:
        """Whether a trade's prices are allowed. Changes nothing."""
        product, trade = self.get_object(), self.validated(answers.TradeSerializer, request.data)
        legs = [Leg(**leg) for leg in trade["legs"]]
        check = product.contract().check_ticks(asked_day(trade, product.exchange), legs)
        return Response(answers.TickCheckSerializer(check).data)
