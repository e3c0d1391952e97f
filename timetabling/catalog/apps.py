from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _


class CatalogConfig(AppConfig):
    name = "timetabling.catalog"
    verbose_name = _("Catalog")

    def ready(self) -> None:
        post_migrate.connect(_give_default_schedule, sender=self)


def _give_default_schedule(**kwargs: Any) -> None:
    from django.db import connection

    from timetabling.catalog.bells import default_schedule

    if "catalog_period" in connection.introspection.table_names():
        default_schedule()
