import type { ReporterOutput } from '../reporter.js';
import { formatDuration, oneLine, truncate } from '../text.js';
import type { Style } from './style.js';

const REDRAW_MS = 100;

/** A line for each running job at the foot of a terminal, under the lines that stay. In a pipe, only those. */
export class LiveLines {
  private readonly running = new Map<number, { label: string; activity: string; since: number }>();
  private drawn = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly output: ReporterOutput,
    private readonly style: Style,
  ) {}

  get onTerminal(): boolean {
    return this.output.columns !== undefined;
  }

  start(job: number, label: string): void {
    this.running.set(job, { label, activity: 'starting', since: Date.now() });
    if (this.onTerminal) this.timer ??= setInterval(() => this.print([]), REDRAW_MS).unref();
  }

  update(job: number, activity: string): void {
    const line = this.running.get(job);
    if (line) line.activity = activity;
  }

  end(job: number): void {
    this.running.delete(job);
  }

  print(lines: string[]): void {
    const erase = this.drawn > 0 ? `\x1b[${this.drawn}F\x1b[J` : '';
    const live = this.onTerminal ? this.liveLines() : [];
    this.drawn = live.length;
    const text = erase + [...lines, ...live].map((line) => `${line}\n`).join('');
    if (text) this.output.write(text);
  }

  close(): void {
    clearInterval(this.timer);
    this.running.clear();
    this.print([]);
  }

  private liveLines(): string[] {
    const width = (this.output.columns || 80) - 1;
    return [...this.running.values()].slice(0, (this.output.rows || 24) - 2).map(({ label, activity, since }) => {
      // A line that wrapped could not be erased, so characters that may be two cells wide are replaced.
      const narrow = (text: string): string => oneLine(text).replace(/[^\x20-\u10ff]/gu, '?');
      const head = `${truncate(narrow(label), Math.floor(width / 2))}  ${formatDuration(Date.now() - since)}`;
      const tail = truncate(narrow(activity), width - head.length - 8);
      return `${this.style.colors.yellow('RUN ')}  ${head}  ${this.style.colors.dim(tail)}`;
    });
  }
}
