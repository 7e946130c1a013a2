import pytest
from django.db import connection

from rules.models import Chapter, Exchange, Rule

pytestmark = pytest.mark.django_db


def test_the_list_of_rules_is_in_the_order_that_people_count(browser):
    in_order = [
        "2",
        "2.2",
        "2.2.A",
        "2.03",
        "2.10",
        "2A01.C",
        "10.1",
        "100",
        "B2",
        "B10",
        "a-table",
    ]
    exchange = Exchange.objects.create(code="AAA", name="First", time_zone="UTC")
    chapter = Chapter.objects.create(exchange=exchange, number="2", title="All")
    for number in sorted(in_order):
        Rule.objects.create(chapter=chapter, number=number, title="A Table")

    page = browser.get("/admin/rules/rule/").context["cl"]

    assert [rule.number for rule in page.result_list][: len(in_order)] == in_order
    if connection.vendor == "sqlite":  # PostgreSQL would not use an index for so few rows
        assert "USING INDEX rules_by_number" in page.queryset.explain()
