const LONGEST = 200;

/** The states to undo to, and those to redo to. */
export class History<State> {
  private readonly past: State[] = [];
  private readonly future: State[] = [];

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  /** Takes the state that is about to be left. */
  record(state: State): void {
    if (this.past.push(state) > LONGEST) this.past.shift();
    this.future.length = 0;
  }

  undo(present: State): State {
    return travel(this.past, this.future, present);
  }

  redo(present: State): State {
    return travel(this.future, this.past, present);
  }
}

function travel<State>(from: State[], to: State[], present: State): State {
  if (from.length === 0) return present;
  to.push(present);
  return from.pop() as State;
}
