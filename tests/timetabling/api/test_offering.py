from dataclasses import replace

import pytest
from django.apps import apps
from django.db import connection
from django.test.utils import CaptureQueriesContext

from scheduler.catalog.models import Change, Discipline, Pin, Professor, Term
from scheduler.engine.own_rule import Rule
from scheduler.formats.problem_json import problem_to_json
from scheduler.loading.catalog import load_catalog
from tests.support.api import Program, entry, errors
from tests.support.problems import discipline
from tests.support.publishing import Campus, set_availability


def everything():
    models = [model for model in apps.get_models(include_auto_created=True) if model._meta.app_label != "api"]
    return {model: list(model._base_manager.order_by("pk").values()) for model in models}


def history(course="CC"):
    changes = Change.objects.filter(course__name=course, user__isnull=False).order_by("pk")
    return [(change.action, change.subject, *change.parts) for change in changes]


def setting(name, /, **values):
    return lambda document: entry(document, name).update(values)


def without(*names):
    def change(document):
        for key, entries in document.items():
            document[key] = [one for one in entries if one["id"] not in names]

    return change


@pytest.fixture
def admin(campus, make_user):
    return Program(replace(campus.workspace("CC"), user=make_user("admin", admin=True)))


def test_a_disciplines_professors_are_read_in_the_order_that_they_were_linked(program):
    ethics = Discipline.objects.get(code="Ética")
    for name in ("Cedro", "Ipê"):
        ethics.professors.add(Professor.objects.get(name=name))
    assert entry(program.get("offering"), "Ética")["professors"] == ["Buriti", "Cedro", "Ipê"]


def test_it_is_read_in_the_words_of_the_problem_file(program):
    assert program.get("offering") == {
        "professors": [
            {"id": "Ipê", "workload": 12},
            {"id": "Cedro", "workload": 10},
            {"id": "Buriti", "workload": 8},
        ],
        "classes": [{"id": "CC-1", "semester": 1}, {"id": "CC-2", "semester": 2}],
        "disciplines": [
            discipline("Cálculo", "CC-1", "Ipê", rooms=["Lab"], pattern=[2]),
            discipline("Física", "CC-1 EC-1", "Cedro"),
            discipline("Ética", "CC-2", "Buriti"),
        ],
    }
    assert entry(program.get("availability"), "Ipê") == {"id": "Ipê", "unwanted": {"Wed": ["M1"]}}


def test_every_key_is_stored_reaches_the_engine_and_can_be_written_back(campus, program):
    mornings = {"Mon": ["M1", "M2"], "Tue": ["M1"]}
    lab = {
        **discipline("Lab", "N-A N-B", "Aroeira Ipê", 3, codes=["Q1", "Q2"], pattern=[2, 1]),
        "name": "Química",
        **{"max_per_day": 2, "min_days": 2, "students": 30, "rooms": ["Hall", "Lab"], "room_optional": True},
        **{"available": mornings, "weeks": ["odd"], "shares": {"Aroeira": 1}},
    }
    added = {
        "professors": [{"id": "Aroeira", "workload": 6, "max_days": 2, "external": True}],
        "classes": [
            {"id": "N", "semester": 3, "shifts": ["morning"], "subgroups": ["N-A", "N-B"]},
            {"id": "N-A", "semester": 3, "label": "A", "available": mornings},
            {"id": "N-B", "semester": 3},
        ],
        "disciplines": [
            lab,
            discipline(" TCC ", "", "Ipê", 0, rooms=[], weeks=["first half"]) | {"name": "TCC"},
        ],
    }
    wanted = {key: entries + added[key] for key, entries in program.get("offering").items()}
    response = program.put("offering", wanted)
    assert response.json() == wanted == program.get("offering")
    exported = problem_to_json(load_catalog(campus.scope("CC")).problem)["disciplines"][3]
    assert exported == lab | {"weeks": ["odd, first half", "odd, second half"]}
    assert Professor.objects.get(name="Aroeira").courses.get().name == "CC"

    before = everything()
    for path in ("offering", "availability"):
        assert program.change(path, lambda document: None).status_code == 200
    assert everything() == before

    bare = discipline("Lab", "N", "Cedro")
    assert (
        entry(program.change("offering", lambda d: d["disciplines"].__setitem__(3, bare)).json(), "Lab")
        == bare
    )


