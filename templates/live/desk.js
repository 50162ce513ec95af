// Between the controls and the machine. The machine answers at once; the desk then shows its events one by one.

const PAUSES = { relay: 40, blades: 350, train: 45, surge: 800, other: 45 }; // in ms, after an event

class Desk extends EventTarget {
  constructor(machine, sights) {
    super();
    Object.assign(this, {
      machine,
      sights,
      causes: new Causes(machine),
      scenes: [],
      watchers: [],
      harm: new Set(),
      pace: 1,
    });
    this.scene = { state: machine.state };
    this.controls = new Map(); // the element that makes each move, by the move's number
    this.glidingUntil = 0; // the time at which the last train on the plan comes to where the machine has it
    this.standingAfter = () => undefined; // traffic.js keeps track of the trains that stand
    this.surges = new Map(machine.model.surges.map(([command, source, held]) => [command, { source, held }]));
  }

  offer(element, moves) {
    for (const move of moves) this.controls.set(move, element);
    return element;
  }

  get isStill() {
    return !this.scenes.length;
  }

  // Calls `show` with what `read` makes of the scene: now, and whenever that changes.
  watch(read, show) {
    const watcher = { read, show, value: read(this.scene) };
    this.watchers.push(watcher);
    show(watcher.value);
  }

  when(term, show) {
    this.watch((scene) => this.machine.holds(term, scene.state), show);
  }

  mark(element, name, term) {
    this.when(term, (holds) => element.classList.toggle(name, holds));
    return element;
  }

  show(scene) {
    this.scene = scene;
    for (const watcher of this.watchers) {
      const value = watcher.read(scene);
      if (value !== watcher.value) watcher.show((watcher.value = value));
    }
    for (const says of scene.harm ?? []) this.alarm(says);
  }

  alarm(says) {
    if (this.harm.has(says)) return;
    this.harm.add(says);
    byId("alarm").append(html("p", {}, html("b", {}, say("Onveilig: ", "Unsafe: ")), says));
  }

  // Shows the next scene, or with `hurry` the last.
  advance(hurry) {
    clearTimeout(this.timer);
    const due = this.scenes.splice(0, hurry ? Infinity : 1);
    if (!due.length) return;
    const scene = { ...due.at(-1), harm: due.flatMap((each) => each.harm ?? []) };
    this.show(scene);
    if (this.isStill) return void this.dispatchEvent(new Event("still"));
    const gliding = this.scenes[0].movesATrain ? this.glidingUntil - performance.now() : 0;
    this.timer = setTimeout(() => this.advance(), Math.max(gliding, scene.pause * this.pace));
  }

  // Puts the machine at rest, and does `work` unseen.
  restart(work = () => {}) {
    this.scenes.length = 0;
    this.harm.clear();
    byId("alarm").replaceChildren();
    this.machine.reset();
    this.dispatchEvent(new Event("restarted"));
    work();
    for (const entry of this.machine.log) this.standingAfter(entry);
    this.show({ state: this.machine.state, standing: this.standingAfter(), harm: this.machine.broken() });
    this.tell("");
    this.dispatchEvent(new CustomEvent("acted", { detail: { scenes: [] } }));
    this.dispatchEvent(new Event("still"));
  }

  // Does `work`, which may return a refusal, and reports it as `label`. It is done `by` the user's "hand",
  // by a "play", or by "itself".
  act(by, label, work) {
    const machine = this.machine;
    const before = machine.state;
    this.advance(true);
    machine.log = [];
    const refusal = work();
    const log = machine.log;
    const scenes = log.flatMap((entry) => this.scenesOf(entry));
    scenes.push({ state: machine.state, standing: this.standingAfter(), harm: machine.broken() });
    const cause = refusal && this.causes.explain(refusal);
    const words = typeof label === "function" ? label() : label;
    if (by === "itself") this.announce(words);
    else this.report(words, before, refusal, cause);
    this.scenes = [...scenes];
    this.dispatchEvent(new CustomEvent("acted", { detail: { by, before, log, scenes, refusal, cause } }));
    this.advance(!this.pace);
  }

  byHand(label, work) {
    this.dispatchEvent(new Event("touched"));
    this.act("hand", label, work);
  }

  scenesOf(entry) {
    const { event, before, after } = entry;
    const surge = this.surges.get(event.command);
    const cranking = surge
      ? [{ state: before, standing: this.standingAfter(), surge, pause: PAUSES.surge }]
      : [];
    const scene = {
      state: after,
      standing: this.standingAfter(entry),
      movesATrain: event.actor === "train",
      pause: PAUSES[event.actor] ?? PAUSES.other,
      harm: this.machine.broken(after),
    };
    return [...cranking, scene];
  }

  report(label, before, refusal, cause) {
    const machine = this.machine;
    const seen = this.sights.filter(([term]) => machine.holds(term) && !machine.holds(term, before));
    const ignored = machine.log.flatMap((entry) => machine.unmet(entry.event, entry.before));
    if (refusal) {
      const word = refusal.failed ? say("Klopt niet", "Failed") : say("Geweigerd", "Refused");
      const first = html("b", {}, `${word}: ${cause?.words ?? refusal.message}`);
      const detail = cause && ` ${say("Toelichting", "In detail")}: ${refusal.message}.`;
      this.tell("refused", first, html("span", { class: "detail" }, ` ${label}`, detail));
    } else if (ignored.length) {
      const words = say(" Tegen een aanname van het bewijs in: ", " Against an assumption of the proof: ");
      this.tell("careless", label, html("b", {}, words), ignored.map((need) => need.why).join("; "));
    } else {
      const sights = seen.map(([, words]) => ` ${words[0].toUpperCase()}${words.slice(1)}.`);
      this.tell("", label, html("span", { class: "detail" }, sights));
    }
  }

  tell(kind, ...parts) {
    byId("status").className = kind;
    byId("status").replaceChildren(...parts);
    byId("news").replaceChildren();
  }

  // What happens by itself has a line of its own, so that a refusal can still be read.
  announce(words) {
    if (words) byId("news").textContent = words;
  }
}
