// What moves on the yard plan: arms, blades, set routes and trains. Lengths are the plan's millimetres.

const LEAST_SCALE = 2.3; // px to a millimetre, below which the plan scrolls
const MOST_SCALE = 4.5;
const REACH = 24; // how many px a click may be from what it picks

// Dispatches "picked" with a signal, a point or a destination that has been clicked.
class Yard extends EventTarget {
  constructor(desk, yard, courses) {
    super();
    this.port = byId("yard");
    this.plan = this.port.querySelector("svg");
    const groups = [...this.plan.querySelectorAll("[data-tag]")];
    const tagged = new Map(groups.map((group) => [group.dataset.tag, group]));
    const drawn = (list) => list.filter(({ tag }) => tagged.has(tag));
    for (const arm of drawn(yard.arms)) liveArm(desk, arm, tagged.get(arm.tag));
    for (const { tag, look, when } of drawn(yard.marks)) desk.mark(tagged.get(tag), look, when);
    this.targets = drawn(yard.targets).map((target) => ({ ...target, group: tagged.get(target.tag) }));
    this.destinations = [];
    this.markers = svg("g");
    this.wanted = shape("wanted", "");
    const set = yard.idle.map((idle, n) =>
      desk.mark(shape("route", pathAlong(courses[n].line)), "idle", idle),
    );
    this.plan.querySelector(":scope > path").after(this.wanted, ...set);
    const fouled = yard.fouled.map(({ at, way, when }) =>
      desk.mark(shape("train", `M${at}m${-SHORT_OF_THE_SIGNAL * way} 0h${-TRAIN * way}`), "present", when),
    );
    this.trains = svg("g", {}, fouled);
    this.plan.append(...yard.blades.map((point) => blades(desk, point)), this.trains, this.markers);
    this.port.addEventListener("click", (event) => {
      const detail = this.nearest(event);
      if (detail) this.dispatchEvent(new CustomEvent("picked", { detail }));
    });
    this.port.addEventListener("pointermove", (event) =>
      this.port.classList.toggle("clickable", Boolean(this.nearest(event))),
    );
  }

  // A destination goes before anything else that is within reach.
  nearest({ clientX, clientY }) {
    const distance = ({ group }) => {
      const { left, right, top, bottom } = group.getBoundingClientRect();
      const outside = Math.hypot(
        Math.max(left - clientX, 0, clientX - right),
        Math.max(top - clientY, 0, clientY - bottom),
      );
      const offCentre = Math.hypot((left + right) / 2 - clientX, (top + bottom) / 2 - clientY);
      return outside + offCentre / 100;
    };
    for (const targets of [this.destinations, this.targets]) {
      const distances = targets.map(distance);
      const least = Math.min(...distances);
      if (least < REACH) return targets[distances.indexOf(least)];
    }
    return null;
  }

  // Rings the chosen signal and the end of each of these journeys. Of several to one end, the straightest counts.
  offer(signal, journeys) {
    for (const target of this.targets) target.group.classList.toggle("chosen", target.signal === signal);
    const end = (journey) => journey.at(-1).course.line.at(-1);
    const diverges = (journey) => journey.reduce((sum, route) => sum + route.diverges, 0);
    const straightestLast = journeys.toSorted((one, other) => diverges(other) - diverges(one));
    const byEnd = new Map(straightestLast.map((journey) => [String(end(journey)), journey]));
    this.destinations = [...byEnd.values()].map((journey) => {
      const [x, y] = end(journey);
      return {
        journey,
        group: fill(disc("destination", 3.5, x, y), { "data-route": journey.at(-1).name }, []),
      };
    });
    this.markers.replaceChildren(...this.destinations.map(({ group }) => group));
  }

  showWanted(routes) {
    this.wanted.setAttribute("d", routes.map((route) => pathAlong(route.course.line)).join(""));
  }

  // Scrolls the plan so that this point of it is in view, unless a destination is being chosen.
  bringIntoView({ x, y }) {
    if (this.destinations.length) return;
    const point = new DOMPoint(x, y).matrixTransform(this.plan.getScreenCTM());
    const view = this.port.getBoundingClientRect();
    const shift = (at, low, high) => (at < low + 30 || at > high - 30 ? at - (low + high) / 2 : 0);
    const [left, top] = [shift(point.x, view.left, view.right), shift(point.y, view.top, view.bottom)];
    if (left || top) this.port.scrollBy({ left, top });
  }

  // Fits the plan into its share of the window, if it can be read at that size.
  fit() {
    const { width, height } = this.plan.viewBox.baseVal;
    const room = [this.port.clientWidth - 16, parseFloat(getComputedStyle(this.port).maxHeight) - 10];
    this.resize(Math.max(LEAST_SCALE, Math.min(MOST_SCALE, room[0] / width, room[1] / height)));
  }

  resize(scale) {
    this.scale = scale;
    this.plan.style.width = `${this.plan.viewBox.baseVal.width * scale}px`;
  }

  zoomButtons() {
    const zoom = (factor) => () => this.resize(Math.min(8, Math.max(0.4, this.scale * factor)));
    return html(
      "div",
      { id: "zoom" },
      plainButton(say("Tekening groter", "Larger plan"), "+", zoom(1.25)),
      plainButton(say("Tekening kleiner", "Smaller plan"), "−", zoom(0.8)),
    );
  }
}

const pathAlong = (line) => `M${line.join(" ")}`;

function liveArm(desk, { kind, pivot, angle, when }, group) {
  group.classList.add("arm", kind);
  group.style.transformOrigin = `${pivot[0]}px ${pivot[1]}px`;
  group.style.setProperty("--angle", angle);
  desk.mark(group, "clear", when);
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
