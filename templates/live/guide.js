// Keeps the routes that are wanted, and works out the next thing to do for them.
//
// A job takes one route through three stages: it is "set", its train "runs", and it is "put back".
// Of a job that is not `asked` for, only the automatic posts and neighbours do their part.

const MOST_OTHER_ROUTES = 3; // that are tried when a route cannot be set

class Guide {
  constructor(desk, { planner, traffic, journeys, posts }) {
    Object.assign(this, { desk, machine: desk.machine, planner, traffic, journeys, posts, jobs: [] });
    this.duty = null; // while on duty, how many trains have been offered
    desk.addEventListener("acted", ({ detail }) => this.notice(detail));
    desk.addEventListener("restarted", () => Object.assign(this, { jobs: [], duty: null }));
  }

  get asked() {
    return this.jobs.filter((job) => job.asked);
  }

  ask(journey) {
    const wish = { origin: this.traffic.signals.get(journey[0].signal).origin, journey };
    this.jobs.push(...journey.map((route) => ({ route, wish, stage: "set", asked: true })));
  }

  // The automatic posts take back what they have done for a route that is no longer wanted.
  stop() {
    this.duty = null;
    this.jobs = this.jobs.filter((job) => job.stage !== "set" || job.plan);
    for (const job of this.jobs)
      this.enter(Object.assign(job, { asked: false }), job.stage === "runs" ? "runs" : "put back");
  }

  enter(job, stage) {
    Object.assign(job, { stage, plan: null, goal: null, failedIn: null });
  }

  notice({ by, before, log = [], refusal, cause }) {
    const holds = (term, state) => this.machine.holds(term, state);
    for (const { event, before: earlier, after } of log) {
      if (event.actor !== "train") continue;
      const entered = ({ course }) => holds(course.present, after) && !holds(course.present, earlier);
      for (const route of this.journeys.routes.filter(entered)) this.trainTakes(route);
    }
    if (by !== "hand") return;
    const isOffered = (route) => holds(route.offered) && !holds(route.offered, before);
    const offered = this.journeys.routes.find(isOffered);
    if (offered && this.posts.isAutomatic({ post: offered.post, line: null })) this.adopt(offered);
    if (cause?.missing && this.waitsForOthers(refusal.event, cause.missing)) {
      this.adopt(this.journeys.named.get(refusal.event.effort.routes[0]));
    }
  }

  // Whether the user has tried to set a route, which an automatic post or neighbour has yet to allow.
  waitsForOthers(refused, missing) {
    const maker = this.planner.moves.find(({ does }) =>
      does.some(([command]) => command === missing.command),
    );
    const isForOneRoute = refused.actor === "operator" && refused.effort.routes.length === 1;
    const isSetting = isForOneRoute && refused.effort.prepares && missing.effort.prepares;
    return isSetting && maker && this.posts.isAutomatic(maker);
  }

  adopt(route) {
    if (!this.asked.length) this.ask([route]);
  }

  // A train may take another route than was wanted. The rest of its journey is then found afresh.
  trainTakes(route) {
    this.jobs = this.jobs.filter((job) => job.route !== route || job.stage === "set");
    const job = this.jobs.find((each) => each.stage === "set" && each.route.signal === route.signal);
    if (job && job.route !== route) {
      const { wish } = job;
      const rest = this.journeys.onward(route, wish.journey.at(-1).destination);
      this.jobs = this.jobs.filter((other) => other === job || other.wish !== wish || other.stage !== "set");
      this.jobs.push(...rest.map((next) => ({ route: next, wish, stage: "set", asked: true })));
      wish.journey = [route, ...rest];
      job.route = route;
    }
    if (job) this.enter(job, "runs");
    else this.jobs.push({ route, stage: "runs", asked: this.asked.length > 0 });
  }

  // Returns what is to happen next, or null. It has the `job`, and one of these:
  // a `move`, a train that is `inTheWay`, a `summons` for a train, or that it is `stuck`.
  // With none of them, there is only waiting to do.
  next() {
    for (const job of this.jobs) {
      if (job.stage === "runs" && !this.machine.holds(job.route.course.present)) this.enter(job, "put back");
    }
    for (;;) {
      if (this.duty !== null && !this.asked.length) this.offerATrain();
      const job = this.asked.find(({ stage }) => stage !== "set") ?? this.asked[0];
      if (!job) return this.nextUnasked();
      const step = this.nextFor(job);
      if (step) return { job, ...step };
      this.finish(job);
    }
  }

  offerATrain() {
    const journey = this.journeys.forTheNextTrain();
    this.duty = journey ? this.duty + 1 : null;
    if (journey) this.ask(journey);
  }

