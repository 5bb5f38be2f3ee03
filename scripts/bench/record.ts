import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism, cpus, release, totalmem, type } from 'node:os';
import { writeFileAtomically } from '../../src/local/cache.js';
import { packageFile, packageVersion } from '../../src/local/package-files.js';
import { type Figure, table } from './figures.js';
import { timed } from './processes.js';

const RESULTS = packageFile('.cache', 'bench', 'results.json');
const PAGE = packageFile('docs', 'performance.md');
const FIGURES = /(?<=<!-- figures -->\n).*(?=<!-- end of figures -->)/s;
const NOTABLE_STEAL = 0.1;

export interface Results {
  machine: string;
  sections: Record<string, { figures: Figure[]; stolen: number }>;
}

const PRINT_VERSIONS = `
import platform
from importlib.metadata import version
print("Python", platform.python_version(), end="")
for name in ("ansible-core", "Molecule", "Mitogen"):
    print(",", name, version(name), end="")
`;

async function describeMachine(): Promise<string> {
  const docker = (await timed(['docker', 'version', '--format', '{{.Server.Version}}'])).output.trim();
  const python = (await timed(['python', '-c', PRINT_VERSIONS])).output;
  const memory = `${Math.round(totalmem() / 2 ** 30)} GB of memory`;
  return [
    `Measured on ${availableParallelism()} cores (${cpus()[0]?.model}) with ${memory}, under ${type()} ${/^[\d.]*/.exec(release())}.`,
    `Rolecall ${packageVersion()}, Node ${process.versions.node}, Docker ${docker}, ${python}.`,
  ].join('\n');
}

/** What earlier runs measured, unless that was on other hardware or with other versions. */
export async function loadResults(): Promise<Results> {
  const machine = await describeMachine();
  const saved: Results | undefined = existsSync(RESULTS) ? JSON.parse(readFileSync(RESULTS, 'utf8')) : undefined;
  return saved?.machine === machine ? saved : { machine, sections: {} };
}

export function saveResults(results: Results): Promise<void> {
  return writeFileAtomically(RESULTS, JSON.stringify(results, null, 2));
}

/** A virtual machine can look idle and still be slowed by its neighbours. */
function stealNote(sections: Results['sections']): string {
  const slowed = Object.entries(sections).filter(([, { stolen }]) => stolen >= NOTABLE_STEAL);
  const shares = slowed.map(([name, { stolen }]) => `${Math.round(stolen * 100)}% in \`${name}\``);
  return shares.length > 0
    ? `\nThe hypervisor withheld processor time, which slowed the runs: ${shares.join(', ')}.`
    : '';
}

export function summary({ machine, sections }: Results, names: string[]): string {
  const figures = names.flatMap((name) => sections[name]?.figures ?? []);
  const missed = figures.filter(({ met }) => met === false).length;
  const targets = figures.filter(({ met }) => met !== undefined).length;
  const absent = names.filter((name) => !sections[name]);
  const verdict = `Of ${targets} targets, ${missed === 0 ? 'none is' : `${missed} ${missed === 1 ? 'is' : 'are'}`} missed.`;
  return `${machine}${stealNote(sections)}\n\n${verdict}${absent.length > 0 ? ` Not measured: ${absent.join(', ')}.` : ''}\n\n${table(figures)}\n`;
}

export function writePage(text: string): Promise<void> {
  const page = readFileSync(PAGE, 'utf8');
  assert.match(page, FIGURES, `${PAGE} has lost the comments around its figures.`);
  return writeFileAtomically(
    PAGE,
    page.replace(FIGURES, () => text),
  );
}
