"""A product as the system held it at a past moment."""

from datetime import datetime

from audit.as_known import as_known
from contracts.models import ExchangeAction, Product, ProductTurn
from engine.contract import Contract
from engine.errors import NotInForce
from engine.spells import Spells
from rules.governing import for_engine
from rules.known import known_calendar, known_versions


def known_contract(product: Product, moment: datetime) -> Contract:
    if not (held := as_known(Product, moment, id=product.pk)):
        raise NotInForce(f"{product.reference} was not on record at {moment:%Y-%m-%d %H:%M %Z}.")
    turns = as_known(ProductTurn, moment, product_id=product.pk)
    return Contract(
        product.reference,
        for_engine(known_versions(moment, chapter_id=product.chapter_id)),
        known_calendar(product.exchange, moment),
        [action.for_engine for action in as_known(ExchangeAction, moment, product_id=product.pk)],
        Spells((turn.for_engine for turn in turns), held[0].awaits_filing),
    )
