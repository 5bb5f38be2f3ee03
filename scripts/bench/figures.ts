/** One line of the table in docs/performance.md. */
export interface Figure {
  measure: string;
  value: string;
  target?: string;
  met?: boolean;
}

export type Section = () => Promise<Figure[]>;

export const REPEATS = Number(process.env.BENCH_REPEATS) || 3;

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return mean(sorted.slice(Math.floor(middle), Math.ceil(middle) + 1));
}

export function mean(values: number[]): number {
  if (values.length === 0) throw new Error('Nothing was measured.');
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export async function repeat<T>(times: number, work: () => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  while (results.length < times) results.push(await work());
  return results;
}

export function amount(value: number, unit: string): string {
  const digits = value >= 100 ? 0 : value >= 10 ? 1 : 2;
  return `${value.toFixed(digits)} ${unit}`;
}

/** The median, then the least and the most. */
export function spread(values: number[], unit: string): string {
  const range = [Math.min(...values), Math.max(...values)].map((value) => amount(value, '').trim());
  return `${amount(median(values), unit)} (${values.length > 1 ? range.join(' to ') : 'one run'})`;
}

export function atMost(measure: string, value: number, limit: number, unit: string): Figure {
  return {
    measure,
    value: amount(value, unit),
    target: `at most ${Number(limit.toPrecision(3))} ${unit}`,
    met: value <= limit,
  };
}

export function timesFaster(measure: string, rival: number[], ours: number[], least?: number): Figure {
  const ratio = median(rival) / median(ours);
  const figure = { measure, value: amount(ratio, 'times as fast') };
  return least === undefined ? figure : { ...figure, target: `at least ${least} times`, met: ratio >= least };
}

export function table(figures: Figure[]): string {
  const rows = figures.map(({ measure, value, target = '', met }) => {
    const verdict = met === undefined ? '' : met ? 'met' : '**missed**';
    return `| ${measure} | ${value} | ${target} | ${verdict} |`;
  });
  return ['| Measure | Result | Target | |', '|---|---|---|---|', ...rows].join('\n');
}
