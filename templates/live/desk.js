// Between the controls and the machine. The machine answers at once; the desk then shows its events one by one.

const PAUSES = { relay: 40, blades: 350, train: 450, surge: 800, other: 45 }; // in ms, after an event

class Desk extends EventTarget {
  constructor(machine, sights) {
    super();
    Object.assign(this, { machine, sights, scenes: [], watchers: [], harm: new Set(), pace: 1 });
    this.scene = { state: machine.state };
    this.dials = new Map(); // by the tag of what they work on the yard plan
    this.surges = new Map(machine.model.surges.map(([command, source, held]) => [command, { source, held }]));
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
    byId("alarm").append(
      html("p", {}, html("b", {}, say("Onveilig: ", "Unsafe: ")), html("span", { lang: "en" }, says)),
    );
  }

  // Shows the next scene, or with `hurry` the last.
  advance(hurry) {
    clearTimeout(this.timer);
    const due = this.scenes.splice(0, hurry ? Infinity : 1);
    if (!due.length) return;
    const scene = { ...due.at(-1), harm: due.flatMap((each) => each.harm ?? []) };
    this.show(scene);
    if (this.scenes.length) this.timer = setTimeout(() => this.advance(), scene.pause * this.pace);
    else this.dispatchEvent(new Event("still"));
  }

  // Puts the machine at rest, and does `work` unseen.
  restart(work = () => {}) {
    this.scenes.length = 0;
    this.harm.clear();
    byId("alarm").replaceChildren();
    this.machine.reset();
    work();
    this.show({ state: this.machine.state, harm: this.machine.broken() });
    this.tell("");
    this.dispatchEvent(new CustomEvent("acted", { detail: { scenes: [] } }));
  }

  // Does `work`, which may return a refusal, and reports it as `label`.
  act(label, work) {
    const machine = this.machine;
    const before = machine.state;
    this.advance(true);
    machine.log = [];
    const refusal = work();
    const scenes = [...machine.log.flatMap((entry) => this.scenesOf(entry)), { state: machine.state }];
    scenes.at(-1).harm = machine.broken();
    this.report(typeof label === "function" ? label() : label, before, refusal);
    this.dispatchEvent(new CustomEvent("acted", { detail: { before, scenes, refusal } }));
    this.scenes = [...scenes];
    this.advance(!this.pace);
  }

  byHand(label, work) {
    this.dispatchEvent(new Event("touched"));
    this.act(label, work);
  }

  scenesOf({ event, before, after }) {
    const scene = {
      state: after,
      pause: PAUSES[event.actor] ?? PAUSES.other,
      harm: this.machine.broken(after),
    };
    const surge = this.surges.get(event.command);
    return surge ? [{ state: before, surge, pause: PAUSES.surge }, scene] : [scene];
  }

  // Gives each command whose condition holds when its turn comes. Returns the first refusal.
  give(action) {
    let refusal;
    for (const [command, when] of action) {
      try {
        if (when === undefined || this.machine.holds(when)) this.machine.do(command);
      } catch (error) {
        if (!(error instanceof Refused)) throw error;
        refusal ??= error;
      }
    }
    return refusal;
  }

  report(label, before, refusal) {
    const machine = this.machine;
    const english = (text) => html("span", { lang: "en" }, text);
    const seen = this.sights.filter(([term]) => machine.holds(term) && !machine.holds(term, before));
    const ignored = machine.log.flatMap((entry) => machine.unmet(entry.event, entry.before));
    const parts = [
      label,
      ...seen.map(([, words]) =>
        html("span", { class: "seen" }, ` ${words[0].toUpperCase()}${words.slice(1)}.`),
      ),
    ];
    if (refusal) {
      const word = refusal.failed ? say("Klopt niet", "Failed") : say("Geweigerd", "Refused");
      this.tell("refused", parts, html("b", {}, ` ${word}: `), english(refusal.message));
    } else if (ignored.length) {
      const words = say(" Tegen een aanname van het bewijs in: ", " Against an assumption of the proof: ");
      this.tell("careless", parts, html("b", {}, words), english(ignored.map((need) => need.why).join("; ")));
    } else {
      this.tell("", parts);
    }
  }

  tell(kind, ...parts) {
    const hint = say(
      "Klik of sleep een knop, of draai hem met de pijltjestoetsen. Of kies boven een rijweg om af te spelen.",
      "Click or drag a knob, or turn it with the arrow keys. Or choose a route above, and play it.",
    );
    byId("status").className = kind;
    byId("status").replaceChildren(
      parts.length ? html("span", {}, ...parts) : html("span", { class: "hint" }, hint),
    );
  }
}
