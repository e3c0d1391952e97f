"""Caching for pages and files that are the same for every visitor."""

import hashlib
import zlib
from collections.abc import Callable
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import AnonymousUser
from django.core.cache.backends.locmem import LocMemCache
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.cache import add_never_cache_headers, get_conditional_response, patch_vary_headers
from django.utils.http import content_disposition_header, quote_etag
from django.utils.translation import get_language
from django.views.decorators.http import require_safe

from timetabling.display.published.files import Document

# Each process has its own cache. It needs no invalidation, since every request compares the state.
DOCUMENTS = LocMemCache("documents", {"TIMEOUT": 24 * 3600, "OPTIONS": {"MAX_ENTRIES": 10_000}})
# A variable that is missing would have the same effect, but templates are slow to look for one.
VISITOR = {"user": AnonymousUser(), "signed_in_professor": None, "campus_address": "", "messages": ()}


def public_view(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    return login_not_required(require_safe(view))


def serve(
    request: HttpRequest,
    state: object,
    make: Callable[[], Document],
    cache: LocMemCache = DOCUMENTS,
    variant: object = None,
) -> HttpResponse:
    """`state` is plain data, cheap to fetch, that changes whenever the document would.

    An address that has several documents, such as one for each week, tells them apart by `variant`.
    """
    key = _digest(f"{get_language()} {request.scheme} {request.get_host()} {request.path} {variant}".encode())
    digest = _digest(repr(state).encode())
    made_for, etag, packed = cache.get(key, (None, "", None))
    if made_for != digest:
        document = make()
        packed = document._replace(content=zlib.compress(document.content, 1))
        etag = quote_etag(_digest(packed.content))
        cache.set(key, (digest, etag, packed))
    else:
        document = packed._replace(content=zlib.decompress(packed.content))
    response = respond(document)
    response["ETag"] = etag
    response["Cache-Control"] = "no-cache"  # clients revalidate, so that changes show at once
    patch_vary_headers(response, ["Accept-Language", "Cookie"])
    return get_conditional_response(request, etag=etag, response=response) or response


def respond(document: Document) -> HttpResponse:
    response = HttpResponse(document.content, content_type=document.content_type)
    if disposition := content_disposition_header(False, document.filename):
        response["Content-Disposition"] = disposition
    return response


def page(request: HttpRequest, template: str, context: dict[str, Any]) -> Document:
    """The template gets only the request's address, so that nothing personal can enter the cache."""
    address = {"get_full_path": request.path, "get_host": request.get_host(), "scheme": request.scheme}
    html = render_to_string(f"sharing/{template}.html", {**VISITOR, **context, "request": address})
    return Document(html.encode())


def uncached_page(request: HttpRequest, template: str, context: dict[str, Any]) -> HttpResponse:
    """For a page that depends on what a visitor types, and so has endless addresses."""
    response = respond(page(request, template, context))
    response["X-Robots-Tag"] = "noindex, nofollow"
    add_never_cache_headers(response)
    return response


def _digest(content: bytes) -> str:
    return hashlib.blake2b(content, digest_size=16).hexdigest()
