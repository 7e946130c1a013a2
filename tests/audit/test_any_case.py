import pytest

from audit.models import Change
from audit.trail.timeline import search
from rules.models import Exchange

pytestmark = pytest.mark.django_db


def test_a_search_ignores_the_case_of_accented_letters():
    exchange = Exchange.by_code("COMEX")
    exchange.name = "Café [Öl]* 5% Straße"
    exchange.save()

    for words in ("CAFÉ", "café [öL]* 5% STRAßE", "caf"):
        assert Exchange.objects.get(name__icontains=words) == exchange
        assert search(Change.objects.all(), words).filter(record_id=exchange.pk).exists()
    for words in ("CAFÈ", "É*", "É?", "C_FÉ", "caf[é]"):
        assert not Exchange.objects.filter(name__icontains=words).exists()
