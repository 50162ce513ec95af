"""Which codelijnen share their second wire (AT4)."""

from collections.abc import Mapping

from stelknop.circuits.atb.pieces import return_wire
from stelknop.circuits.elements import Node
from stelknop.design.atb.model import AtbPlan, Block, End, LegRole


def return_wires(plan: AtbPlan, twins: Mapping[str, Block]) -> dict[str, Node]:
    """Returns the second wire of each block that has a codelijn.

    Blocks share it if they share their first wire, or if the TG of one feeds a CR coil of the other.
    """
    blocks = [block for block in plan.blocks.values() if block.offers]
    groups = {block.name: [block.name] for block in blocks}

    def join(one: str, other: str) -> None:
        if groups[one] is not groups[other]:
            joined = groups[one] + groups[other]
            groups.update(dict.fromkeys(joined, joined))

    first_to_use: dict[End | tuple[str, str], str] = {}
    for block in blocks:
        for leg in block.lined:
            join(first_to_use.setdefault(leg.far, block.name), block.name)
            if leg.role is LegRole.CODELIJN:
                feed = plan.feeds[leg.far]
                join(first_to_use.setdefault((feed.duo, feed.coil), block.name), block.name)
        if block.name in twins:
            join(block.name, twins[block.name].name)
    return {name: return_wire(min(group)) for name, group in groups.items()}
