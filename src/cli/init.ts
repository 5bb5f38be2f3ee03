import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { EXIT_CODES, InputError } from '../model/errors.js';
import { quoteShellWord } from '../python/shell-words.js';
import { counted } from '../report/text.js';
import { exitCodeOf } from '../report/verdict.js';
import { isRole } from '../roles/role-files.js';
import { relativePath } from '../runner/relative-paths.js';
import { loadScenario } from '../scenario/load.js';
import { scaffoldText, writeScenario } from '../workflows/init/scaffold.js';
import type { InitFlags } from './flags.js';
import { optionsOf } from './flags.js';
import { abortOnSignals } from './interruption.js';
import { printLines } from './output.js';
import { openReporters } from './reporters.js';

const shown = (file: string): string => relativePath(process.cwd(), file);

async function record(file: string, flags: InitFlags): Promise<number> {
  const { recordExpectations } = await import('../workflows/init/record.js');
  const reporter = await openReporters([]);
  const options = { ...optionsOf(flags), signal: abortOnSignals(), onEvent: reporter.event };
  const { report, added } = await recordExpectations(loadScenario(file), options);
  await reporter.finish(report);
  printLines([
    '',
    report.passed ? `Added ${counted(added, 'expectation')} to ${shown(file)}.` : 'Nothing was recorded.',
  ]);
  return exitCodeOf(report);
}

/** Gives the exit code. */
export async function initRole(folder: string, flags: InitFlags): Promise<number> {
  if (flags.fromMolecule) return (await import('./from-molecule.js')).initFromMolecule(folder, flags);
  const role = resolve(folder);
  if (!isRole(role)) {
    throw new InputError(`"${folder}" is not a role: it has no tasks/main.yml.`, {
      fix: "Run it in a role, or name the role's folder.",
    });
  }
  const file = join(role, 'scenarios', /\.ya?ml$/.test(flags.name) ? flags.name : `${flags.name}.yml`);
  // Recording adds to a scenario that is there, and so uses its variables and its `prepare`.
  if (!flags.record || flags.force || !existsSync(file)) {
    await writeScenario(file, scaffoldText(role, optionsOf(flags)), flags.force ?? false);
    printLines([
      `Wrote ${shown(file)}, for ${loadScenario(file)
        .targets.map((target) => target.name)
        .join(', ')}.`,
    ]);
  }
  const code = flags.record ? await record(file, flags) : EXIT_CODES.passed;
  if (code === EXIT_CODES.passed) printLines([`Next:  rolecall test ${quoteShellWord(shown(file))}`]);
  return code;
}
