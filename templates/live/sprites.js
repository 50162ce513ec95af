// Draws the trains. Each is one dash on the line of its course, which glides to where the machine has it.

const SPEED = 0.03; // mm of the plan in a ms
const RUN_UP = TRAIN + SHORT_OF_THE_SIGNAL; // how far each line is drawn on behind its start

function drawTrains(desk, traffic, yard) {
  const holds = (term, scene) => desk.machine.holds(term, scene.state);
  const atTheEnd = ({ length }) => ({ head: length - SHORT_OF_THE_SIGNAL, tail: length - RUN_UP });
  for (const course of traffic.courses) {
    sprite(desk, yard, course, (scene) => {
      if (holds(course.present, scene)) return traffic.bounds(course, scene.state);
      return scene.standing?.has(course) ? atTheEnd(course) : null;
    });
  }
  for (const signal of traffic.signals.values()) {
    sprite(desk, yard, signal, (scene) => {
      const isComing = holds(signal.sent, scene) && !holds(signal.approaching, scene);
      return isComing || scene.standing?.has(signal) ? atTheEnd(signal) : null;
    });
  }
}

// `locate` says where the head and the tail are in a scene, if the train is there at all.
function sprite(desk, yard, place, locate) {
  const [x, y] = place.line[0];
  const path = shape("train", pathAlong([[x - place.way * RUN_UP, y], ...place.line]));
  yard.trains.append(path);
  const dash = ({ head, tail }) => ({
    strokeDasharray: `${head - tail} 99999`,
    strokeDashoffset: -tail - RUN_UP,
  });
  const start = { head: -SHORT_OF_THE_SIGNAL, tail: -RUN_UP };
  let drawn = start;
  const show = () => {
    const now = locate(desk.scene);
    path.classList.toggle("present", Boolean(now));
    const from = now && now.head >= drawn.head ? drawn : start;
    drawn = now ?? start;
    if (!now) return;
    Object.assign(path.style, dash(now));
    const duration = ((now.head - from.head) / SPEED) * Math.min(desk.pace, 3);
    if (duration > 0) path.animate([dash(from), dash(now)], duration);
    place.arrivesAt = performance.now() + duration;
    desk.glidingUntil = Math.max(desk.glidingUntil, place.arrivesAt);
    yard.bringIntoView(path.getPointAtLength(now.head + RUN_UP));
  };
  desk.watch((scene) => {
    const now = locate(scene);
    return now && `${now.head} ${now.tail}`;
  }, show);
}
