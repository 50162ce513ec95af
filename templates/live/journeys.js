// Series of routes that one train can take in turn.

class Journeys {
  constructor(routes, traffic) {
    Object.assign(this, { traffic, offered: 0 });
    this.routes = routes.map((route, n) => ({ ...route, course: traffic.courses[n] }));
    this.named = new Map(this.routes.map((route) => [route.name, route]));
    this.entrances = [...traffic.signals.values()].filter(({ origin }) => origin !== null);
  }

  startingAt(signal) {
    return this.routes.filter((route) => route.signal === signal);
  }

  // Each of these routes by itself, and then a shortest journey by way of them to each further line.
  // Only with `mayReverse` does a train leave a track the way it came.
  through(firsts, mayReverse = false) {
    const journeys = firsts.map((route) => [route]);
    const seen = new Set(firsts);
    for (const journey of journeys) {
      const { course, shunt } = journey.at(-1);
      for (const next of course.exits.flatMap((signal) => this.startingAt(signal))) {
        if (seen.has(next) || next.shunt !== shunt || (next.course.way !== course.way && !mayReverse))
          continue;
        seen.add(next);
        journeys.push([...journey, next]);
      }
    }
    return journeys.filter((journey) => journey.length === 1 || leaves(journey));
  }

  from(signal) {
    return this.through(this.startingAt(signal));
  }

  // The rest of the way to a destination, for a train that has taken this route.
  onward(route, destination) {
    const found = this.through([route], true).find((journey) => journey.at(-1).destination === destination);
    return found?.slice(1) ?? [];
  }

  // The lines take turns, and so do the journeys from each. A train runs through where it can.
  forTheNextTrain() {
    const lists = this.entrances.map(({ name }) => this.forDuty(name)).filter((list) => list.length);
    if (!lists.length) return null;
    const list = lists[this.offered % lists.length];
    return list[Math.floor(this.offered++ / lists.length) % list.length];
  }

  forDuty(signal) {
    const firsts = this.startingAt(signal).filter((route) => !route.shunt);
    return firsts.flatMap((first) => {
      const [ahead, either] = [false, true].map((mayReverse) =>
        this.through([first], mayReverse).filter(leaves),
      );
      return ahead.length ? ahead : either.length ? either : [[first]];
    });
  }
}

// Whether its train goes off the station's own tracks.
const leaves = (journey) => journey.at(-1).course.stop === null;
