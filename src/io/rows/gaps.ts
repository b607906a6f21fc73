/** Blank lines that were stepped over. Only those that a row follows can shift anything. */
export class Gaps {
  count = 0;
  private pending = 0;
  private readonly lines: number[] = [];

  add(line: number): void {
    if (this.lines.length < 3) this.lines.push(line);
    this.pending++;
  }

  /** Call this at each row. */
  close(): void {
    this.count += this.pending;
    this.pending = 0;
  }

  /** Such as `line 6, line 9, line 12 and 4 more`. */
  toString(): string {
    const shown = this.lines.slice(0, this.count).map((line) => `line ${line}`);
    return (
      shown.join(', ') + (this.count > shown.length ? ` and ${this.count - shown.length} more` : '')
    );
  }
}
