"""Takes the pictures of the guides and the README: `.venv/bin/python docs/screenshots.py`.

For each language it serves the example from an empty folder, and does in Chromium what the guide describes.
"""

import gettext
import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

from PIL import Image
from playwright.sync_api import Locator, Page, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
IMAGES = ROOT / "docs" / "images"
LANGUAGES = {"en": "en-GB", "pt-br": "pt-BR"}  # the site's, and the browser's
BROWSERS = ("chromium-headless-shell", "chromium")
PAPERS_COURSE = "Ciência da Computação"
SHEET = """\
Semestre;Disciplina;Créditos;Professor
8;Robótica;2;A definir
8;Visão Computacional;2;A definir
8;Seminários;2 ou 4;Cedro
"""


@dataclass
class Tour:
    page: Page
    folder: Path
    translate: Callable[[str], str]

    def find(self, text: str) -> Locator:
        name = self.translate(text)
        links = self.page.get_by_role("link", name=name, exact=True)
        return links.or_(self.page.get_by_role("button", name=name, exact=True)).first

    def press(self, *texts: str) -> None:
        for text in texts:
            self.find(text).click()
            self.page.wait_for_load_state("networkidle")

    def shoot(self, name: str, height: int = 800, width: int = 1280) -> None:
        self.page.set_viewport_size({"width": width, "height": height})
        self.page.evaluate("scrollTo({top: 0, behavior: 'instant'})")
        picture = Image.open(io.BytesIO(self.page.screenshot(animations="disabled"))).convert("RGB")
        small = picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=3, dither=Image.Dither.NONE)
        small.save(self.folder / f"{name}.png", optimize=True)
        self.page.set_viewport_size({"width": 1280, "height": 800})


@contextmanager
def example_site(language: str) -> Iterator[tuple[str, dict[str, str]]]:
    """The address of a new server, and the password of each user."""
    with tempfile.TemporaryDirectory() as folder:
        settings = {"TIMETABLING_DATA_DIR": folder, "TIMETABLING_LANGUAGE": language}
        environment = os.environ | settings | {"DATABASE_URL": "", "CELERY_BROKER_URL": ""}
        command = [sys.executable, str(ROOT / "manage.py"), "serve", "--demo", "--port", "0"]
        with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as server:
            try:
                greeting = ""
                for line in server.stdout or ():
                    greeting += line
                    if "Ctrl-C" in line:
                        break
                address = re.findall(r"http://127\.0\.0\.1:\d+", greeting)[0]
                yield address, dict(re.findall(r"user: (\S+) +password: (\S+)", greeting))
            finally:
                server.terminate()
                server.communicate()


def sign_in(tour: Tour, user: str, password: str) -> None:
    tour.page.context.clear_cookies()
    tour.page.goto("/")
    tour.page.fill("[name=username]", user)
    tour.page.fill("[name=password]", password)
    tour.press("Sign in")


def set_up(tour: Tour) -> None:
    tour.press("Set-up", "Days and bells")
    tour.shoot("setup", 705)


def type_in(tour: Tour) -> None:
    page = tour.page
    tour.press("Disciplines")
    page.locator(".typed [name=periods]").nth(1).fill("6")
    page.locator(".typed [name=professors]").nth(3).fill("")
    page.keyboard.type("Ja")
    page.locator("#suggestions").wait_for()
    tour.shoot("typed", 760)


def generate_and_publish(tour: Tour) -> None:
    tour.press("Make a timetable")
    tour.shoot("generate", 510)
    tour.press("Generate all semesters", "Open the draft")
    tour.shoot("draft", 690, width=1440)
    tour.press("Edit week by week")
    tour.page.locator(".cards .meeting", has_text="Botânica").first.click()
    tour.page.locator("[data-put-back]").wait_for()
    tour.page.locator(".slot:is([data-state=same], [data-state=worse])").first.hover(force=True)
    tour.shoot("editor", 874)
    tour.press("Done", "Publish", "Publish")
    tour.shoot("published", 790)


def cover_an_absence(tour: Tour) -> None:
    page, today = tour.page, date.today()
    monday = today + timedelta(days=7 - today.weekday())
    tour.press("Day to day", "A professor is away")
    page.select_option("[name=professor]", label="Cedro")
    page.fill("[name=first_day]", str(monday))
    page.fill("[name=last_day]", str(monday + timedelta(days=4)))
    tour.press("See the meetings affected")
    tour.shoot("absence", 760)


