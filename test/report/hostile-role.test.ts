/** @module-tag live */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { marked } from 'marked';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { REPORTERS } from '../../src/report/index.js';
import { rolecall } from '../support/cli.js';
import { folderWith, offline } from '../support/scenario.js';
import { launchBrowser, validateJunit, workflowCommands, xpath } from './readers.js';

const HOSTILE = [
  'a|b `c` *d* %0A,e=f ]]> &amp; "\'><hostile></pre><script>document.title = 1</script><img src=x> ![i](x) [l](x)',
  '::add-mask::a',
  ' \t::stop-commands::b\r::notice::c ##[debug]d',
  '```',
  '````````',
  '# heading </details> \x1b[2J\x1b]0;title\x07\x9b\x08\u202e\uffff',
].join('\n');

/** As a YAML string. */
const TEXT = JSON.stringify(HOSTILE).replace(
  /[^ -~]/g,
  (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`,
);
const FILE = 'x,line=9::<hostile>%0A.yml';

const ROLE = {
  'tasks/main.yml': `
    - name: ${TEXT}
      block:
        - import_tasks: quiet.yml
          no_log: true
        - name: ${TEXT}
          debug: { msg: ${TEXT} }
          loop: [${TEXT}]
          changed_when: true
      rescue:
        - { command: echo SECRET-unreached, no_log: true }
    - import_tasks: { file: "${FILE}" }
    - name: Change quietly
      debug:
        msg: SECRET-literal {{ item }}
      loop: [SECRET-item]
      changed_when: true
      tags: [a]
      when: true
      no_log: true
    `,
  'tasks/quiet.yml': '- { name: Inherit, debug: { msg: SECRET-inherited }, changed_when: true }\n',
  [`tasks/${FILE}`]: `
    - name: Write
      copy: { dest: /tmp/hostile, content: "{{ text }}{{ now().isoformat() }}" }
      vars:
        text: ${TEXT}
    - name: Fail quietly
      block:
        - name: Fail on the second run
          shell: test ! -e /tmp/ran && touch /tmp/ran || { echo SECRET-output >&2; false; }
      no_log: true
      when: failing
    `,
  'scenarios/a.yml': offline(
    `name: ${TEXT}\ngather_facts: false\nvars: { failing: false }\nexpect:\n  commands:\n    cat /tmp/hostile: { stdout: { equals: ${TEXT} } }\n`,
  ),
  'scenarios/b.yml': offline('gather_facts: false\nvars: { failing: true }\n'),
};

let browser: Browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

async function rendered(html: string) {
  const page = await browser.newPage();
  await page.setContent(html);
  const found = await page.evaluate(() => ({
    text: document.body.textContent,
    scripts: document.scripts.length,
    foreign: document.querySelectorAll('hostile, img, a:not([href^="#"])').length,
    headings: document.querySelectorAll('h1').length,
    widths: [...new Set([...document.querySelectorAll('tr')].map((row) => row.cells.length))],
  }));
  await page.close();
  return found;
}

it.each(['embedded', 'ansible'])(
  "a role's text stays text, and no_log stays hidden, in every reporter on %s",
  async (engine) => {
    const cwd = folderWith(ROLE);
    const names = Object.keys(REPORTERS);
    const env = { GITHUB_WORKSPACE: cwd, GITHUB_STEP_SUMMARY: join(cwd, 'summary.out') };
    const reporters = names.flatMap((name) => ['--reporter', `${name}=${name}.out`]);
    const { exitCode, all } = await rolecall(cwd, ['test', '-v', '--engine', engine, ...reporters], { env });
    expect(exitCode, all).toBe(1);
    const out = Object.fromEntries(
      [...names, 'summary'].map((name) => [name, readFileSync(join(cwd, `${name}.out`), 'utf8')]),
    );

    for (const [name, text] of Object.entries({ ...out, terminal: all })) {
      expect(text.match(/.*SECRET.*/g), name).toBeNull();
      expect(text.match(/(?![\n\t])\p{Cc}/gu), name).toBeNull();
      expect(text, name).toContain('hostile');
      if (name !== 'github') expect(workflowCommands(text), name).toEqual([]);
    }
    expect(JSON.parse(out.json).results[0].scenario).toBe(HOSTILE);
    expect(out.pretty).toMatch(/Change quietly.*Fail on the second run/s);

    const commands = workflowCommands(out.github);
    expect(commands.map(({ command }) => command).join(' ')).toMatch(/^(group endgroup ){2}((error|warning) ?)+$/);
    expect(commands).toContainEqual(expect.objectContaining({ command: 'error', file: `tasks/${FILE}`, line: '7' }));

    validateJunit(out.junit);
    expect(xpath(out.junit, 'string(//failure[@type="idempotent"])')).toContain(']]> &amp; "\'><hostile></pre>');

    const shown = { text: expect.stringContaining('&amp; "\'><hostile></pre><script>'), foreign: 0, widths: [2] };
    expect(await rendered(out.html)).toEqual({ ...shown, scripts: 1, headings: 1 });
    expect(await rendered(marked.parse(out.summary))).toEqual({ ...shown, scripts: 0, headings: 0 });
  },
);
