"""Opens a page in headless Chromium and presses keys: browser.py PAGE light|dark KEY...

The key `Second` lets a second pass.
Prints one JSON object: what the page shows before the first key and after each, and all that went wrong.
"""

import json
import os
import shutil
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync"]

SHOWN = """() => {
    const all = (selector) => [...document.querySelectorAll(selector)].filter((it) => it.checkVisibility());
    const text = (selector) => all(selector).map((it) => it.textContent.trim()).join(" ");
    const focus = document.activeElement;
    return {
        position: text("#position"),
        action: text("#action"),
        remark: text("#remark"),
        stack: text("#stack li"),
        queue: text("#queue li:not(.read) code"),
        cell: text("#cell"),
        entry: text("#lookup td.now, #lookup tr.now td:last-child"),
        tree: text("#tree text"),
        playing: all("#play")[0]?.ariaPressed,
        rules: text("#rules h3"),
        docs: text(".doc"),
        diagrams: text("#rules svg text"),
        target: text(":target h3"),
        focus: focus.id || focus.textContent.trim().slice(0, 40),
        background: getComputedStyle(document.documentElement).backgroundColor,
        elements: [...new Set([...document.querySelectorAll("*")].map((it) => it.localName))].sort().join(" "),
    };
}"""


def main(path: str, scheme: str, *keys: str) -> None:
    address = Path(path).resolve().as_uri()
    chromium = shutil.which("chromium") or sys.exit("chromium is not on the PATH")
    faults: list[str] = []
    with sync_playwright() as playwright:
        # Chromium's sandbox does not start for root.
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET, chromium_sandbox=os.geteuid() != 0)
        page = browser.new_page(color_scheme=scheme, offline=True)
        page.on("console", lambda message: faults.append(f"console: {message.text}"))
        page.on("pageerror", lambda error: faults.append(f"exception: {error}"))
        page.on("request", lambda request: request.url == address or faults.append(f"request: {request.url}"))
        page.goto(address)
        # Time stands still, so that playing takes no step of its own accord.
        page.clock.install(time=0)
        page.clock.pause_at(3600)
        views = [page.evaluate(SHOWN)]
        for key in keys:
            page.clock.run_for(1000) if key == "Second" else page.keyboard.press(key)
            views.append(page.evaluate(SHOWN))
    print(json.dumps({"views": views, "faults": faults}))


main(*sys.argv[1:])