def test_the_order_of_what_a_discipline_names_does_not_depend_on_keys(campus, program):
    names = ["Aroeira", "Baobá", "Cambará"]
    for key, name in zip((1007, 1001, 1004), names, strict=True):
        Professor.objects.create(pk=key, name=name).courses.add(campus.workspace("CC").course)
    assert program.change("offering", setting("Ética", professors=names)).status_code == 200
    assert load_catalog(campus.scope("CC")).problem.disciplines["Ética"].professors == tuple(names)


def test_what_only_a_file_can_hold_is_written_back_too(db):
    odd = discipline("A", codes=["x,y"], pattern=[9], periods=9) | {"name": "Twin"}
    program = Program(Campus(odd, discipline("B") | {"name": "Twin"}).workspace("CC"))
    before = everything()
    assert program.change("offering", lambda document: None).status_code == 200
    assert everything() == before


def test_what_stays_keeps_its_row_pins_rules_and_lessons(campus, program):
    rule = campus.add_rule(
        Rule("Apart", "days_apart", disciplines=("Cálculo", "Física", "Ética"), min=1), "CC"
    )
    draft, row = campus.draft("CC", {"Cálculo": "Mon M1 M2 @Lab"}), Discipline.objects.get(code="Cálculo")

    def change(document):
        without("Ética", "CC-1")(document)
        document["classes"].append({"id": "CC-1A", "semester": 1})
        entry(document, "CC-2")["semester"] = 4  # on the page, its code would follow
        entry(document, "Cálculo").update(name="Cálculo I", classes=["CC-1A"])
        entry(document, "Física")["classes"] = ["CC-1A", "EC-1"]

    assert [one["id"] for one in program.change("offering", change).json()["classes"]] == ["CC-2", "CC-1A"]
    row.refresh_from_db()
    assert (row.name, Pin.objects.filter(discipline=row).count(), draft.lessons.count()) == (
        "Cálculo I",
        2,
        2,
    )
    assert [str(member.discipline) for member in rule.members.order_by("pk")] == ["Cálculo I", "Física"]
    assert history() == [
        ("changed", "CC-2", "Semester"),
        ("created", "CC-1A"),
        ("deleted", "Ética"),
        ("changed", "Cálculo I", "Name", "Classes"),
        ("changed", "Física", "Classes"),
        ("deleted", "CC-1"),
    ]
    assert history("EC") == [("changed", "Física", "Classes")]


def test_names_classes_and_groups_can_change_places_at_once(db):
    program = Program(Campus(discipline("old")).workspace("CC"))

    def offering(whole, part, semester, names, classes):
        groups = {whole: {"semester": semester, "subgroups": [part]}, part: {"semester": 1}}
        return {
            "professors": [],
            "classes": [{"id": code, **groups[code]} for code in "XY"],
            "disciplines": [
                discipline(code, group) | {"name": name}
                for code, name, group in zip("abc", names, classes, strict=True)
            ],
        }

    for wanted in (
        offering("X", "Y", 1, "PQP", "XXY"),
        offering("X", "Y", 2, "QPP", "XXY"),
        offering("Y", "X", 1, "QPP", "XYX"),
    ):
        assert program.put("offering", wanted).json() == wanted
    only_the_group = {"professors": [], "classes": [{"id": "X", "semester": 1}], "disciplines": []}
    assert program.put("offering", only_the_group).json() == only_the_group


