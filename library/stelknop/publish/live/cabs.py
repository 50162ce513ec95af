"""ATB on the page: the cab signal of each train."""

from stelknop.catalogue.atb import SPEEDS
from stelknop.design.atb.model import Block
from stelknop.draw.canvas.style import Style
from stelknop.publish.live.export import Export, Json
from stelknop.verify.logic import views
from stelknop.verify.machine.atb import NO_CODE, OUTSIDE_ATB


def cabs(export: Export, style: Style) -> Json | None:
    """`lamps` are those of every cab. A train has the condition for each that it can light."""
    if (plan := export.machine.design.atb) is None:
        return None
    shows = export.machine.shows
    blocks = [block for block in plan.blocks.values() if views.cab(block.name) in shows]
    speeds = {word for block in blocks for word in shows[views.speed(block.name)]} - {"gone"}
    speeds |= {str(plan.permits(code)) for code in (None, *SPEEDS[plan.table])}
    lamps = sorted(speeds, key=lambda word: (not word.isdigit(), word.zfill(3)))
    return {
        "lamps": [word if word.isdigit() else style.say("BD", "off") for word in lamps],
        "trains": [_cab(export, block, lamps, style) for block in blocks],
    }


def _cab(export: Export, block: Block, lamps: list[str], style: Style) -> Json:
    say = style.say
    code, speed, head = (
        export.machine.shows[view(block.name)] for view in (views.cab, views.speed, views.head)
    )
    codes = {NO_CODE: say("geen code", "no code"), OUTSIDE_ATB: say("ATB uitgeschakeld", "ATB switched off")}
    return {
        "name": block.name,
        "gone": export.term(code["gone"]),
        "lamps": [export.term(speed[word]) if word in speed else None for word in lamps],
        "codes": [
            [codes.get(word, f"code {word}"), export.term(code[word])] for word in code if word != "gone"
        ],
        "heads": [[word, export.term(head[word])] for word in head if word not in ("gone", "-")],
    }
