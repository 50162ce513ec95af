"""The commissioning checklist: what to do, and what must then happen."""

from collections.abc import Collection, Iterator, Mapping

from stelknop.circuits import names
from stelknop.design.model import Design, Route, Unit
from stelknop.draw.canvas.shapes import SMALL
from stelknop.draw.canvas.table import Row, Table
from stelknop.draw.sheets import terms
from stelknop.publish import operating
from stelknop.publish.job import Job
from stelknop.station.elements import Position
from stelknop.station.posts import PostName

Step = tuple[str, str]  # the action, and its expected result
Test = tuple[str, list[Step]]


def checklist(job: Job) -> Table:
    """Each test is a subheading. Its steps are numbered 3.1, 3.2 and so on."""
    say = job.style.say
    tests = [
        (say("Ruststand", "At rest"), list(_at_rest(job))),
        (say("Wissels", "Points"), list(_points(job))),
        *(_locking(job, route) for route in job.design.routes.values()),
        *_runs(job),
    ]
    rows: list[Row] = []
    for number, (title, steps) in enumerate((test for test in tests if test[1]), 1):
        rows.append((f"{number}. {title}",))
        rows += ((f"{number}.{n}", *step, "") for n, step in enumerate(steps, 1))
    head = (
        say("Stap", "Step"),
        say("Handeling", "Action"),
        say("Verwacht", "Expected"),
        say("Paraaf", "Initials"),
    )
    note = say(
        "Elke proef begint en eindigt in de ruststand. De ritten komen uit de simulator, het overige uit het "
        "ontwerp. Meet ook de spoelen uit de lijst van stromen.",
        "Each test starts and ends at rest. The runs come from the simulator, and the rest from the design. "
        "Also measure the coils in the list of currents.",
    )
    return Table(say("Beproevingslijst", "Commissioning checklist"), head, rows, note, size=SMALL)


def _at_rest(job: Job) -> Iterator[Step]:
    say, design = job.style.say, job.design
    armatures = [
        part for part in job.netlist.parts.values() if part.kind in ("relay", "magnet", "motorrelais")
    ]
    up = ", ".join(
        job.style.speak(part.label_words).replace(" ", "\xa0") for part in armatures if part.rest
    ) or say("geen", "none")
    if armatures:
        yield (
            say("Schakel de voeding in.", "Switch on the supply."),
            say(f"Op: {up}. Alle andere ankers zijn af.", f"Up: {up}. All other armatures are down."),
        )
    if design.arms:
        yield (
            say("Bekijk de seinen.", "Look at the signals."),
            say("Geen arm staat op veilig.", "No arm is at clear."),
        )
    if ours := [venster for venster in design.instrument.vensters if venster.neighbour is None]:
        states = (f"{v.name} {terms.venster_state(v, v.blocked, job.style)}" for v in ours)
        yield say("Bekijk de vensters.", "Look at the vensters."), "; ".join(states)


def _points(job: Job) -> Iterator[Step]:
    say, design = job.style.say, job.design
    for knob in (knob for knob in design.knobs if knob.kind == "point"):
        what = terms.knob_in_field(knob, job.style)
        points, magnet = ", ".join(knob.works), job.netlist.parts.get(names.controlemagneet(knob.name))
        result = say(f"{points}: om en weer normaal.", f"{points}: reverse, and normal again.")
        if magnet:
            result += say(
                f" {magnet.label} is af tijdens het omlopen en op in beide eindstanden.",
                f" {magnet.label} is down while the blades move, and up in both end positions.",
            )
        yield say(f"Leg {what} om en terug.", f"Throw {what} and throw it back."), result
        if sper := job.netlist.parts.get(names.wisselknopsper(knob.name)):
            if len(knob.works) == 1:
                occupy = say(f"Bezet wissel {points}.", f"Occupy point {points}.")
            else:
                occupy = say(
                    f"Bezet de wissels {points} één voor één.", f"Occupy points {points}, one at a time."
                )
            yield (
                occupy,
                say(
                    f"{sper.label} trekt niet aan op het voetcontact; {what} is gesperd.",
                    f"{sper.label} does not answer the voetcontact; {what} is held.",
                ),
            )
    for unit in dict.fromkeys(unit for unit, _ in design.locks):
        yield (
            say(
                f"Probeer {unit.name} om te leggen, voor en na ontsluiten.",
                f"Try to throw {unit.name}, before and after unlocking.",
            ),
            say("Dat gaat alleen ontsloten.", "It moves only when unlocked."),
        )


