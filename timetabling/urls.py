from django.contrib import admin
from django.urls import include, path

from timetabling.operations.health import health

admin.autodiscover()

urlpatterns = [
    path("", include("timetabling.web.sharing.urls")),  # first, as it has most of the requests
    path("admin/", admin.site.urls),
    path("health/", health, name="health"),
    path("", include("timetabling.web.accounts.urls")),
    path("", include("timetabling.api.urls")),
    path("", include("timetabling.web.campus.urls")),
    path("", include("timetabling.web.catalog.urls")),
    path("", include("timetabling.web.example")),
    path("", include("timetabling.web.setup.urls")),
    path("", include("timetabling.web.sheets.urls")),
    path("", include("timetabling.web.sso.urls")),
    path("", include("timetabling.web.staffing.urls")),
    path("", include("timetabling.web.generating.urls")),
    path("", include("timetabling.web.rules.urls")),
    path("", include("timetabling.web.drafts.urls")),
    path("", include("timetabling.web.publishing.urls")),
    path("", include("timetabling.web.dates.urls")),
]
