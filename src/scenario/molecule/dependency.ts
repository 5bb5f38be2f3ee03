import { resolve } from 'node:path';
import { statOf } from '../../local/paths.js';
import type { Cursor } from '../../yaml/schema/cursor.js';
import type { Scenario } from '../scenario.js';
import { refusal } from './keys/check.js';
import { isOn, pythonTexts } from './mapping.js';
import type { Notes } from './notes.js';

/** Adds to the scenario what `dependency` says. */
export function applyDependency(at: Cursor, scenario: Scenario, projectDir: string, notes: Notes): void {
  const [name, options, command] = [at.get('name'), at.get('options'), at.get('command')];
  if (!isOn(at.get('enabled'), true)) {
    scenario.installDependencies = false;
    return;
  }
  if (!/^(|galaxy|shell)$/.test(name.text))
    throw refusal(name, `The dependency manager "${name.text}"`, 'Use galaxy or shell.');
  if (at.get('env').dict.size > 0) scenario.installEnv = pythonTexts(at.get('env'));
  if (name.text === 'shell') {
    if (command.text === '') throw name.error('A shell dependency needs a command.', 'Add "command".');
    scenario.installCommand = { command: command.text, cwd: projectDir, location: command.location };
  }
  if (isOn(options.get('ignore-errors'))) scenario.installDependencies = 'try';
  for (const file of ['role-file', 'requirements-file', 'r'].flatMap((key) => options.get(key).items())) {
    const found = [projectDir, scenario.dir].map((dir) => resolve(dir, file.text)).find(statOf);
    if (found === undefined) notes.add(file.location, `There is no ${file.text}, so nothing is installed from it.`);
    else if (!scenario.requirements.includes(found)) scenario.requirements.push(found);
  }
}