def _released(job: Job, route: Route) -> Iterator[Step]:
    """The vensters that the route waits for."""
    instrument, style = job.design.instrument, job.style
    holds = [hold for hold in instrument.holds if route.name in hold.routes and hold.step != "returned"]
    states = [
        f"{h.venster} {terms.venster_state(instrument.named[h.venster], h.blocked, style)}" for h in holds
    ]
    if states:
        action = style.say(
            "Bedien de vensters zoals in de rit, tot aan de rijweg.",
            "Work the vensters as in the run, up to the route.",
        )
        yield action, "; ".join(states)


def _turn(job: Job, route: Route, post: PostName) -> str:
    knob, side = job.design.frames[post].settings[route.name]
    what = terms.knob_in_field(knob, job.style)
    return job.style.say(f"{what} naar {terms.throw(side, job.style)}", f"{what} {side}")


def _needs_in(design: Design, route: Route, post: PostName) -> dict[Unit, Position]:
    return {unit: position for unit, position in design.needs[route.name].items() if unit.post == post}


def _lying(needs: Mapping[Unit, Position]) -> str:
    return terms.positions({unit.name: position for unit, position in needs.items()})


def _each_of(listed: str, job: Job) -> str:
    return job.style.say("telkens één van ", "in turn each of ") * (", " in listed) + listed


def _central_and_locked(units: Collection[Unit]) -> tuple[str, str]:
    """Returns the names of the units that are thrown from a frame, and of those that have a lock."""
    central = ", ".join(unit.name for unit in units if not unit.lock)
    return central, ", ".join(unit.name for unit in units if unit.lock)


def _helped(job: Job, route: Route) -> Iterator[Step]:
    """Yields the tests of each other post's part. They end with every order and consent given."""
    say, design = job.style.say, job.design
    consents = design.instrument.consents_for(route.name)
    stuck = say("Dat gaat niet.", "It does not turn.")
    for consent in consents:
        needs, turn = _needs_in(design, route, consent.giver), _turn(job, route, consent.giver)
        lying = _lying(needs)
        central, _ = _central_and_locked(needs)
        post, venster = f"Post {consent.giver}", consent.sending
        if central:
            wrong = _each_of(central, job)
            action = say(
                f"{post}: Leg {lying}, maar {wrong} verkeerd. Probeer {turn} te leggen.",
                f"{post}: Lay {lying}, but {wrong} wrong. Try to turn {turn}.",
            )
            yield action, stuck
        yield (
            say(
                f"{post}: Probeer „{venster}” te bedienen zonder ingestelde rijweg.",
                f"{post}: Try to work “{venster}” with no route set.",
            ),
            say(f"{consent.receiving} blijft geblokt.", f"{consent.receiving} stays blocked."),
        )
        if motors := ", ".join(unit.name for unit in needs if unit.motor):
            relay = job.netlist.parts[names.part_relay(consent.giver, route.name)].label
            stalled = _each_of(motors, job)
            action = say(
                f"{post}: Leg {lying}. Leg {turn}, en verbreek de controle van {stalled}. Herstel alles.",
                f"{post}: Lay {lying}. Turn {turn}, and break the detection of {stalled}. Restore it all.",
            )
            yield action, say(f"{relay} valt af.", f"{relay} drops.")
        lay = say(f"Leg {lying}. ", f"Lay {lying}. ") * bool(lying)
        yield (
            say(
                f"{post}: {lay}Leg {turn} en bedien „{venster}”. Probeer terug te leggen.",
                f"{post}: {lay}Turn {turn} and work “{venster}”. Try to turn it back.",
            ),
            say(
                f"{consent.receiving} komt vrij. Terugleggen gaat niet.",
                f"{consent.receiving} comes free. It does not turn back.",
            ),
        )
    turn = _turn(job, route, route.post)
    for venster in (consent.receiving for consent in consents):
        action = say(
            f"Post {route.post}: Geef „{venster}” terug en probeer {turn} te leggen. Vraag het opnieuw.",
            f"Post {route.post}: Give “{venster}” back and try to turn {turn}. Ask for it again.",
        )
        yield action, stuck


