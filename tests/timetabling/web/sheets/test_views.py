import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from scheduler.catalog.models import Course, Discipline, Professor
from scheduler.models import Draft
from tests.support.sheets import HEADER, csv, offered, sample
from timetabling.intake.sheets.models import Upload

NEW = csv("Semestre;Disciplina;Créditos;Professor", "2;Xadrez;2;Jacaranda Azul", "2/3;Remo;2;<b>Imbuia")


@pytest.fixture
def owner(client, paper):
    client.force_login(paper.user)
    return client


def send(client, url, content, **fields):
    return client.post(url, {"file": SimpleUploadedFile("oferta.csv", content), **fields})


def press(client, url, action, **fields):
    fingerprint = client.get(url).context["preview"].fingerprint
    return client.post(url, {"action": action, "fingerprint": fingerprint, **fields}, follow=True)


def test_a_coordinator_previews_settles_and_imports(owner, paper):
    url = send(owner, paper.url("sheets:upload"), NEW).url
    page = owner.get(url).text
    assert "Row 3, cell A3" in page
    assert "The same person as Jacarandá" in page
    assert Discipline.objects.count() == 25

    owner.post(url, {"cell-A3": "4", "was-A3": "2/3", "professor-Jacaranda Azul": "Jacarandá"})
    assert "&lt;b&gt;Imbuia" in owner.get(url).text
    done = press(owner, url, "import")

    assert done.redirect_chain == [(paper.url("scheduler:course"), 302)]
    assert offered()[25:] == [("Xadrez", "CC-2", 2, "Jacarandá", ""), ("Remo", "CC-4", 2, "<b>Imbuia", "")]
    assert not Upload.objects.get().content
    assert owner.get(url).url == paper.url("sheets:upload")

    again = press(owner, send(owner, paper.url("sheets:upload"), NEW).url, "import")
    assert "The term already had everything in the sheet." in again.text


def test_flagged_rows_are_skipped_only_on_request(owner, paper):
    url = send(owner, paper.url("sheets:upload"), NEW).url

    assert "Nothing was imported" in press(owner, url, "import").text
    assert "Left out: Row 3." in press(owner, url, "skip").text
    assert [name for name, *_rest in offered()[25:]] == ["Xadrez"]


def test_nothing_is_imported_that_the_preview_did_not_show(owner, paper):
    url = send(owner, paper.url("sheets:upload"), sample("offer.csv")).url
    fingerprint = owner.get(url).context["preview"].fingerprint
    Discipline.objects.filter(name="Compiladores").update(periods=6)

    page = owner.post(url, {"action": "import", "fingerprint": fingerprint}, follow=True).text

    assert "Weekly periods: 6 → 4" in page
    assert Discipline.objects.get(name="Compiladores").periods == 6


def test_pasted_cells_become_a_draft(owner, paper):
    pasted = "Semestre\tDisciplina\tHorário\r\n2\tCálculo II\t24M12\r\n"
    url = owner.post(paper.url("sheets:upload"), {"pasted": pasted}).url

    owner.post(url, {"times": "draft"})
    done = press(owner, url, "import", times="draft")

    assert done.redirect_chain == [(paper.url("scheduler:draft", Draft.objects.get().pk), 302)]
    assert Draft.objects.get().lessons.count() == 4


def test_the_mapping_and_missing_values_come_from_the_page(owner, paper):
    url = send(owner, paper.url("sheets:upload"), csv("Coisa;CH;Docente", "Xadrez;30;Ipê")).url
    fields = {"column-A": "discipline", "column-C": "none", "semester": "2", "divisor": "15"}
    assert "less than or equal to 60" in owner.post(url, fields | {"divisor": "99"}).text

    owner.post(url, fields)
    press(owner, url, "import", **fields)

    assert offered()[-1] == ("Xadrez", "CC-2", 2, "", "")


@pytest.mark.parametrize(
    "fields",
    [
        {"sheet": "Other"},
        {"answer-term": "x"},
        {"layout": "grid"},
        {"cell-ZZ9": "1"},
        {"header_row": "40"},
        {"times": "x"},
        {"column-B": "grid"},
    ],
)
def test_odd_answers_leave_the_preview_usable(owner, paper, fields):
    url = send(owner, paper.url("sheets:upload"), NEW).url

    assert "Update the preview" in owner.post(url, fields, follow=True).text


def test_a_bad_upload_says_why_and_keeps_what_was_pasted(owner, paper):
    url = paper.url("sheets:upload")

    assert "Save the table as CSV" in send(owner, url, b"%PDF-1.4").text
    assert "kept cells" in send(owner, url, NEW, pasted="kept cells").text
    assert not Upload.objects.exists()


