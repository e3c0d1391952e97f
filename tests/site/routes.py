"""Every route, and who may use it. A new one goes here, and the tests beside this file then walk it."""

from dataclasses import dataclass
from enum import Enum

from django.contrib import admin
from django.contrib.auth.tokens import default_token_generator
from django.urls import URLResolver, get_resolver, reverse
from django.utils.http import urlsafe_base64_encode

from scheduler.users.models import User

Audience = Enum("Audience", "ANYONE LINK PROFESSOR SIGNED_IN COORDINATOR SENDER ADMIN TOKEN")
PAGE_AUDIENCES = [audience for audience in Audience if audience != Audience.TOKEN]

# By audience, then by the kind of object that the route's `pk`, `key` or `token` names, if it has one.
CLASSIFIED = {
    Audience.ANYONE: {
        None: """health favicon set_language login logout password_reset password_reset_done admin:login
            password_reset_confirm sharing:index sharing:term sharing:course sharing:course_file
            admin_link sso:start sso:callback api:schema sharing:own sharing:own_pdf sharing:own_feed
            sharing:today sharing:course_today
            sharing:search""",
        "class": "sharing:class sharing:class_pdf sharing:class_feed sharing:own_from_class",
        "room": "sharing:room sharing:room_pdf",
    },
    Audience.LINK: {
        "link": """sharing:professor sharing:professor_term sharing:professor_pdf sharing:professor_feed
            dates:requests""",
        "invitation": "staffing:answer",
        "account's invitation": "setup:join",
    },
    Audience.PROFESSOR: {
        None: "sso:week sso:term sso:pdf sso:availability sso:create_calendar_link dates:own_requests",
        "invitation": "sso:answer",
    },
    Audience.SIGNED_IN: {
        None: """home admin:logout password_change scheduler:term scheduler:together sheets:offering_template
            api_tokens campus:rooms campus:professors campus:load campus:load_workbook campus:room_use
            campus:room_use_workbook campus:findings campus:findings_workbook campus:bookings"""
    },
    Audience.COORDINATOR: {
        None: """catalog:classes catalog:add_class catalog:disciplines catalog:add_discipline catalog:history
            catalog:professors catalog:add_professor catalog:rooms catalog:add_room catalog:class_choices
            catalog:course_choices catalog:professor_choices catalog:room_choices
            catalog:discipline_choices catalog:requests catalog:request_list catalog:remove_request_list
            scheduler:course editing:compare publishing:versions publishing:warning
            publishing:joint publishing:answer
            sharing:privacy sharing:links sharing:create_links sharing:dates
            staffing:round staffing:invite staffing:send_links staffing:close_round staffing:suggest
            staffing:accept staffing:qualify staffing:next_term
            staffing:availability staffing:availability_workbook
            rules:index rules:warnings rules:choices rules:sentences rules:add rules:learn
            staffing:forget_timetable sheets:upload sheets:export sheets:availability_template
            sheets:fet_export sheets:fet_file
            dates:week dates:extra dates:add_absence dates:hours dates:rooms""",
        "class": "catalog:class catalog:remove_class catalog:class_subjects",
        "repeaters": "catalog:remove_repeaters",
        "discipline": """catalog:discipline catalog:split_discipline catalog:pins catalog:remove_discipline
            publishing:release staffing:rank catalog:new_section""",
        "professor": """catalog:professor catalog:professor_availability catalog:remove_professor
            sharing:create_link sharing:revoke_link""",
        "changed discipline": "dates:meeting",
        "dated change": "dates:take_back",
        "room request": "dates:answer_request campus:decide_booking",
        "absence": "dates:absence dates:decide_absence",
        "rule": "rules:rule rules:switch rules:remove",
        "room": "catalog:room catalog:remove_room",
        "invitation": "staffing:send_link staffing:revoke_link staffing:renew_link",
        "run": "scheduler:run scheduler:run_again",
        "waiting run": "scheduler:run_progress scheduler:cancel_run scheduler:stop_run",
        "draft": """publishing:draft_workbook
            scheduler:draft scheduler:delete_draft publishing:publish editing:edit editing:pick_up
            editing:rooms editing:drop editing:change_room editing:remove editing:pin editing:unpin
            editing:pin_week editing:unpin_week editing:remove_stray_pins editing:undo editing:redo
            editing:unpin_joint
            editing:regenerate editing:repair editing:park editing:fit editing:accept_fit editing:professors
            editing:change_professor editing:assign_rooms editing:students editing:advice
            editing:move_students""",
        "version": """publishing:version publishing:reopen publishing:repair publishing:withdraw
            sharing:download publishing:version_workbook""",
        "old version": "publishing:restore",
    },
    Audience.SENDER: {"upload": "sheets:preview", "api token": "revoke_api_token"},
    Audience.TOKEN: {
        None: """api:terms api:courses api:offering api:availability api:runs api:drafts api:versions
            api:current_version api:dates api:requests""",
        "waiting run": "api:run api:cancel_run",
        "draft": "api:draft",
        "version": "api:version",
    },
    Audience.ADMIN: {
        # A term's dates are also open to someone who coordinates all of its courses.
        None: """operations:remove_example staffing:new_term sharing:set_dates sharing:add_holiday
            sharing:set_weeks institution_rules:index institution_rules:warnings institution_rules:choices
            institution_rules:sentences institution_rules:add institution_rules:reserved
            sharing:add_national_holidays sheets:start
            setup:institution setup:bells setup:add_bells setup:terms setup:add_term setup:courses
            setup:people campus:change_room campus:assign_rooms campus:publish_rooms""",
        "bells": "setup:shifts setup:periods",
        "term": "setup:term",
        "course": "setup:course setup:remove_course",
        "invited user": "setup:person setup:invite setup:withdraw",
        "institution's rule": "institution_rules:rule institution_rules:switch institution_rules:remove",
        "holiday": "sharing:remove_holiday",
    },
}
KNOWN = {
    name: (audience, kind)
    for audience, kinds in CLASSIFIED.items()
    for kind, names in kinds.items()
    for name in names.split()
}


