"""General data: the station, its lines, its signals and its points."""

from stelknop.design.model import Design
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.table import Cell, Table, without_empty_columns
from stelknop.draw.sheets import terms
from stelknop.station.elements import LineEnd, Movable, Point, Signal, Way
from stelknop.station.posts import Post


def station_table(design: Design, style: Style) -> Table:
    say, station = style.say, design.station
    back = (
        say("geïsoleerd", "insulated") if station.practice.return_ == "insulated" else say("aarde", "earth")
    )
    held = say("{}, waarvan {} met vasthouding", "{}, of which {} with route holding")
    rows = [
        *(row for post in station.posts for row in _post(design, post, style)),
        (say("Rijwegen", "Routes"), held.format(len(design.routes), len(design.held))),
        (say("Terugleider", "Return"), back),
        (say("Bovenleiding", "Electrified"), say("ja", "yes") if station.electrified else say("nee", "no")),
        ("ATB", station.atb or say("geen", "none")),
    ]
    if caveat := station.measure.caveat:
        rows.append((say("Afstanden", "Distances"), style.speak(caveat)))
    rows += ((f"{say('Baanvak', 'Line')} {name}", _line(design, name, style)) for name in station.lines)
    return Table(say("Algemene gegevens", "General data"), (), [(Cell(a, bold=True), b) for a, b in rows])


def _post(design: Design, post: Post, style: Style) -> list[tuple[str, str]]:
    say, frame = style.say, design.frames[post.name]
    side = (
        say("onder de sporen", "below the tracks")
        if post.side == "below"
        else say("boven de sporen", "above the tracks")
    )
    where = f"{terms.post_and_position(post, style)}, {say('op de tekening', 'drawn')} {side}"
    if design.station.has_several_posts and post is design.station.posts[0]:
        where += say("; de post van de treindienstleider", "; the traffic controller's post")
    size = say("{} velden ({} reserve), {} linialen", "{} fields ({} reserve), {} linialen")
    size = size.format(frame.fields, frame.fields - len(frame.knobs), frame.linialen)
    special = say("; bijzondere uitvoering", "; a special build") if frame.special else ""
    apparatus = terms.of_post(say("Toestel", "Apparatus"), design.at(post.name))
    return [("Post", where), (apparatus, f"{terms.frame_kind(post, style)}, {size}{special}")]


def _line(design: Design, name: str, style: Style) -> str:
    say, line = style.say, design.station.lines[name]
    ends = [end.traffic for _, end in design.station.track.every(LineEnd) if end.name == name]
    one_way = say("één richting", "one way")
    tracks = (
        say("dubbelspoor", "double track")
        if ends[1:]
        else say("enkelspoor", "single track")
        if "both" in ends
        else one_way
    )
    blocks = {
        "none": say("geen blokstelsel", "no block working"),
        "automatic": say("automatisch blok", "automatic block"),
    }
    parts = (
        line.to and f"{say('naar', 'to')} {line.to}",
        tracks,
        blocks.get(line.block, f"Blokstelsel {line.block}"),
        f"{line.speed} {style.say('km/u', 'km/h')}" if line.speed else "",
    )
    return ", ".join(filter(None, parts))


def signal_table(design: Design, style: Style) -> Table:
    say, track = style.say, design.station.track
    rows = []
    for name, signal in sorted(track.signals.items(), key=lambda pair: pair[1].x):
        arrow = "→" if signal.facing is Way.RIGHT else "←"
        routes = [route for arm in design.arms_on.get(name, ()) for route in arm.routes]
        idle = (
            say("automatisch", "automatic")
            if name in terms.automatic(design)
            else say("niet bediend", "not worked")
        )
        rows.append(
            (
                Cell(name, bold=True),
                _kind(design, signal, style),
                terms.position(signal.reading, style),
                f"{track.runs[track.signal_spots[name].run].name or ''}\xa0{arrow}",
                design.post_of_signal(name) if routes and design.station.has_several_posts else "",
                ", ".join(dict.fromkeys(routes)) or idle,
            )
        )
    head = (
        say("Sein", "Signal"),
        say("Soort", "Kind"),
        design.station.measure.unit or "",
        say("Spoor", "Track"),
        "Post",
        say("Veilig voor", "Clears for"),
    )
    return without_empty_columns(Table(say("Seinen", "Signals"), head, rows))


def _kind(design: Design, signal: Signal, style: Style) -> str:
    words = terms.signal_kind(signal, style)
    for distant in design.distants:
        if distant.signal == signal.name:
            words += f" {style.say('van', 'for')} {distant.main}" + ", dubbele trekking" * bool(
                distant.within
            )
    arms = len(design.arms_on.get(signal.name, ()))
    return words + style.say(f", {arms} armen", f", {arms} arms") * (arms > 1)


def _kind_of_point(movable: Movable, style: Style) -> str:
    if not isinstance(movable, Point):
        return style.say("ontspoorblok", "derailer")
    if movable.slip is None:
        return movable.angle
    slip = style.say("Engels met", "slip with")
    if movable.curve != "both":
        slip = style.say("half Engels met", "single slip with")
    return f"{movable.angle}, {slip} {movable.slip}"


def point_table(design: Design, style: Style) -> Table:
    say, track = style.say, design.station.track
    knobs = {name: knob for knob in design.knobs if knob.kind == "point" for name in knob.works}
    locks = {"key": say("hand, sleutel", "hand, key"), "grendel": "hand, grendel"}
    rows = []
    for name, movable in sorted(track.movables.items(), key=lambda pair: pair[1].x):
        knob = knobs.get(name)
        worked = locks.get(movable.lock or "", "hand") if movable.lock else ""
        if knob:
            worked = terms.knob_in_field(knob, style)
            worked += ", motor" * (knob.mechanical and design.units[name].motor)
        elif design.station.has_several_posts and movable.lock in locks:
            worked += f", post {design.units[name].post}" if name in design.units else ""
        mates = []
        if movable.clamped:
            worked = say("geklemd", "clamped")
        else:
            mates = [member for member in design.units[name].members if member != name]
        insulated = say("ja", "yes") if knob and knob.insulated else ""
        rows.append(
            (
                Cell(name, bold=True),
                _kind_of_point(movable, style),
                terms.position(movable.reading, style),
                worked,
                ", ".join(mates),
                insulated,
            )
        )
    unit = design.station.measure.unit or ""
    head = (say("Wissel", "Point"), say("Soort", "Kind"), unit, say("Bediening", "Worked by"))
    more = (say("Samen met", "Together with"), say("Geïsoleerd", "Insulated"))
    return without_empty_columns(Table(say("Wissels", "Points"), (*head, *more), rows))
