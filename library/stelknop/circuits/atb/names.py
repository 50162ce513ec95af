"""The ids of the ATB parts. Their printed forms stand in scripts, so a release fixes them."""

from stelknop.circuits.identity import PartId, Role
from stelknop.design.atb.model import Block, CodeFeed
from stelknop.station.elements import Element, LineEnd, Position


def section(name: str) -> PartId:
    return PartId(f"section circuit {name}", Role.DETECTOR, name)


def tr(section: str) -> PartId:
    return PartId(f"TR {section}", Role.TR, section)


def tpr(section: str) -> PartId:
    return PartId(f"TPR {section}", Role.TPR, section)


def tsr(section: str) -> PartId:
    return PartId(f"TSR {section}", Role.TSR, section)


def scr(section: str) -> PartId:
    return PartId(f"SCR {section}", Role.SCR, section)


def vr(section: str) -> PartId:
    return PartId(f"VR {section}", Role.VR, section)


def hr(of: Element) -> PartId:
    """Returns the HR of a signal, or of the first signal beyond a line end."""
    printed = f"HR beyond {of.name}" if isinstance(of, LineEnd) else f"HR {of.name}"
    return PartId(printed, Role.HR, of.name)


def entry(block: Block) -> str:
    """Returns what the relays of a block's entry signal are called after.

    A signal beyond the line end has no name, so its relays are called after the block.
    """
    return block.name if isinstance(block.entry, LineEnd) else block.entry.name


def entry_hr(block: Block) -> PartId:
    return PartId(f"HR {entry(block)}", Role.HR, block.entry.name)


def dr(block: Block) -> PartId:
    return PartId(f"DR {entry(block)}", Role.DR, block.entry.name)


def sr(block: Block) -> PartId:
    """Returns the relay that is up for a train in this block, and so tells its direction."""
    printed = f"RSR {block.name}" if block.route else f"SR {entry(block)}"
    return PartId(printed, Role.SR, block.name)


def bclr(block: Block) -> PartId:
    return PartId(f"BCLR {entry(block)}", Role.BCLR, block.entry.name)


def cr(feed: CodeFeed) -> PartId:
    """Returns one half of a duo relay. It is up while it follows a code."""
    return PartId(f"CR {feed.duo} {feed.coil}", Role.CR, feed.coil)


def beyond(line: str) -> PartId:
    """Returns the first block beyond a line end, which the plan does not show."""
    return PartId(f"line {line} beyond", Role.LINE_BEYOND, line)


def transmitter(code: int, at: str) -> PartId:
    return PartId(f"CT {code} {at}", Role.TRANSMITTER, at)


def point_letters(position: Position, *, by_hand: bool) -> str:
    """Returns the letters of a point relay, such as NWPR."""
    return ("N" if position == "normal" else "R") + ("WPR" if by_hand else "WCR")


def point_relay(of: str, position: Position, *, by_hand: bool) -> PartId:
    return PartId(f"{point_letters(position, by_hand=by_hand)} {of}", Role.POINT_RELAY, of)
