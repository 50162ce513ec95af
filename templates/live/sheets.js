// The circuit sheets, on which the elements that carry current light up with their wires.

class Sheets {
  constructor(desk, { sheets, pieces, tags }) {
    Object.assign(this, { desk, sheets, pieces, tags, drawings: new Map(), blamed: [], scale: 3.4 });
    this.numbers = new Map(tags.map(([tag], n) => [tag, n]));
    this.atRest = desk.machine.current(desk.machine.rest).closed;
    this.choice = html(
      "select",
      { "aria-label": say("Blad", "Sheet"), onchange: () => this.open(this.choice.selectedIndex) },
      sheets.map(({ title }) => html("option", {}, title)),
    );
    this.follow = checkbox(say("volg", "follow"), true);
    this.port = html("div", {
      class: "port",
      tabindex: 0,
      role: "group",
      "aria-label": say("Blad", "Sheet"),
      onclick: (event) => this.link(event),
    });
    desk.watch(
      (scene) => scene,
      () => this.light(),
    );
    desk.addEventListener("acted", ({ detail }) => this.attend(detail));
  }

  // No sheet is put together or lit until the panel is shown.
  get isShown() {
    return this.port.offsetParent !== null;
  }

  appear() {
    this.open(this.choice.selectedIndex);
    if (this.latest) this.attend(this.latest);
  }

  panel() {
    const zoom = (factor) => () => this.resize(Math.min(10, Math.max(1, this.scale * factor)));
    const bar = html(
      "div",
      { class: "row" },
      this.choice,
      this.follow.label,
      plainButton(say("Kleiner", "Zoom out"), "−", zoom(0.8)),
      plainButton(say("Groter", "Zoom in"), "+", zoom(1.25)),
      plainButton(say("Heel blad", "Whole sheet"), "▭", () =>
        this.resize(this.port.clientWidth / this.drawing.root.viewBox.baseVal.width),
      ),
    );
    const key = html(
      "p",
      { class: "key" },
      html("span", { class: "live" }, say("voert stroom", "carries current")),
      html("span", {}, say("gesloten", "closed")),
      html("span", { class: "open" }, "open"),
      html("span", { class: "blamed" }, say("houdt tegen", "holds it back")),
    );
    return panel("circuits", say("Stroomlopen", "Circuits"), bar, this.port, key);
  }

  resize(scale) {
    this.scale = scale;
    const { root } = this.drawing;
    root.style.width = `${root.viewBox.baseVal.width * scale}px`;
  }

  open(number, elements = []) {
    this.choice.selectedIndex = number;
    if (!this.drawings.has(number)) this.drawings.set(number, this.assemble(this.sheets[number].spelling));
    const drawing = this.drawings.get(number);
    if (drawing !== this.drawing) this.port.replaceChildren(drawing.root);
    this.drawing = drawing;
    this.resize(this.scale);
    this.light();
    reveal(
      this.port,
      elements.flatMap((element) => drawing.elements.get(element) ?? []),
    );
  }

  assemble({ first, numbers }) {
    const piece = (number) => this.pieces[(Number(number) || first++) - 1];
    const text = numbers.split(" ").map(piece).join("<");
    const root = document.adoptNode(new DOMParser().parseFromString(text, "image/svg+xml").documentElement);
    root.querySelector("title")?.remove();
    const [elements, wires] = [new Map(), []];
    for (const group of root.querySelectorAll("[data-tag]")) {
      const element = this.numbers.get(group.dataset.tag);
      if (element === undefined) wires.push([group, this.ends(group)]);
      else elements.set(element, [...(elements.get(element) ?? []), this.dress(group, element)]);
    }
    for (const link of root.querySelectorAll("a")) link.setAttribute("tabindex", -1);
    return { root, elements, wires };
  }

  // The elements of the same diagram that these wires lead to.
  ends(wires) {
    const beside = [...wires.parentNode.children].map((group) => this.numbers.get(group.dataset.tag));
    return beside.filter((element) => this.tags[element]?.slice(1, 3).includes(wires.dataset.tag));
  }

  // A contact is drawn at rest. One that is open then gets a bridge, which shows while it is closed.
  dress(group, element) {
    const [tag, , , contact] = this.tags[element];
    return fill(group, {}, [
      svg("title", {}, tag),
      Boolean(contact) && !this.atRest[element] && shape("bridge", "M-2.5 0h5"),
    ]);
  }

  light() {
    if (!this.drawing || !this.isShown) return;
    const { closed, live } = this.desk.machine.current(this.desk.scene.state, this.desk.scene.surge);
    for (const [element, groups] of this.drawing.elements) {
      const look = live.has(element)
        ? "live"
        : closed[element]
          ? ""
          : this.blamed.includes(element)
            ? "open blamed"
            : "open";
      for (const group of groups) group.setAttribute("class", look);
    }
    for (const [group, ends] of this.drawing.wires)
      group.classList.toggle(
        "live",
        ends.some((element) => live.has(element)),
      );
  }

  // Turns to the contacts that refuse, or else to the circuit in which most has begun to carry current.
  attend(act) {
    const { by, before, scenes, refusal } = act;
    const machine = this.desk.machine;
    if (by === "itself" && this.latest?.refusal) return;
    this.latest = act;
    this.blamed = refusal?.open ?? [];
    if (!before || !this.isShown || !this.follow.input.checked) return;
    const was = machine.current(before).live;
    const telling = scenes.find((scene) => scene.surge) ?? scenes.at(-1);
    const now = machine.current(telling.state, telling.surge).live;
    const lists = [this.blamed, [...now].filter((n) => !was.has(n)), [...was].filter((n) => !now.has(n))];
    for (const elements of lists) {
      const found = this.sheets.map((sheet) =>
        sheet.elements.filter((element) => elements.includes(element)),
      );
      const most = Math.max(...found.map((list) => list.length));
      const number = found.findIndex((list) => list.length === most);
      if (most) return this.open(number, this.inOneCircuit(found[number]));
    }
  }

  inOneCircuit(elements) {
    const circuit = (element) => this.desk.machine.model.elements[element][1];
    const groups = elements.map((element) => elements.filter((other) => circuit(other) === circuit(element)));
    return groups.reduce((best, group) => (group.length > best.length ? group : best));
  }

  link(event) {
    const link = event.target.closest("a");
    if (!link) return;
    event.preventDefault();
    const number = this.sheets.findIndex(({ file }) => file === link.href.baseVal);
    if (number >= 0) this.open(number);
  }
}
