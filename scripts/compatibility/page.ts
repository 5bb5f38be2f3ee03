import { readFileSync } from 'node:fs';
import { PLAY_LANGUAGE } from '../../src/executor/embedded/compatibility.js';
import { FACT_GROUPS } from '../../src/executor/embedded/facts/collectors.js';
import { BORROWED_ARGUMENTS } from '../../src/executor/embedded/modules/argument-classes.js';
import { controlActions, nativeModules } from '../../src/executor/embedded/modules/index.js';
import { TEMPLATING_DIFFERENCES } from '../../src/jinja/differences.js';
import { filters } from '../../src/jinja/filters/index.js';
import { lookups } from '../../src/jinja/lookups/index.js';
import { tests } from '../../src/jinja/tests/index.js';
import { packageFile } from '../../src/local/package-files.js';
import type { ListedDifference } from '../../src/model/difference.js';
import { packageArguments } from './packages.js';
import { settings } from './settings.js';

interface RealRole {
  role: string;
  repository: string;
  commit: string;
  how: string;
  result: 'passed' | 'failed' | 'error';
  cause?: string;
  /** Null when one of the engines did not get to a recap. */
  sameRecaps: boolean | null;
  tasks: number;
  nativeTasks: number;
}

const WHY = 'Why it gives no false pass';

const code = (text: string): string => (text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``);
const names = (list: Iterable<string>): string => [...list].sort().map(code).join(', ');
const bullets = (lines: readonly string[]): string => lines.map((line) => `- ${line}`).join('\n');
const percent = (part: number, whole: number): string => (whole === 0 ? '' : `${Math.floor((100 * part) / whole)}%`);

function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|').replaceAll('\n', ' ')).join(' | ')} |`;
  return [line(header), `|${'---|'.repeat(header.length)}`, ...rows.map(line)].join('\n');
}

/** What is borrowed or refused as a list, and the rest as a table that gives the reason for each. */
function differenceSections(listed: { of?: string; difference: ListedDifference }[]): string[] {
  const lead = (of: string | undefined, text: string): string => (of ? `${of}: ${text}` : text);
  return [
    'These are borrowed or refused:',
    bullets(listed.flatMap(({ of, difference }) => (typeof difference === 'string' ? lead(of, difference) : []))),
    table(
      ['Difference', WHY],
      listed.flatMap(({ of, difference }) =>
        typeof difference === 'string' ? [] : [[lead(of, difference.what), difference.why]],
      ),
    ),
  ];
}

function realRoles(): string[] {
  const { setting, roles } = JSON.parse(readFileSync(packageFile('docs', 'real-roles.json'), 'utf8')) as {
    setting: string;
    roles: RealRole[];
  };
  const count = (holds: (role: RealRole) => boolean): number => roles.filter(holds).length;
  const sum = (key: 'tasks' | 'nativeTasks'): number => roles.reduce((total, role) => total + role[key], 0);
  const authors = new Set(roles.map(({ repository }) => repository.split('/')[0])).size;
  const rows = roles.map((each) => [
    `[${each.role}](https://github.com/${each.repository})`,
    code(each.commit.slice(0, 7)),
    each.how,
    each.cause ? `${each.result}: ${each.cause}` : each.result,
    each.sameRecaps === null ? 'not compared' : each.sameRecaps ? 'yes' : 'no',
    percent(each.nativeTasks, each.tasks),
  ]);
  return [
    '## Real roles',
    `Of ${roles.length} public roles by ${authors} authors, ${count((role) => role.sameRecaps === true)} give the same recaps on both engines and ` +
      `${count((role) => role.result === 'passed')} pass. ${percent(sum('nativeTasks'), sum('tasks'))} of the ${sum('tasks')} tasks that ran were native.`,
    setting,
    table(['Role', 'Commit', 'Run through', 'Result', 'Same recaps', 'Native tasks'], rows),
  ];
}

