import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import scheduler.models.publishing


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("catalog", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Draft",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "semesters",
                    models.CharField(
                        choices=[
                            ("odd", "odd semesters"),
                            ("even", "even semesters"),
                            ("all", "all semesters"),
                        ],
                        max_length=4,
                    ),
                ),
                ("weights", models.JSONField(blank=True, default=dict)),
                ("revision", models.PositiveIntegerField(default=0)),
                ("is_out_of_date", models.BooleanField(default=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("courses", models.ManyToManyField(related_name="drafts", to="catalog.course")),
                (
                    "created_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "term",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="drafts", to="catalog.term"
                    ),
                ),
            ],
            options={
                "verbose_name": "draft",
                "verbose_name_plural": "drafts",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Edit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("move", "move %(subject)s"),
                            ("swap", "swap %(subject)s"),
                            ("place", "place %(subject)s"),
                            ("remove", "remove %(subject)s"),
                            ("room", "change the room of %(subject)s"),
                            ("pin", "pin %(subject)s"),
                            ("unpin", "unpin %(subject)s"),
                        ],
                        max_length=6,
                    ),
                ),
                ("subject", models.TextField()),
                ("taken", models.JSONField()),
                ("put", models.JSONField()),
                ("mended", models.JSONField(blank=True, default=list)),
                ("is_undone", models.BooleanField(default=False)),
                ("at", models.DateTimeField(auto_now=True)),
                (
                    "course",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="catalog.course"
                    ),
                ),
                (
                    "draft",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="edits",
                        to="scheduler.draft",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "edit of a draft",
                "verbose_name_plural": "edits of drafts",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Holiday",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("first_day", models.DateField(verbose_name="day")),
                ("last_day", models.DateField(verbose_name="until")),
                (
                    "term",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="holidays",
                        to="catalog.term",
                    ),
                ),
            ],
            options={
                "verbose_name": "holiday",
                "verbose_name_plural": "holidays",
                "ordering": ["first_day", "pk"],
            },
        ),
        migrations.CreateModel(
            name="ProfessorLink",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "token",
                    models.CharField(
                        default=scheduler.models.publishing.new_token, max_length=32, unique=True
                    ),
                ),
                (
                    "professor",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="week_link",
                        to="catalog.professor",
                    ),
                ),
            ],
            options={
                "verbose_name": "link to a professor's week",
                "verbose_name_plural": "links to professors' weeks",
            },
        ),
        migrations.CreateModel(
            name="Publication",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                (
                    "semesters",
                    models.CharField(
                        choices=[
                            ("odd", "odd semesters"),
                            ("even", "even semesters"),
                            ("all", "all semesters"),
                        ],
                        max_length=4,
                    ),
                ),
                ("content", models.JSONField()),
                ("changes", models.JSONField(default=list)),
                ("note", models.CharField(blank=True, max_length=200, verbose_name="note")),
                ("published_at", models.DateTimeField(auto_now_add=True)),
                ("published_by", models.CharField(blank=True, max_length=320)),
                ("restored_from", models.PositiveIntegerField(null=True)),
                ("following", models.TextField(blank=True)),
                ("is_current", models.BooleanField(default=True)),
                ("withdrawn_at", models.DateTimeField(null=True)),
                ("withdrawn_by", models.CharField(blank=True, max_length=320)),
                (
                    "course",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="publications",
                        to="catalog.course",
                    ),
                ),
                (
                    "draft",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="publications",
                        to="scheduler.draft",
                    ),
                ),
                (
                    "term",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="publications",
                        to="catalog.term",
                    ),
                ),
            ],
            options={
                "verbose_name": "published version",
                "verbose_name_plural": "published versions",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Involvement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("professor", "Professor"),
                            ("class", "Class"),
                            ("room", "Room"),
                            ("discipline", "Discipline"),
                        ],
                        max_length=10,
                    ),
                ),
                ("key", models.BigIntegerField()),
                ("name", models.CharField(max_length=200)),
                (
                    "publication",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="involvements",
                        to="scheduler.publication",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Release",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "course",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="catalog.course"
                    ),
                ),
                (
                    "discipline",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="catalog.discipline"
                    ),
                ),
                (
                    "given_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "term",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="releases",
                        to="catalog.term",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("whole_term", models.BooleanField(default=False)),
                (
                    "semesters",
                    models.CharField(
                        choices=[
                            ("odd", "odd semesters"),
                            ("even", "even semesters"),
                            ("all", "all semesters"),
                        ],
                        max_length=4,
                    ),
                ),
                (
                    "effort",
                    models.CharField(
                        choices=[
                            ("quick", "Quick"),
                            ("thorough", "Thorough"),
                            ("matching", "Stable matching alone"),
                        ],
                        max_length=8,
                    ),
                ),
                ("seconds", models.FloatField()),
                ("seed", models.PositiveIntegerField()),
                ("weights", models.JSONField(default=dict)),
                ("previous", models.JSONField(null=True)),
                ("digest", models.CharField(db_index=True, max_length=64)),
                ("form_token", models.CharField(blank=True, max_length=32)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Waiting"),
                            ("running", "Generating"),
                            ("done", "Finished"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        db_index=True,
                        default="queued",
                        max_length=9,
                    ),
                ),
                ("attempt", models.PositiveIntegerField(default=0)),
                ("deaths", models.PositiveSmallIntegerField(default=0)),
                ("stop_requested", models.BooleanField(default=False)),
                ("queued_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("sent_at", models.DateTimeField(null=True)),
                ("heartbeat_at", models.DateTimeField(null=True)),
                ("finished_at", models.DateTimeField(null=True)),
                ("history", models.JSONField(default=list)),
                (
                    "failure",
                    models.CharField(
                        blank=True,
                        choices=[
                            (
                                "broker",
                                "The queue of runs (Redis) did not answer, so this run did not start.",
                            ),
                            (
                                "unserved",
                                "Nothing took this run up. The server's worker may be switched off.",
                            ),
                            (
                                "died",
                                "The server stopped each time that it tried this run, so it is not tried again.",
                            ),
                            ("gone", "The courses of this run were deleted before it ended."),
                            (
                                "error",
                                "An unexpected error ended this run. The server's log has the details.",
                            ),
                        ],
                        max_length=8,
                    ),
                ),
                (
                    "outcome",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("optimal", "Best possible timetable"),
                            ("valid", "Valid timetable"),
                            ("impossible", "No timetable is possible"),
                            ("unknown", "Incomplete timetable"),
                        ],
                        max_length=10,
                    ),
                ),
                ("report", models.JSONField(default=dict)),
                ("courses", models.ManyToManyField(related_name="runs", to="catalog.course")),
                (
                    "created_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "draft",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="run",
                        to="scheduler.draft",
                    ),
                ),
                (
                    "term",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="runs", to="catalog.term"
                    ),
                ),
            ],
            options={
                "verbose_name": "run",
                "verbose_name_plural": "runs",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="RunPreferences",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("importance", models.JSONField(default=dict)),
                (
                    "course",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="run_preferences",
                        to="catalog.course",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="DraftLesson",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "day",
                    models.CharField(
                        choices=[
                            ("Mon", "Monday"),
                            ("Tue", "Tuesday"),
                            ("Wed", "Wednesday"),
                            ("Thu", "Thursday"),
                            ("Fri", "Friday"),
                            ("Sat", "Saturday"),
                            ("Sun", "Sunday"),
                        ],
                        max_length=3,
                    ),
                ),
                ("period", models.CharField(max_length=200)),
                (
                    "discipline",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="%(class)ss",
                        to="catalog.discipline",
                    ),
                ),
                (
                    "draft",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="lessons",
                        to="scheduler.draft",
                    ),
                ),
                (
                    "room",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="catalog.room",
                    ),
                ),
            ],
            options={
                "verbose_name": "lesson of a draft",
                "verbose_name_plural": "lessons of drafts",
                "constraints": [
                    models.UniqueConstraint(
                        fields=("draft", "discipline", "day", "period"), name="one_draft_lesson"
                    )
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="publication",
            constraint=models.UniqueConstraint(
                fields=("term", "course", "number"), name="one_version_number"
            ),
        ),
        migrations.AddConstraint(
            model_name="publication",
            constraint=models.UniqueConstraint(
                condition=models.Q(("is_current", True)),
                fields=("term", "course"),
                name="one_current_version",
            ),
        ),
        migrations.AddIndex(
            model_name="involvement",
            index=models.Index(fields=["kind", "key"], name="involvement_by_key"),
        ),
        migrations.AddConstraint(
            model_name="release",
            constraint=models.UniqueConstraint(fields=("course", "discipline"), name="one_release"),
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ["queued", "running"])),
                fields=("digest",),
                name="one_active_run",
            ),
        ),
    ]
