import os

from django.core.wsgi import get_wsgi_application

from strikebook.checks import compare_with_others

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "strikebook.settings")
application = get_wsgi_application()
compare_with_others()
