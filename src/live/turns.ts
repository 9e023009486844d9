// Lets pieces of asynchronous work take turns, in the order in which they were asked for.

export class Turns {
  private last: Promise<unknown> = Promise.resolve();

  take<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const result = this.last.then(work);
    this.last = result.catch(() => undefined);
    return result;
  }

  /** Also waits for the turns that are asked for meanwhile. */
  async drain(): Promise<void> {
    for (let awaited; awaited !== this.last;) await (awaited = this.last);
  }
}
