"""The book as a reader gets it: built from its stored outputs, served locally, read in Chromium."""

import inspect
import shutil
import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urldefrag

import pytest
import yaml
from playwright.sync_api import expect, sync_playwright

import rmtnum

ROOT = Path(__file__).parents[2]
TOC = yaml.safe_load((ROOT / "_toc.yml").read_text())
PAGES = [TOC["root"], *(entry["file"] for part in TOC["parts"] for entry in part["chapters"])]
BROWSER = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
PHONE = {"width": 375, "height": 700}

pytestmark = pytest.mark.skipif(not BROWSER, reason="no Chromium on PATH: the book was not read")

RAW_MATHS = r"""() => {
    const article = document.querySelector("article").cloneNode(true);
    article.querySelectorAll("pre, code, script, mjx-container").forEach(node => node.remove());
    return article.textContent.match(/.{0,30}(\$|\\[a-zA-Z(\[]|:math:|\*\*\w).{0,30}/g) || [];
}"""
# MathJax leaves an unknown macro in red, and marks any other failure.
FAILED_MATHS = 'mjx-merror, [data-mjx-error], mjx-container [mathcolor="red"]'


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="module")
def html(tmp_path_factory):
    place = tmp_path_factory.mktemp("book")
    config = yaml.safe_load((ROOT / "_config.yml").read_text())
    config["execute"]["execute_notebooks"] = "off"
    (place / "_config.yml").write_text(yaml.safe_dump(config))
    command = [Path(sys.executable).with_name("jupyter-book"), "build", ROOT, "-W", "--keep-going"]
    subprocess.run(
        [*command, "--config", place / "_config.yml", "--path-output", place], check=True
    )
    return place / "_build" / "html"


@pytest.fixture(scope="module")
def site(html):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=html)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER, args=quiet)


@pytest.fixture
def page(browser, site):
    """A phone's page. An outside request is stopped, and fails the test as any error does."""
    problems = []

    def refuse(route):
        problems.append(f"outside request: {route.request.url}")
        route.abort()

    page = browser.new_page(viewport=PHONE)
    page.set_default_timeout(120_000)
    page.route(lambda url: not url.startswith(site), refuse)
    page.on("response", lambda reply: reply.status < 400 or problems.append(reply.url))
    page.on("pageerror", lambda error: problems.append(error.message))
    yield page
    page.close()
    assert not problems


@pytest.mark.parametrize("name", PAGES)
def test_page(page, site, html, name):
    page.goto(f"{site}{name}.html")
    if page.locator(".math").count():
        page.wait_for_function("window.MathJax?.startup?.promise")
        page.evaluate("MathJax.startup.promise.then(() => true)")
    assert page.locator(".math:not(:has(mjx-container))").count() == 0
    assert page.locator(FAILED_MATHS).count() == 0
    assert page.evaluate(RAW_MATHS) == []

    broken = "images => images.filter(i => !i.naturalWidth || i.alt.length < 30).map(i => i.src)"
    assert page.eval_on_selector_all("article img", broken) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]

    for link in set(page.eval_on_selector_all("a[href]", "links => links.map(a => a.href)")):
        if link.startswith(site):
            target, fragment = urldefrag(link.removeprefix(site))
            text = (html / unquote(target)).read_text(encoding="utf-8")
            assert not fragment or f'id="{unquote(fragment)}"' in text, link


def test_search_finds_tracy(page, site):
    page.goto(f"{site}search.html?q=Tracy")
    expect(page.locator("#search-results a", has_text="tracy_widom").first).to_be_visible(
        timeout=60_000
    )


def test_the_sidebar_opens_on_a_phone(page, site):
    page.goto(f"{site}{PAGES[0]}.html")
    link = page.locator(".bd-sidebar-primary a", has_text="Errata")
    expect(link).not_to_be_in_viewport()
    page.locator("button.primary-toggle:visible").first.click()
    expect(link).to_be_in_viewport()


def test_the_reference_has_every_public_name(html):
    text = (html / "book" / "reference.html").read_text(encoding="utf-8")
    for name in rmtnum.__all__:
        member = getattr(rmtnum, name)
        for path in [f"{name}.{n}" for n in member.__all__] if inspect.ismodule(member) else [name]:
            assert f'id="rmtnum.{path}"' in text
