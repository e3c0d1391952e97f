from django.contrib.auth.models import AbstractUser


class User(AbstractUser):
    """A superuser is an admin. Anyone else may do only what the courses that they coordinate allow."""
