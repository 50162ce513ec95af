// Plays a route or a scenario, by firing the events that the simulator logged for each step.

const BETWEEN_STEPS = 900; // ms

class Player {
  constructor(desk, plays) {
    Object.assign(this, { desk, plays, done: 0, astray: false });
    this.list = html("ol", { class: "port" });
    this.choice = html(
      "select",
      { "aria-label": say("Wat wordt afgespeeld", "What to play"), onchange: () => this.choose() },
      html("option", {}, say("Zelf bedienen", "Work it yourself")),
      plays.map(({ title }) => html("option", {}, title)),
    );
    this.buttons = [
      plainButton(say("Stap terug", "Step back"), "◂", () => this.stop().seek(Math.max(0, this.done - 1))),
      plainButton(say("Volgende stap", "Next step"), say("stap ▸", "step ▸"), () => this.stop().step()),
      plainButton(say("Speel af", "Play all"), say("speel af", "play all"), () =>
        this.playing ? this.stop() : this.start(),
      ),
    ];
    const bar = html("div", { class: "row" }, this.choice, this.buttons);
    this.panel = panel("steps", say("Afspelen", "Play"), bar, this.list);
    desk.addEventListener("touched", () => (this.stop().astray = true));
    desk.addEventListener("still", () => this.playing && this.later());
    this.choice.selectedIndex = plays[0]?.script ? 1 : 0;
    this.choose();
  }

  get steps() {
    return this.plays[this.choice.selectedIndex - 1]?.steps ?? [];
  }

  // Whether the frame is where a play has brought it. Nothing may then happen by itself.
  get isInCharge() {
    return this.steps.length > 0 && !this.astray;
  }

  choose() {
    const look = this.plays[this.choice.selectedIndex - 1]?.script ? { class: "code" } : {};
    const goTo = (n) => () => this.stop().seek(n).step();
    this.list.replaceChildren(
      ...this.steps.map(({ text }, n) =>
        html("li", look, html("button", { type: "button", onclick: goTo(n) }, text)),
      ),
    );
    for (const button of this.buttons) button.disabled = !this.steps.length;
    this.stop().seek(0);
  }

  // Puts all at rest, with no play chosen.
  leave() {
    this.choice.selectedIndex = 0;
    this.choose();
  }

  fire({ variant, events, status, message }) {
    const machine = this.desk.machine;
    machine.variant = machine.variants[variant];
    for (const event of events) machine.fire(machine.variant.events[event]);
    return status && { message, failed: status === "failed" };
  }

  seek(count) {
    this.astray = false;
    this.desk.restart(() => this.steps.slice(0, count).forEach((step) => this.fire(step)));
    return this.reached(count);
  }

  // After the frame has been worked by hand, it first goes back to where the play was.
  step() {
    const step = this.steps[this.done];
    if (!step) return;
    if (this.astray) this.seek(this.done);
    this.reached(this.done + 1);
    this.desk.act("play", `${this.done}. ${step.text}`, () => this.fire(step));
  }

  reached(count) {
    this.done = count;
    [...this.list.children].forEach((item, n) => {
      item.classList.toggle("done", n < count);
      item.setAttribute("aria-current", n === count - 1 && "step");
    });
    reveal(this.list, [...this.list.children].slice(Math.max(0, count - 1), count + 1));
    return this;
  }

  start() {
    if (this.done === this.steps.length) this.seek(0);
    this.playing = true;
    this.buttons[2].setAttribute("aria-pressed", true);
    this.step();
  }

  later() {
    clearTimeout(this.timer);
    const pause = Math.max(
      BETWEEN_STEPS * Math.min(1, this.desk.pace + 0.25),
      this.desk.glidingUntil - performance.now(),
    );
    if (this.done === this.steps.length) this.stop();
    else this.timer = setTimeout(() => this.step(), pause);
  }

  stop() {
    clearTimeout(this.timer);
    this.playing = false;
    this.buttons[2].setAttribute("aria-pressed", false);
    return this;
  }
}
