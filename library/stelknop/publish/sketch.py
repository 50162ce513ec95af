"""The yard plan alone, as one SVG file or one web page."""

from collections.abc import Sequence

from stelknop.draw.canvas.shapes import Shape, bounds
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.svg import markup
from stelknop.draw.yard import fit, whole
from stelknop.draw.yard.subject import Yard
from stelknop.findings import Finding

_BORDER = 4.0


def plan_as_svg(yard: Yard | None, findings: Sequence[Finding], style: Style) -> bytes:
    """Returns the plan with its findings under it. With no yard, there are only the findings."""
    return svg_file(whole.with_list(_plan(yard, findings, style), findings, style), _title(yard, style))


def plan_as_html(yard: Yard | None, findings: Sequence[Finding], style: Style) -> bytes:
    """Returns a page that shows the plan and its findings, and loads itself again every two seconds."""
    from stelknop.publish.templates import own_environment

    title = _title(yard, style)
    shapes = _plan(yard, findings, style)
    box = bounds(shapes).grown(_BORDER)
    page = own_environment().get_template("plan.html.j2")
    return page.render(
        lang=style.lang,
        title=title,
        drawing=markup(shapes, box, title) if shapes else "",
        width=round(box.width),
        findings=[(whole.COLOURS[finding.severity], whole.described(finding, style)) for finding in findings],
    ).encode(errors="replace")


def svg_file(shapes: Sequence[Shape], title: str) -> bytes:
    drawing = markup(shapes, bounds(shapes).grown(_BORDER), title)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{drawing}\n'.encode()


def _plan(yard: Yard | None, findings: Sequence[Finding], style: Style) -> list[Shape]:
    return whole.whole(fit.for_a_screen(yard, style), yard, style, findings) if yard else []


def _title(yard: Yard | None, style: Style) -> str:
    subject = style.say("Situatietekening", "Yard plan")
    return f"{yard.station.name}: {subject}" if yard and yard.station.name else subject
