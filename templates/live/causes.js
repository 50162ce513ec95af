// Follows a refusal back to something that a person or a train can change.
// It is the search of verify/simulator/causes.py, and the tests hold the two to the same answers.

const PRESSES_A_BUTTON = 2; // a value of `pressing`: that is only the start of unlocking or throwing

class Causes {
  constructor(machine) {
    this.machine = machine;
    this.prices = machine.model.advice;
    this.graphs = new Map();
  }

  // Returns the `words` that go before the refusal's own, and the event that is `missing` if there is one.
  explain({ event, state }) {
    if (!event) return null;
    const cause = this.find(event, state);
    if (!cause) return this.deadEnd(state);
    const [missing, first] = [cause.missing.about, cause.first.about];
    const isOnlyAStep = first.turns !== null && first.turns === missing.turns;
    return { words: `${missing.missing}. ${(isOnlyAStep ? missing : first).toDo}.`, missing: cause.missing };
  }

  deadEnd(state) {
    const { stuck, commands } = this.machine.variant;
    const canBeDone = (event) => this.machine.holds(event.guard, state) || this.find(event, state);
    const found = stuck.find(
      ([held, crank]) => this.machine.holds(held, state) && !commands[crank].some(canBeDone),
    );
    return found ? { words: found[2] } : null;
  }

  // A way that breaks a promise is a last resort.
  find(refused, state) {
    for (const guard of ["dutifulGuard", "carelessGuard"]) {
      const way = this.wayOut(refused, state, this.graph(guard));
      if (!way.length) continue;
      const last = way.at(-1);
      const actions = way.filter((event) => !event.movesByItself);
      const whole = actions.findLast((event) => event.about.pressing !== PRESSES_A_BUTTON);
      return { missing: actions[0] ?? last, first: last.movesByItself ? last : (whole ?? last) };
    }
    return null;
  }

  graph(guard) {
    const variant = this.machine.variant;
    if (!this.graphs.has(variant)) this.graphs.set(variant, {});
    return (this.graphs.get(variant)[guard] ??= new Dependencies(this.machine, (event) => event[guard]));
  }

  // The way to the first unmet need that takes more than pressing the command's own button.
  wayOut(refused, state, graph) {
    const machine = this.machine;
    const wanted = refused.needs.filter((need) => !need.assumed).map((need) => need.holds);
    const kept = wanted.filter((term) => machine.holds(term, state));
    const costs = new Costs(graph, state, this.pricing(refused, state, kept));
    const ways = wanted.filter((term) => !kept.includes(term)).map((term) => costs.wayTo(term));
    if (!ways.length || ways.some((way) => !way.length)) return [];
    const isOwnButton = ({ about }) => about.pressing > 0 && about.subject === refused.about.subject;
    return ways.find((way) => !isOwnButton(way[0])) ?? ways[0];
  }

  pricing(refused, state, kept) {
    const machine = this.machine;
    const watched = machine.bitsIn(kept);
    const undoes = (event) => {
      if (![...event.sets, ...event.clears].some((bit) => watched.has(bit))) return false;
      const after = machine.after(event, state);
      return !kept.every((term) => machine.holds(term, after));
    };
    return (event) => {
      const { cost, setsRoute } = event.about;
      if (cost !== null) return cost;
      if (setsRoute !== null && !refused.scope.includes(setsRoute)) return this.prices.detour;
      return undoes(event) ? this.prices.undoing : this.prices.action;
    };
  }
}
