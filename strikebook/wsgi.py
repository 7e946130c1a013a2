import os

from django.core.wsgi import get_wsgi_application

from strikebook.checks import check_at_start

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "strikebook.settings")
application = get_wsgi_application()
check_at_start()
