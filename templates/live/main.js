// Builds the page from its data.

function paceChoice(desk) {
  const paces = [
    [1, say("gewoon", "normal")],
    [8, say("relais voor relais", "relay by relay")],
    [0, say("direct", "at once")],
  ];
  const label = say("Tempo", "Pace");
  const select = choice(label, paces, (pace) => (desk.pace = pace));
  select.selectedIndex = matchMedia("(prefers-reduced-motion: reduce)").matches ? 2 : 0;
  desk.pace = paces[select.selectedIndex][0];
  return html("label", {}, label, select);
}

// The key F jumps to the frame, and so does the first stop of the tab key.
function addShortCut(posts) {
  const label = say("Naar het toestel (toets F)", "To the frame (key F)");
  document.body.prepend(
    fill(
      plainButton(label, label, () => posts.jumpToTheFrame()),
      { id: "skip" },
      [],
    ),
  );
  document.addEventListener("keydown", (event) => {
    const isPlain = !event.ctrlKey && !event.altKey && !event.metaKey && !event.target.matches("select");
    if (isPlain && event.key.toLowerCase() === "f") posts.jumpToTheFrame();
  });
}

function addSides(data, { desk, traffic, posts, player, sheets }) {
  const trains = panel(
    "trains",
    say("Treinen en buurposten", "Trains and neighbours"),
    trainRows(desk, traffic, data.trains),
    neighbourRows(desk, data.neighbours, posts),
    othersPanel(desk, data.others),
    statesPanel(desk, data.states),
    html("div", { class: "row" }, paceChoice(desk)),
  );
  posts.addSide(say("Treinen", "Trains"), trains);
  if (sheets) posts.addSide(say("Stroomlopen", "Circuits"), sheets.panel(), () => sheets.appear());
  const playing = posts.addSide(say("Afspelen", "Play"), player.panel);
  if (player.isInCharge) posts.open(playing);
}

async function start() {
  const data = await unpacked(JSON.parse(byId("data").textContent));
  const told = html("div", { id: "told" });
  byId("status").before(told);
  told.append(byId("status"), html("p", { id: "news", role: "log" }));

  const moves = data.moves.map((move, number) => ({ ...move, number }));
  const machine = new Machine(data.machine);
  const desk = new Desk(machine, data.sights);
  const planner = new Planner(machine, moves);
  const traffic = new Traffic(desk, data.trains, data.routes, moves);
  const journeys = new Journeys(data.routes, traffic);
  const yard = new Yard(desk, data.yard, traffic.courses);
  const posts = new Posts(desk, data.posts);
  const sheets = data.circuits.sheets.length > 0 && new Sheets(desk, data.circuits);
  const player = new Player(desk, data.plays);
  const guide = new Guide(desk, { planner, traffic, journeys, posts });
  const bar = new GuideBar(desk, { guide, journeys, posts, yard });
  const parts = { machine, desk, planner, traffic, journeys, yard, posts, sheets, player, guide, bar };
  parts.conductor = new Conductor(desk, parts);

  const toRest = plainButton(say("Alles in rust", "All to rest"), say("in rust", "to rest"), () =>
    player.leave(),
  );
  fill(byId("player"), {}, [posts.choice(), bar.duty, toRest]);
  fill(byId("outdoors"), {}, [yard.zoomButtons(), data.cabs && cabRows(desk, data.cabs)]);
  byId("notices").prepend(bar.element);
  byId("notices").after(posts.tabs);
  addSides(data, parts);
  addShortCut(posts);
  drawTrains(desk, traffic, yard);
  yard.fit();
  window.addEventListener("resize", () => yard.fit());
  return parts;
}

const live = start(); // The parts of the page, once it is built.
