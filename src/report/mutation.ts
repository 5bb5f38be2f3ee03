import type { JobResult, Report } from '../model/results.js';
import { formatLocation, mutantLabel, oneLine } from './text.js';

type Mutant = NonNullable<JobResult['mutant']>;

export interface Survivor extends Mutant {
  suggestion: string | undefined;
}

export interface MutationTally {
  caught: number;
  survivors: Survivor[];
  /** Rounded down, so that 100 means all. With no mutants there is nothing to miss. */
  score: number;
}

/** A mutant counts once, and is caught if any job of any scenario or target caught it. Undefined without `--mutate`. */
export function tallyMutants(results: JobResult[]): MutationTally | undefined {
  if (!results.some(({ mutant }) => mutant)) return undefined;
  const caught = new Set<string>();
  const survived = new Map<string, Survivor>();
  for (const { mutant, mutantOutcome } of results) {
    const key = JSON.stringify([mutant?.kind, mutant?.location]);
    if (mutantOutcome?.status === 'caught') caught.add(key);
    else if (mutant && mutantOutcome?.status === 'survived' && !survived.has(key))
      survived.set(key, { ...mutant, suggestion: mutantOutcome.suggestion });
  }
  const survivors = [...survived]
    .flatMap(([key, survivor]) => (caught.has(key) ? [] : [survivor]))
    .sort(({ location: a }, { location: b }) => a.file.localeCompare(b.file) || a.line - b.line);
  const total = caught.size + survivors.length;
  return { caught: caught.size, survivors, score: total === 0 ? 100 : Math.floor((1000 * caught.size) / total) / 10 };
}

export function survivorHeadline(survivor: Survivor): string {
  const { file, line } = survivor.location;
  return oneLine(`${formatLocation({ file, line })}  ${mutantLabel(survivor)}`);
}

export function missesMutationScore({ results, minMutationScore = 0 }: Omit<Report, 'passed'>): boolean {
  return (tallyMutants(results)?.score ?? 100) < minMutationScore;
}
