import type { JobResult, NotApplied } from '../../model/results.js';
import { type ListedNote, shortened } from './left-out.js';

function describe({ kind, name, value, host }: NotApplied): string {
  const words: Record<string, string> = {
    sysctl: `sysctl ${name} = ${value}`,
    clock: `what ${name} did to the clock`,
    sandbox: 'the sandboxes of units, such as ProtectSystem, which need machine: true and a network other than host',
  };
  return `${words[kind] ?? `${kind} ${name}`}${host ? ` (on ${host})` : ''}`;
}

export function notAppliedNotes({ scenario, notApplied = [] }: JobResult): ListedNote[] {
  const headline = `${scenario}: these seemed to work in the container, but were not applied:`;
  return notApplied.length > 0 ? [{ headline, items: shortened(notApplied.map(describe)) }] : [];
}
