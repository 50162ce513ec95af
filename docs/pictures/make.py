"""Makes the pictures of the README and the tutorials: `python docs/pictures/make.py`.

It needs Playwright and Chromium. frame.svg is not made here: edit that file itself.
"""

import io
import shutil
import subprocess
import sys
from base64 import b64encode
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

from fontpkg_overpass import ROOT as FONTS
from PIL import Image
from playwright.sync_api import Page, sync_playwright

import stelknop

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from manual_steps import Look, Run, Save, steps

HERE = Path(__file__).resolve().parent
TUTORIALS = {"en": HERE.parent / "tutorial.md", "nl": HERE.parent / "tutorial.nl.md"}
STATION = HERE.parents[1] / "stations" / "beekdal.yaml"
MOST_BYTES = 250_000


def save(path: Path, screenshot: bytes, colours: int) -> None:
    picture = Image.open(io.BytesIO(screenshot)).convert("RGB")
    picture.quantize(colours, Image.Quantize.MAXCOVERAGE, kmeans=2).save(path, optimize=True)
    size = path.stat().st_size
    print(f"{path.name}: {picture.width} × {picture.height}, {size // 1000} kB")
    if size > MOST_BYTES:
        sys.exit(f"{path.name} is over {MOST_BYTES // 1000} kB; give it fewer colours")


def photograph(page: Page, drawing: str, width: int) -> bytes:
    """Returns an SVG drawing as a PNG of this width, in the lettering of the PDF."""
    font = b64encode((FONTS / "files" / "Overpass[wght].ttf").read_bytes()).decode()
    face = f"@font-face{{font-family:Overpass;src:url(data:font/ttf;base64,{font})}}"
    page.set_content(f"<style>{face}svg{{width:{width}px;height:auto}}</style>{drawing}")
    page.evaluate("document.fonts.ready")
    return page.locator("svg").screenshot()


def sheet(page: Page, folder: Path, chapter: str, words: str) -> bytes:
    """Returns a picture of the chapter's first sheet that has these words."""
    drawings = (file.read_text(encoding="utf-8") for file in sorted(folder.glob(f"*-{chapter}.svg")))
    return photograph(page, next(drawing for drawing in drawings if words in drawing), 1500)


def follow(page: Page, tutorial: Path, lang: str) -> None:
    """Takes the steps of a tutorial in an empty folder, and draws the plan wherever the tutorial shows it."""
    with TemporaryDirectory() as scratch, chdir(scratch):
        for step in steps(tutorial):
            match step:
                case Save():
                    step.write()
                case Run():  # some are meant to fail; the tests check which
                    subprocess.run(
                        [sys.executable, "-m", "stelknop_cli", *step.arguments], capture_output=True
                    )
                case Look():
                    drawing = stelknop.plan(step.station, lang=lang).content.decode()
                    save(step.picture, photograph(page, drawing, 1300), 16)


def live(page: Page, folder: Path) -> bytes:
    """The guide points at the next control, and a nok stops a knob that the operator has tried too early."""
    page.goto((folder / "live.html").as_uri())
    page.get_by_label("From signal").select_option(label="A")
    page.get_by_label("Borgveld: A-D3, D3-B").click()
    while "Throw point" not in page.locator("#guide:has(.wish:not(:empty)) b").inner_text():
        page.locator(".pointed").click()
        page.locator(".pointed").wait_for()
    page.get_by_label("Turn 1 for A-D3").click()
    page.locator("#tabs").get_by_label("Circuits").click()
    page.mouse.move(0, 0)
    page.locator("#circuits g.live").first.wait_for(state="attached")
    return page.screenshot()


def built(output: Path, **options: str) -> Path:
    (report,) = stelknop.build(STATION, output, prove=False, jobs=1, **options)
    if report.folder is None:
        sys.exit("\n".join(map(str, report.findings)))
    return report.folder


def main() -> None:
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if chromium is None:
        sys.exit("there is no Chromium on PATH; install it")
    with TemporaryDirectory() as scratch, sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=["--disable-lcd-text"])
        page = browser.new_page(viewport={"width": 1500, "height": 940}, reduced_motion="reduce")
        for lang, tutorial in TUTORIALS.items():
            follow(page, tutorial, lang)
        small = built(Path(scratch, "nl"), paper="A4")
        save(HERE / "yard.png", sheet(page, small, "yard", "signal A"), 32)
        save(HERE / "circuit.png", sheet(page, small, "circuits", "KS1 · "), 32)
        save(HERE / "live.png", live(page, built(Path(scratch, "en"), lang="en")), 256)


if __name__ == "__main__":
    main()
