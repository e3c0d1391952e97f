"""Middleware for every request: room on the stack, and clear responses in place of blank or error pages."""

from collections.abc import Callable

from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.template.loader import render_to_string
from django.views.defaults import bad_request

GetResponse = Callable[[HttpRequest], HttpResponse]


def reserve_stack(get_response: GetResponse) -> GetResponse:
    """Give each request one block of memory for all its stack frames.

    CPython keeps frames in blocks of 16 kB, and returns a block to the system as soon as it is empty. A loop
    that calls across the end of a block, as in a deep template, so maps memory at every call. That can take
    a third of a page's time. A frame of 256 kB gets a block of 512 kB, whose rest holds the deeper frames.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        return get_response(request)

    middleware.__code__ = middleware.__code__.replace(co_stacksize=2**15)  # in words of 8 bytes
    return middleware


def explain_wrong_method(get_response: GetResponse) -> GetResponse:
    """Django's 405 is a blank page. A browser gets one when it opens the address that a form posts to."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if isinstance(response, HttpResponseNotAllowed) and "text/html" in request.headers.get("Accept", ""):
            response.content = render_to_string("405.html", request=request)
        return response

    return middleware


class UnstorableValuesMiddleware:
    """Gives a 400 or 404 for values that make a query fail: NUL characters, and ids beyond 64 bits."""

    def __init__(self, get_response: GetResponse) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return bad_request(request, BadRequest())
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> None:
        # Neither driver has an exception of its own for these.
        if isinstance(error, OverflowError) and "int too large" in str(error):
            raise Http404 from error
        if isinstance(error, ValueError) and "cannot contain NUL" in str(error):
            raise BadRequest("The form holds a NUL character.") from error
