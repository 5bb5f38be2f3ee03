import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { EXIT_CODES, InputError } from '../model/errors.js';
import { relativePath } from '../runner/relative-paths.js';
import { loadScenarios } from '../scenario/load-all.js';
import { scenarioFileText } from '../scenario/molecule/convert.js';
import type { Scenario } from '../scenario/scenario.js';
import { writeScenario } from '../workflows/init/scaffold.js';
import type { InitFlags } from './flags.js';
import { printLines } from './output.js';
import { leftOutLines } from './plan-lines.js';

const shown = (file: string): string => relativePath(process.cwd(), file);

/** The scenario as `--image` and `--network` would run it. */
function withFlags(scenario: Scenario, { image = [], network = scenario.network }: InitFlags): Scenario {
  const [first] = scenario.targets;
  if (image.length === 0 || !first) return { ...scenario, network };
  return {
    ...scenario,
    network,
    targets: [...new Set(image)].map((name) => ({ ...first, name, image: { image: name } })),
    hosts: scenario.hosts.map(({ image: _replaced, ...host }) => host),
  };
}

/** Writes a scenario file for each Molecule scenario of a role or collection. Gives the exit code. */
export async function initFromMolecule(folder: string, flags: InitFlags): Promise<number> {
  const homes = ['molecule', 'extensions/molecule'].map((name) => join(folder, name)).filter(existsSync);
  if (homes.length === 0)
    throw new InputError(`"${folder}" has no molecule folder.`, {
      fix: 'Run it in a role that has Molecule scenarios.',
    });
  // Mounts are let through here only to be refused with the right reason.
  const options = { images: flags.image, network: flags.network, allowHostMounts: true };
  const scenarios = await loadScenarios(homes, options);
  const drafts = scenarios.map((scenario) => {
    const dir = join(scenario.env.MOLECULE_PROJECT_DIRECTORY ?? folder, 'scenarios');
    const file = join(dir, `${(scenario.env.MOLECULE_SCENARIO_NAME ?? scenario.name).replaceAll('/', '-')}.yml`);
    if (existsSync(file) && !flags.force)
      throw new InputError(`${shown(file)} is already there.`, { fix: 'Replace it with --force.' });
    return { scenario, file, text: scenarioFileText(withFlags(scenario, flags), dir) };
  });
  for (const { scenario, file, text } of drafts) {
    await writeScenario(file, text, true);
    const notes = scenario.notes.map(({ message, location }) =>
      location ? `  ${shown(location.file)}:${location.line}: ${message}` : `  ${message}`,
    );
    printLines([`Wrote ${shown(file)}, from ${shown(scenario.file)}.`, ...notes]);
  }
  printLines([...leftOutLines(scenarios), `Next:  rolecall test${folder === '.' ? '' : ` ${folder}`}`]);
  return EXIT_CODES.passed;
}
