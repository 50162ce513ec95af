// Builds the page from its data.

function paceChoice(desk) {
  const paces = [
    [1, say("gewoon", "normal")],
    [8, say("relais voor relais", "relay by relay")],
    [0, say("direct", "at once")],
  ];
  const choice = html(
    "select",
    { onchange: () => (desk.pace = Number(choice.value)) },
    paces.map(([value, word]) => html("option", { value }, word)),
  );
  choice.value = desk.pace = matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : 1;
  return html("label", {}, say("Tempo", "Pace"), choice);
}

const data = JSON.parse(byId("data").textContent);
const machine = new Machine(data.machine);
const desk = new Desk(machine, data.sights);
const trains = new Trains(desk, data.trains, Boolean(data.cabs)); // a cab is worth watching
const sheets = data.circuits.sheets.length > 0 && new Sheets(desk, data.circuits);
const player = new Player(desk, data.plays);

fill(byId("player"), {}, [
  player.choice,
  player.buttons,
  plainButton(say("Alles in rust", "All to rest"), say("in rust", "to rest"), () => player.stop().seek(0)),
  paceChoice(desk),
]);
fill(byId("post"), {}, [
  ...data.posts.flatMap(({ name, frame, instrument }) => [
    data.posts.length > 1 && html("h3", {}, `Post ${name}`),
    instrumentPanel(desk, instrument),
    framePanel(desk, frame),
    outsidePanel(desk, frame.outside),
  ]),
  othersPanel(desk, data.others),
  statesPanel(desk),
]);
fill(byId("outdoors"), {}, [
  panel(
    "trains",
    say("Treinen en buurposten", "Trains and neighbours"),
    data.cabs && cabRows(desk, data.cabs),
    trains.rows(),
    neighbourRows(desk, data.neighbours),
  ),
]);
fill(byId("side"), {}, [player.panel, sheets && sheets.panel()]);
liveYard(desk, data.yard, trains);