def test_a_wrong_value_is_named_and_nothing_is_saved(program):
    before, faults = everything(), []

    def adding(key, one):
        return lambda document: document[key].append(one)

    def cycle(document):
        entry(document, "CC-1")["subgroups"], entry(document, "CC-2")["subgroups"] = ["CC-2"], ["CC-1"]

    for change, place, words in [
        (setting("Ética", periods="2"), "disciplines[2].periods", "valid integer"),
        (setting("Ética", periods=10**30), "disciplines[2].periods", "less than or equal to 224"),
        (setting("Ética", period=2), "disciplines[2].period", "Unknown key"),
        (setting("Ética", pattern=[2, 1]), "disciplines[2].pattern", "adds up to 3"),
        (setting("Ética", name="a\0"), "disciplines[2].name", "control characters"),
        (setting("Ética", name="\ud800"), "disciplines[2].name", "valid string"),
        (setting("Ética", name="calculo", classes=["CC-1"]), "disciplines[2].name", "already has"),
        (setting("Ética", professors=["Ipe"]), "disciplines[2].professors", "did you mean 'Ipê'"),
        (setting("Ética", professors=["Ipê", "Ipê"]), "disciplines[2].professors", "twice"),
        (setting("Ética", rooms=["Attic"]), "disciplines[2].rooms", "Unknown room"),
        (setting("Ética", weeks=["leap"]), "disciplines[2].weeks", "Unknown kind of week"),
        (setting("Ética", codes=["a,b"]), "disciplines[2].codes", "comma"),
        (setting("Ética", shares={"Ipê": 1}), "disciplines[2].shares", "not one of its professors"),
        (setting("Ética", shares={"Buriti": 10**6}), "disciplines[2].shares", "10000"),
        (setting("Ética", available={"Mon": ["Z9"]}), "disciplines[2].available.Mon[0]", "Unknown period"),
        (setting("Ética", available={"Lun": []}), "disciplines[2].available.Lun", "'Mon'"),
        (setting("Ética", available={"Sun": []}), "disciplines[2].available.Sun", "days are Mon, Tue"),
        (setting("Ética", professors=["new:Teca"]), "disciplines[2].professors", "Unknown professor"),
        (setting("Cálculo", periods=1, pattern=None), "disciplines[0].periods", "2 pinned lessons"),
        (adding("disciplines", discipline("Ética")), "disciplines[3].id", "used twice"),
        (adding("disciplines", discipline(" ")), "disciplines[3].id", "Expected text"),
        (without("CC-2"), "disciplines[2].classes", "not in the list of classes"),
        (setting("CC-2", semester=0), "classes[1].semester", "greater than or equal to 1"),
        (setting("CC-2", shifts=[]), "classes[1].shifts", "empty"),
        (setting("CC-2", shifts=["dawn"]), "classes[1].shifts", "Unknown shift"),
        (cycle, "classes[1].subgroups", "contain itself"),
        (adding("professors", {"id": "ipe"}), "professors[3].id", "already a professor called Ipê"),
        (lambda document: document.pop("classes"), "classes", "missing"),
        # Other courses' data
        (setting("Ética", classes=["CC-2", "SI-1"]), "disciplines[2].classes", "Unknown class"),
        (setting("Ética", classes=["CC-2", "EC-1"]), "disciplines[2].classes", "not yours"),
        (setting("Física", classes=["CC-1"]), "disciplines[1].classes", "Keep 'EC-1'"),
        (setting("Física", classes=["EC-1"]), "disciplines[1].classes", "class of this course"),
        (adding("disciplines", discipline("Redes")), "disciplines[3].id", "already has this code"),
        (adding("classes", {"id": "SI-1", "semester": 1}), "classes[2].id", "already has this code"),
        (setting("CC-2", subgroups=["SI-1"]), "classes[1].subgroups", "Unknown class"),
        (setting("Buriti", workload=1), "professors[2].id", "Only their own courses"),
        (adding("professors", {"id": "Jatobá", "workload": 1}), "professors[3].id", "another course's"),
    ]:
        document = program.get("offering")
        entry(document, "Ipê")["workload"] = 1  # saved first, and so undone
        change(document)
        status, found = errors(program.put("offering", document))
        if status != 422 or words not in found.get(place, ""):
            faults.append((place, words, found))
    assert faults == []
    assert everything() == before


def test_the_errors_of_a_list_come_together(program):
    def change(document):
        for one in document["disciplines"]:
            one["pattern"] = [3]

    assert list(errors(program.change("offering", change))[1]) == [
        f"disciplines[{n}].pattern" for n in range(3)
    ]


