import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createLinter } from 'actionlint';
import { describe, expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { packageFile } from '../../src/local/package-files.js';
import { ciAnsibleFor } from '../../src/workflows/init/ci-ansible.js';
import { workflowText } from '../../src/workflows/init/github-workflow.js';
import { localRunner, matrixContext, readYaml } from '../support/actions.js';
import { rolecall } from '../support/cli.js';
import { folderWith, offline } from '../support/scenario.js';

const OWN_WORKFLOW = packageFile('.github', 'workflows', 'ci.yml');
const ODD_NAME = 'it\'s "$(touch pwned)" `touch pwned`.yml';

const ROLE = {
  'tasks/main.yml': '- ping:\n- { name: Check the input, assert: { that: fine } }\n',
  'scenarios/good.yml': offline('gather_facts: false\nvars: { fine: true }\n'),
  [`scenarios/${ODD_NAME}`]: offline('name: bad\ngather_facts: false\nvars: { fine: false }\n'),
};

const stepOf = (job, wanted: string) => job.steps.find(({ name, uses }) => (name ?? uses) === wanted);

describe('the workflows and the action', () => {
  const action = readYaml(packageFile('action.yml'));
  // actionlint reads only workflows, so the action's steps are put into one.
  const inputs = Object.fromEntries(
    Object.keys(action.inputs).map((name) => [name, { type: 'string', required: true }]),
  );
  const texts = {
    own: readFileSync(OWN_WORKFLOW, 'utf8'),
    generated: workflowText({
      folder: 'roles/a b',
      source: 'git+https://git.example.test/rolecall.git#v1',
      ansible: ciAnsibleFor('2.22'),
    }),
    action: stringify({
      on: { workflow_call: { inputs } },
      jobs: { action: { 'runs-on': 'ubuntu-latest', steps: action.runs.steps } },
    }),
  };

  it.each(Object.entries(texts))('%s passes actionlint', async (name, text) => {
    const lint = async (workflow: string) =>
      (await createLinter())(workflow, `${name}.yml`).map(({ message }) => message);
    expect(await lint(text)).toEqual([]);
    expect(await lint(text.replace(/\{\{ (needs|inputs)\./, '{{ $1.no_'))).not.toEqual([]);
  });

  it('splice no expression into a script', () => {
    const jobs = Object.values(texts).flatMap((text) => Object.values(parse(text).jobs));
    const scripts = jobs.flatMap(({ steps }) => steps.flatMap(({ run }) => run ?? []));
    expect(scripts.length).toBeGreaterThan(10);
    expect(scripts.filter((script) => script.includes('${{'))).toEqual([]);
  });

  it("the project's own plans every example on the three families with both engines", async () => {
    const { outputs } = await localRunner(packageFile()).run(stepOf(readYaml(OWN_WORKFLOW).jobs.plan, './'));
    const examples = readdirSync(packageFile('scenarios')).filter((name) => name.endsWith('.yml'));
    expect(JSON.parse(outputs.matrix).include.map(({ args }) => args)).toEqual(
      examples.flatMap((name) =>
        ['ubuntu', 'fedora', 'rocky'].map((target) => `scenarios/${name} --target ${target} --engine both`),
      ),
    );
  });

  it("the project's own runs shards through the action, and fails for a missing one", { tags: 'live' }, async () => {
    const cwd = folderWith(ROLE);
    const runner = localRunner(cwd);
    const { examples, report } = readYaml(OWN_WORKFLOW).jobs;
    const { outputs } = await runner.runAction({ command: 'matrix', args: '--max-entries 1\n--engine embedded' });
    expect(JSON.parse(outputs.matrix).include).toMatchObject([{ shard: '1/1', jobs: 2 }]);

    const ran = await runner.run(stepOf(examples, './'), matrixContext({ id: 1, args: '--shard 1/2' }));
    expect(ran.exitCode, ran.log).toBe(0);
    expect(await rolecall(cwd, ['merge', 'reports'])).toMatchObject({
      exitCode: 2,
      stdout: expect.stringContaining('No report holds shard 2/2.'),
    });
    await runner.run(stepOf(report, 'Keep the plan'), { 'needs.plan.outputs.matrix': outputs.matrix });
    expect(await runner.run(stepOf(report, './'))).toMatchObject({
      exitCode: 2,
      summary: expect.stringContaining('No report holds shard 1/1.'),
    });
    expect(readdirSync(join(cwd, 'merged'))).toEqual(['junit.xml', 'report.html']);
  });

  it('the action evaluates nothing in its inputs, and runs nothing when a quote is left open', async () => {
    const cwd = folderWith(ROLE);
    const { runAction } = localRunner(cwd);
    expect(await runAction({ args: '"$(touch pwned)"; touch pwned' })).toMatchObject({
      exitCode: 2,
      log: expect.stringContaining('"$(touch pwned);"'),
    });
    expect(await runAction({ command: 'list', args: 'scenarios "open' })).toMatchObject({
      exitCode: 1,
      log: expect.stringContaining('unmatched'),
    });
    expect(await runAction({ command: 'list', 'working-directory': 'scenarios' })).toMatchObject({
      exitCode: 0,
      log: expect.stringContaining('2 jobs'),
    });
    expect(existsSync(join(cwd, 'pwned'))).toBe(false);
  });
});

describe('rolecall init --github', () => {
  it("writes a workflow whose steps plan, test and merge a role in a repository's folder", {
    tags: 'live',
  }, async () => {
    const files = Object.entries(ROLE).map(([name, text]) => [`roles/web/${name}`, text]);
    const cwd = folderWith({ '.git/HEAD': '', ...Object.fromEntries(files) });
    expect((await rolecall(cwd, ['init', 'roles/web', '--github'])).all).toMatch(
      /^Wrote .github\/workflows\/rolecall-roles-web.yml.*ROLECALL_SOURCE/s,
    );
    const workflow = readYaml(join(cwd, '.github/workflows/rolecall-roles-web.yml'));
    const { plan, test, report } = workflow.jobs;
    const { run, temp } = localRunner(cwd, workflow);
    expect(await run(stepOf(plan, 'Install Rolecall'))).toMatchObject({
      exitCode: 1,
      log: expect.stringContaining('::error::Set the repository variable'),
    });

    const { matrix } = (await run(stepOf(plan, 'Plan'))).outputs;
    const [good, bad] = await Promise.all(
      JSON.parse(matrix).include.map((entry) =>
        localRunner(cwd, workflow).run(stepOf(test, 'Test'), { ...matrixContext(entry), 'runner.temp': temp }),
      ),
    );
    expect([good.exitCode, bad.exitCode], good.log + bad.log).toEqual([0, 1]);
    expect(bad.log).toMatch(/^::error file=roles\/web\/tasks\/main.yml,line=2,/m);
    expect(existsSync(join(cwd, 'roles/web/pwned'))).toBe(false);

    const merge = (planned: string, result: string) =>
      run(stepOf(report, 'Merge'), { 'needs.plan.outputs.matrix': planned, 'needs.test.result': result });
    expect(await merge(matrix, 'failure')).toMatchObject({
      exitCode: 1,
      summary: expect.stringMatching(/\| good \| ✅.*\n\| bad \| ❌/),
    });
    rmSync(join(temp, 'reports', '2.json'));
    expect(await merge(matrix, 'success')).toMatchObject({
      exitCode: 2,
      summary: expect.stringContaining('| bad | ⚠️ missing |'),
    });
    const onlyGood = JSON.stringify({ include: JSON.parse(matrix).include.slice(0, 1) });
    expect([(await merge(onlyGood, 'success')).exitCode, (await merge(onlyGood, 'cancelled')).exitCode]).toEqual([
      0, 1,
    ]);
  });

  it('writes a first scenario too, and replaces only the workflow, when forced', async () => {
    const cwd = folderWith({ 'tasks/main.yml': '- ping:\n' });
    const init = (...args: string[]) => rolecall(cwd, ['init', '--github', ...args]);
    expect(await init('--rolecall-source', 'rolecall')).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('neither a URL'),
    });
    expect((await init()).stdout).toMatch(/Wrote scenarios\/default.yml.*Wrote .github\/workflows\/rolecall.yml/s);
    expect(await init()).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('rolecall.yml is already there'),
    });
    expect((await init('--force', '--rolecall-source', './vendor/rolecall.tgz')).stdout).toBe(
      'Wrote .github/workflows/rolecall.yml.',
    );
    expect(readYaml(join(cwd, '.github/workflows/rolecall.yml')).env).toEqual({
      ROLECALL_SOURCE: './vendor/rolecall.tgz',
      ROLECALL_ANSIBLE: 'ansible-core==2.22.* ansible==15.*',
      ROLECALL_PYTHON: '3.13',
    });
  });
});
