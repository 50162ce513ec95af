// The lower part of the page: a tab for each post, the panels beside them, and who works what.

const NARROW = matchMedia("(max-width: 900px)"); // A side panel then takes the place of the post.

class Posts {
  constructor(desk, posts) {
    Object.assign(this, { desk, dials: [], byUnit: new Map(), bySignal: new Map(), sides: [] });
    this.own = new Set([posts[0].name]); // the posts that the user works
    this.takenOver = new Set(); // the lines whose neighbour the user works
    this.views = posts.map(({ name, instrument, frame }) => {
      const element = html(
        "section",
        { class: "post", "aria-label": `Post ${name}`, tabindex: -1 },
        instrumentPanel(desk, instrument),
        framePanel(desk, frame, this),
        outsidePanel(desk, frame.outside, this),
      );
      const view = { name, element, tab: plainButton(`Post ${name}`, `Post ${name}`, () => this.show(view)) };
      return view;
    });
    this.tabs = html(
      "nav",
      { id: "tabs" },
      this.views.map(({ tab }) => tab),
    );
    byId("post").append(...this.views.map(({ element }) => element));
    this.show(this.views[0]);
    this.work([posts[0].name]);
    desk.addEventListener("acted", ({ detail: { by, before } }) => {
      const turned = by === "play" && this.dials.find((dial) => dial.place(before) !== dial.place());
      if (turned && !NARROW.matches) this.bringIntoView(turned.element);
    });
  }

  // Makes a dial known as the one that works a unit of points, or these signals.
  enrol(dial, unit, signals) {
    this.dials.push(dial);
    if (unit) this.byUnit.set(unit, dial);
    for (const signal of signals) this.bySignal.set(signal, [...(this.bySignal.get(signal) ?? []), dial]);
  }

  isAutomatic({ post, line }) {
    return line !== null ? !this.takenOver.has(line) : post !== null && !this.own.has(post);
  }

  work(names) {
    this.own = new Set(names);
    for (const { name, tab } of this.views) {
      tab.dataset.note = this.own.has(name) ? "" : say("vanzelf", "by itself");
    }
    this.desk.dispatchEvent(new Event("still"));
  }

  choice() {
    if (this.views.length === 1) return null;
    const options = this.views.map((view) => [[view], `post ${view.name}`]);
    const label = say("U bedient", "You work");
    const select = choice(label, [...options, [this.views, say("alle posten", "all posts")]], (views) => {
      this.show(views[0]);
      this.work(views.map(({ name }) => name));
    });
    return html("label", {}, html("span", { class: "wide" }, label), select);
  }

  takeOver(line) {
    const { input, label } = checkbox(say("zelf bedienen", "take over"), false);
    input.onchange = () => {
      this.takenOver[input.checked ? "add" : "delete"](line);
      this.desk.dispatchEvent(new Event("still"));
    };
    return label;
  }

  show(view) {
    this.shown = view;
    for (const other of this.views) {
      other.element.hidden = other !== view;
      other.tab.setAttribute("aria-pressed", other === view);
    }
    if (NARROW.matches) this.open(null);
  }

  // Adds a panel that opens on demand. `appear` is called when it does.
  addSide(title, element, appear = () => {}) {
    const tab = plainButton(title, title, () => this.open(element.hidden ? side : null));
    const side = { element, appear, tab: fill(tab, { class: "side" }, []) };
    this.sides.push(side);
    this.tabs.append(tab);
    byId("side").append(element);
    this.open(null);
    return side;
  }

  open(side) {
    for (const other of this.sides) {
      other.element.hidden = other !== side;
      other.tab.setAttribute("aria-pressed", other === side);
    }
    byId("side").hidden = !side;
    document.body.classList.toggle("aside", Boolean(side));
    side?.appear();
  }

  bringIntoView(element) {
    const view = this.views.find((each) => each.element.contains(element));
    const side = this.sides.find((each) => each.element.contains(element));
    if (view) this.show(view);
    if (side?.element.hidden) this.open(side);
    element.closest("details")?.setAttribute("open", "");
    const whole = element.closest(".field, .instrument") ?? element;
    const port = element.closest(".port");
    if (port) reveal(port, [element.closest(".field") ?? element]);
    for (const each of [whole, element]) each.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  // Shows the knob or the lever of what has been clicked on the plan.
  find({ unit, signal }) {
    const dials = unit ? [this.byUnit.get(unit)] : (this.bySignal.get(signal) ?? []);
    for (const { element } of this.dials) element.classList.remove("found");
    for (const dial of dials) dial?.element.classList.add("found");
    if (dials[0]) this.bringIntoView(dials[0].element);
  }

  jumpToTheFrame() {
    const first = this.shown.element.querySelector(".dial") ?? this.shown.element;
    const target = document.querySelector(".pointed") ?? document.querySelector(".found") ?? first;
    this.bringIntoView(target);
    target.focus();
  }
}