  finish(job) {
    this.jobs = this.jobs.filter((other) => other !== job);
  }

  nextUnasked() {
    for (const job of this.jobs.filter(({ stage }) => stage === "put back")) {
      const step = this.nextFor(job);
      if (!step) this.finish(job);
      else if (step.move && this.posts.isAutomatic(step.move)) return { job, ...step };
    }
    return null;
  }

  nextFor(job) {
    const { course, signal: name } = job.route;
    const signal = this.traffic.signals.get(name);
    const [freeing] =
      (job.asked && this.planner.plan(toPutBack(job.route, this.traffic.awaited(), false))) || [];
    if (freeing) return { move: this.planner.nextPartOf(freeing, ANYTHING_HARMLESS) };
    if (job.stage === "runs") return { move: course.runOn };
    if (job.stage === "set") {
      const [inTheWay, summons] = [this.traffic.inTheWayOf(course), this.traffic.summons(signal)];
      if (inTheWay) return { inTheWay };
      if (summons) return { summons };
      if (this.traffic.mustLetOthersGo(signal)) return {};
    }
    if (job.failedIn === this.machine.state) return { stuck: true };
    job.plan = job.stage === "set" ? this.planToSet(job) : this.planToPutBack(job);
    const first = !job.plan && this.toBeFinishedFirst(job);
    if (first) {
      this.jobs.unshift(first);
      return { job: first, ...this.nextFor(first) };
    }
    job.failedIn = job.plan ? null : this.machine.state;
    if (!job.plan) return { stuck: true };
    if (job.plan.length) return { move: this.firstOf(job) };
    return job.stage === "set" ? { move: this.planner.moves[signal.moves[0]] } : null;
  }

  // A venster that has been worked for another route may come back only behind a train on that route.
  // Returns the job of running that train, if there is such a route and it can be set.
  toBeFinishedFirst(job) {
    if (!job.asked || job.stage !== "set" || job.before || job.hasGivenWay) return null;
    const isAstray = (term) => !this.machine.holds(term);
    const sharesAVenster = (route) =>
      route.block.some((term) => isAstray(term) && job.route.block.includes(term));
    const costs = this.planner.costs(this.machine.state, ANYTHING_HARMLESS.priceOf);
    const nearest = this.journeys.routes
      .filter((route) => route !== job.route && sharesAVenster(route) && costs.of(route.ready) < Infinity)
      .sort((one, other) => costs.of(one.ready) - costs.of(other.ready));
    const route = nearest.slice(0, MOST_OTHER_ROUTES).find((each) => this.planner.plan(toSet(each)));
    job.hasGivenWay = Boolean(route);
    return route && { route, stage: "set", asked: true, before: job.route };
  }

  planToSet(job) {
    job.goal ??= toSet(job.route);
    return this.planner.plan(job.goal, job.plan);
  }

  // The signal goes back first, and then as much as can.
  // The points stay as they lie if the train has another route to take.
  planToPutBack(job) {
    const { route } = job;
    const kept = job.plan && this.planner.follow(job.plan, job.goal);
    if (kept?.length) return kept;
    const hasMore = this.asked.some((other) => other.stage === "set" && other.wish === job.wish);
    const withoutSeals = (terms) => toPutBack(route, terms, false);
    const costs = this.planner.costs(this.machine.state, withoutSeals([]).priceOf);
    const possible = (terms) => terms.filter((term) => costs.of(term) < Infinity);
    const points = hasMore ? [] : (job.wish?.journey ?? [route]).flatMap((each) => each.points);
    const outdoors = job.asked ? possible([...route.barriers, ...points]) : [];
    const goals = [
      withoutSeals([route.covered]),
      withoutSeals([...route.back, ...possible(route.block)]),
      withoutSeals(route.back),
      toPutBack(route, route.back, true),
      withoutSeals([...route.back, ...outdoors]),
    ];
    for (const goal of goals.filter((each) => !this.planner.meets(each, this.machine.state))) {
      const plan = this.planner.plan((job.goal = goal));
      if (plan) return plan;
    }
    return route.back.every((term) => this.machine.holds(term)) ? [] : null;
  }

  // An automatic post does not wait for the user's earlier steps, where the plan works without that.
  firstOf(job) {
    const { plan, goal } = job;
    const place = plan.findIndex((move) => this.posts.isAutomatic(move));
    if (place > 0 && this.planner.tryOut(plan[place], this.machine.state, goal)) {
      job.plan = this.planner.follow([plan[place], ...plan.toSpliced(place, 1)], goal) ?? plan;
    }
    const [move] = job.plan;
    return this.posts.isAutomatic(move) ? move : this.planner.nextPartOf(move, goal);
  }
}
