// What each missing fact would cost, if no event undid another. Refusals and plans are both worked out from it.
//
// A fact is the complement of a one-bit term: 2n for bit n set, and 2n + 1 for bit n clear.

class Heap {
  constructor(isBefore) {
    this.isBefore = isBefore;
    this.items = [];
  }

  push(item) {
    const items = this.items;
    let at = items.length;
    for (; at > 0 && this.isBefore(item, items[(at - 1) >> 1]); at = (at - 1) >> 1)
      items[at] = items[(at - 1) >> 1];
    items[at] = item;
  }

  pop() {
    const items = this.items;
    const [first, last] = [items[0], items.pop()];
    let at = 0;
    for (let child = 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && this.isBefore(items[child + 1], items[child])) child++;
      if (!this.isBefore(items[child], last)) break;
      items[at] = items[child];
      at = child;
    }
    if (items.length) items[at] = last;
    return first;
  }
}

// The events' guards as a graph. Its nodes are the facts, and after them the rows of the terms.
class Dependencies {
  constructor(machine, guardOf) {
    const { bits, terms } = machine.model;
    Object.assign(this, { terms, guardOf, facts: 2 * bits, events: machine.variant.events });
    this.parents = new Array(this.facts + terms.length);
    this.enables = new Array(this.parents.length);
    this.awaited = new Int32Array(this.parents.length); // how many of its parts a row needs
    this.alwaysTrue = [];
    const seen = new Uint8Array(terms.length);
    const visit = (term) => {
      if (term < 0 || seen[term]) return;
      seen[term] = 1;
      const [all, ...parts] = terms[term];
      this.awaited[this.node(term)] = all ? parts.length : 1;
      if (all && !parts.length) this.alwaysTrue.push(this.node(term));
      for (const part of parts) {
        (this.parents[this.node(part)] ??= []).push(this.node(term));
        visit(part);
      }
    };
    for (const event of this.events) {
      visit(guardOf(event));
      (this.enables[this.node(guardOf(event))] ??= []).push(event);
    }
  }

  node(term) {
    return term < 0 ? ~term : this.facts + term;
  }
}

// `priceOf` gives each event a price above zero, which may be infinite.
class Costs {
  constructor(graph, state, priceOf) {
    this.graph = graph;
    this.ofNode = new Float64Array(graph.parents.length);
    this.ofNode.fill(Infinity, 0, graph.facts);
    this.cheapest = new Map(); // for each missing fact, the first of the cheapest events that bring it about
    this.awaited = graph.awaited.slice();
    this.priceOf = priceOf;
    this.offers = new Heap((one, other) => one.cost < other.cost);
    const present = Array.from(state, (isSet, bit) => 2 * bit + 1 - isSet);
    for (const fact of present) this.ofNode[fact] = 0;
    this.spread([...present, ...graph.alwaysTrue], 0);
    while (this.offers.items.length) {
      const { node, cost } = this.offers.pop();
      if (cost === this.ofNode[node]) this.spread([node], cost);
    }
  }

  // Takes these nodes as reached at this cost, and passes that on.
  spread(nodes, cost) {
    const { parents, enables } = this.graph;
    while (nodes.length) {
      const node = nodes.pop();
      for (const parent of parents[node] ?? []) {
        if (this.awaited[parent] === 0) continue;
        const sum = (this.ofNode[parent] += cost);
        if (--this.awaited[parent] > 0) continue;
        if (sum === cost) nodes.push(parent);
        else this.offers.push({ node: parent, cost: sum });
      }
      for (const event of enables[node] ?? []) {
        const after = cost + this.priceOf(event);
        if (after === Infinity) continue;
        for (const bit of event.sets) this.offer(2 * bit, after, event);
        for (const bit of event.clears) this.offer(2 * bit + 1, after, event);
      }
    }
  }

  offer(fact, cost, event) {
    const known = this.ofNode[fact];
    if (cost > known || (cost === known && this.cheapest.get(fact).number < event.number)) return;
    this.cheapest.set(fact, event);
    this.ofNode[fact] = cost;
    if (cost < known) this.offers.push({ node: fact, cost });
  }

  of(term) {
    if (term < 0) return this.ofNode[~term];
    const node = this.graph.node(term);
    if (this.graph.awaited[node] > 0) return this.awaited[node] ? Infinity : this.ofNode[node];
    const [all, ...parts] = this.graph.terms[term];
    const costs = parts.map((part) => this.of(part));
    return all ? costs.reduce((sum, cost) => sum + cost, 0) : Math.min(...costs);
  }

  // Of facts that are all needed, it is the hardest to come by. Of alternatives, it is the easiest.
  decisive(term) {
    if (term < 0) return ~term;
    const { terms } = this.graph;
    const [all] = terms[term];
    const unnested = (part) => (terms[part]?.[0] === all ? terms[part].slice(1).flatMap(unnested) : [part]);
    const options = unnested(term)
      .map((part) => ({ part, cost: this.of(part) }))
      .filter(({ cost }) => cost > 0 && cost < Infinity)
      .map(({ part, cost }) => ({ cost, fact: this.decisive(part) }))
      .sort((one, other) => one.cost - other.cost || (one.fact ^ 1) - (other.fact ^ 1));
    return options.at(all ? -1 : 0).fact;
  }

  // The event that meets the condition, then the one that this waits for, and so on.
  wayTo(term) {
    const way = [];
    for (; this.of(term) > 0 && this.of(term) < Infinity; term = this.graph.guardOf(way.at(-1))) {
      way.push(this.cheapest.get(this.decisive(term)));
    }
    return way;
  }

  // Every event on the cheapest way to all of these conditions.
  eventsFor(terms) {
    const [events, seen] = [new Set(), new Set(terms)];
    for (const term of seen) {
      if (this.of(term) === 0) continue;
      if (term < 0) {
        events.add(this.cheapest.get(~term));
        seen.add(this.graph.guardOf(this.cheapest.get(~term)));
        continue;
      }
      const [all, ...parts] = this.graph.terms[term];
      for (const part of all ? parts : [parts.find((each) => this.of(each) === this.of(term))])
        seen.add(part);
    }
    return events;
  }
}
