import logging

import pytest
from django.contrib.auth.tokens import default_token_generator
from django.http import HttpResponse
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from timetabling.operations.privacy import RedactingFormatter, private_links


@pytest.mark.parametrize(
    ("line", "logged"),
    [
        ("Not Found: /private/s3cret/week/", "Not Found: /private/[hidden]"),
        ('"GET /private/s3cret HTTP/1.1" 301', '"GET /private/[hidden] HTTP/1.1" 301'),
        ("Forbidden: /accounts/reset/MQ/s3cret/", "Forbidden: /accounts/reset/[hidden]"),
        ("/language/?next=%2Fprivate%2Fs3cret%2F", "/language/?next=%2Fprivate%2F[hidden]"),
        ("Not Found: /terms/1/", "Not Found: /terms/1/"),
    ],
)
def test_logs_hide_tokens_in_messages_and_tracebacks(line, logged):
    record = logging.makeLogRecord({"msg": "%s", "args": (line,), "exc_info": (OSError, OSError(line), None)})
    assert RedactingFormatter().format(record) == f"{logged}\nOSError: {logged}"


def test_a_private_page_is_kept_from_shared_caches_whatever_its_view_says(rf):
    respond = private_links(lambda request: HttpResponse(headers={"Cache-Control": "public, max-age=60"}))
    private, public = respond(rf.get("/private/s3cret/")), respond(rf.get("/timetables/"))
    assert private["Cache-Control"] == "max-age=60, private"
    assert "noindex" in private["X-Robots-Tag"]
    assert public["Cache-Control"] == "public, max-age=60"
    assert "X-Robots-Tag" not in public


def test_a_browser_names_no_private_page_as_referrer_yet_can_post_its_form(open_page, make_user):
    user = make_user("ipe")
    link = [urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)]
    page, referrers = open_page(), []
    page.on("request", lambda request: referrers.append(request.headers.get("referer", "")))
    page.goto(reverse("password_reset_confirm", args=link))
    for field in page.locator("input[type=password]").all():
        field.fill("a new long password")
    with page.expect_navigation():
        field.press("Enter")

    user.refresh_from_db()
    assert user.check_password("a new long password")
    assert any(referrers)
    assert [referrer for referrer in referrers if "/reset/" in referrer] == []