def _locking(job: Job, route: Route) -> Test:
    say, design = job.style.say, job.design
    knob = design.knob_of(route.name)
    turn = _turn(job, route, route.post)
    needs = _needs_in(design, route, route.post)
    lying = _lying(needs)
    central, _ = _central_and_locked(needs)
    wrong = _each_of(central, job)
    steps = [*_helped(job, route), *_released(job, route)]
    if central:
        action = say(
            f"Leg {lying}, maar {wrong} verkeerd. Probeer {turn} te leggen.",
            f"Lay {lying}, but {wrong} wrong. Try to turn {turn}.",
        )
        steps.append((action, say("Dat gaat niet.", "It does not turn.")))
    sper = job.netlist.parts.get(names.krukjesper(route.name, knob))
    if sper and knob.mechanical and any(unit.motor for unit in needs):
        motors = ", ".join(unit.name for unit in needs if unit.motor)
        stalled = _each_of(motors, job)
        action = say(
            f"Leg {lying}, maar houd de tongen van {stalled} uit hun eindstand. Probeer {turn} te leggen.",
            f"Lay {lying}, but keep the blades of {stalled} from closing. Try to turn {turn}.",
        )
        steps.append(
            (action, say(f"{sper.label} is af; dat gaat niet.", f"{sper.label} is down; it does not turn."))
        )
    everywhere = design.needs[route.name]
    central, locked = _central_and_locked(everywhere)
    if locked:
        lying, loose = _lying(everywhere), _each_of(locked, job)
        action = say(
            f"Leg {lying}, maar laat {loose} ontsloten. Probeer het sein te bedienen.",
            f"Lay {lying}, but leave {loose} unlocked. Try to clear the signal.",
        )
        steps.append(
            (action, say("Sein {} blijft onveilig.", "Signal {} stays at danger.").format(route.signal.name))
        )
    held = [say(f"Niet om te leggen: {central}.", f"Cannot be thrown: {central}.")] * bool(central)
    held += [say(f"Niet te ontsluiten: {locked}.", f"Cannot be unlocked: {locked}.")] * bool(locked)
    if conflicts := ", ".join(route.conflicts):
        held.append(say(f"Niet in te stellen: {conflicts}.", f"Cannot be set: {conflicts}."))
    if held:
        action = say(f"Stel de rijweg in: {turn}.", f"Set the route: {turn}.")
        steps.append((action, " ".join(held)))
    return say(f"Koppelingen van {route.name}", f"Locking of {route.name}"), steps


def _runs(job: Job) -> Iterator[Test]:
    """The operator's steps for each route, as the simulator has run them."""
    say = job.style.say
    nothing = say("Geen arm of venster verandert.", "No arm or venster changes.")
    back = say("Vergelijk met de ruststand.", "Compare with the state at rest."), say("Gelijk.", "The same.")
    for _, title, steps in job.once(operating.workings):
        yield (
            f"{say('Rit', 'Run')} {title}",
            [*((_by_whom(job, step), step.seen or nothing) for step in steps), back],
        )


def _by_whom(job: Job, step: operating.Step) -> str:
    is_needed = step.post and job.design.station.has_several_posts
    return f"Post {step.post}: {step.action}" if is_needed else step.action
