// The frame's front, the linialen under it, and what is worked on the spot.

// The least and the greatest width of a field in px. A finger needs the greatest for a knob with routes.
const WIDTHS = { routes: [64, 94], plain: [38, 66], reserve: [14, 22] };
const TOUCH = matchMedia("(pointer: coarse), (max-width: 700px)");
const SLIDE = 9; // how far a liniaal moves

// Where each field starts. The fields narrow until the frame fits the window, as far as they can.
// A frame that is far too wide for that scrolls instead.
function fieldEdges(numbers, knobs) {
  const widths = numbers.map(
    (n) => WIDTHS[!knobs.has(n) ? "reserve" : knobs.get(n).routes ? "routes" : "plain"],
  );
  const [least, most] = [0, 1].map((end) => widths.reduce((sum, width) => sum + width[end], 0));
  const room = (document.documentElement.clientWidth - 44 - least) / (most - least);
  const share = TOUCH.matches || room < -0.3 ? 1 : Math.min(1, Math.max(0, room));
  const edges = [0];
  for (const [low, high] of widths) edges.push(edges.at(-1) + Math.floor(low + share * (high - low)));
  return edges;
}

function framePanel(desk, frame, posts) {
  const knobs = new Map(frame.knobs.map((knob) => [knob.field, knob]));
  const numbers = Array.from({ length: frame.fields }, (_, n) => n + 1);
  const edges = fieldEdges(numbers, knobs);
  const dials = new Map();
  for (const knob of frame.knobs.filter(({ dial }) => dial)) {
    dials.set(knob.field, new Dial(desk, knob.dial));
    posts.enrol(dials.get(knob.field), knob.dial.unit, knob.signals);
  }
  const fields = numbers.map((number) => {
    const style = `width:${edges[number] - edges[number - 1]}px`;
    const knob = knobs.get(number);
    const isNarrow = edges[number] - edges[number - 1] < 56;
    const element = html(
      "div",
      { class: `field ${knob?.kind ?? "reserve"}-field${isNarrow ? " narrow" : ""}`, style },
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
  const label = say("Toestel en linialen", "Frame and linialen");
  return html("div", { class: "frame port", role: "group", "aria-label": label }, body);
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
  const throws = (knob.routes ?? []).map(([side, route, move]) => {
    const end = side < 0 ? 0 : dial.stops.length - 1;
    const text = side < 0 ? `◂ ${route}` : `${route} ▸`;
    const label = say(`Leg ${knob.address} om voor ${route}`, `Turn ${knob.address} for ${route}`);
    return desk.offer(
      plainButton(label, text, () => dial.turnTo(end)),
      [move],
    );
  });
  const back =
    knob.routes &&
    plainButton(say(`Leg ${knob.address} terug`, `Turn ${knob.address} back`), say("terug", "back"), () =>
      dial.turnTo(dial.zero),
    );
  if (back) desk.offer(back, [knob.back]);
  for (const button of back ? [...throws, back] : []) button.tabIndex = -1; // the dial itself takes the keys
  return [
    html("div", { class: "plate", title: knob.name }, knob.name),
    html("div", { class: "lamps" }, lamps),
    dial?.element ?? html("div"),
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
  const pitch = rows.length > 6 ? 18 : 24;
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
  desk.addEventListener("acted", ({ detail: { by, refusal } }) => {
    if (by === "itself") return;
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

function outsidePanel(desk, dials, posts) {
  const items = dials.map((described) => {
    const dial = new Dial(desk, described);
    posts.enrol(dial, described.unit, []);
    return html("div", { class: "spot" }, dial.element, html("span", { "aria-hidden": true }, dial.label));
  });
  const label = say("Ter plaatse", "On the spot");
  return items.length > 0 && html("div", { class: "outside row", role: "group", "aria-label": label }, items);
}
