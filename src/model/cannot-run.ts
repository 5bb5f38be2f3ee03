import type { CannotRun } from './results.js';

/** Each reason once, under the scenarios that have it. `shown` gives a path as the user should read it. */
export function cannotRunLines(scenarios: CannotRun[], shown = (file: string): string => file): string[] {
  const byReason = new Map<string, CannotRun[]>();
  for (const one of scenarios) {
    const reason = `${one.message}\n${one.fix}`;
    byReason.set(reason, [...(byReason.get(reason) ?? []), one]);
  }
  return [...byReason.values()].flatMap((alike) => {
    const { location, scenarioFile, message, fix } = alike[0] as CannotRun;
    const place = location ? `${shown(location.file)}:${location.line}` : shown(scenarioFile);
    return [alike.map(({ scenario }) => scenario).join(', '), `  ${place}: ${message}`, ...(fix ? [`  ${fix}`] : [])];
  });
}
