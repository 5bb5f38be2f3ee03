// Records what real Molecule, with its docker driver, does with the cases that are new or have changed.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import { packageFile } from '../src/local/package-files.js';
import {
  countsOf,
  loadCases,
  loadRecords,
  type MoleculeCase,
  type Outcome,
  RECORDS_FILE,
} from '../test/parity/molecule/cases.js';
import { writeFiles } from '../test/support/files.js';

const OWN_STEPS = ['create', 'destroy', 'syntax', 'dependency'];

function stepsIn(output: string): Outcome['steps'] {
  const steps: Outcome['steps'] = [];
  let step = '';
  for (const line of output.split('\n')) {
    step = /> (\w+)\] Executing/.exec(line)?.[1] ?? step;
    if (OWN_STEPS.includes(step)) continue;
    if (line.startsWith('PLAY RECAP')) steps.push({ step, recap: {} });
    const [, host, counts] = /^(\S+) +: (ok=.*)/.exec(line) ?? [];
    const last = steps.at(-1);
    if (host === undefined || counts === undefined || !last) continue;
    last.recap[host] = countsOf(
      Object.fromEntries(Array.from(counts.matchAll(/(\w+)=(\d+)/g), ([, name, count]) => [name, Number(count)])),
    );
  }
  return steps;
}

async function record({ args, files }: MoleculeCase): Promise<Outcome> {
  if (Object.values(files).some((text) => /privileged|capabilities/.test(text)))
    throw new Error('No case may ask Molecule for privileges.');
  const home = mkdtempSync(join(tmpdir(), 'rolecall-molecule-'));
  try {
    writeFiles(join(home, 'role'), files);
    const env = {
      PATH: packageFile('.venv/bin') + delimiter + process.env.PATH,
      ANSIBLE_HOME: join(home, 'ansible'),
      NO_COLOR: '1',
      COLUMNS: '300',
      PYTHONUNBUFFERED: '1',
    };
    // One stream, so that each recap follows the line that names its step.
    const { exitCode, stdout } = await execa('sh', ['-c', 'molecule "$@" 2>&1', 'sh', ...args], {
      cwd: join(home, 'role'),
      env,
      reject: false,
    });
    if (exitCode !== 0)
      console.log(
        stdout
          .split('\n')
          .filter((line) => /^(fatal|failed|ERROR|CRITICAL)/.test(line))
          .join('\n'),
      );
    return { exitCode: exitCode === 0 ? 0 : 1, steps: stepsIn(stdout) };
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}

const [cases, records] = [loadCases(), loadRecords()];
for (const each of cases.filter(({ name, fingerprint }) => records[name]?.fingerprint !== fingerprint)) {
  records[each.name] = { fingerprint: each.fingerprint, ...(await record(each)) };
  console.log(`recorded ${each.name}: ${JSON.stringify(records[each.name])}`);
  writeFileSync(
    RECORDS_FILE,
    `${JSON.stringify(Object.fromEntries(cases.map(({ name }) => [name, records[name]])), null, 2)}\n`,
  );
}