def choose_as_a_student(tour: Tour) -> None:
    tour.press("Published", "Open the public page")
    tour.page.get_by_role("link", name="AGR-1").first.click()
    tour.press("Make your own timetable")
    tour.shoot("student", 828)


def publish_the_papers_course(tour: Tour) -> None:
    tour.page.goto("/")
    tour.press(PAPERS_COURSE, "Generate even semesters", "Open the draft", "Publish", "Publish")


def see_the_campus(tour: Tour) -> None:
    tour.press("Campus")
    tour.shoot("campus", 770)
    tour.page.go_back()


def bring_data(tour: Tour) -> None:
    tour.press("Spreadsheets")
    tour.page.set_input_files(
        "[type=file]", {"name": "oferta.csv", "mimeType": "text/csv", "buffer": SHEET.encode()}
    )
    tour.page.locator("main .btn-primary").click()
    tour.page.wait_for_load_state("networkidle")
    tour.shoot("spreadsheet", 900, width=1366)
    tour.page.locator("[name=action][value=skip]").click()


def staff(tour: Tour) -> None:
    page = tour.page
    tour.press("Professors", "Ask for availability", "Create the links")
    round_address, session = page.url, page.context.cookies()
    link = page.get_by_role("row", name="Guapuruvu").locator("input[readonly]").input_value()
    page.context.clear_cookies()  # a professor has no account
    page.goto(link)
    tour.press("Friday")
    page.get_by_role("radio", name=tour.translate("Rather not")).check(force=True)
    tour.press("Monday")
    page.locator("main select").first.select_option("Robótica")
    tour.shoot("answer", 780)
    tour.press("Send my answer")
    page.context.add_cookies(session)  # type: ignore[arg-type]
    page.goto(round_address)
    tour.press("Professors", "Guapuruvu")
    page.fill("[name=workload]", "8")
    tour.press("Save", "Disciplines", "Suggest professors", "List everyone who asked")
    tour.shoot("staffing", 780)


def state_rules(tour: Tour) -> None:
    page = tour.page
    for sentence, firmness, names in (
        ("same-time", "Wish", {}),
        ("order", "Strong wish", {"first": "Matemática Discreta", "then": "Algoritmos e Programação II"}),
        ("professors-free-day", "Wish", {"who": "Cedro"}),
        ("professors-most-lessons", "Must", {}),
    ):
        tour.press("Rules", "Add a rule")
        page.locator(f'a[href$="sentence={sentence}"]').click()
        for blank, name in names.items():
            page.fill(f"[name={blank}-typed]", name)
        page.get_by_label(tour.translate(firmness), exact=True).check()
        tour.press("Save")
    page.reload()
    tour.shoot("rules", 570)


def ask_the_impossible(tour: Tour) -> None:
    tour.press("Professors", "Angico", "Availability", "Wednesday", "Save", "Timetables")
    tour.shoot("impossible", 600)


# Each builds on what those before it saved. The last leaves its page unsaved.
CHAPTERS = (
    generate_and_publish,
    cover_an_absence,
    choose_as_a_student,
    publish_the_papers_course,
    see_the_campus,
    bring_data,
    staff,
    state_rules,
    ask_the_impossible,
    type_in,
)


def main() -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=next(filter(None, map(shutil.which, BROWSERS)), None)
        )
        for language, locale in LANGUAGES.items():
            catalog = gettext.translation(
                "django", ROOT / "timetabling" / "locale", [locale.replace("-", "_")], fallback=True
            )
            (folder := IMAGES / language).mkdir(parents=True, exist_ok=True)
            with example_site(language) as (address, passwords):
                page = browser.new_page(base_url=address, locale=locale)
                page.set_default_timeout(120_000)  # the first run waits for the search to compile
                tour = Tour(page, folder, catalog.gettext)
                sign_in(tour, "admin", passwords["admin"])
                set_up(tour)
                sign_in(tour, "coordinator", passwords["coordinator"])
                for chapter in CHAPTERS:
                    chapter(tour)
                page.close()


if __name__ == "__main__":
    main()
