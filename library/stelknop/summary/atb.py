"""The `atb` key of design.json."""

from typing import Any

from stelknop.design.atb.model import AtbPlan, Block, Section


def atb_data(plan: AtbPlan) -> dict[str, Any]:
    return {
        "build": plan.build,
        "table": plan.table,
        "automatic_signals": list(plan.automatic),
        "sections": [_section(plan, section) for section in plan.sections.values()],
        "blocks": [_block(plan, block) for block in plan.blocks.values()],
        "converters": plan.converters,
    }


def _section(plan: AtbPlan, section: Section) -> dict[str, Any]:
    feeds = plan.feeds_of(section.name)
    found = {
        "name": section.name,
        "length": section.length,
        "joints": sorted(plan.measure.km(border.x) for border in section.ends.values()),
        "feeds": [
            {
                "km": plan.measure.km(f.x),
                "trains": f.end.way.name.lower(),
                "cr": f.duo,
                "precoded": f.precoded,
            }
            for f in feeds
        ],
    }
    if fitted := plan.equipment.get(section.name):
        found |= {
            "rails": fitted.rails,
            "loop": fitted.loop,
            "volts": fitted.volts,
            "amps": round(fitted.amps, 1),
            "balansimpedanties": fitted.balanced,
            "scr": fitted.scr,
            "converter": fitted.converter,
        }
    return found


def _block(plan: AtbPlan, block: Block) -> dict[str, Any]:
    return {
        "name": block.name,
        "route": block.route,
        "sections": [leg.section for leg in block.legs if leg.section in plan.sections],
        "code": block.code,
        "speed": block.speed,
    }
