from django import template

from timetabling.operations.example import is_example

register = template.Library()
register.filter(is_example)