@dataclass(frozen=True)
class Route:
    name: str
    parameters: tuple
    audience: Audience | None  # None: not classified
    kind: str | None

    def address(self, institution, **replaced):
        """With CC's objects, but for the parameters that are replaced."""
        own, subject = institution.own, institution.objects.get(self.kind)
        values = {
            "term_id": own.term.pk,
            "course_id": own.course.pk,
            "extension": "csv",
            "moment": f"{institution.objects['dated change'].day}T07:40",
            "link": institution.objects["discipline"].pk,
            "uidb64": urlsafe_base64_encode(str(own.user.pk).encode()),
            "token": getattr(subject, "token", None) or default_token_generator.make_token(own.user),
            **dict.fromkeys(["pk", "key", "run_id", "draft_id"], subject and subject.pk),
            "number": getattr(subject, "number", None),
            **_admin_values(self.name),
            **replaced,
        }
        return reverse(self.name, kwargs={name: values[name] for name in self.parameters})


def all_routes():
    """Django's admin counts as a whole, since one guard covers whatever is registered with it."""
    return [
        Route(
            name, parameters, *KNOWN.get(name, (Audience.ADMIN if name.startswith("admin:") else None, None))
        )
        for name, parameters in _walk(get_resolver().url_patterns, "", ())
        if name not in ("admin:None", "api:None")  # redirects of old addresses, and 404s for everything else
    ]


def _walk(patterns, namespace, parameters):
    for entry in patterns:
        taken = (*parameters, *entry.pattern.regex.groupindex)
        if isinstance(entry, URLResolver):
            yield from _walk(
                entry.url_patterns, namespace + f"{entry.namespace}:" * bool(entry.namespace), taken
            )
        else:
            yield f"{namespace}{entry.name}", taken


def _admin_values(name):
    for model in admin.site._registry:
        if name.startswith(f"admin:{model._meta.app_label}_{model._meta.model_name}_"):
            return {"object_id": model.objects.order_by("pk").first().pk}
    if not name.startswith("admin:"):
        return {}
    return {"app_label": "catalog", "id": User.objects.first().pk, "content_type_id": 1, "object_id": 1}
