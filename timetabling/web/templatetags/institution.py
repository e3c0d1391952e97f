from django import template

from scheduler.catalog.models import Institution

register = template.Library()


@register.simple_tag
def institution_name() -> str:
    """The institution's name, which is empty until an admin enters it."""
    return Institution.current().name
