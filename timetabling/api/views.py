"""The API's Django views: its operations, its schema, and a JSON error for any other address."""

import json
import re
from collections.abc import Callable
from functools import cache, wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import URLPattern, reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe

from timetabling.api.errors import Errors, Refusal
from timetabling.api.v1 import api

View = Callable[..., HttpResponse]


def operation_patterns() -> list[URLPattern]:
    """One for each address. The library repeats an address for each method, and adds a home page."""
    named = {one.name: one for one in api.urls[0] if isinstance(one, URLPattern) and one.name != "api-root"}
    return [URLPattern(one.pattern, _wrapped(one.callback), name=name) for name, one in named.items()]


def _wrapped(view: Callable[..., Any]) -> View:
    @login_not_required  # BearerToken guards it
    @never_cache
    @wraps(view)
    def served(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        response = view(request, **kwargs)
        if response.status_code != 405:
            return response
        allowed = ", ".join(sorted(response["Allow"].split(", ")))
        return Refusal(
            405, ("method", f"This address takes {allowed}."), headers={"Allow": allowed}
        ).response()

    return served


@login_not_required
@csrf_exempt
def unknown(request: HttpRequest) -> HttpResponse:
    return Refusal(
        404, ("address", f"There is no such route. {reverse('api:schema')} lists them.")
    ).response()


@login_not_required
@require_safe
def schema(request: HttpRequest) -> HttpResponse:
    return JsonResponse(_schema())


@cache
def _schema() -> dict[str, Any]:
    """The library's OpenAPI schema, with the errors that any operation can give."""
    found = api.get_openapi_schema(path_prefix=reverse("api:schema").removesuffix("openapi.json"))
    errors = Errors.model_json_schema(ref_template="#/components/schemas/{model}")
    found["components"]["schemas"] |= {**errors.pop("$defs"), "Errors": errors}
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Errors"}}}
    for methods in found["paths"].values():
        for operation in methods.values():
            operation["responses"]["4XX"] = {"description": "Refused", "content": content}
            for parameter in operation["parameters"]:
                parameter["required"] |= parameter["name"] == "If-Match"  # whose absence is a 428, not a 422
    # Requests with unknown keys are refused, but a client must accept the keys that answers gain.
    for model in found["components"]["schemas"].values():
        model.pop("additionalProperties", None)
    # Generated clients name their classes after these: TermPage, rather than Page_Term_ or Page[Term].
    return json.loads(re.sub(r"\bPage[_\[]([A-Za-z]+)[_\]]", r"\1Page", json.dumps(found)))
