import type { ReporterOutput } from '../report/reporter.js';

function wantsColor(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== '0';
  return stream.isTTY === true && TERM !== 'dumb';
}

export function terminalOutput(stream: NodeJS.WriteStream, verbose = false): ReporterOutput {
  const redraws = stream.isTTY && process.env.TERM !== 'dumb';
  return {
    write: (text) => void stream.write(text),
    get columns() {
      return redraws ? stream.columns : undefined;
    },
    get rows() {
      return redraws ? stream.rows : undefined;
    },
    color: wantsColor(stream),
    verbose,
  };
}

export function printLines(lines: string[]): void {
  process.stdout.write(lines.map((line) => `${line}\n`).join(''));
}
