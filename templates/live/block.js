// The block instrument, and those of the neighbours.

function venster(desk, { name, dc, blinded, blocked, colours, words }) {
  const window = html("span", { role: "img" });
  desk.when(blocked, (is) => {
    const label = `${name}: ${words[+is]}`;
    const look = `window ${colours[+is]}${dc ? " dc" : ""}${blinded ? " blinded" : ""}`;
    fill(window, { class: look, "aria-label": label, title: label }, []);
  });
  return window;
}

function instrumentPanel(desk, { vensters, buttons, crank }) {
  const names = vensters.map(({ name }) => name);
  const row = vensters.filter(({ above }) => !names.includes(above));
  const column = (name) => row.findIndex((own) => own.name === name) + 1;
  const lanes = []; // the last column that is taken in each row of buttons
  const knobs = buttons
    .map((button) => ({ ...button, columns: button.vensters.map(column).filter(Boolean) }))
    .sort((a, b) => Math.min(...a.columns) - Math.min(...b.columns))
    .map((button) => {
      const [first, last] = [Math.min(...button.columns), Math.max(...button.columns)];
      const lane = [...lanes, 0].findIndex((taken) => taken < first);
      lanes[lane] = last;
      return { ...button, first, last, lane };
    })
    .map(({ columns, first, last, lane, knob, half, more }) => {
      const plunger = desk.mark(push(desk, knob, "plunger"), "half", half);
      const rods = columns.map((at) =>
        html("i", { style: `left:${((at - first + 0.5) / (last - first + 1)) * 100}%` }),
      );
      const parts = [
        plunger,
        html(
          "span",
          { class: "more" },
          more.map((each) => push(desk, each)),
        ),
        rods,
      ];
      return html(
        "div",
        {
          class: "blokknop",
          style: `--lane:${lane};grid-area:${lanes.length - lane}/${first}/auto/${last + 1}`,
        },
        ...parts,
      );
    });
  const windows = row.map((own, n) => {
    const spers = vensters.filter(({ above }) => above === own.name).map((sper) => venster(desk, sper));
    const glass = html(
      "div",
      { class: "glass" },
      venster(desk, own),
      html("span", { class: "spers" }, spers),
    );
    const plate = html("div", { class: "plate", "aria-hidden": true }, own.name);
    return html("div", { class: "venster", style: `grid-area:${lanes.length + 1}/${n + 1}` }, glass, plate);
  });
  const handle = svg(
    "svg",
    { viewBox: "-20 -20 40 40" },
    disc("rim", 8),
    svg("g", {}, shape("grip", "M-2 0v-14h4V0Z"), disc("paint", 5, 0, -14)),
  );
  const inductor = push(desk, crank, "inductor");
  inductor.prepend(handle);
  const ours = new Set(crank.does.map(([command]) => desk.surges.get(command)));
  desk.watch(
    ({ surge }) => Boolean(surge) && ours.has(surge),
    (turning) => inductor.classList.toggle("turning", turning),
  );
  const port = html("div", { class: "port" }, html("div", { class: "vensters" }, knobs, windows));
  const label = say("Bloktoestel", "Block instrument");
  const box = html("div", { class: "iron instrument", role: "group", "aria-label": label }, port);
  const inSteps = plainButton(say("Blokknoppen half indrukken", "Press blokknoppen part way"), "½", () =>
    inSteps.setAttribute("aria-pressed", box.classList.toggle("in-steps")),
  );
  const beside = [buttons.some(({ more }) => more.length) && inSteps, crank.does.length > 0 && inductor];
  return row.length > 0 && fill(box, {}, [html("div", { class: "beside" }, beside)]);
}

function neighbourRows(desk, neighbours, posts) {
  return neighbours.map(({ line, name, vensters, pushes }) =>
    html(
      "div",
      { class: "row", role: "group", "aria-label": name },
      html("h3", {}, name),
      vensters.map((his) => venster(desk, his)),
      posts.takeOver(line),
      pushes.map((each) => push(desk, each)),
    ),
  );
}
