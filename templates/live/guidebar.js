// The bar that asks where a train is to go, says what to do next, and points at the control for it.

class GuideBar {
  constructor(desk, { guide, journeys, posts, yard }) {
    Object.assign(this, { desk, guide, journeys, posts, yard, signal: null, step: null });
    this.title = html("span", { class: "wish" });
    this.words = html("b", { role: "status" });
    this.buttons = html("span", { class: "choices" });
    this.element = html("div", { id: "guide" }, html("p", {}, this.title, this.words), this.buttons);
    const signals = [...journeys.traffic.signals.keys()].map((name) => [name, name]);
    const label = say("Van sein", "From signal");
    this.from = choice(label, [[null, `${label}…`], ...signals], (name) => this.pick({ signal: name }));
    this.stop = plainButton(say("Stop met aanwijzen", "Stop pointing"), "stop", () => this.cancel());
    this.duty = plainButton(say("Dienst", "Duty"), say("Dienst", "Duty"), () => this.toggleDuty());
    this.duty.hidden = !journeys.entrances.length;
    this.pointing = checkbox(say("wijs aan", "point"), true);
    this.pointing.input.onchange = () => this.render();
    yard.addEventListener("picked", ({ detail }) => this.pick(detail));
    desk.addEventListener(
      "acted",
      ({ detail: { by } }) => by === "hand" && this.show(this.step && { job: this.step.job }),
    );
    this.render();
  }

  pick(target) {
    if (target.journey) return this.start(target.journey);
    this.posts.find(target);
    this.signal = this.journeys.startingAt(target.signal).length ? target.signal : null;
    this.render();
  }

  start(journey) {
    if (this.step?.stuck || this.step?.inTheWay) this.guide.stop();
    this.guide.ask(journey);
    this.goOn();
  }

  cancel() {
    if (!this.signal) this.guide.stop();
    this.goOn();
  }

  toggleDuty() {
    if (this.guide.duty === null) this.guide.duty = 0;
    else this.guide.stop();
    this.goOn();
  }

  goOn() {
    this.signal = null;
    this.posts.find({});
    this.step = this.guide.asked.length ? { job: this.guide.asked[0] } : null;
    this.render();
    this.desk.dispatchEvent(new Event("touched"));
    this.desk.dispatchEvent(new Event("still"));
  }

  show(step) {
    this.step = step;
    this.render();
  }

  render() {
    const { signal, step, guide } = this;
    const { stage, words, control } = signal ? this.choosing() : step ? this.advice(step) : this.invitation();
    const isHidden = stage === "pointing" && guide.duty !== null && !this.pointing.input.checked;
    const title = step && !signal ? this.titleOf(step.job) : "";
    const text = isHidden ? say("U bent aan de beurt.", "It is your turn.") : words;
    this.element.dataset.stage = stage;
    this.title.textContent = title;
    if (this.words.textContent !== text) this.words.textContent = text;
    this.duty.setAttribute("aria-pressed", guide.duty !== null);
    this.yard.showWanted(guide.asked.filter((job) => job.stage === "set").map((job) => job.route));
    this.renderButtons();
    this.pointAt(isHidden ? undefined : control, words);
  }

  // They are made again only when they change, so that one keeps the keyboard's focus.
  renderButtons() {
    const { signal, step, guide } = this;
    const key = JSON.stringify([signal, Boolean(step), guide.duty !== null]);
    if (key === this.buttonsKey) return;
    this.buttonsKey = key;
    const journeys = signal ? this.journeys.from(signal) : [];
    const destinations = journeys.map((journey) => {
      const [label, end] = [journey.map(({ name }) => name).join(", "), journey.at(-1).destination];
      const isShared = journeys.some((other) => other !== journey && other.at(-1).destination === end);
      const via = journey.length > 1 ? journey[0].destination : label;
      return plainButton(`${end}: ${label}`, isShared ? `${end} via ${via}` : end, () => this.start(journey));
    });
    const hadFocus = this.buttons.contains(document.activeElement);
    const isBusy = signal || step;
    this.from.selectedIndex = 0;
    this.yard.offer(signal, journeys);
    this.buttons.replaceChildren();
    fill(this.buttons, {}, [
      destinations,
      !signal && guide.duty !== null && this.pointing.label,
      isBusy ? this.stop : this.from,
    ]);
    if (hadFocus) this.buttons.querySelector("button, select").focus();
  }

  pointAt(control, words) {
    if (control === this.pointed && words === this.pointedFor) return;
    this.pointed?.classList.remove("pointed");
    Object.assign(this, { pointed: control, pointedFor: words });
    control?.classList.add("pointed");
    if (control) this.posts.bringIntoView(control);
  }

  invitation() {
    const words = say(
      "Klik op een sein en dan op een bestemming. De pagina wijst de weg.",
      "Click a signal and then a destination. The page shows you the way.",
    );
    return { stage: "idle", words };
  }

  choosing() {
    return {
      stage: "choosing",
      words: say(`Van sein ${this.signal} naar:`, `From signal ${this.signal} to:`),
    };
  }

  titleOf({ route, stage, wish, before }) {
    const doing = {
      set: say(`Rijweg ${route.name} instellen`, `Setting route ${route.name}`),
      runs: say(`Trein op rijweg ${route.name}`, `Train on route ${route.name}`),
      "put back": say(`Rijweg ${route.name} terugnemen`, `Putting route ${route.name} back`),
    }[stage];
    if (before)
      return `${say(`Vóór ${before.name} moet eerst een andere trein rijden`, `Another train must run before ${before.name}`)} · ${doing}`;
    if (!wish) return doing;
    const [from, to] = [wish.origin ?? wish.journey[0].signal, wish.journey.at(-1).destination];
    const number = this.guide.duty ? ` ${this.guide.duty}` : "";
    return `${say(`Trein${number} van ${from} naar ${to}`, `Train${number} from ${from} to ${to}`)} · ${doing}`;
  }

  advice({ move, inTheWay, stuck, isAnswered, isDriven }) {
    if (stuck) {
      const words = say(
        "De pagina vindt van hier geen weg. Kies „in rust” om opnieuw te beginnen.",
        "The page finds no way from here. Choose “to rest” to start again.",
      );
      return { stage: "stuck", words };
    }
    if (inTheWay) {
      const words = say(
        `Op ${inTheWay.title} staat nog een trein. Geef die eerst een rijweg, of zet hem weg.`,
        `A train still stands on ${inTheWay.title}. Give it a route first, or take it away.`,
      );
      return { stage: "pointing", words, control: inTheWay.takeOff };
    }
    if (!move) return { stage: "waiting", words: say("Een ogenblik…", "One moment…") };
    if (isDriven) return { stage: "waiting", words: say("Wacht op de trein.", "Wait for the train.") };
    if (isAnswered) {
      const who = move.post === null ? say("de buurpost", "the neighbour") : `post ${move.post}`;
      return { stage: "waiting", words: say(`Wacht op ${who}.`, `Wait for ${who}.`) };
    }
    const where = move.post !== null && this.posts.own.size > 1 ? `Post ${move.post}: ` : "";
    return { stage: "pointing", words: where + move.words, control: this.desk.controls.get(move.number) };
  }
}
