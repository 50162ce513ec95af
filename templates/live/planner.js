// Looks for a series of moves that leads to a goal. Every plan is tried out on the machine before it is given.
//
// A goal has `terms` that must all hold, and a `priceOf` each event. The search tries first those moves that
// lie on the cheapest way in costs.js, and goes on from the state that looks nearest to the goal.

const MOST_STATES = 400; // that are weighed for one plan
const PRICE_OF_MOVING = 0.01; // for a relay or blades
const PRICE_OF_A_DETOUR = 10; // for each event that prepares another route
const PRICE_OF_A_GUESS = 40; // for a move that is not on the cheapest way

const ANYTHING_HARMLESS = {
  priceOf: ({ effort: { cost } }) => (cost === null ? Infinity : cost || PRICE_OF_MOVING),
};

// The goal that a train can take the route.
function toSet(route) {
  const priceOf = ({ effort: { cost, routes, prepares } }) => {
    if (cost === null) return Infinity;
    return (cost || PRICE_OF_MOVING) + (prepares && !routes.includes(route.name) ? PRICE_OF_A_DETOUR : 0);
  };
  return { terms: [route.ready], priceOf };
}

// The goal that these terms hold, without a step that prepares anything or that touches another route.
function toPutBack(route, terms, mayBreakSeals) {
  const priceOf = ({ effort: { cost, routes, prepares } }) => {
    const isOurs = !routes.length || routes.includes(route.name);
    if (cost === null || prepares || !isOurs || (cost > 1 && !mayBreakSeals)) return Infinity;
    return cost || PRICE_OF_MOVING;
  };
  return { terms, priceOf };
}

class Planner {
  constructor(machine, moves) {
    Object.assign(this, { machine, moves, graphs: new Map() });
    // A move that is only half an action is planned together with each way to finish it.
    const joined = (first, last) => ({
      ...first,
      words: `${first.words} ${last.words}`,
      does: [...first.does, ...last.does],
      halves: [first, last],
    });
    this.wholeMoves = moves.flatMap((move) =>
      move.then.length ? move.then.map((n) => joined(move, moves[n])) : [move],
    );
  }

  // The part of a planned move that the user has to make now.
  nextPartOf(move, goal) {
    return move.halves?.find((half) => this.tryOut(half, this.machine.state, goal)) ?? move;
  }

  costs(state, priceOf) {
    const variant = this.machine.variant;
    if (!this.graphs.has(variant))
      this.graphs.set(variant, new Dependencies(this.machine, (event) => event.guard));
    return new Costs(this.graphs.get(variant), state, priceOf);
  }

  // Returns the state after the move and its price, or null if it is refused, careless, barred or idle.
  tryOut(move, state, goal) {
    const machine = this.machine;
    const own = { state: machine.state, log: machine.log };
    Object.assign(machine, { state, log: [] });
    const refusal = machine.make(move, { quietly: true });
    const { state: after, log } = machine;
    Object.assign(machine, own);
    if (refusal || !log.length || after.every((value, bit) => value === state[bit])) return null;
    if (log.some(({ event, before }) => !machine.holds(event.guard, before))) return null;
    const price = log.reduce((sum, { event }) => sum + goal.priceOf(event), 0);
    return price < Infinity ? { state: after, price } : null;
  }

  meets(goal, state) {
    return goal.terms.every((term) => this.machine.holds(term, state));
  }

  // Returns those of the moves that can be made in turn, up to the goal, or null if they do not reach it.
  follow(moves, goal, state = this.machine.state) {
    const made = [];
    for (const move of moves) {
      if (this.meets(goal, state)) break;
      const step = this.tryOut(move, state, goal);
      if (step) made.push(move);
      state = step?.state ?? state;
    }
    return this.meets(goal, state) ? made : null;
  }

  // Returns a plan, or null. What is left of an `earlier` plan is kept if it still works.
  plan(goal, earlier) {
    const kept = earlier && this.follow(earlier, goal);
    if (kept) return kept;
    const found = this.search(goal);
    return found && this.shortened(found, goal);
  }

  shortened(plan, goal) {
    let [at, state] = [0, this.machine.state];
    while (at < plan.length) {
      const rest = this.follow(plan.slice(at + 1), goal, state);
      if (rest) plan = [...plan.slice(0, at), ...rest];
      else state = this.tryOut(plan[at++], state, goal).state;
    }
    return plan;
  }

  search(goal) {
    const open = new Heap((one, other) => (one.rank - other.rank || one.order - other.order) < 0);
    const seen = new Set();
    let node = { state: this.machine.state, plan: [], price: 0 };
    for (; node && seen.size < MOST_STATES; node = this.next(open, goal)) {
      if (this.meets(goal, node.state)) return node.plan;
      const key = new TextDecoder().decode(node.state);
      if (!seen.has(key)) this.branch(node, goal, open);
      seen.add(key);
    }
    return null;
  }

  // Among equal moves, the one that comes next on the page is tried first.
  branch(node, goal, open) {
    const costs = this.costs(node.state, goal.priceOf);
    if (goal.terms.some((term) => costs.of(term) === Infinity)) return;
    const events = [...costs.eventsFor(goal.terms)];
    const left = events.reduce((sum, event) => sum + goal.priceOf(event), 0);
    const wanted = new Set(events.map((event) => event.command));
    const [count, last] = [this.moves.length, node.plan.at(-1)?.number ?? -1];
    for (const move of this.wholeMoves) {
      const isWanted = move.does.some(([command]) => wanted.has(command));
      const rank = left + node.price / 4 + (isWanted ? 0 : PRICE_OF_A_GUESS);
      open.push({ node, move, rank, order: (move.number - last - 1 + count) % count });
    }
  }

  next(open, goal) {
    while (open.items.length) {
      const { node, move } = open.pop();
      const step = this.tryOut(move, node.state, goal);
      if (step) return { state: step.state, plan: [...node.plan, move], price: node.price + step.price };
    }
    return null;
  }
}
