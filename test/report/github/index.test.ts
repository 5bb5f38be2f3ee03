import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { marked } from 'marked';
import { describe, expect, it } from 'vitest';
import { inline } from '../../../src/report/github/markdown.js';
import { stepSummary } from '../../../src/report/github/summary.js';
import { folderWith } from '../../support/scenario.js';
import { workflowCommands } from '../readers.js';
import { reportWith, SAVED_ROLE, savedReport, savedWith, variedReport } from '../saved-report.js';

const IN_ACTIONS = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: dirname(SAVED_ROLE) };

describe('the github reporter', () => {
  it('turns itself on, annotates, groups, and adds to the summary', async () => {
    const file = join(folderWith({ 'summary.md': 'An earlier tool wrote this.' }), 'summary.md');
    const { stdout } = await reportWith(variedReport(), [], { ...IN_ACTIONS, GITHUB_STEP_SUMMARY: file });
    const commands = workflowCommands(stdout);
    for (const annotation of [
      {
        file: 'role/tasks/main.yml',
        line: '3',
        message: expect.stringMatching(/Write the banner\n\/etc\/banner\n.*broken > debian12/s),
      },
      { file: 'role/scenarios/broken.yml', line: '7', title: 'file /etc/banner' },
      { file: 'role/tasks/main.yml', line: '15', title: 'Stopped by an error' },
      { title: 'galaxy license' },
      { message: 'The run was interrupted.' },
      { message: expect.stringContaining('below --min-coverage 100') },
    ]) {
      expect(commands).toContainEqual(expect.objectContaining({ command: 'error', ...annotation }));
    }
    expect(stdout).toMatch(
      /^::group::Tasks of broken > debian12\nconverge: ok=2 changed=1 skipped=1\n {2}changed +Write the banner/,
    );
    expect(commands.map(({ command }) => command).join(' ')).toMatch(/^(group endgroup ){3}(error ?)+$/);
    expect(stdout).toContain('FAIL  broken > debian12');

    const summary = readFileSync(file, 'utf8');
    expect(summary).toMatch(/^An earlier tool wrote this.\n## ❌ Rolecall: Interrupted/);
    expect(summary).toContain('| Scenario | debian12 | preflight | fedora |');
    expect(summary).toMatch(/^\| sound \| ✅ passed \S+ \| ❌ failed \S+ \| ⚠️ error \S+ \|$/m);
    expect(summary).toMatch(/^\| broken \| debian12 \| Write the banner \| ✅ yes \|/m);
    expect(summary).toMatch(/Differences.*against v1.*Coverage [\d.]+%.*never ran {2}Greet BSD/s);
  });

  it("leaves stdout to another reporter's document, and survives a summary that it cannot write", async () => {
    const env = { ...IN_ACTIONS, GITHUB_STEP_SUMMARY: SAVED_ROLE };
    const { stdout, stderr, exitCode } = await reportWith(savedReport(), ['--reporter', 'json'], env);
    expect(JSON.parse(stdout)).toEqual(savedReport());
    expect(stderr).toMatch(/^::error file=role\/tasks\/main.yml,line=3,/m);
    expect(stderr).toMatch(/^::warning::The step summary was not written/m);
    expect(exitCode).toBe(1);
  });

  it('tells one failure on many targets once, and names no file outside the workspace', async () => {
    const report = savedWith(({ results: [broken] }) => ({
      results: ['a', 'b'].map((target) => ({ ...broken, target })),
    }));
    const { stdout } = await reportWith(report, ['--reporter', 'github'], {
      GITHUB_WORKSPACE: join(SAVED_ROLE, 'scenarios'),
    });
    const errors = workflowCommands(stdout).filter(({ command }) => command === 'error');
    expect(errors.map(({ file }) => file)).toEqual(['broken.yml', 'broken.yml']);
    for (const { message } of errors) expect(message).toMatch(/broken > a\nbroken > b$/);
  });

  it('names no folder as a file', async () => {
    const report = savedWith(() => ({ results: [{ ...variedReport().results[3], scenarioFile: '.' }] }));
    expect((await reportWith(report, [], IN_ACTIONS)).stdout).toMatch(/^::error title=galaxy license::/m);
  });

  it("keeps a summary under GitHub's limit", () => {
    const report = savedWith(({ results: [broken] }) => ({
      results: Array.from({ length: 300 }, (_, at) => ({ ...broken, scenario: `s${at}`, rerun: 'é'.repeat(3000) })),
    }));
    const summary = stepSummary(report);
    expect(Buffer.byteLength(summary)).toBeLessThan(1024 * 1024);
    expect(summary).toMatch(/\| s299 \|.*sections did not fit here/s);
  });

  it.each([
    '*a*',
    '_a_',
    '`a`',
    '[a](b)',
    '<b>',
    'a|b',
    'a\\|b',
    '~~a~~',
    '&lt;',
    'https://a.test',
    'www.a.test',
    'a@b.test',
  ])('shows %s in a table as it is', (text) => {
    const [, cell] = /<td><code>([^<]*)<\/code><\/td>/.exec(marked.parse(`| h |\n| - |\n| ${inline(text)} |`)) ?? [];
    expect(cell?.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))).toBe(text);
  });
});
