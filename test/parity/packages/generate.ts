import fc from 'fast-check';
import { caseFrom, type ParityCase } from '../runner/index.js';
import { APT } from './apt.js';
import type { BackEnd } from './back-end.js';
import { DNF_4, DNF_5 } from './dnf.js';

export const BACK_ENDS = { apt: APT, dnf4: DNF_4, dnf5: DNF_5 };

/** One task, and the state of the packages that it starts from. */
interface PackageCase {
  start: string;
  module: string;
  args: Record<string, unknown>;
  check: boolean;
}

/** Cases that share one play, since starting Ansible costs more than a case does. */
export interface Batch {
  cases: PackageCase[];
  play: ParityCase;
}

const BATCH_SIZE = 28;

const oneOf = <T>(values: T[]) => fc.constantFrom(...values);
const weighted = <T>(...choices: [number, fc.Arbitrary<T>][]) =>
  fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));

function casesOf(backEnd: BackEnd): fc.Arbitrary<PackageCase> {
  const single = weighted([2, oneOf(backEnd.plainNames)], [3, oneOf(backEnd.otherNames)]);
  const two = fc.tuple(oneOf(backEnd.plainNames), single);
  const name = weighted<unknown>([7, single], [2, two], [1, two.map((names) => names.join(','))]);
  const subject = weighted<object>(
    [4, fc.record({ name, state: oneOf(backEnd.states) })],
    [1, oneOf(backEnd.withoutName)],
  );
  const argument = oneOf(Object.keys(backEnd.values)).chain((key) =>
    oneOf(backEnd.values[key]).map((value) => ({ [key]: value })),
  );
  return fc.record({
    start: oneOf(Object.keys(backEnd.starts)),
    module: oneOf(backEnd.modules),
    args: fc.tuple(subject, argument, argument).map((parts) => JSON.parse(JSON.stringify(Object.assign({}, ...parts)))),
    check: oneOf([false, false, false, false, true]),
  });
}

/** Saves each starting point once, and writes `start NAME`, which shows the state that it then replaces. */
function setupOf({ prepare, state, show, starts }: BackEnd): string {
  const restore = (name: string) => `rm -rf ${state} /tmp/case/*; tar -xPf /starts/${name}`;
  const save = (name: string) => `tar --format=posix -cPf /starts/${name} $(ls -d ${state} 2>/dev/null)`;
  return [
    'if [ ! -d /starts ]; then',
    `mkdir /starts; export DEBIAN_FRONTEND=noninteractive; ${prepare.trim()}`,
    save('image'),
    ...Object.entries(starts).flatMap(([name, command]) => [restore('image'), command, save(name)]),
    "cat >/usr/local/bin/start <<'SCRIPT'",
    `#!/bin/sh\n{ ${show}; } 2>/dev/null\n${restore('$1')}`,
    'SCRIPT',
    'chmod +x /usr/local/bin/start',
    'fi',
    'start bare',
  ].join('\n');
}

export function playOf(backEnd: BackEnd, image: string, cases: PackageCase[]): ParityCase {
  const tasks = cases.flatMap(({ start, module, args, check }, index) => [
    {
      name: `from ${start}: ${module} ${JSON.stringify(args)}${check ? ' in check mode' : ''}`,
      [module]: args,
      check_mode: check,
      ignore_errors: true,
    },
    { name: 'what it left', raw: `start ${cases[index + 1]?.start ?? 'bare'}` },
  ]);
  const first = [{ setup: { gather_subset: '!all,!min,pkg_mgr' } }, { raw: `start ${cases[0].start}` }];
  return caseFrom({ name: 'generated', image, setup: setupOf(backEnd), tasks: [...first, ...tasks] });
}

export function generateBatches(backEnd: BackEnd, seed: number, count: number): Batch[] {
  const all = fc.sample(casesOf(backEnd), { seed, numRuns: count, unbiased: true });
  return Array.from({ length: Math.ceil(count / BATCH_SIZE) }, (_, index) => {
    const cases = all.slice(index * BATCH_SIZE, (index + 1) * BATCH_SIZE);
    return { cases, play: playOf(backEnd, backEnd.images[index % backEnd.images.length], cases) };
  });
}