def test_emptying_a_course_takes_nothing_from_the_others_even_for_an_admin(campus, admin):
    others = [Program(campus.workspace(course)) for course in ("SI", "EC")]
    Discipline.objects.create(term=campus.term, code="Nobody's", name="Nobody's", periods=1)
    before = [other.get(path) for other in others for path in ("offering", "availability")]
    before[2]["disciplines"][0]["classes"].remove("CC-1")

    assert admin.put("availability", {"professors": [{"id": "Buriti"}]}).status_code == 200
    emptied = admin.put("offering", {"professors": [{"id": "Buriti"}], "classes": [], "disciplines": []})
    professors = [{"id": "Ipê"}, {"id": "Cedro", "workload": 10}]
    assert emptied.json() == {"professors": professors, "classes": [], "disciplines": []}
    assert entry(admin.get("availability"), "Ipê") == {"id": "Ipê"}
    assert [other.get(path) for other in others for path in ("offering", "availability")] == before
    assert Discipline.objects.filter(code="Nobody's").exists()


def test_whoever_coordinates_both_courses_can_make_a_discipline_joint(admin):
    assert admin.change("offering", setting("Ética", classes=["CC-2", "SI-1"])).status_code == 200
    assert history("SI") == [("changed", "Ética", "Classes")]


def test_availability_is_replaced_with_the_checks_and_history_of_its_page(campus, program):
    times = {"available": {"Tue": ["M1", "M2"]}, "unwanted": {"Tue": ["M2"]}}
    assert entry(program.change("availability", setting("Cedro", **times)).json(), "Cedro") == {
        "id": "Cedro",
        **times,
    }
    assert campus.problem("EC").professors["Cedro"].available == {("Tue", "M1"), ("Tue", "M2")}
    assert history() == history("EC") == [("changed", "Cedro", "Availability")]

    before = everything()
    wanted = [
        {"id": "Ipê"},
        {"id": "Buriti", "available": {}},
        {"id": "Jatobá"},
        {"id": "Cedro", "unwanted": {"Sun": []}},
    ]
    status, found = errors(program.put("availability", {"professors": wanted}))
    assert (status, list(found)) == (
        422,
        ["professors[1].id", "professors[2].id", "professors[3].unwanted.Sun"],
    )
    assert everything() == before


def test_an_edit_made_meanwhile_is_not_overwritten(campus, program):
    for path, meanwhile in {
        "offering": lambda: Discipline.objects.filter(code="Ética").update(periods=4),
        "availability": lambda: set_availability(campus.term, "Ipê", "Mon"),
    }.items():
        read = program.send("get", path)
        assert program.put(path, read.json(), f"W/{read['ETag']}")["ETag"] == read["ETag"]
        meanwhile()
        before = everything()
        for etag, status in ((read["ETag"], 412), ("", 428), ("unquoted", 400)):
            found = errors(program.put(path, read.json(), etag))
            assert (found[0], list(found[1])) == (status, ["If-Match"])
        assert everything() == before


def test_an_offering_can_be_copied_to_another_term(campus, program):
    later = Program(
        replace(campus.workspace("SI"), term=Term.objects.create(name="Later", schedule=campus.term.schedule))
    )
    for path in ("offering", "availability"):
        document = Program(campus.workspace("SI")).get(path)
        assert later.put(path, document).json() == document


def test_reading_and_writing_back_take_no_more_queries_for_a_larger_course(db):
    def queries(size):
        offered = (discipline(f"D{n}", f"CC-{n + 1}", f"P{n}") for n in range(size))
        program = Program(Campus(*offered, name=str(size)).workspace("CC"))
        with CaptureQueriesContext(connection) as made:
            for path in ("offering", "availability"):
                assert program.change(path, lambda document: None).status_code == 200
        return len(made)

    assert queries(2) == queries(20)


def test_too_many_changes_are_refused_before_any_is_tried(program):
    many = [discipline(f"D{number}") for number in range(501)]
    status, found = errors(program.change("offering", lambda document: document["disciplines"].extend(many)))
    assert (status, found["body"][:45]) == (413, "It changes 501 entries, and the limit is 500.")


