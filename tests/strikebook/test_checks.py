from django.core.cache import caches

from strikebook.checks import NO_REDIS, check_stores, compare_with_others
from strikebook.settings.broker import EMBEDDED


def test_a_process_with_another_secret_key_says_so(settings, caplog):
    caches["shared"].clear()
    for key, warnings in [("one", 0), ("one", 0), ("other", 1), ("other", 1)]:
        settings.SECRET_KEY = key
        compare_with_others()
        assert caplog.text.count("had another secret key") == warnings


def test_machines_that_share_no_disk_are_told_to_share_redis(settings):
    assert check_stores() == []
    settings.SHARES_NO_DISK, settings.CELERY_BROKER_URL = True, EMBEDDED
    assert [message.msg for message in check_stores()] == [NO_REDIS]
