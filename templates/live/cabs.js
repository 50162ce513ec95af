// The ATB cab signal of each train: a lamp for each permitted speed, and the code that lights it.

function cabRows(desk, { lamps, trains }) {
  const dark = cab(lamps, say("Cabinesein", "Cab signal"));
  dark.words.textContent = say("geen trein", "no train");
  desk.watch(
    ({ state }) => trains.some(({ gone }) => !desk.machine.holds(gone, state)),
    (any) => (dark.row.hidden = any),
  );
  return html(
    "div",
    { id: "cabs" },
    dark.row,
    trains.map((train) => liveCab(desk, lamps, train)),
  );
}

function cab(lamps, title) {
  const bulbs = lamps.map((text) => html("b", {}, text));
  const words = html("span");
  const row = html(
    "div",
    { class: "row" },
    html("h3", {}, title),
    html("span", { class: "cab" }, bulbs),
    words,
  );
  return { bulbs, words, row };
}

function liveCab(desk, lamps, train) {
  const { bulbs, words, row } = cab(lamps, say("Cabine ", "Cab ") + train.name);
  train.lamps.forEach((term, n) => term !== null && desk.mark(bulbs[n], "lit", term));
  desk.when(train.gone, (gone) => (row.hidden = gone));
  const shown = (states, state) => states.find(([, term]) => desk.machine.holds(term, state))?.[0];
  desk.watch(
    ({ state }) => [shown(train.codes, state), shown(train.heads, state)].filter(Boolean).join(" in "),
    (text) => (words.textContent = text),
  );
  return row;
}
