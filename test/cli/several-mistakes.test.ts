import { expect, it } from 'vitest';
import { rolecall } from '../support/cli.js';
import { folderWith } from '../support/scenario.js';

async function placesIn(command: string, files: Record<string, string>) {
  const { exitCode, all } = await rolecall(folderWith({ 'tasks/main.yml': '- ping:', ...files }), [command]);
  expect(exitCode, all).toBe(2);
  return all.match(/scenarios\/\w+\.yml:\d+/g).map((place) => place.slice(10));
}

it('tells of every mistake in every scenario file at once, in order', async () => {
  const places = await placesIn('list', {
    'scenarios/a.yml': `
      targets:
        - ubunto
        - centos
      becom: true
      network: off
      prepare: missing.yml
      expect:
        packages: { jq: { verison: 1 } }
        files: { relative: true }`,
    'scenarios/b.yml': 'target: [debian]',
  });
  expect(places).toEqual(['a.yml:2', 'a.yml:3', 'a.yml:4', 'a.yml:5', 'a.yml:6', 'a.yml:8', 'a.yml:9', 'b.yml:1']);
});

it('tells of every name that the role lacks at once', async () => {
  const scenario = 'targets: [debian]\ninject: [{ task: One }]\nexpect:\n  tasks: { Two: ok }\n  handlers: [Three]';
  expect(await placesIn('test', { 'scenarios/a.yml': scenario })).toEqual(['a.yml:2', 'a.yml:4', 'a.yml:5']);
});
