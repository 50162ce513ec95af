// Sending trains, and the rest of the machine's commands and states.

class Trains {
  constructor(desk, { signals, routes }, stepwise) {
    Object.assign(this, { desk, signals, routes });
    this.stepwise = checkbox(say("stap voor stap", "step by step"), stepwise);
  }

  runOn(routes) {
    const machine = this.desk.machine;
    for (const route of routes) {
      while (!machine.holds(route.gone)) {
        const refusal = this.desk.give([
          [route.onward.find((command) => machine.enabled(command)) ?? route.onward.at(-1)],
        ]);
        if (refusal) return refusal;
      }
    }
  }

  pass(name, signal = this.signals.find(({ text }) => text === name)) {
    const routes = this.stepwise.input.checked ? [] : this.routes.filter((route) => route.signal === name);
    if (signal) this.desk.byHand(`${signal.label}.`, () => this.desk.give(signal.does) ?? this.runOn(routes));
  }

  rows() {
    const desk = this.desk;
    const buttons = this.signals.map((signal) =>
      desk.mark(
        plainButton(signal.label, signal.text, () => this.pass(signal.text, signal)),
        "ready",
        signal.ready,
      ),
    );
    const running = this.routes.map((route) => {
      const label = say(`Rijd door op ${route.name}`, `Run on along ${route.name}`);
      const onward = plainButton(label, say("rijd door", "run on"), () =>
        desk.byHand(`${label}.`, () => this.runOn([route])),
      );
      const row = html(
        "div",
        { class: "row" },
        html("h3", {}, route.name),
        route.pushes.map((each) => push(desk, each)),
        onward,
      );
      // A train that runs through by itself is gone already, and needs no row.
      desk.watch(
        () => desk.machine.holds(route.gone),
        (gone) => {
          if (gone && row.contains(document.activeElement)) this.stepwise.input.focus();
          row.hidden = gone;
        },
      );
      return row;
    });
    return [
      html(
        "div",
        { class: "row" },
        html("h3", {}, say("Langs sein", "Past signal")),
        buttons,
        this.stepwise.label,
      ),
      ...running,
    ];
  }
}

function othersPanel(desk, others) {
  const summary = html("summary", {}, say("Overige handelingen", "Other actions"));
  return (
    others.length > 0 &&
    html(
      "details",
      { class: "panel" },
      summary,
      html(
        "div",
        { class: "row" },
        others.map((each) => push(desk, each)),
      ),
    )
  );
}

function statesPanel(desk) {
  const machine = desk.machine;
  const list = html("ul", { lang: "en", class: "states" });
  const details = html(
    "details",
    { id: "states", class: "panel" },
    html("summary", {}, say("Niet in rust", "Not at rest")),
    list,
  );
  const update = () => {
    const shown = details.open
      ? machine.model.shows.map(([name, states]) => [
          name,
          machine.shown(states, desk.scene.state),
          machine.shown(states, machine.rest),
        ])
      : [];
    list.replaceChildren(
      ...shown
        .filter(([, now, rest]) => now !== rest)
        .map(([name, now]) => html("li", {}, `${name} `, html("b", {}, now))),
    );
  };
  details.addEventListener("toggle", update);
  desk.watch(({ state }) => state, update);
  return details;
}
