"""The ids of the ATB parts, as scripts, the machine and the circuits all spell them."""

from stelknop.design.atb.model import Block, CodeFeed
from stelknop.station.elements import Element, LineEnd


def tr(section: str) -> str:
    return f"TR {section}"


def tpr(section: str) -> str:
    return f"TPR {section}"


def tsr(section: str) -> str:
    return f"TSR {section}"


def scr(section: str) -> str:
    return f"SCR {section}"


def vr(section: str) -> str:
    return f"VR {section}"


def hr(of: Element) -> str:
    """Of a signal, or of the first signal beyond a line end."""
    return f"HR {'beyond ' * isinstance(of, LineEnd)}{of.name}"


def entry(block: Block) -> str:
    """What the relays of a block's entry signal are called after. One beyond the line end has no name."""
    return block.name if isinstance(block.entry, LineEnd) else block.entry.name


def entry_hr(block: Block) -> str:
    return f"HR {entry(block)}"


def dr(block: Block) -> str:
    return f"DR {entry(block)}"


def sr(block: Block) -> str:
    """The relay that is up for a train in this block, and so tells its direction."""
    return f"RSR {block.name}" if block.route else f"SR {entry(block)}"


def bclr(block: Block) -> str:
    return f"BCLR {entry(block)}"


def cr(feed: CodeFeed) -> str:
    """One half of a duo relay. It is up while it follows a code."""
    return f"CR {feed.duo} {feed.coil}"


def beyond(line: str) -> str:
    return f"line {line} beyond"


def rails(feed: CodeFeed) -> str:
    """The label of a feed's last element: its setting resistor, or the impedance of a tuned circuit."""
    return f"spoor {feed.name}"
