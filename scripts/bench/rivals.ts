import assert from 'node:assert/strict';
import { cpSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { packageFile } from '../../src/local/package-files.js';
import { scratchFolder } from '../../src/local/scratch.js';
import { atMost, type Figure, median, REPEATS, spread, timesFaster } from './figures.js';
import { IMAGE, timed, timedTest } from './processes.js';

/** The name that the roles' Molecule scenarios give their container. */
const PEER = 'benchmark-peer';

/** Each gives its seconds, and how many tasks changed something in its first run. */
type Contender = (role: string) => Promise<{ seconds: number; changed: number }>;

/** The `changed` count of each of the container's recaps. */
export function changesIn(output: string): number[] {
  const recaps = output.matchAll(new RegExp(`^${PEER}\\s+: ok=[1-9]\\d*\\s+changed=(\\d+).*failed=0`, 'gm'));
  return [...recaps].map(([, changed]) => Number(changed));
}

/** A container that is there already would be converged already. */
export async function onFreshPeer<T>(work: () => Promise<T>): Promise<T> {
  const list = async (): Promise<string> => (await timed(['docker', 'ps', '-aq', '-f', `name=^${PEER}$`])).output;
  assert(!(await list()), `A container named ${PEER} is there already. Remove it: docker rm --force ${PEER}`);
  try {
    return await work();
  } finally {
    if (await list()) await timed(['docker', 'rm', '--force', PEER]);
  }
}

export const molecule: Contender = (role) =>
  onFreshPeer(async () => {
    const { seconds, output } = await timed(['molecule', 'test'], {
      cwd: role,
      env: { ANSIBLE_ROLES_PATH: dirname(role) },
    });
    const [changed = 0, ...later] = changesIn(output);
    assert.deepEqual(later, [0, 0], `Molecule did not run idempotence and verify:\n${output}`);
    return { seconds, changed };
  });

const FIND_MITOGEN = 'import ansible_mitogen; print(ansible_mitogen.__path__[0] + "/plugins/strategy")';

/** Only the two runs are timed: not the container's start or removal. */
const mitogen: Contender = (role) =>
  onFreshPeer(async () => {
    const inventory = join(scratchFolder(), 'hosts');
    writeFileSync(inventory, `${PEER} ansible_connection=mitogen_docker ansible_python_interpreter=/usr/bin/python3\n`);
    const env = {
      ANSIBLE_ROLES_PATH: dirname(role),
      ANSIBLE_STRATEGY: 'mitogen_linear',
      ANSIBLE_STRATEGY_PLUGINS: (await timed(['python', '-c', FIND_MITOGEN])).output.trim(),
    };
    await timed(['docker', 'run', '-d', '--init', '--network', 'none', '--name', PEER, IMAGE, 'sleep', 'infinity']);
    const command = ['ansible-playbook', '-i', inventory, 'molecule/default/converge.yml'];
    const first = await timed(command, { cwd: role, env });
    const second = await timed(command, { cwd: role, env });
    assert.deepEqual(changesIn(second.output), [0], second.output);
    return { seconds: first.seconds + second.seconds, changed: changesIn(first.output)[0] ?? 0 };
  });

function rolecall(engine: string): Contender {
  return async (role) => {
    const { seconds, report } = await timedTest(role, ['--engine', engine]);
    const [job] = report.results;
    const kinds = job?.checks.map(({ kind }) => kind) ?? [];
    assert(kinds.includes('idempotent') && kinds.includes('command'), `Checks are missing from: ${kinds}`);
    return { seconds, changed: job?.runs[0]?.recap.instance?.changed ?? 0 };
  };
}

const CONTENDERS = {
  embedded: { title: 'Rolecall, embedded', run: rolecall('embedded') },
  ansible: { title: 'Rolecall, `--engine ansible`', run: rolecall('ansible') },
  mitogen: { title: '`ansible-playbook` twice, with Mitogen', run: mitogen },
  molecule: { title: '`molecule test`', run: molecule },
};
type Name = keyof typeof CONTENDERS;

interface Targets {
  molecule: number;
  mitogen: number;
  ansibleEngine: number;
  bareContainer: number;
}

/** Named as the playbooks name it. */
export function copyOfRole(name: string): string {
  const role = join(scratchFolder(), `example.${name}`);
  cpSync(packageFile('benchmark', name), role, { recursive: true });
  return role;
}

/** The contenders take turns, so that a slow minute of the machine falls on all of them. */
export async function race(name: string, targets?: Targets): Promise<Figure[]> {
  const role = copyOfRole(name);
  const bare: number[] = [];
  const times: Record<Name, number[]> = { embedded: [], ansible: [], mitogen: [], molecule: [] };
  const names = Object.keys(times) as Name[];
  const changes = new Set<number>();
  for (let round = 0; round < REPEATS; round += 1) {
    bare.push((await timed(['docker', 'run', '--rm', '--network', 'none', IMAGE, 'python3', '-c', 'pass'])).seconds);
    for (const contender of names) {
      const { seconds, changed } = await CONTENDERS[contender].run(role);
      console.error(`  ${contender}: ${seconds.toFixed(2)} s, ${changed} changed`);
      times[contender].push(seconds);
      assert(changed > 0 && changes.add(changed).size === 1, 'The contenders did not make the same changes.');
    }
  }
  const label = `\`${name}\``;
  return [
    ...names.map((each) => ({ measure: `${label}: ${CONTENDERS[each].title}`, value: spread(times[each], 's') })),
    timesFaster(`${label}: embedded against Molecule`, times.molecule, times.embedded, targets?.molecule),
    timesFaster(`${label}: embedded against Mitogen`, times.mitogen, times.embedded, targets?.mitogen),
    timesFaster(
      `${label}: \`--engine ansible\` against Molecule`,
      times.molecule,
      times.ansible,
      targets?.ansibleEngine,
    ),
    ...(targets
      ? [
          { measure: '`docker run --rm IMAGE python3 -c pass`', value: spread(bare, 's') },
          atMost(
            `${label}: embedded against that`,
            median(times.embedded) / median(bare),
            targets.bareContainer,
            'times',
          ),
        ]
      : []),
  ];
}
