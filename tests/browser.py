"""Chromium, driven by Playwright, on files and on designers that the tests start."""

import re
import shutil
from contextlib import contextmanager

# The shell has no windows to build, and opens a page in half the time.
_NAMES = "chromium-headless-shell", "chromium", "chromium-browser"
CHROMIUM = next(filter(None, map(shutil.which, _NAMES)), None)

_QUIET = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync"),
]


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM, args=_QUIET)


@contextmanager
def opened(browser, path, width=1280, height=900, **keys):
    """The page, which must cause no error and ask for nothing but itself."""
    page = browser.new_page(viewport={"width": width, "height": height}, **keys)
    complaints, requests = [], []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", complaints.append)
    page.on("dialog", complaints.append)
    page.on("request", lambda request: requests.append(request.url))
    page.goto(path.as_uri())
    yield page
    page.close()
    assert (complaints, requests) == ([], [path.as_uri()])


@contextmanager
def visited(browser, address, width=1366, height=820, **keys):
    """A designer's page, at rest. It must cause no error, and ask nothing of anyone else."""
    viewport = {"width": width, "height": height}
    page = browser.new_page(viewport=viewport, reduced_motion="reduce", **keys)
    page.set_default_timeout(120_000)
    complaints, requests = [], []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(error.stack))
    page.on("dialog", lambda dialog: complaints.append(dialog.message))
    page.on("request", lambda request: requests.append(request.url))
    page.goto(address)
    try:
        yield page
    finally:
        page.close()
        print(*complaints, sep="\n")
    # The browser logs every refusal of the server, and the slowness of drawing with no GPU.
    assert not [text for text in complaints if not re.search("Failed to load|GL Driver", text)]
    assert all(url.startswith((address, "blob:")) for url in requests)
