// The panel for moving trains by hand, with the rest of the machine's commands and states.

function trainRows(desk, traffic, { signals, entries }) {
  const starts = [...signals, ...entries].map((start) => desk.mark(push(desk, start), "ready", start.ready));
  const byThemselves = checkbox(say("Treinen rijden vanzelf", "Trains run by themselves"), true);
  byThemselves.input.onchange = () => {
    traffic.isAutomatic = byThemselves.input.checked;
    desk.dispatchEvent(new Event("still"));
  };
  return [
    html("div", { class: "row" }, byThemselves.label),
    html("div", { class: "row" }, html("h3", {}, say("Langs sein", "Past signal")), starts),
    ...traffic.courses.map((course) => runningRow(desk, traffic, course, byThemselves.input)),
    ...traffic.places
      .filter((place) => place.canBeTakenOff)
      .map((place) => standingRow(desk, traffic, place)),
  ];
}

function runningRow(desk, traffic, course, fallback) {
  const label = say(`Rijd door op ${course.name}`, `Run on along ${course.name}`);
  const runOn = plainButton(label, say("rijd door", "run on"), () =>
    desk.byHand(`${label}.`, () => desk.machine.make(course.runOn)),
  );
  const buttons = [
    push(desk, course.head),
    push(desk, course.tail),
    desk.offer(runOn, [course.runOn.number]),
  ];
  const row = html("div", { class: "row" }, html("h3", {}, course.name), buttons);
  desk.when(course.present, (present) => {
    if (!present && row.contains(document.activeElement)) fallback.focus();
    row.hidden = !present;
  });
  return row;
}

function standingRow(desk, traffic, place) {
  const label = say(`Zet de trein bij ${place.title} weg`, `Take the train at ${place.title} away`);
  place.takeOff = plainButton(label, label, () => desk.byHand(`${label}.`, () => traffic.takeOff(place)));
  const row = html("div", { class: "row" }, place.takeOff);
  desk.watch(
    ({ standing }) => Boolean(standing?.has(place)),
    (stands) => (row.hidden = !stands),
  );
  return row;
}

function othersPanel(desk, others) {
  const summary = html("summary", {}, say("Overige handelingen", "Other actions"));
  const buttons = others.map((each) => push(desk, each));
  return others.length > 0 && html("details", {}, summary, html("div", { class: "row" }, buttons));
}

function statesPanel(desk, parts) {
  const machine = desk.machine;
  const list = html("ul", { class: "states" });
  const details = html(
    "details",
    { id: "states" },
    html("summary", {}, say("Niet in rust", "Not at rest")),
    list,
  );
  const update = () => {
    const shown = details.open
      ? parts.map(([name, states]) => [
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