async function modules(): Promise<string[]> {
  const all = [...(await nativeModules())].sort(([a], [b]) => (a < b ? -1 : 1));
  const rows = all.map(([name, { args, freeForm, passesOtherArguments }]) => [
    code(name),
    [
      freeForm && 'free text',
      names(Object.keys(args).filter((key) => !key.startsWith('_'))),
      passesOtherArguments && 'and those of the module that it calls',
    ]
      .filter(Boolean)
      .join(', '),
    names(BORROWED_ARGUMENTS[name] ?? []),
  ]);
  const actions = [...all, ...controlActions];
  const byText = new Map(
    actions.flatMap(([, { differences = [] }]) => differences.map((each) => [JSON.stringify(each), each])),
  );
  const listed = Array.from(byText, ([text, difference]) => {
    const having = actions.filter(([, { differences = [] }]) =>
      differences.some((each) => JSON.stringify(each) === text),
    );
    return { of: names(having.map(([name]) => name)), difference };
  });
  return [
    '## Modules',
    'These are native. Any other module is borrowed, and so is one of these when a task gives it an argument that is not listed. Aliases work too. ' +
      'A test holds these lists to `ansible-doc`, and fails on a native argument that no case recorded from Ansible uses.',
    table(['Module', 'Native arguments', 'Borrowed'], rows),
    `These run on the controller: ${names(PLAY_LANGUAGE.controlModules)}. \`meta\` takes ${names(PLAY_LANGUAGE.metaActions)}.`,
    ...packageArguments(),
    '### Differences in modules',
    ...differenceSections(listed),
  ];
}

function playLanguage(): string[] {
  const { keywords, refusedKeywords, differences } = PLAY_LANGUAGE;
  return [
    '## Keywords',
    table(
      ['Place', 'Keywords'],
      keywords.map(({ place, names: list }) => [place, names(list)]),
    ),
    'A task also takes `with_NAME` for any lookup. These need real Ansible:',
    table(
      ['Keyword', 'When'],
      refusedKeywords.map(({ keyword, when }) => [code(keyword), when]),
    ),
    '### Differences in plays',
    ...differenceSections(differences.map((difference) => ({ difference }))),
  ];
}

function templates(): string[] {
  const rows = TEMPLATING_DIFFERENCES.map((row) => [
    code(row.example),
    row.ansible,
    row.embedded,
    row.refused ? 'It is refused.' : row.why,
  ]);
  return [
    '## Templates',
    'These are native, and any other is borrowed.',
    table(
      ['Kind', 'Names'],
      [
        ['Filters', names(filters.keys())],
        ['Tests', names(tests.keys())],
        ['Lookups', names(lookups.keys())],
      ],
    ),
    '### Differences in templates',
    table(['Example', 'Ansible', 'Embedded executor', WHY], rows),
  ];
}

function facts(): string[] {
  const groups = (isMinimal: boolean): string =>
    names([...FACT_GROUPS].filter(([, { minimal = false }]) => minimal === isMinimal).map(([name]) => name));
  return [
    '## Facts',
    `The subset \`min\` gathers ${groups(true)}.`,
    `\`all\` adds ${groups(false)}. Differences are listed under \`setup\` above.`,
  ];
}

/** The text of docs/compatibility.md. */
export async function compatibilityPage(): Promise<string> {
  const opening = [
    '# Compatibility',
    'This page lists what the embedded executor does by itself, and where it is known to differ from [the ansible-core that it follows](versions.md). For example, `copy` is in the table of modules and `cron` is not, so `cron` is borrowed from your Ansible. [Engines](engines.md) explains native, borrowed and handed-over tasks. ' +
      '`npm run compatibility` writes this page from the tables in the code and from `docs/real-roles.json`.',
    'No difference on this page turns a failure of the Ansible on your machine into a pass. Each is borrowed, refused, stricter than Ansible or unable to change a verdict, and its row says which. ' +
      'What is refused goes to real Ansible, unless you gave `--engine embedded` or have none. ' +
      'Three limits remain. A row that starts "With no Ansible" can be checked only where there is one. ' +
      'A role that matches the wording of an error message may see other words. ' +
      'And when one variable holds a list with text that is marked as HTML, the next variable sees plain text.',
  ];
  return `${[...opening, ...realRoles(), ...(await modules()), ...playLanguage(), ...settings(), ...templates(), ...facts()].join('\n\n')}\n`;
}
