// npm run bench -- [--write] [SECTION...]. docs/performance.md has the method.
import { availableParallelism, loadavg } from 'node:os';
import { messageOf } from '../src/model/errors.js';
import { boot } from './bench/boot.js';
import { interrupt, soak } from './bench/endurance.js';
import { type Section, table } from './bench/figures.js';
import { loadResults, saveResults, summary, writePage } from './bench/record.js';
import { race } from './bench/rivals.js';
import { largeFile, scale } from './bench/scale.js';
import { startup } from './bench/startup.js';
import { watchSteal } from './bench/steal.js';
import { borrowedTasks, nativeTasks } from './bench/tasks.js';
import { webStack, webStackLoop, webStackMutants } from './bench/web-stack.js';

const SECTIONS: Record<string, Section> = {
  web: webStack,
  'web-loop': webStackLoop,
  'web-mutants': webStackMutants,
  app: () => race('app_host', { molecule: 100, mitogen: 8, ansibleEngine: 3, bareContainer: 2 }),
  packages: () => race('tools_host'),
  tasks: nativeTasks,
  borrowed: borrowedTasks,
  startup,
  boot,
  scale,
  'large-file': largeFile,
  interrupt,
  soak,
};
const NAMES = Object.keys(SECTIONS);

const write = process.argv.includes('--write');
const asked = process.argv.slice(2).filter((argument) => argument !== '--write');
const unknown = asked.find((name) => name !== 'none' && !NAMES.includes(name));
if (unknown !== undefined) {
  console.error(`There is no section named "${unknown}". Choose from: ${NAMES.join(', ')}, none.`);
  process.exit(2);
}
if (Number(loadavg()[0]) > availableParallelism()) console.error('This machine is busy, so the times will mislead.');

const results = await loadResults();
for (const [name, measure] of Object.entries(SECTIONS)) {
  if (asked.length > 0 ? !asked.includes(name) : name === 'soak') continue;
  console.error(`Measuring ${name}`);
  const start = performance.now();
  const stolen = watchSteal();
  delete results.sections[name];
  try {
    const figures = await measure();
    results.sections[name] = { figures, stolen: stolen() };
    console.error(`${table(figures)}\nThat took ${Math.round((performance.now() - start) / 1000)} s.\n`);
  } catch (error) {
    // One section's failure must not cost the minutes that the others took.
    console.error(`${name} failed: ${messageOf(error)}\n`);
    process.exitCode = 1;
  }
  await saveResults(results);
}

const text = summary(results, NAMES);
console.log(text);
if (write) await writePage(text);
