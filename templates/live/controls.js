// The two kinds of control: a push, and a dial with stops in a row.

function push(desk, { label, text, does, pressed, undoes, moves }, look = "") {
  let refusal;
  const work = () =>
    (refusal = desk.machine.give(pressed !== undefined && desk.machine.holds(pressed) ? undoes : does));
  const idle = () =>
    refusal || desk.machine.log.length ? "" : say(" Er gebeurt niets.", " Nothing happens.");
  const button = plainButton(label, text, () => desk.byHand(() => `${label}.${idle()}`, work));
  if (pressed !== undefined) desk.when(pressed, (holds) => button.setAttribute("aria-pressed", holds));
  return desk.offer(fill(button, { class: look }, []), moves);
}

const shape = (kind, d) => svg("path", { class: kind, d });
const disc = (kind, r, cx = 0, cy = 0) => svg("circle", { class: kind, r, cx, cy });

// For each look, about its shaft at 0, 0: what stands still, and what moves.
const LOOKS = {
  knob: () => [[disc("rim", 27)], [disc("paint", 23), shape("grip", "M0-30 5.5-19V20q-5.5 4-11 0V-19Z")]],
  krukje: () => [
    [disc("rim", 13)],
    [shape("grip", "M-3-27h6L5 0H-5Z"), disc("paint", 7, 0, -28), disc("rim", 5)],
  ],
  lever: () => [
    [shape("drum", "M-15-16h30v46h-30ZM-9-16v46M9-16v46M-22 0h44")],
    [shape("paint", "M-6 6-4-25h8L6 6Z"), shape("grip", "M-3-25v-14q3-4 6 0v14Z")],
  ],
  key: () => [
    [shape("drum", "M-19 0h38v28h-38Z")],
    [shape("key", "M-2.5-8v28h10v-4h-3v-3h3v-4h-5V-8a9 9 0 1 0-5 0ZM0-21a4 4 0 1 1 0 8 4 4 0 0 1 0-8Z")],
  ],
  hand: () => [
    [shape("drum", "M-14 14-6-4H6L14 14Z")],
    [shape("grip", "M-2 0v-36h4V0Z"), disc("paint", 9, 0, -22)],
  ],
  boom: () => [
    [shape("drum", "M-6 24V0H6V24Z")],
    [shape("grip", "M-3 8v-48h6V8Z"), shape("paint", "M-3-14v-8h6v8ZM-3-30v-8h6v8Z")],
  ],
};

class Dial {
  constructor(desk, { look, label, stops, steps, moves }) {
    Object.assign(this, { desk, label, stops, steps });
    this.zero = stops.findIndex((stop) => stop.angle === 0);
    const [still, moving] = LOOKS[look]();
    const ticks = ["knob", "krukje"].includes(look) ? stops.map(({ angle }) => this.tick(angle)) : [];
    const face = svg("svg", { viewBox: "-44 -44 88 76" }, ticks, still, svg("g", { class: "moves" }, moving));
    const range = { "aria-valuemin": 0, "aria-valuemax": stops.length - 1 };
    this.word = html("span", { class: "word", "aria-hidden": true });
    this.element = html(
      "div",
      { class: `dial ${look}`, role: "slider", tabindex: 0, "aria-label": label, ...range },
      face,
      this.word,
    );
    this.element.addEventListener("keydown", (event) => this.key(event));
    desk.offer(this.element, moves);
    this.listen(face);
    desk.watch(
      (scene) => this.place(scene.state),
      (at) => this.show(at),
    );
  }

  tick(angle) {
    return svg("path", {
      class: "tick",
      d: angle % 45 ? "M0-33v-4" : "M0-33v-8",
      transform: `rotate(${angle})`,
    });
  }

  place(state) {
    return this.stops.findIndex((stop) => this.desk.machine.holds(stop.when, state));
  }

  show(at) {
    const { word, angle } = this.stops[at];
    this.element.style.setProperty("--angle", angle);
    fill(this.element, { "aria-valuenow": at, "aria-valuetext": word }, []);
    this.word.textContent = word.endsWith("°") ? `${Math.abs(angle)}°` : word;
  }

  // Stop by stop. A refused dial stays where it got to.
  turnTo(target) {
    const walk = () => {
      for (let at = this.place(); at !== target; at += Math.sign(target - at)) {
        const refusal = this.desk.machine.give(at < target ? this.steps[at][0] : this.steps[at - 1][1]);
        if (refusal) return refusal;
      }
    };
    if (target in this.stops)
      this.desk.byHand(() => `${this.label} (${this.stops[this.place()].word}).`, walk);
  }

  flip() {
    this.turnTo(this.stops.length === 2 ? 1 - this.place() : this.zero);
  }

  key(event) {
    const step = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
    const stop = { Home: 0, End: this.stops.length - 1, 0: this.zero }[event.key];
    if (event.ctrlKey || event.altKey || event.metaKey) return;
    if (step) this.turnTo(this.place() + step);
    else if (stop !== undefined) this.turnTo(stop);
    else if ([" ", "Enter"].includes(event.key)) this.flip();
    else return;
    event.preventDefault();
  }

  // A dial with two stops flips. Any other goes to the stop that the pointer is nearest to.
  listen(face) {
    if (this.stops.length === 2) {
      this.element.addEventListener("click", () => this.flip());
      return;
    }
    let aimed;
    const aim = (event) => {
      const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(
        face.getScreenCTM().inverse(),
      );
      const angle = Math.hypot(x, y) < 8 ? 0 : (Math.atan2(x, -y) * 180) / Math.PI;
      const away = this.stops.map((stop) => Math.abs(stop.angle - angle));
      const target = away.indexOf(Math.min(...away));
      if (target !== aimed) this.turnTo((aimed = target));
    };
    face.addEventListener("pointerdown", (event) => {
      if (event.button) return;
      face.setPointerCapture(event.pointerId);
      aimed = undefined;
      aim(event);
    });
    face.addEventListener("pointermove", (event) => face.hasPointerCapture(event.pointerId) && aim(event));
  }
}
