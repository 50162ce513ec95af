// The engine drivers. They move each train as far as the machine lets it, and remember where trains stand.
//
// A train stands at a place: the end of a course, or the track before a signal. Lengths are the plan's mm.

const TRAIN = 12; // the length of a train
const SHORT_OF_THE_SIGNAL = 2.5; // how far before a signal it stops

class Traffic {
  constructor(desk, { courses, signals }, routes, moves) {
    const machine = desk.machine;
    Object.assign(this, { desk, machine, isAutomatic: true, standing: new Set() });
    this.courses = courses.map((course, n) => ({
      ...course,
      runOn: moves[course.runOn],
      length: lengthOf(course.line),
      title: routes[n]?.destination,
      canBeTakenOff: course.stop !== null && course.known === null,
      arrivesAt: 0, // the time at which its train is drawn where the machine has it
    }));
    this.signals = new Map(
      signals.map((signal) => {
        const place = { exits: [signal.name], known: null, canBeTakenOff: !signal.brought, arrivesAt: 0 };
        return [signal.name, { ...signal, ...place, title: signal.name, length: lengthOf(signal.line) }];
      }),
    );
    this.named = new Map(this.courses.map((course) => [course.name, course]));
    this.places = [...this.courses, ...this.signals.values()];
    desk.standingAfter = (entry) => this.standingAfter(entry);
    desk.addEventListener("restarted", () => (this.standing = new Set()));
  }

  // The set is replaced and never changed, so that a scene can keep it.
  standingAfter(entry) {
    if (entry?.event.actor !== "train") return this.standing;
    const { before, after } = entry;
    const holds = (term, state) => this.machine.holds(term, state);
    let standing = [...this.standing];
    for (const course of this.courses) {
      const [was, is] = [holds(course.present, before), holds(course.present, after)];
      if (was && !is && (course.stop !== null || course.known !== null)) standing.push(course);
      if (is && !was) standing = standing.filter((place) => !place.exits.includes(course.signal));
    }
    this.standing = new Set(standing.filter(({ known }) => known === null || holds(known, after)));
    return this.standing;
  }

  takeOff(place) {
    this.standing = new Set([...this.standing].filter((other) => other !== place));
  }

  // The place of a train that stands or comes before this signal, if there is one.
  waitingAt(signal) {
    const standing = [...this.standing].find((place) => place.exits.includes(signal.name));
    return standing ?? (this.machine.holds(signal.sent) ? signal : undefined);
  }

  // The place of a train that stands on this course, and of which the machine does not know.
  inTheWayOf(course) {
    const isInTheWay = (place) => course.over.includes(place.stop) && !place.exits.includes(course.signal);
    return [...this.standing].find((place) => place.canBeTakenOff && isInTheWay(place));
  }

  // Returns the work that brings a train up to this signal, or null if one comes anyway or none can.
  summons(signal) {
    const machine = this.machine;
    if (signal.brought || this.waitingAt(signal) || machine.holds(signal.approaching)) return null;
    const first = this.named.get(signal.fetch);
    if (first) return this.canEnter(first) ? () => machine.give(first.enter) : null;
    return () => void (this.standing = new Set([...this.standing, signal]));
  }

  // Whether a train for this signal cannot set out yet, while other trains are still running.
  mustLetOthersGo(signal) {
    const isToBeFetched = signal.fetch !== null && !signal.brought && !this.machine.holds(signal.approaching);
    return isToBeFetched && !this.steps().next().done;
  }

  canEnter(course) {
    return course.enter.some(([, when]) => this.machine.holds(when));
  }

  // The conditions that trains wait for, which have come up to an automatic signal at danger.
  awaited() {
    const holds = (term) => this.machine.holds(term);
    const isUp = (course) => holds(course.stretches.at(-1)[2]) && !holds(course.ranOn);
    const ahead = this.courses
      .filter(isUp)
      .flatMap(({ onward }) => onward.map((name) => this.named.get(name)));
    const automatic = ahead.filter((course) => course.signal === null && !holds(course.present));
    return automatic.map(({ enter: [[, when]] }) => when).filter((when) => !holds(when));
  }

  // How far the head and the tail can be along a course, before the machine has to be told.
  bounds(course, state) {
    const holds = (term) => this.machine.holds(term, state);
    const ahead = course.stretches.find(([, , entered]) => !holds(entered));
    const reached = course.stretches.findLast(([, , entered]) => holds(entered));
    const [, tail] = course.stretches.find(([, , , left]) => !holds(left));
    const end = course.length - SHORT_OF_THE_SIGNAL;
    const limit = Math.min(ahead?.[0] ?? end, end);
    const head = Math.max(Math.min(limit, tail + TRAIN), Math.min(reached[0], limit));
    return { head, tail: Math.min(tail, head - TRAIN), isTailFirst: !ahead || tail + TRAIN <= ahead[0] };
  }

  // Yields what each driver can do next: its `action`, and the time at which it is `due`.
  *steps() {
    if (!this.isAutomatic) return;
    for (const course of this.courses) {
      const step = this.machine.holds(course.present) ? this.along(course) : this.onto(course);
      if (step) yield step;
    }
    for (const signal of this.signals.values()) {
      const first = this.named.get(signal.fetch);
      const isUnseen = first && this.machine.holds(signal.sent) && !this.machine.holds(signal.approaching);
      if (isUnseen && this.canEnter(first)) yield { action: first.enter, due: 0 };
    }
  }

  onto(course) {
    const signal = this.signals.get(course.signal);
    if (!signal || this.machine.holds(signal.approaching)) return null;
    const place = this.waitingAt(signal);
    if (!place || !this.canEnter(course) || this.inTheWayOf(course)) return null;
    const words = say(
      `De trein rijdt voorbij sein ${signal.name}.`,
      `The train passes signal ${signal.name}.`,
    );
    return { action: course.enter, due: place.arrivesAt, words };
  }

  along(course) {
    const machine = this.machine;
    const can = ({ does }) => does.some(([command]) => machine.enabled(command));
    const step = (action) => ({ action, due: course.arrivesAt });
    const { head, isTailFirst } = this.bounds(course, machine.state);
    const mustRunOn = course.onward.length > 0 && !machine.holds(course.ranOn);
    const isInLast = course.stretches.slice(0, -1).every(([, , , left]) => machine.holds(left));
    if (isTailFirst && can(course.tail) && !(mustRunOn && isInLast)) return step(course.tail.does);
    if (can(course.head)) return step(course.head.does);
    if (!mustRunOn || head < course.length - SHORT_OF_THE_SIGNAL - 1) return null;
    const onward = course.onward.map((name) => this.named.get(name));
    const open = onward.find((next) => this.canEnter(next) && !this.inTheWayOf(next));
    return open && step(open.enter);
  }
}

function lengthOf(line) {
  return line.slice(1).reduce((sum, [x, y], n) => sum + Math.hypot(x - line[n][0], y - line[n][1]), 0);
}