def test_only_its_sender_sees_an_upload_and_only_while_they_coordinate(owner, paper, make_user):
    url = send(owner, paper.url("sheets:upload"), NEW).url
    pages = [paper.url(f"sheets:{name}") for name in ("upload", "export", "availability_template")]

    owner.force_login(make_user("colleague", paper.course))
    assert [owner.get(page).status_code for page in [*pages, url]] == [200, 200, 200, 404]
    owner.force_login(make_user("outsider", Course.objects.create(name="Other")))
    assert {owner.get(page).status_code for page in [*pages, url, reverse("sheets:start")]} == {404}
    owner.force_login(paper.user)
    paper.user.courses.clear()
    assert owner.post(url, {"action": "skip"}).status_code == 404


def test_a_user_keeps_only_a_few_files_waiting(owner, paper):
    for _ in range(7):
        send(owner, paper.url("sheets:upload"), NEW)

    assert Upload.objects.count() == 5


def test_queries_do_not_grow_with_the_sheet_or_the_term(owner, paper):
    def queries(rows):
        content = csv(HEADER, *(f"{paper.course};{n % 9 + 1};D{n};2;P{n}" for n in range(rows)))
        url = send(owner, paper.url("sheets:upload"), content).url
        with CaptureQueriesContext(connection) as captured:
            owner.get(url)
            owner.get(paper.url("sheets:export"))
        count = len(captured)
        press(owner, url, "import")
        return count

    assert queries(2) == queries(150)
    assert Professor.objects.count() == 168


def test_next_terms_file_starts_from_this_ones_answers(owner, paper):
    def upload(name, semesters):
        return send(
            owner, paper.url("sheets:upload"), csv("Semestre;Disciplina;QTD", f"{semesters};{name};2")
        ).url

    answers = {"column-qtd": "periods", "answer-two-semesters": "lower"}
    owner.post(url := upload("Xadrez", "2/4"), answers)
    press(owner, url, "import")

    url = upload("Remo", "6/8")
    assert "starts from the answers given for that file" in owner.get(url).text
    press(owner, url, "import")
    assert [row[:3] for row in offered()[25:]] == [("Xadrez", "CC-2", 2), ("Remo", "CC-6", 2)]


def test_the_likely_answers_are_taken_at_once_and_a_choice_of_the_first_release_holds(owner, paper):
    url = send(owner, paper.url("sheets:upload"), csv("Semestre;Disciplina;CH", "2/4;Xadrez;30")).url
    Upload.objects.update(choices={"sheet": "", "columns": {"C": "hours"}, "fit_bells": False})
    assert "2 questions to answer" in owner.get(url).text

    assert "Ready to import" in press(owner, url, "accept").text


def test_an_import_is_undone_from_the_tab_once(paper, owner):
    before = set(Discipline.objects.values_list("pk", flat=True))
    url = send(owner, paper.url("sheets:upload"), NEW).url
    press(owner, url, "skip")
    assert f'action="{url}"' in owner.get(paper.url("sheets:upload")).text

    assert "is undone" in owner.post(url, {"action": "undo"}, follow=True).text
    assert set(Discipline.objects.values_list("pk", flat=True)) == before
    assert "undone already" in owner.post(url, {"action": "undo"}, follow=True).text


def test_a_courses_tab_lists_an_import_for_the_whole_term(paper, make_user, client_of):
    admin = client_of(make_user("root", admin=True))
    content = csv(HEADER, f"{paper.course};2;Xadrez;2;Imbuia")
    url = send(admin, reverse("sheets:start"), content, term=paper.term.name).url
    press(admin, url, "import")

    page = admin.get(paper.url("sheets:upload")).text
    assert f'action="{url}"' in page
    assert "For the whole term" in page


def test_a_second_column_of_professors_adds_to_the_first(owner, paper):
    content = csv("Semestre;Disciplina;Créditos;Docente;Apoio", "2;Xadrez;2;Imbuia;Murta")
    url = send(owner, paper.url("sheets:upload"), content).url

    owner.post(url, {"column-apoio": "professor", "column-docente": ""})
    press(owner, url, "import")

    assert offered()[-1][3] == "Imbuia, Murta"


def test_a_remembered_meaning_follows_its_heading(owner, paper):
    url = send(owner, paper.url("sheets:upload"), csv("Semestre;Coisa;Quem;Créditos", "2;Xadrez;Murta;2")).url
    owner.post(url, {"answer-discipline": "B", "column-coisa": "discipline", "column-quem": "professor"})
    press(owner, url, "import")

    url = send(owner, paper.url("sheets:upload"), csv("Semestre;Quem;Coisa;Créditos", "2;Murta;Remo;2")).url
    press(owner, url, "import")

    assert offered()[-1][::3] == ("Remo", "Murta")
