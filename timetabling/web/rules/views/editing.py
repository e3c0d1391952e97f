"""Adding, changing, switching off and removing rules."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.encoding import iri_to_uri
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.http import require_POST

from scheduler.catalog.history import record_change
from scheduler.catalog.models import Change
from scheduler.wording.own_rules.sentences import SENTENCES
from timetabling.web.common.pages import posted
from timetabling.web.common.recorded import changed_labels
from timetabling.web.common.returning import next_url, with_next
from timetabling.web.rules.access import RuleScope, rules_view
from timetabling.web.rules.forms import ReservedForm, RuleForm
from timetabling.web.rules.listing import Line, find_about, lines_of, shown_rules


@rules_view
def add(request: HttpRequest, scope: RuleScope) -> HttpResponse:
    if not (sentence := SENTENCES.get(request.GET.get("sentence", ""))):
        return redirect(scope.url("sentences"))
    about = find_about(scope, request.GET.get("about", ""))
    return _edit(request, scope, RuleForm(posted(request), scope, sentence, about))


@rules_view
def edit(request: HttpRequest, scope: RuleScope, pk: int) -> HttpResponse:
    line = _own_line(scope, pk)
    return _edit(request, scope, RuleForm(posted(request), scope, line.stored), scope.url("remove", pk))


def _edit(request: HttpRequest, scope: RuleScope, form: RuleForm, remove_url: str = "") -> HttpResponse:
    if request.headers.get("HX-Request"):  # the live preview of the sentence
        return scope.show(request, "_sentence", pieces=form.pieces())
    back = next_url(request, scope.url("index"))
    if form.is_new and form.is_valid():
        form.refuse_duplicate()
    if not form.is_valid():
        remove_url = remove_url and with_next(remove_url, next_url(request))
        return scope.show(request, "rule", form=form, remove_url=remove_url, back=back)
    parts = [] if form.is_new else changed_labels(form)
    if form.is_new or parts:
        (line,) = lines_of(scope, [form.save()])
        scope.record(Change.Action.CREATED if form.is_new else Change.Action.CHANGED, line.text, parts)
    messages.success(request, _("Saved. It counts from the next time that you generate."))
    return redirect(back)


@rules_view
def remove(request: HttpRequest, scope: RuleScope, pk: int) -> HttpResponse:
    line, back = _own_line(scope, pk), next_url(request, scope.url("index"))
    if request.method != "POST":
        return scope.show(request, "remove", line=line, back=back)
    scope.record(Change.Action.DELETED, line.text)
    line.row.delete()
    messages.success(request, _("The rule was deleted."))
    return redirect(back)


@rules_view
@require_POST
def switch(request: HttpRequest, scope: RuleScope, pk: int) -> HttpResponse:
    (line,) = lines_of(scope, [get_object_or_404(shown_rules(scope), pk=pk)])
    wanted = request.POST.get("on") == "yes"
    if not line.may_switch:
        raise PermissionDenied(_("Only an admin can switch off a must that applies to every course."))
    if line.is_own:
        scope.own_rules().filter(pk=pk).update(is_active=wanted)
    elif scope.course:
        (line.row.declined_by.remove if wanted else line.row.declined_by.add)(scope.course)
    if wanted != line.is_on:
        part = gettext_noop("Switched on") if wanted else gettext_noop("Switched off")
        scope.record(Change.Action.CHANGED, line.text, [part])
    back = request.POST.get("back", "")
    is_here = back.startswith(scope.url("index")) and url_has_allowed_host_and_scheme(back, None)
    return redirect(f"{iri_to_uri(back) if is_here else scope.url('index')}#rule-{pk}")


@rules_view
def reserved(request: HttpRequest, scope: RuleScope) -> HttpResponse:
    form, back = ReservedForm(posted(request), scope), next_url(request, scope.url("index"))
    if not form.is_valid():
        return scope.show(request, "reserved", form=form, back=back)
    if parts := changed_labels(form):
        record_change(scope.user, Change.Action.CHANGED, form.save(), scope.term, parts=parts)
    messages.success(request, _("Saved. It counts from the next time that you generate."))
    return redirect(back)


def _own_line(scope: RuleScope, pk: int) -> Line:
    return lines_of(scope, [get_object_or_404(scope.own_rules(), pk=pk)])[0]
