// The evaluator. It knows bits, conditions and events, and nothing about railways.

class Refused extends Error {}

const MOST_MOVES = 100000;

class Machine {
  constructor(model) {
    this.model = model;
    this.needs = model.needs.map(([holds, why, coil, assumed]) => ({ holds, why, coil, assumed }));
    this.variants = model.variants.map((changes) => this.load({ ...model.variants[0], ...changes }));
    this.variant = this.variants[0];
    this.state = new Uint8Array(model.bits); // never changed in place, so that an earlier state can be kept
    for (const bit of model.start) this.state[bit] = 1;
    this.log = [];
    this.settle();
    this.rest = this.state;
  }

  load(variant) {
    const events = variant.events.map(([command, actor, guard, sets, clears, needs]) => ({
      command,
      actor,
      guard,
      sets,
      clears,
      needs: needs.map((n) => this.needs[n]),
    }));
    const commands = this.model.commands.map(() => []);
    for (const event of events) commands[event.command].push(event);
    const relays = events.filter((event) => event.actor === "relay");
    const moving = [...relays, ...events.filter((event) => event.actor === "blades")];
    return { ...variant, events, commands, relays, moving, coils: new Map(variant.coils) };
  }

  reset() {
    [this.state, this.variant, this.log] = [this.rest, this.variants[0], []];
  }

  // A negative term is one bit. Any other is a row: 1 for all or 0 for any, and then its parts.
  holds(term, state = this.state) {
    if (term < 0) return state[~term >> 1] !== (~term & 1);
    const row = this.model.terms[term];
    const all = row[0] === 1;
    for (let n = 1; n < row.length; n++) if (this.holds(row[n], state) !== all) return !all;
    return all;
  }

  fire(event) {
    const before = this.state;
    this.state = before.slice();
    for (const bit of event.clears) this.state[bit] = 0;
    for (const bit of event.sets) this.state[bit] = 1;
    this.log.push({ event, before, after: this.state });
  }

  settle() {
    for (let moves = 0; moves < MOST_MOVES; moves++) {
      const due = this.variant.moving.find((event) => this.holds(event.guard));
      if (!due) return;
      this.fire(due);
    }
    this.log.length = 0;
    throw new Refused("the relays never settle");
  }

  unmet(event, state = this.state) {
    return event.needs.filter((need) => !this.holds(need.holds, state));
  }

  // What is only assumed of the operator does not stop him.
  enabled(command) {
    const events = this.variant.commands[command];
    const careless = (unmet) => unmet.length > 0 && unmet.every((need) => need.assumed);
    return (
      events.find((event) => this.holds(event.guard)) ?? events.find((event) => careless(this.unmet(event)))
    );
  }

  do(command) {
    this.settle();
    const event = this.enabled(command);
    if (!event) throw this.refusal(command);
    this.fire(event);
    this.settle();
  }

  // The reasons of the event that comes nearest, by how many of its first needs are met.
  refusal(command) {
    let [best, reached, failing] = [[], -1, 0];
    for (const event of this.variant.commands[command]) {
      const unmet = this.unmet(event).filter((need) => !need.assumed);
      const first = unmet[0]?.why ? event.needs.indexOf(unmet[0]) : -2;
      if (first > reached || (first === reached && unmet.length < failing)) {
        [best, reached, failing] = [unmet.filter((need) => need.why), first, unmet.length];
      }
    }
    const reasons = best.map((need) => need.why + (need.coil ? this.whyDead(need.coil) : ""));
    const open = best.flatMap((need) => this.nearestOpen(need.coil));
    return Object.assign(new Refused(reasons.join("; ") || "nothing drives it"), { open });
  }

  // The open elements on the path to this part's coil that is nearest to conducting.
  nearestOpen(part) {
    const { coils, paths, conducts } = this.variant;
    const distance = (element) => this.model.elements[element][2];
    let [best, least] = [[], Infinity];
    for (const path of coils.get(part) ?? []) {
      const open = paths[path][1].filter((element) => distance(element) && !this.holds(conducts[element]));
      const sum = open.reduce((total, element) => total + distance(element), 0);
      if (sum < least) [best, least] = [open, sum];
    }
    return best;
  }

  whyDead(part) {
    const { elements, circuits } = this.model;
    const open = this.nearestOpen(part);
    if (!open.length) return `, and ${part} does not answer its coil`;
    const words = open.map(
      (n) => `${elements[n][0]} is ${this.variant.broken.includes(n) ? "broken" : "open"}`,
    );
    return `, because in circuit '${circuits[elements[open[0]][1]]}' ${words.join(" and ")}`;
  }

  broken(state = this.state) {
    const settled = !this.variant.relays.some((event) => this.holds(event.guard, state));
    const harm = [];
    for (const [bad, waits, says, parties, ending] of this.variant.cases) {
      if (waits && !settled) continue;
      const meeting = parties.filter(([, term]) => this.holds(term, state)).map(([name]) => name);
      if (bad === null ? meeting.length > 1 : this.holds(bad, state)) {
        harm.push(says + meeting.join(" and ") + ending);
      }
    }
    return harm;
  }

  // Which elements conduct, and which carry current. A surge is a source that is live for one command only.
  current(state, surge) {
    const closed = this.variant.conducts.map((term) => this.holds(term, state));
    for (const [element, held] of surge?.held ?? []) closed[element] = held;
    const live = new Set();
    for (const [source, elements] of this.variant.paths) {
      if ((!source || source === surge?.source) && elements.every((element) => closed[element])) {
        for (const element of elements) live.add(element);
      }
    }
    return { closed, live };
  }

  shown(states, state = this.state) {
    return states.find(([, term]) => this.holds(term, state))?.[0] ?? "?";
  }
}
