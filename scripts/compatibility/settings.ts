import { HARMLESS } from '../../src/roles/settings/harmless.js';
import { HONOURED } from '../../src/roles/settings/honoured.js';
import { isConfigKey, isVariable, type Names } from '../../src/roles/settings/names.js';
import { HANDED_OVER, HANDED_OVER_BY_TASK, REFUSED } from '../../src/roles/settings/restricted.js';

const WAYS = ['`ansible.cfg`', 'Environment', 'Variable'];

const list = (names: Names): string => names.map((name) => `\`${name.replace(/^defaults\./, '')}\``).join(', ');

function byWay(names: Names): string[] {
  const ofEnvironment = names.filter((name) => !isConfigKey(name) && !isVariable(name));
  return [names.filter(isConfigKey), ofEnvironment, names.filter(isVariable)].map(list);
}

function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  return [line(header), `|${'---|'.repeat(header.length)}`, ...rows.map(line)].join('\n');
}

/** The paragraphs of the section on Ansible's settings. */
export function settings(): string[] {
  return [
    "## Ansible's settings",
    "Every setting of `ansible-config list`, and of the shell, become and connection plugins, is honoured, harmless, handed over or refused. A scenario's `ansible_cfg` and `env`, and Molecule's `config_options` and `env`, count as `ansible.cfg` and the environment. A key without a section is of `[defaults]`.",
    'A key or `ANSIBLE_*` name in none of these tables means nothing to ansible-core 2.19, and is ignored. If you have another version and it knows the name, the job is handed over.',
    '### Honoured',
    'A variable wins over a keyword. A keyword wins over the environment, and the environment wins over `ansible.cfg`. A fact cache starts empty and lasts for one job; your own cache is neither read nor written.',
    table(WAYS, Object.values(HONOURED).map(byWay)),
    '### Harmless',
    table(
      ['Settings', 'Why they cannot change a result'],
      HARMLESS.map(({ about, why }) => [about, why]),
    ),
    '### Handed over',
    'The job goes to real Ansible. With `--engine embedded`, or with no Ansible, it stops with exit code 2.',
    table(
      [...WAYS, 'Unless it is'],
      [...HANDED_OVER, ...HANDED_OVER_BY_TASK].map(({ names, unless }) => [...byWay(names), unless]),
    ),
    '### Refused',
    'These stop the job with exit code 2 on both executors.',
    table(
      [...WAYS, 'Unless it is', 'What to do'],
      REFUSED.map(({ names, unless, fix }) => [...byWay(names), unless, fix]),
    ),
  ];
}
