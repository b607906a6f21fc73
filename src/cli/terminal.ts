import type { WarningKind } from '../jobs/options.js';
import { counted } from '../words.js';

/** Milliseconds between drawings of the bar. A run that is over sooner shows none. */
const REDRAW = 100;
/** A file can have a bad row on every line. */
const MAX_WARNINGS = 20;

/** All that the command says. It goes to standard error, so that standard output holds only data. */
export class Terminal {
  isQuiet = false;
  private drawnAt = performance.now();
  private hasBar = false;
  private rowWarnings = 0;

  constructor(private readonly stream: NodeJS.WriteStream) {
    stream.on('error', () => {});
  }

  say(message: string): void {
    if (!this.isQuiet) this.print(message);
  }

  /** `isListed` if invalid rows are in a file too, so that not every one need be printed. */
  warn(message: string, kind: WarningKind = 'data', isListed: boolean = false): void {
    if (kind === 'row' && isListed && ++this.rowWarnings > MAX_WARNINGS) return;
    this.say(`${kind === 'region' ? 'note' : 'warning'}: ${message}`);
  }

  fail(message: string): void {
    this.print(`geo-encodings: ${message}`);
  }

  get canDraw(): boolean {
    return this.stream.isTTY;
  }

  /** `share` is NaN where it is unknown. */
  showProgress(progress: { phase: string; share: number; rows?: number; note?: string }): void {
    const { phase, share, rows, note = '' } = progress;
    if (this.isQuiet || !this.canDraw || performance.now() - this.drawnAt < REDRAW) return;
    this.drawnAt = performance.now();
    const filled = Math.round(24 * share);
    const bar =
      share >= 0 ? ` [${'#'.repeat(filled).padEnd(24, '-')}] ${Math.floor(100 * share)}%` : '';
    const line = `${phase}${bar} ${rows === undefined ? note : counted(rows, 'row')}`.slice(
      0,
      (this.stream.columns || 80) - 1,
    );
    this.stream.write(`\r${line}\x1b[K`);
    this.hasBar = true;
  }

  clearProgress(): void {
    if (this.hasBar) this.stream.write('\r\x1b[K');
    this.hasBar = false;
  }

  /** Messages quote names and text from files, whose control characters a terminal would obey. */
  private print(message: string): void {
    this.clearProgress();
    const escape = (character: string): string =>
      `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
    this.stream.write(`${message.replace(/\p{Cc}/gu, escape)}\n`);
  }
}
