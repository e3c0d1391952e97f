from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.core.management.commands import sendtestemail

from timetabling.mail.failures import diagnose


class Command(sendtestemail.Command):
    help = "Send a message at once, to try the EMAIL_ variables."

    def handle(self, *args: Any, **options: Any) -> None:
        if not settings.EMAIL_IS_CONFIGURED:
            raise CommandError("EMAIL_HOST is not set, so no mail can be sent.")
        try:
            super().handle(*args, **options)
        except OSError as error:
            server = f"{settings.EMAIL_HOST}:{settings.EMAIL_PORT}"
            raise CommandError(f"Nothing was sent through {server}: {diagnose(error).detail}") from error
        self.stdout.write("The mail server accepted the message.")
