/** @module-tag live */
import { readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { readYaml } from '../support/actions.js';
import { CLI, rolecall } from '../support/cli.js';
import { folderWith, offline, writeFiles } from '../support/scenario.js';

const ROLE = {
  '.git/HEAD': '',
  'roles/web/tasks/main.yml': '- ping:\n- assert: { that: fine }\n',
  'roles/web/scenarios/a.yml': offline('gather_facts: false\nvars: { fine: true }'),
  'roles/web/scenarios/b.yml': offline('gather_facts: false\nvars: { fine: false }'),
};

const fitsSchema = async (file: string) =>
  (await execa('check-jsonschema', ['--builtin-schema', 'vendor.gitlab-ci', file], { reject: false })).exitCode === 0;

it("writes a pipeline that fits GitLab's schema, and whose scripts shard, report and merge", async () => {
  const cwd = folderWith(ROLE);
  await rolecall(cwd, ['init', 'roles/web', '--gitlab', '--rolecall-source', 'git+https://git.example.test/r.git#v1']);
  const file = join(cwd, '.gitlab-ci.yml');
  writeFiles(cwd, { 'wrong.yml': readFileSync(file, 'utf8').replace('parallel: 2', 'parallel: many') });
  expect([await fitsSchema(file), await fitsSchema(join(cwd, 'wrong.yml'))]).toEqual([true, false]);

  const {
    '.rolecall-roles-web': base,
    'rolecall-roles-web-test': test,
    'rolecall-roles-web-report': report,
  } = readYaml(file);
  expect(base.variables.ROLECALL_SOURCE).toBe('git+https://git.example.test/r.git@v1');
  expect(test.script[0]).toMatch(/"ansible-core==2\.19\.\d+" "ansible==12\.\*"$/);
  const bin = folderWith({});
  symlinkSync(CLI, join(bin, 'rolecall'));
  const reports = base.variables.REPORTS.replace('$CI_PROJECT_DIR', cwd);
  const run = async (job, more = {}) => {
    const env = {
      ...base.variables,
      ...more,
      REPORTS: reports,
      GITHUB_ACTIONS: '',
      PATH: bin + delimiter + process.env.PATH,
    };
    return (await execa('sh', ['-ec', job.script.at(-1)], { cwd, env, reject: false })).exitCode;
  };
  const shard = (index: number) => run(test, { CI_NODE_INDEX: index, CI_NODE_TOTAL: test.parallel });
  expect([await shard(1), await shard(2), await run(report)]).toEqual([0, 1, 1]);
  expect(readdirSync(reports)).toEqual(['junit-1.xml', 'junit-2.xml', 'parts', 'report.html']);
  rmSync(join(reports, 'parts/2.json'));
  expect(await run(report)).toBe(2);
});

it("leaves the user's own pipeline alone, even when forced", async () => {
  const cwd = folderWith({ ...ROLE, '.gitlab-ci.yml': 'mine: { script: [ls] }' });
  const { stdout } = await rolecall(cwd, ['init', 'roles/web', '--gitlab', '--force']);
  expect(stdout).toMatch(/include: \[\{ local: .gitlab\/rolecall-roles-web.yml \}\].*ROLECALL_SOURCE/s);
  expect(readFileSync(join(cwd, '.gitlab-ci.yml'), 'utf8')).toBe('mine: { script: [ls] }');
  expect(await fitsSchema(join(cwd, '.gitlab/rolecall-roles-web.yml'))).toBe(true);
});
