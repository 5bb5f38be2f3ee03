import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execaSync } from 'execa';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { KEYS, rowsBelow } from '../../../src/scenario/molecule/keys/table.js';
import { loadCases } from './cases.js';

const NAMED = KEYS.flatMap(({ keys }) => keys);
const SCHEMAS = [
  'molecule/data/molecule.json',
  ...['docker', 'podman'].map((name) => `molecule_plugins/${name}/schema/driver.json`),
];

function keysOfSchema(node, root, prefix = ''): string[] {
  const schema = node.$ref?.startsWith('#') ? root.$defs[node.$ref.split('/').at(-1)] : node;
  return [
    ...Object.entries(schema.properties ?? {}).flatMap(([name, inner]) => [
      prefix + name,
      ...keysOfSchema(inner, root, `${prefix}${name}.`),
    ]),
    ...(schema.items ? keysOfSchema(schema.items, root, prefix) : []),
  ];
}

test('every key in the schemas of Molecule and its docker and podman drivers has a class', { tags: 'live' }, () => {
  const packages = execaSync('python', ['-c', 'import sysconfig; print(sysconfig.get_path("purelib"))']).stdout;
  const keys = SCHEMAS.map((file) => JSON.parse(readFileSync(join(packages, file), 'utf8'))).flatMap((root) =>
    keysOfSchema(root, root),
  );
  const hasClass = (key: string): boolean =>
    rowsBelow(key).length > 0 || NAMED.some((name) => `${key}.`.startsWith(`${name}.`));
  expect(keys.length).toBeGreaterThan(150);
  expect(keys.filter((key) => !hasClass(key))).toEqual([]);
});

/** What Molecule cannot be asked to run in a test, and why. */
const UNRECORDED = {
  'It would have privileges': ['platforms.privileged', 'platforms.capabilities'],
  "The docker driver's schema rejects it": [
    'platforms.systemd',
    'platforms.network',
    'platforms.ip',
    'platforms.children',
  ],
  'It needs a registry': ['platforms.registry.url'],
  "It would change the engine's host": ['platforms.networks.ipv6_address'],
};

function keysIn(value: unknown, prefix = ''): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => keysIn(item, prefix));
  if (typeof value === 'string') return value.match(/^--[\w-]+/) ?? (value === '-v' ? ['--verbose'] : []);
  if (!(value instanceof Object)) return [];
  const own = prefix === 'provisioner.options.' ? '--' : prefix;
  return Object.entries(value).flatMap(([name, inner]) => [own + name, ...keysIn(inner, `${own}${name}.`)]);
}

test('each honoured key is in a case that Molecule has run', () => {
  const configs = loadCases().flatMap(({ files }) =>
    Object.entries(files).filter(([name]) => /(molecule|config|base)\.yml$/.test(name)),
  );
  const used = new Set(configs.flatMap(([, text]) => keysIn(parse(text))));
  const honoured = KEYS.filter((row) => row.class === 'honoured').flatMap(({ keys }) => keys);
  expect(honoured.filter((key) => !used.has(key)).sort()).toEqual(Object.values(UNRECORDED).flat().sort());
});
