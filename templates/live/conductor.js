// Lets happen what happens by itself, one thing at a time: trains run, and neighbours and other posts answer.

const TIME_TO_ANSWER = 600; // ms
const MOST_AT_ONCE = 300; // acts, after which the browser gets a turn

class Conductor {
  constructor(desk, { planner, traffic, posts, guide, bar, player }) {
    Object.assign(this, { desk, machine: desk.machine, planner, traffic, posts, guide, bar, player });
    this.answeredAt = 0;
    // What a neighbour can do at rest, he does only when asked. Anything else is an answer that he owes.
    const isPossibleAtRest = (move) => planner.tryOut(move, desk.machine.rest, ANYTHING_HARMLESS);
    this.answers = planner.moves.filter((move) => move.line !== null && !isPossibleAtRest(move));
    desk.addEventListener("still", () => this.wake(0));
    desk.addEventListener("touched", () => (this.answeredAt = performance.now()));
  }

  wake(delay) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.tick(), delay);
  }

  // At the pace "at once" there is nothing to watch, so it goes on until the user's turn.
  // That may never come, if his post has no part in the trains of a duty.
  tick() {
    for (let acts = 0; this.desk.isStill; acts++) {
      if (acts === MOST_AT_ONCE) return this.wake(TIME_TO_ANSWER);
      const [first] = this.agenda().sort((one, other) => one.due - other.due);
      if (!first) return;
      if (first.due > performance.now()) return this.wake(first.due - performance.now());
      if (first.isAnswer) this.answeredAt = performance.now();
      this.desk.act("itself", first.words, first.work);
    }
  }

  // Returns all that can happen by itself, and shows the user what is his to do.
  agenda() {
    const { machine, posts } = this;
    if (this.player.isInCharge) {
      this.bar.show(null);
      return [];
    }
    const trains = [...this.traffic.steps()].map((step) => ({
      ...step,
      work: () => machine.give(step.action),
    }));
    const isOwed = (move) =>
      posts.isAutomatic(move) && this.planner.tryOut(move, machine.state, ANYTHING_HARMLESS);
    const owed = this.answers.find(isOwed);
    if (owed) return [...trains, this.answer(owed)];
    const step = this.guide.next();
    const isAnswered = Boolean(step?.move) && posts.isAutomatic(step.move);
    const isForADriver = Boolean(step?.move) && step.move.post === null && step.move.line === null;
    const isDriven = isForADriver && (trains.length > 0 || (this.traffic.isAutomatic && step.move.repeats));
    this.bar.show(step?.job.asked ? { ...step, isAnswered, isDriven } : null);
    if (step?.summons) return [{ work: step.summons, due: 0 }];
    return isAnswered ? [...trains, this.answer(step.move)] : trains;
  }

  answer(move) {
    return {
      isAnswer: true,
      words: move.post === null ? move.words : `Post ${move.post}: ${move.words}`,
      work: () => this.machine.make(move),
      due: this.answeredAt + TIME_TO_ANSWER * Math.min(this.desk.pace, 2),
    };
  }
}
