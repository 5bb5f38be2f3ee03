import type { JobResult } from '../model/results.js';
import { variantLabel } from './text.js';

export interface Matrix {
  columns: string[];
  rows: { scenario: string; cells: (JobResult | undefined)[] }[];
}

/** Scenarios by targets. Faults and mutants are shown apart. */
export function matrixOf(results: JobResult[]): Matrix {
  const plain = results.filter((result) => !result.fault && !result.mutant);
  const columns = [...new Set(plain.map(variantLabel))];
  const rows = new Map<string, Matrix['rows'][number]>();
  for (const result of plain) {
    const key = `${result.scenarioFile}\n${result.scenario}`;
    const row = rows.get(key) ?? { scenario: result.scenario, cells: columns.map(() => undefined) };
    row.cells[columns.indexOf(variantLabel(result))] = result;
    rows.set(key, row);
  }
  return { columns, rows: [...rows.values()] };
}
