"""The few terms that several sheets have to spell alike."""

import re
from collections.abc import Mapping

from stelknop.design.instrument import Venster
from stelknop.design.model import Design, Knob
from stelknop.design.route_names import route_words
from stelknop.draw.canvas.style import Style
from stelknop.station.elements import Derailer, Position, Signal
from stelknop.station.measure import Reading
from stelknop.station.options import Throw
from stelknop.station.posts import Post
from stelknop.station.track import Track

SIGN: Mapping[Position, str] = {"normal": "+", "reverse": "−"}
ARROW: Mapping[Throw, str] = {"left": "←", "right": "→"}


def positions(points: Mapping[str, Position]) -> str:
    """Each name is tied to its sign by a no-break space."""
    return ",  ".join(f"{name}\xa0{SIGN[position]}" for name, position in points.items())


def throw(side: Throw, style: Style) -> str:
    return style.say("links" if side == "left" else "rechts", side)


def position(reading: Reading | None, style: Style) -> str:
    """Returns the figure of a position, behind the name of its series. With no position it is empty."""
    if reading is None:
        return ""
    figure = style.say(reading.figure.replace(".", ","), reading.figure)
    return f"{reading.series} {figure}" if reading.series else figure


def post_and_position(post: Post, style: Style) -> str:
    return f"{post.name}, {style.speak(post.reading.words)}" if post.reading else post.name


def knob_word(knob: Knob, style: Style) -> str:
    """What the operator calls the thing in this field."""
    if not knob.mechanical:
        return style.say("knop", "knob")
    return "krukje" if knob.routes else style.say("handel", "lever")


def knob_in_field(knob: Knob, style: Style) -> str:
    return f"{knob_word(knob, style)} {knob.address}"


def field_anchor(knob: Knob) -> str:
    """Returns the anchor of the knob's rows in the contact list, which is also its tag in the front view."""
    return f"field {knob.address}"


def of_post(title: str, design: Design) -> str:
    """Returns the title of something that each post has, for the post from which the design is seen."""
    station = design.station
    return f"{title}, post {station.post.name}" if station.has_several_posts else title


def frame_kind(post: Post, style: Style) -> str:
    return style.say("handelinrichting", "lever frame") if post.mechanical else "stelknoptoestel"


def route_title(design: Design, route: str, style: Style) -> str:
    """Returns a route's id with the name that the trade gave it, such as "A-D2: van A op spoor 2"."""
    return f"{route}: {style.speak(route_words(design.routes[route], design.station))}"


def throws(knob: Knob) -> list[str]:
    """Each route of the knob, behind the arrow of its throw."""
    return [f"{ARROW[side]}\xa0{route}" for side, route in sorted(knob.routes.items())]


def movable_kind(track: Track, name: str, style: Style) -> str:
    """Coupled points, which are no one element of the track, are called a point too."""
    if name in track.movable_spots and isinstance(track[track.movable_spots[name]], Derailer):
        return style.say("ontspoorblok", "derailer")
    return style.say("wissel", "point")


def natural(name: str) -> tuple[str, str]:
    """A key that sorts `K9` before `K10`."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(6), name.lower()), name


def signal_kind(signal: Signal, style: Style) -> str:
    return {
        "home": style.say("inrijsein", "home signal"),
        "starter": style.say("uitrijsein", "starter"),
        "block": style.say("bloksein", "block signal"),
        "distant": style.say("voorsein", "distant"),
        "shunt": style.say("rangeersein", "shunt signal"),
    }[signal.kind]


def automatic(design: Design) -> tuple[str, ...]:
    """The signals that work themselves."""
    return design.atb.automatic if design.atb else ()


def provenance(grade: str, style: Style) -> str:
    dutch = {"documented": "gedocumenteerd", "reconstructed": "gereconstrueerd", "convention": "afspraak"}
    return style.say(dutch[grade], grade)


def venster_state(venster: Venster, blocked: bool, style: Style) -> str:
    """In words, so that the colour survives a black-and-white print."""
    colour = style.say("rood", "red") if venster.colour(blocked) == "red" else style.say("wit", "white")
    state = style.say("geblokt", "blocked") if blocked else style.say("vrij", "free")
    return f"{state} ({style.say('blind', 'blinded') if venster.blinded else colour})"


def knob_name(knob: Knob, style: Style) -> str:
    say = style.say
    kinds = {
        "point": say("wissel ", "point "),
        "lever": say("sein ", "signal "),
        "lock": say("slot ", "lock "),
    }
    if knob.kind == "route":
        return say("deel van ", "part of ") + "/".join(route for _, route in sorted(knob.routes.items()))
    return kinds.get(knob.kind, "") + knob.name
