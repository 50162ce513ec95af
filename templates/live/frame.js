// The frame's front, the linialen under it, and what is worked on the spot.

const FIELD = 92; // the width of a field, in px
const RESERVE = 22;
const SLIDE = 9; // how far a liniaal moves

function framePanel(desk, frame) {
  const knobs = new Map(frame.knobs.map((knob) => [knob.field, knob]));
  const numbers = Array.from({ length: frame.fields }, (_, n) => n + 1);
  const edges = [0];
  for (const number of numbers) edges.push(edges.at(-1) + (knobs.has(number) ? FIELD : RESERVE));
  const dials = new Map(
    frame.knobs.filter((knob) => knob.dial).map((knob) => [knob.field, new Dial(desk, knob.dial)]),
  );
  const fields = numbers.map((number) => {
    const style = `width:${edges[number] - edges[number - 1]}px`;
    const knob = knobs.get(number);
    const element = html(
      "div",
      { class: `field ${knob?.kind ?? "reserve"}-field`, style },
      html("span", { class: "number" }, number),
    );
    return fill(element, {}, knob ? field(desk, knob, dials.get(number)) : []);
  });
  const body = html(
    "div",
    { class: "iron" },
    html("div", { class: "fields" }, fields),
    linialen(desk, frame, edges, dials),
  );
  const port = html("div", { class: "port" }, body);
  followDials(desk, port, [...dials.values()]);
  return panel("frame", say("Toestel en linialen", "Frame and linialen"), port);
}

// A play may turn a knob that is out of view.
function followDials(desk, port, dials) {
  desk.addEventListener("acted", ({ detail: { before } }) => {
    const turned = before ? dials.filter((dial) => dial.place(before) !== dial.place()) : [];
    reveal(
      port,
      turned.map((dial) => dial.element),
    );
  });
}

function field(desk, knob, dial) {
  const lamps = knob.lamps.map(({ text, label, when }) => {
    const lamp = html("span", { class: "lamp", role: "img", title: label }, text);
    desk.when(when, (up) =>
      lamp.setAttribute(
        "aria-label",
        `${label}: ${up ? say("aangetrokken", "up") : say("afgevallen", "down")}`,
      ),
    );
    return desk.mark(lamp, "up", when);
  });
  const throws = (knob.routes ?? []).map(([side, route]) => {
    const end = side < 0 ? 0 : dial.stops.length - 1;
    const text = side < 0 ? `◂ ${route}` : `${route} ▸`;
    return plainButton(say(`Leg om voor ${route}`, `Turn for ${route}`), text, () => dial.turnTo(end));
  });
  const back =
    knob.routes &&
    plainButton(say(`Leg ${knob.field} terug`, `Turn ${knob.field} back`), say("terug", "back"), () =>
      dial.turnTo(dial.zero),
    );
  for (const button of back ? [...throws, back] : []) button.tabIndex = -1; // the dial itself takes the keys
  return [
    html("div", { class: "plate", title: knob.name }, knob.name),
    html("div", { class: "lamps" }, lamps),
    dial?.element,
    html(
      "div",
      { class: "throws" },
      throws,
      back && html("div", {}, back, knob.noodknop && push(desk, knob.noodknop, "sealed")),
    ),
  ];
}

// Seen from above. A nok for a throw to the left stands over its liniaal, and slides under its shaft to lock.
function linialen(desk, frame, edges, dials) {
  const rows = [...new Set(frame.bars.map((bar) => bar.number))].sort((a, b) => a - b);
  const pitch = rows.length > 12 ? 18 : 27;
  const top = frame.nokken.some((nok) => !nok.liniaal) ? 26 : 4;
  const height = top + pitch * rows.length + 4;
  const x = (number) => (edges[number - 1] + edges[number]) / 2;
  const y = (liniaal) => top + pitch * (rows.indexOf(liniaal) + 0.5);
  const nokken = new Map();
  const drawn = (nok, at, height, shift) => {
    const text = svg(
      "text",
      { x: at + 7 * shift, y: height + 3, "text-anchor": shift < 0 ? "end" : "start" },
      nok.text,
    );
    const stud = svg("rect", { x: at - 4, y: height - 4, width: 8, height: 8, rx: 1.5 });
    const group = svg(
      "g",
      { class: "nok", "data-nok": nok.id },
      svg("title", {}, `nok ${nok.id}`),
      stud,
      text,
    );
    if (nok.idle !== null) desk.when(nok.idle, (idle) => group.classList.toggle("locks", !idle));
    nokken.set(nok.id, group);
    return group;
  };
  const bars = frame.bars.map((bar) => {
    const taken = new Set();
    const own = frame.nokken.filter(
      (nok) => nok.liniaal === bar.number && nok.field >= bar.first && nok.field <= bar.last,
    );
    const studs = own.map((nok) => {
      const second = taken.size === taken.add(`${nok.field} ${nok.side}`).size;
      return drawn(
        nok,
        x(nok.field) - nok.side * (SLIDE - 9 * second),
        y(bar.number) + (pitch / 4) * nok.side,
        nok.side * (second ? 1 : -1),
      );
    });
    const [left, right] = [edges[bar.first - 1] + SLIDE + 3, edges[bar.last] - SLIDE - 3];
    const title = svg("title", {}, `liniaal ${bar.number}`);
    const steel = svg("path", { class: "steel", d: `M${left} ${y(bar.number)}H${right}` }, title);
    const group = svg(
      "g",
      { class: "liniaal", "data-field": bar.field },
      steel,
      disc("pin", 4.5, x(bar.field), y(bar.number)),
      studs,
    );
    const dial = dials.get(bar.field);
    desk.watch(
      (scene) => dial.stops[dial.place(scene.state)].angle,
      (angle) => {
        group.style.transform = `translateX(${Math.sign(angle) * SLIDE}px)`;
      },
    );
    return group;
  });
  const onShafts = frame.nokken
    .filter((nok) => !nok.liniaal)
    .map((nok, n, all) => {
      const side = all[n - 1]?.field === nok.field ? 1 : -1;
      return drawn(nok, x(nok.field) + 7 * side, 13, side);
    });
  const shafts = [...dials.keys()].map((number) => shape("shaft", `M${x(number)} 0V${height}`));
  desk.addEventListener("acted", ({ detail: { refusal } }) => {
    const named = (id) => [`nok ${id} (`, `(${id})`].some((words) => refusal?.message.includes(words));
    for (const [id, group] of nokken) group.classList.toggle("stops", named(id));
  });
  const attributes = {
    class: pitch < 20 ? "linialen dense" : "linialen",
    width: edges.at(-1),
    height,
    role: "img",
    "aria-label": "Linialen",
  };
  return rows.length > 0 && svg("svg", attributes, shafts, bars, onShafts);
}

function outsidePanel(desk, dials) {
  const items = dials.map((dial) =>
    html(
      "div",
      { class: "spot" },
      new Dial(desk, dial).element,
      html("span", { "aria-hidden": true }, dial.label),
    ),
  );
  return (
    items.length > 0 &&
    panel("outside", say("Ter plaatse", "On the spot"), html("div", { class: "row" }, items))
  );
}
