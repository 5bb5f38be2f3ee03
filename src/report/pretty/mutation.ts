import type { JobResult } from '../../model/results.js';
import { survivorHeadline, tallyMutants } from '../mutation.js';
import { counted, oneLine } from '../text.js';
import { indented, type Style } from './style.js';

/** The mutants that no check noticed, each with an expectation that would, and the score. */
export function mutationLines(results: JobResult[], { colors }: Style): string[] {
  const tally = tallyMutants(results);
  if (!tally || !results.some(({ mutantOutcome }) => mutantOutcome)) return [];
  const { caught, survivors, score } = tally;
  const listed = survivors.flatMap((survivor) => [
    survivorHeadline(survivor),
    ...(survivor.suggestion ? [`    ${colors.dim(oneLine(survivor.suggestion))}`] : []),
  ]);
  const heading = colors.bold('The tests still pass, and the line below each would catch it under expect:');
  return [
    ...(listed.length > 0 ? [heading, ...indented(listed)] : []),
    colors.bold(`Mutation score ${score}%: ${caught} of ${counted(caught + survivors.length, 'mutant')} caught.`),
  ];
}
