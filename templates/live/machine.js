// The evaluator. It knows bits, conditions and events, and nothing about railways.

class Refused extends Error {}

const MOST_MOVES = 20000;

class Machine {
  constructor(model) {
    this.model = model;
    this.needs = model.needs.map(([holds, why, coil, assumed]) => ({ holds, why, coil, assumed }));
    this.efforts = model.efforts.map(([cost, routes, prepares]) => ({ cost, routes, prepares }));
    this.abouts = model.advice.about.map(([missing, toDo, cost, setsRoute, turns, subject, pressing]) => ({
      missing,
      toDo,
      cost,
      setsRoute,
      turns,
      subject,
      pressing,
    }));
    this.variants = model.variants.map((changes) => this.load({ ...model.variants[0], ...changes }));
    this.variant = this.variants[0];
    this.state = new Uint8Array(model.bits); // never changed in place, so that an earlier state can be kept
    for (const bit of model.start) this.state[bit] = 1;
    this.log = [];
    this.settle();
    this.rest = this.state;
  }

  load(variant) {
    const events = variant.events.map(([command, actor, guard, sets, clears, needs, effort], number) => {
      const [about, scope, dutifulGuard = guard, carelessGuard = guard] = variant.advice[number];
      return {
        number,
        command,
        actor,
        guard,
        sets,
        clears,
        dutifulGuard,
        carelessGuard,
        needs: needs.map((n) => this.needs[n]),
        effort: this.efforts[effort],
        scope: this.model.advice.scopes[scope],
        about: this.abouts[about],
        movesByItself: actor === "relay" || actor === "blades",
      };
    });
    const commands = this.model.commands.map(() => []);
    for (const event of events) commands[event.command].push(event);
    const relays = events.filter((event) => event.actor === "relay");
    const moving = [...relays, ...events.filter((event) => event.actor === "blades")];
    const readers = Array.from({ length: this.model.bits }, () => []); // the places in `moving` that read a bit
    moving.forEach((event, place) => this.bitsIn([event.guard]).forEach((bit) => readers[bit].push(place)));
    const calm = new WeakSet(); // the states in which it is known that nothing can move
    return { ...variant, events, commands, relays, moving, readers, calm, coils: new Map(variant.coils) };
  }

  bitsIn(terms) {
    const [bits, seen] = [new Set(), new Set(terms)];
    for (const term of seen) {
      if (term < 0) bits.add(~term >> 1);
      else for (const part of this.model.terms[term].slice(1)) seen.add(part);
    }
    return bits;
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

  after(event, state) {
    const after = state.slice();
    for (const bit of event.clears) after[bit] = 0;
    for (const bit of event.sets) after[bit] = 1;
    return after;
  }

  fire(event) {
    const before = this.state;
    this.state = this.after(event, before);
    this.log.push({ event, before, after: this.state });
  }

  // Lets the first of `moving` move that can, until none can. After a `cause`, only what it touched may start.
  settle(cause) {
    const { moving, readers, calm } = this.variant;
    if (calm.has(this.state)) return;
    const suspect = new Uint8Array(moving.length).fill(cause ? 0 : 1);
    for (let moves = 0, event = cause; moves < MOST_MOVES; moves++) {
      for (const bit of event ? [...event.sets, ...event.clears] : []) {
        for (const place of readers[bit]) suspect[place] = 1;
      }
      let place = suspect.indexOf(1);
      for (; place >= 0 && !this.holds(moving[place].guard); place = suspect.indexOf(1, place))
        suspect[place] = 0;
      if (place < 0) {
        calm.add(this.state);
        return;
      }
      this.fire((event = moving[place]));
    }
    this.log.length = 0;
    throw new Refused(say("de relais komen nooit tot rust", "the relays never settle"));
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

  // Gives each command whose condition holds when its turn comes, and returns the first refusal.
  // With `quietly`, that is only `true`, which saves putting it into words.
  give(action, { quietly } = {}) {
    let refusal;
    try {
      for (const [command, when] of action) {
        this.settle();
        if (when !== undefined && !this.holds(when)) continue;
        const event = this.enabled(command);
        if (!event) {
          refusal ??= quietly || this.refusal(command);
          continue;
        }
        this.fire(event);
        this.settle(event);
      }
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      refusal ??= error;
    }
    return refusal;
  }

  make({ does, repeats }, options) {
    for (;;) {
      const before = this.state;
      const refusal = this.give(does, options);
      if (refusal || !repeats || this.state === before) return refusal;
    }
  }

  // The reasons of the event that comes nearest, by how many of its first needs are met.
  // The refusal keeps that `event` for the search for a cause, unless it would change nothing.
  refusal(command) {
    const state = this.state;
    let [best, reached, failing, nearest] = [[], -1, 0, null];
    for (const event of this.variant.commands[command]) {
      const unmet = this.unmet(event).filter((need) => !need.assumed);
      const first = unmet[0]?.why ? event.needs.indexOf(unmet[0]) : -2;
      if (first > reached || (first === reached && unmet.length < failing)) {
        [best, reached, failing, nearest] = [unmet.filter((need) => need.why), first, unmet.length, event];
      }
    }
    const reasons = best.map((need) => need.why + (need.coil ? this.whyDead(need.coil) : ""));
    const open = best.flatMap((need) => this.nearestOpen(need.coil));
    const isDone = nearest?.sets.every((bit) => state[bit]) && !nearest.clears.some((bit) => state[bit]);
    const message = reasons.join("; ") || say("niets drijft het aan", "nothing drives it");
    return Object.assign(new Refused(message), { open, state, event: isDone ? null : nearest });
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
    if (!open.length) {
      return say(`, en ${part} reageert niet op zijn spoel`, `, and ${part} does not answer its coil`);
    }
    const words = open.map((n) => {
      const isBroken = this.variant.broken.includes(n);
      return `${elements[n][0]} ${isBroken ? say("gebroken is", "is broken") : say("open is", "is open")}`;
    });
    const opening = say(", omdat in stroomloop", ", because in circuit");
    return `${opening} '${circuits[elements[open[0]][1]]}' ${words.join(say(" en ", " and "))}`;
  }

  broken(state = this.state) {
    const settled = !this.variant.relays.some((event) => this.holds(event.guard, state));
    const harm = [];
    for (const [bad, waits, says, parties, ending] of this.variant.cases) {
      if (waits && !settled) continue;
      const meeting = parties.filter(([, term]) => this.holds(term, state)).map(([name]) => name);
      if (bad === null ? meeting.length > 1 : this.holds(bad, state)) {
        harm.push(says + meeting.join(say(" en ", " and ")) + ending);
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
