// What moves on the yard plan: arms, blades, set routes and trains. Lengths are the plan's millimetres.

const LEAST_SCALE = 2.5; // px to a millimetre, below which the plan scrolls
const TRAIN = 12; // the length of a train that is on no route

function liveYard(desk, yard, trains) {
  const port = byId("yard");
  const plan = port.querySelector("svg");
  sizeYard(port, plan);
  const tagged = new Map([...plan.querySelectorAll("[data-tag]")].map((group) => [group.dataset.tag, group]));
  for (const arm of yard.arms.filter(({ tag }) => tagged.has(tag)))
    liveArm(desk, arm, tagged.get(arm.tag), trains);
  for (const { tag, look, when } of yard.marks.filter((mark) => tagged.has(mark.tag)))
    desk.mark(tagged.get(tag), look, when);
  for (const [tag, group] of tagged)
    if (desk.dials.has(tag)) clickable(group, () => desk.dials.get(tag).flip());
  const lines = yard.routes.map((route) => `M${route.line.join(" ")}`);
  const set = yard.routes.map((route, n) => desk.mark(shape("route", lines[n]), "idle", route.idle));
  plan.querySelector(":scope > path").after(...set);
  plan.append(
    ...yard.blades.map((point) => blades(desk, point)),
    ...yard.routes.map((route, n) => runningTrain(desk, route, lines[n])),
    ...yard.sections.map(({ lines, when }) =>
      desk.mark(shape("train", lines.map((line) => `M${line.join(" ")}`).join("")), "present", when),
    ),
    ...yard.waiting.map(({ at, way, when }) =>
      desk.mark(shape("train", `M${at}m${-2 * way} 0h${-TRAIN * way}`), "present", when),
    ),
  );
  desk.addEventListener("acted", ({ detail: { before } }) => {
    const fresh = (route) =>
      before && desk.machine.holds(route.idle, before) && !desk.machine.holds(route.idle);
    reveal(
      port,
      set.filter((_, n) => fresh(yard.routes[n])),
    );
  });
}

// A plan that is too large to show whole gets buttons to zoom.
function sizeYard(port, plan) {
  const { width, height } = plan.viewBox.baseVal;
  let scale = LEAST_SCALE;
  plan.style.minWidth = `${width * scale}px`;
  plan.style.maxWidth = `${width * Math.min(5, Math.max(3, 260 / height))}px`;
  if (port.scrollWidth <= port.clientWidth && port.scrollHeight <= port.clientHeight) return;
  const zoom = (factor) => () => {
    scale = Math.min(8, Math.max(0.4, scale * factor));
    plan.style.minWidth = plan.style.maxWidth = `${width * scale}px`;
  };
  const buttons = [
    [say("Tekening kleiner", "Smaller plan"), "−", 0.8],
    [say("Tekening groter", "Larger plan"), "+", 1.25],
  ];
  port.before(
    html(
      "div",
      { id: "zoom" },
      buttons.map(([label, text, factor]) => plainButton(label, text, zoom(factor))),
    ),
  );
}

function liveArm(desk, { kind, signal, pivot, angle, when }, group, trains) {
  group.classList.add("arm", kind);
  group.style.transformOrigin = `${pivot[0]}px ${pivot[1]}px`;
  group.style.setProperty("--angle", angle);
  desk.mark(group, "clear", when);
  if (kind !== "distant") clickable(group.parentNode, () => trains.pass(signal));
}

// A short cut for the mouse. The keyboard has the same in the frame and among the trains.
function clickable(group, action) {
  group.classList.add("clickable");
  group.onclick = action;
}

function blades(desk, { at, angles, lies }) {
  const blade = svg("g", { class: "blade" }, shape("casing", "M0 0h5"), shape("", "M0 0h5"));
  desk.watch(
    ({ state }) => lies.findIndex((term) => desk.machine.holds(term, state)),
    (lie) => {
      blade.style.setProperty("--angle", angles[lie] ?? (angles[0] + angles[1]) / 2);
      blade.dataset.lies = ["normal", "reverse"][lie] ?? "between";
    },
  );
  return svg("g", { transform: `translate(${at})` }, blade);
}

// One dash along the route, from the start of the first stretch that it covers to the end of the last.
function runningTrain(desk, { stretches }, line) {
  const train = shape("train", line);
  const covered = ({ state }) => stretches.filter(([, , term]) => desk.machine.holds(term, state));
  desk.watch(
    (scene) => String(covered(scene)),
    () => {
      const under = covered(desk.scene);
      const [tail, head] = under.length ? [under[0][0], under.at(-1)[1]] : [0, 0];
      const length = Math.max(head - tail, TRAIN / 2);
      train.classList.toggle("present", under.length > 0);
      train.style.strokeDasharray = `${length} 99999`;
      train.style.strokeDashoffset = length - head;
    },
  );
  return train;
}
