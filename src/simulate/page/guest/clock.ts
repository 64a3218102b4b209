/** Time that passes only when a step says so. */
export class Clock {
  private tasks: { id: number; due: number; run(): void }[] = [];
  private lastId = 0;

  constructor(public now: number) {}

  schedule(run: () => void, delay = 0): number {
    const task = { id: ++this.lastId, due: this.now + Math.max(delay || 0, 0), run };
    this.tasks.splice(this.tasks.findLastIndex(({ due }) => due <= task.due) + 1, 0, task);
    return task.id;
  }

  cancel(id: unknown): void {
    this.tasks = this.tasks.filter((task) => task.id !== id);
  }

  clear(): void {
    this.tasks = [];
  }

  /** Runs each task that falls due within the time, and `between` before and after each. */
  advance(ms: number, between: () => void): void {
    const end = this.now + ms;
    between();
    for (let task; (task = this.tasks[0]) && task.due <= end; between()) {
      this.tasks.shift();
      this.now = task.due;
      task.run();
    }
    this.now = end;
  }
}
