from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("scheduler", "0008_enrolled_counts"),
    ]

    operations = [
        migrations.AlterField(
            model_name="run",
            name="failure",
            field=models.CharField(
                blank=True,
                choices=[
                    ("broker", "The queue of runs (Redis) did not answer, so this run did not start."),
                    ("unserved", "No worker started this run. The server's worker may be switched off."),
                    (
                        "died",
                        "The server stopped during each attempt at this run, so it will not be tried again.",
                    ),
                    ("gone", "The courses of this run were deleted before it ended."),
                    ("error", "An unexpected error ended this run. The server's log has the details."),
                ],
                max_length=8,
            ),
        ),
    ]
