import type { Deprecation } from '../model/deprecations.js';
import type { Location } from '../model/errors.js';
import type { JobResult } from '../model/results.js';
import { indented, type Style, wrapped } from './pretty/style.js';
import { counted, oneLine } from './text.js';

const OWNERS = ['role', 'scenario', 'dependency'];

export const placeText = (location: Location | undefined): string =>
  location ? `${location.file}:${location.line}` : '';

function byPlace(a: Deprecation, b: Deprecation): number {
  return (
    OWNERS.indexOf(a.owner ?? '') - OWNERS.indexOf(b.owner ?? '') ||
    (a.location?.file ?? '').localeCompare(b.location?.file ?? '', 'en') ||
    (a.location?.line ?? 0) - (b.location?.line ?? 0)
  );
}

/** The uses of each kind, each use once, with those of the role under test first. */
export function kindsOf(deprecations: readonly Deprecation[]): Deprecation[][] {
  const kinds = new Map<string, Map<string, Deprecation>>();
  for (const each of deprecations.toSorted(byPlace)) {
    const key = JSON.stringify([each.message, each.removedIn]);
    const uses = kinds.get(key) ?? new Map<string, Deprecation>();
    const use = JSON.stringify([each.subject, each.location]);
    kinds.set(key, uses.has(use) ? uses : uses.set(use, each));
  }
  return Array.from(kinds.values(), (uses) => [...uses.values()]);
}

/** What is deprecated, and when it goes. */
export function deprecationHeadline({ message, removedIn, removedFrom }: Deprecation): string {
  if (removedIn === undefined) return message;
  const isDate = /^\d{4}-/.test(removedIn);
  const when = isDate
    ? `${removedFrom ? `from ${removedFrom} ` : ''}after ${removedIn}`
    : `in ${removedFrom ?? 'version'} ${removedIn}`;
  return `${message} (to be removed ${when})`;
}

function useText({ location, replacement, owner }: Deprecation): string {
  const place = `${placeText(location)}${owner === 'dependency' ? ' (a dependency)' : ''}`.trim();
  return [place, replacement].filter(Boolean).join(': ');
}

function kindLines(uses: Deprecation[], style: Style, unfolded: boolean): string[] {
  const [first] = uses as [Deprecation];
  const head = `Deprecated: ${deprecationHeadline(first)}, ${counted(uses.length, 'use')}`;
  const warning = (text: string): string[] => wrapped(`${style.colors.yellow('WARN')}  `, oneLine(text), style);
  if (unfolded) return [...warning(head), ...indented(uses.map(useText).filter(Boolean).map(oneLine), 8)];
  const example = useText(first);
  return warning(
    example ? `${head}${first.location ? `, ${uses.length > 1 ? 'first ' : ''}at` : '.'} ${example}` : head,
  );
}

/** One line for each kind, over all jobs. `-v` and `preflight` list every use. Those that failed a job are told there. */
export function deprecationLines(results: JobResult[], style: Style): string[] {
  const summaries = results.flatMap(({ scenario, checks }) =>
    checks
      .filter(({ kind }) => kind === 'deprecations')
      .map(({ actual }) => oneLine(`Deprecations in ${scenario}: ${actual}`)),
  );
  const unfolded = style.verbose || summaries.length > 0;
  const warnings = results.flatMap(({ deprecations = [] }) => deprecations.filter(({ failed }) => !failed));
  return [
    ...summaries.map(style.colors.bold),
    ...kindsOf(warnings).flatMap((uses) => kindLines(uses, style, unfolded)),
  ];
}
