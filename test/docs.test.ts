import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { packageFile } from '../src/local/package-files.js';
import { DEBIAN_12 } from './support/images.js';
import { failedChecks, folderWith, runFolder } from './support/scenario.js';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  'CHANGELOG.md',
  ...readdirSync(packageFile('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page: string) => readFileSync(packageFile(page), 'utf8');

const EXAMPLES = PAGES.flatMap((page) =>
  Array.from(textOf(page).matchAll(/```yaml\n(.*?)```/gs), ({ 1: text, index }) => ({
    place: `${page}:${textOf(page).slice(0, index).split('\n').length}`,
    text,
  })).filter(({ text }) => /^targets:/m.test(text)),
);

/** The parts of the role that the pages have in mind, each with what an example must mention to need it. */
const PARTS: [RegExp, string][] = [
  [/Check input/, `- { name: Check input, assert: { that: app_port != '', fail_msg: app_port must be set } }`],
  [
    /chrony/,
    `- name: Set up time sync
  block: [{ name: Install chrony, package: { name: chrony } }]
  rescue: [{ copy: { content: timesyncd, dest: /etc/time-source } }]
  always: [{ debug: { msg: done } }]`,
  ],
  [
    /tasks\/main.yml:14/,
    '- { command: "true", changed_when: false, register: poll, until: poll is success, delay: 0 }',
  ],
  [/nginx/, '- package: { name: nginx }'],
  [/services: \[nginx/, '- service: { name: nginx, state: started }'],
  [/jq:/, '- package: { name: jq }'],
  [
    /pygmentize/,
    '- package: { name: python3-pygments }\n- file: { src: /usr/bin/pygmentize, dest: /usr/local/bin/highlight, state: link }',
  ],
  [
    /yq/,
    `- { stat: { path: /usr/local/bin/yq }, register: yq }
- name: Download yq
  copy: { content: "#!/bin/sh\\necho yq v4.44.3", dest: /usr/local/bin/yq, mode: "0775" }
  when: not yq.stat.exists`,
  ],
  [/users:/, '- user: { name: deploy }\n- service: { name: nginx, state: started, use: sysvinit }'],
  [
    /\/etc\/app\//,
    `- { file: { path: "/etc/{{ item }}", state: directory }, loop: [app, ssh] }
- copy: { dest: "/etc/{{ item.key }}", content: "{{ item.value }}", mode: "0600" }
  with_dict:
    app/config.json: '{"server": {"port": 8080, "hosts": ["localhost"]}}'
    app/key: key
    app/token: "{{ 'x' * 32 }}"
    ssh/sshd_config: "PermitRootLogin no\\n"`,
  ],
];

function tasksFor(example: string): string {
  const parts = PARTS.filter(([mention]) => mention.test(example));
  // One example names its task by the line.
  const aligned = parts.reduce((text, [mention, tasks]) => {
    const padding = mention.source.endsWith(':14') ? 14 - text.split('\n').length : 0;
    return `${text}${'\n'.repeat(padding)}${tasks}\n`;
  }, '');
  return `${aligned}- debug: { msg: applied }\n`;
}

describe('each scenario in the docs passes on a role that does what it expects', () => {
  it('there are some', () => expect(EXAMPLES.length).toBeGreaterThan(10));

  it.each(EXAMPLES)('$place', { tags: 'live' }, async ({ text }) => {
    const cwd = folderWith({
      'tasks/main.yml': tasksFor(text),
      'handlers/main.yml': '- { name: Restart chrony, debug: {} }\n',
      'scenarios/example.yml': text,
    });
    const [result] = (await runFolder(cwd, { images: [DEBIAN_12], network: 'none', cache: false })).results;
    expect([result.error, failedChecks(result), result.status]).toEqual([undefined, [], 'passed']);
  });
});

it.each(PAGES)('each link in %s leads somewhere', (page) => {
  const anchorsOf = (file: string) =>
    Array.from(textOf(file).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const prose = textOf(page).replace(/```.*?```|`[^`\n]*`/gs, '');
  const broken = Array.from(prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)).filter(([, path, anchor]) => {
    const file = path ? join(dirname(page), path) : page;
    return !existsSync(packageFile(file)) || (anchor !== '' && !anchorsOf(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

it('the architecture page names files that exist, and every layer', () => {
  const page = textOf('docs/architecture.md');
  const layers = readdirSync(packageFile('src')).filter((name) => !name.includes('.'));
  const files = page.match(new RegExp(`(?<=\`)(${layers.join('|')})/[\\w/-]+\\.(ts|py)(?=\`)`, 'g'));
  expect(files.filter((file) => !existsSync(packageFile('src', file)))).toEqual([]);
  expect(layers.filter((layer) => !page.includes(`\`${layer}/\``))).toEqual([]);
});

it('each message of the troubleshooting page is in the source', () => {
  const source = readdirSync(packageFile('src'), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => readFileSync(packageFile('src', file), 'utf8'))
    .join('\n');
  const messages = Array.from(textOf('docs/troubleshooting.md').matchAll(/^\| `(.+?)` \|/gm), ([, text]) => text);
  const isInSource = (message: string) =>
    new RegExp(message.replace(/[.*+?()[\]]/g, '\\$&').replace(/ ?… ?/g, '.{1,40}')).test(source);
  expect(messages.length).toBeGreaterThan(20);
  expect(messages.filter((message) => !isInSource(message))).toEqual([]);
});
