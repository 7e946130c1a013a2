from django import template

from filings.models import Filing

register = template.Library()
register.filter("stage_on", Filing.stage_on)
