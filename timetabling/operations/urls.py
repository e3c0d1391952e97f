from django.urls import path

from timetabling.operations import views

app_name = "operations"
urlpatterns = [path("example/remove/", views.remove_example, name="remove_example")]
