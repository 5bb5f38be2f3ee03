import type { CoveragePoint, FileCoverage } from '../model/results.js';

export interface Tally {
  reached: number;
  total: number;
}

export function tally(points: CoveragePoint[]): Tally {
  return { reached: points.filter((point) => point.hits > 0).length, total: points.length };
}

/** Tasks, handlers, rescues and sides of `when` count alike. Rounded down, so that 100 means all. */
export function coveragePercent(files: FileCoverage[]): number {
  const { reached, total } = tally(files.flatMap((file) => file.points));
  return total === 0 ? 100 : Math.floor((1000 * reached) / total) / 10;
}

export function mergeCoverage(files: FileCoverage[]): FileCoverage[] {
  const merged = new Map<string, Map<string, CoveragePoint>>();
  for (const { file, points } of files) {
    const known = merged.get(file) ?? new Map<string, CoveragePoint>();
    merged.set(file, known);
    for (const point of points) {
      const key = `${point.kind} ${point.line} ${point.name}`;
      known.set(key, { ...point, hits: point.hits + (known.get(key)?.hits ?? 0) });
    }
  }
  return [...merged]
    .map(([file, points]) => ({ file, points: [...points.values()].sort((a, b) => a.line - b.line) }))
    .sort((a, b) => (a.file < b.file ? -1 : 1));
}
