"""Reminder emails. Each user is emailed once about each piece of news and each urgent matter."""

import logging
from collections import defaultdict
from datetime import datetime, timedelta

from django.conf import settings
from django.contrib.auth.models import User
from django.core.mail import send_mail
from django.db import transaction
from django.utils import timezone

from audit.access.roles import REVIEW
from audit.models import Access
from engine.text import counted
from filings.models import Notification, Reminder
from filings.part40.calendar import washington_date
from filings.reports.attention import SECTIONS, Item, needs_attention
from rules.models import Exchange

logger = logging.getLogger(__name__)
_SECTIONS = {"news": "News of your filings", **SECTIONS}
# So that setting up email, or mending it after weeks, sends no flood of old news.
_NEWS_KEEPS = timedelta(days=14)
# An email that is neither sent nor failed after this long has lost its worker.
_SENDING = timedelta(minutes=5)


def send_reminders(now: datetime) -> int:
    """Email each user the news and urgent matters that are new to them. Return how many went.

    A user gets one email for all such matters. If it fails, the next run tries again, and so does
    a later one if its worker dies.
    """
    today = washington_date(now)
    items = [item for item in needs_attention(today) if item.is_urgent(today)]
    sent, codes = 0, dict(Exchange.objects.values_list("pk", "code"))
    news = _news(now)
    users = User.objects.filter(is_active=True).exclude(email="")
    if (unwanted := Reminder.objects.filter(retry_at__lte=now).exclude(user__in=users)).exists():
        unwanted.delete()
    for user in users:
        limit, matters = Access.limit_of(user), news[user.pk] + (items if user.is_staff else [])
        own = [
            i for i in matters if i.is_for(user) and (not limit or codes[i.exchange_id] in limit)
        ]
        if new := _claim(user, own, now):
            claimed = Reminder.objects.filter(user=user, key__in=[item.key for item in new])
            try:
                send_mail(_subject(new), _body(new), None, [user.email])
            except (OSError, ValueError) as error:
                logger.warning("Could not email %s (%s). It will be tried again.", user, error)
                claimed.update(retry_at=now, has_failed=True)
            else:
                claimed.update(retry_at=None, has_failed=False)
                sent += 1
    return sent


def _news(now: datetime) -> defaultdict[int, list[Item]]:
    """Return each user's unread news, by their id.

    It says who did what and where. The words of a comment or a reason may be confidential, and so
    are never sent.
    """
    found = defaultdict(list)
    recent = Notification.objects.filter(read_at=None, at__gte=now - _NEWS_KEEPS).order_by("pk")
    for news in recent.select_related("filing__exchange", "by"):
        filing, url = news.filing, news.get_absolute_url()
        key = f"news:{news.pk}:{news.at.isoformat()}"  # an id may be used again after a restore
        about = key, filing.exchange_id, f"{filing}: {filing.subject}"
        found[news.user_id].append(Item("news", *about, str(news), url, permission=REVIEW))
    return found


@transaction.atomic
def _claim(user: User, items: list[Item], now: datetime) -> list[Item]:
    """Mark as being sent the items that the user has not yet been emailed, and return them.

    They are marked before the email goes, so that two workers never both send them.
    """
    User.objects.select_for_update(no_key=True).get(pk=user.pk)
    own = Reminder.objects.filter(user=user)
    unsent = own.filter(retry_at__lte=now)
    # Those that still matter are made again below.
    if failed := dict(unsent.values_list("key", "has_failed")):
        unsent.delete()
    earlier = set(own.values_list("key", flat=True))
    new = list({item.key: item for item in items if item.key not in earlier}.values())
    times = {"sent_at": now, "retry_at": max(now, timezone.now()) + _SENDING}
    Reminder.objects.bulk_create(
        Reminder(user=user, key=item.key, has_failed=failed.get(item.key, False), **times)
        for item in new
    )
    return new


def _subject(items: list[Item]) -> str:
    about = items[0].title if len(items) == 1 else f"{counted(len(items), 'matter')} need attention"
    return " ".join(f"Strikebook: {about}".split())[:150]


def _body(items: list[Item]) -> str:
    parts = []
    for section, title in _SECTIONS.items():
        if found := [item for item in items if item.section == section]:
            parts.append(title.upper())
            parts += (f"{i.title}\n{i.detail}\n{settings.SITE_URL}{i.url}" for i in found)
    return "\n\n".join(parts) + "\n"