def test_the_schema_states_the_maxima_that_are_enforced(client, program):
    schemas = client.get("/api/v1/openapi.json").json()["components"]["schemas"]
    for model, name, keys in (
        ("Discipline", "Cálculo", ["periods", "max_per_day", "min_days", "students"]),
        ("Class", "CC-1", ["semester"]),
        ("Professor", "Ipê", ["workload", "max_days"]),
    ):
        for key in keys:
            stated = schemas[model]["properties"][key]
            most = stated.get("anyOf", [stated])[0]["maximum"]
            more = {"pattern": None} if key == "periods" else {}
            assert program.change("offering", setting(name, **{key: most}, **more)).status_code == 200
            assert program.change("offering", setting(name, **{key: most + 1})).status_code == 422
    properties = schemas["Discipline"]["properties"]
    assert properties["codes"]["maxItems"] == 50
    assert properties["shares"]["additionalProperties"]["maximum"] == 10_000


def test_times_are_stored_as_their_page_would_store_them(campus, program):
    week = campus.term.schedule.week()
    always = {day: list(week.position) for day in week.days}
    answer = program.change("availability", setting("Cedro", available=always)).json()
    assert "available" not in entry(answer, "Cedro")
    answer = program.change("availability", setting("Ipê", available={"Mon": ["M1"]})).json()
    assert entry(answer, "Ipê") == {"id": "Ipê", "available": {"Mon": ["M1"]}}


def test_a_new_professor_and_a_first_limit_are_in_the_history(program):
    Professor.objects.get(name="Ipê").appointments.all().delete()

    def change(document):
        entry(document, "Ipê")["max_days"] = 3
        document["professors"].append({"id": "Aroeira"})

    assert program.change("offering", change).status_code == 200
    assert history() == [("changed", "Ipê", "Most days a week"), ("created", "Aroeira")]


@pytest.mark.parametrize("text", ["a\0", " "])
def test_text_that_is_no_name_is_refused_wherever_it_stands(program, text):
    for change in (
        lambda document: document["professors"].append({"id": text}),
        lambda document: document["classes"].append({"id": text, "semester": 1}),
        lambda document: document["disciplines"].append(discipline("X") | {"id": text}),
        *(setting("CC-2", **{key: [text]}) for key in ("shifts", "subgroups")),
        *(setting("Ética", **{key: [text]}) for key in ("classes", "professors", "rooms", "weeks")),
        setting("Ética", shares={text: 1}),
    ):
        assert program.change("offering", change).status_code == 422


def test_a_choice_of_a_class_that_the_discipline_never_had_is_refused(program):
    wrong = program.change("offering", setting("Ética", classes=["CC-1"], any_section=["CC-9"]))
    assert errors(wrong)[0] == 422


def test_a_section_cannot_go_on_requiring_one_that_is_removed(program):
    assert program.change("offering", setting("Ética", requires="Cálculo")).status_code == 200
    status, messages = errors(program.change("offering", without("Cálculo")))
    assert (status, list(messages)) == (422, ["disciplines[1].requires"])


def test_an_address_can_be_set_and_is_never_read_back_or_lost(program):
    def addresses():
        return dict(Professor.objects.exclude(email="").values_list("name", "email"))

    def change(document):
        entry(document, "Ipê")["email"] = "ipe@example.edu"
        document["professors"].append({"id": "Faia", "email": "faia@example.edu"})

    assert "example.edu" not in program.change("offering", change).text
    assert history() == [("changed", "Ipê", "E-mail"), ("created", "Faia")]
    program.change("offering", lambda document: None)
    assert addresses() == {"Ipê": "ipe@example.edu", "Faia": "faia@example.edu"}

    assert list(errors(program.change("offering", setting("Ipê", email="ipe")))[1]) == ["professors[0].email"]
    for guess in ("", "b@example.edu"):  # the answer must not tell what another course has stored
        assert errors(program.change("offering", setting("Buriti", email=guess)))[0] == 422
    program.change("offering", setting("Ipê", email=""))
    assert list(addresses()) == ["Faia"]
