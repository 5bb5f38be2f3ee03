import { createHash } from 'node:crypto';
import {
  Document,
  isMap,
  isScalar,
  isSeq,
  type Node,
  parse,
  parseDocument,
  Scalar,
  stringify,
  visit,
  YAMLMap,
  YAMLSeq,
} from 'yaml';
import { z } from 'zod';

const answer = z.strictObject({
  method: z.string().optional(),
  status: z.number().default(200),
  headers: z.record(z.string(), z.coerce.string()).default({}),
  body: z.string().optional(),
  base64: z.string().optional(),
});
const anything = z.unknown().optional();

const schema = z
  .strictObject({
    name: z.string(),
    image: z.enum(['debian12', 'debian13', 'rpm', 'rpm-repositories', 'fedora', 'ubuntu']).default('debian12'),
    fresh: z.boolean().default(false),
    init: z.enum(['none', 'systemd']).default('none'),
    machine: z.boolean().optional(),
    hosts: z
      .record(z.string(), z.strictObject({ groups: z.array(z.string()).default([]), vars: anything }).nullable())
      .default({ target: null }),
    setup: z.string().optional(),
    files: z.record(z.string(), z.unknown()).default({}),
    http: z.record(z.string(), answer).default({}),
    ...{
      vars: anything,
      handlers: anything,
      gather_facts: anything,
      become: anything,
      tasks: anything,
      playbook: anything,
    },
    runs: z.array(z.enum(['check', 'apply'])).default(['apply']),
    options: z
      .strictObject({
        tags: z.array(z.string()).optional(),
        skip_tags: z.array(z.string()).optional(),
        extra_vars: anything,
        vault_password: z.coerce.string().optional(),
      })
      .default({}),
    watch: z.array(z.string()).default([]),
    ignore: z.record(z.string(), z.string().min(1)).default({}),
  })
  .refine((given) => (given.tasks === undefined) !== (given.playbook === undefined), 'give either tasks or playbook');

type Settings = z.infer<typeof schema>;

export interface ParityCase
  extends Pick<
    Settings,
    'name' | 'image' | 'fresh' | 'init' | 'machine' | 'setup' | 'http' | 'runs' | 'watch' | 'ignore'
  > {
  /** Changes when anything that Ansible would see does. */
  fingerprint: string;
  /** `vars` is YAML text. */
  hosts: { name: string; groups: string[]; vars: string }[];
  /** The text of each file in the playbook's folder, `site.yml` among them. */
  files: Record<string, string>;
  options: Omit<Settings['options'], 'extra_vars'> & { extra_vars: string };
}

/**
 * Reads a list of cases. Their YAML goes to both engines with every scalar as it was typed, so that neither our loader
 * nor this one decides what `0644` or `yes` means.
 */
export function parseCases(text: string, source: string): ParityCase[] {
  const document = parseDocument(text, { schema: 'failsafe', uniqueKeys: false });
  if (document.errors[0]) throw new Error(`${source}: ${document.errors[0].message}`);
  const list = selfContained(document);
  if (!isSeq(list)) throw new Error(`${source} must hold a list of cases`);
  const cases = list.items.map((node, index) => readCase(node as Node, `${source}, case ${index + 1}`));
  const repeated = cases.find(({ name }, index) => cases.findIndex((other) => other.name === name) < index);
  if (repeated) throw new Error(`${source} has two cases named "${repeated.name}"`);
  return cases;
}

/** A case from plain data, with the keys of a case file. */
export function caseFrom(data: object): ParityCase {
  return parseCases(stringify([data], { version: '1.1' }), 'a case made in memory')[0];
}

/** The document's root with each alias replaced by what it names, and without comments. */
function selfContained(document: Document): unknown {
  const anchors = new Map<string, Node>();
  visit(document, {
    Alias: (_, alias) => anchors.get(alias.source)?.clone() as Node | undefined,
    Node(_, node) {
      if ('anchor' in node && node.anchor) anchors.set(node.anchor, node);
      Object.assign(node, { anchor: undefined, comment: undefined, commentBefore: undefined, spaceBefore: false });
      if (isScalar(node) && node.type === Scalar.PLAIN && node.value === '') node.value = 'null';
    },
  });
  return document.contents;
}

function textOf(node: unknown): string {
  const document = new Document(undefined, { schema: 'failsafe' });
  document.contents = node as Node;
  return document.toString({ lineWidth: 0, doubleQuotedMinMultiLineLength: Number.POSITIVE_INFINITY });
}

/** A mapping's entry, through merge keys. */
function entry(node: unknown, key: string): unknown {
  if (isSeq(node)) return node.items.map((item) => entry(item, key)).find((found) => found !== undefined);
  return isMap(node) ? (node.get(key, true) ?? entry(node.get('<<', true), key)) : undefined;
}

function readCase(node: Node, source: string): ParityCase {
  const data = parse(textOf(node), { merge: true, uniqueKeys: false, logLevel: 'silent' });
  const parsed = schema.safeParse(data);
  if (!parsed.success) throw new Error(`${source} (${data?.name}): ${z.prettifyError(parsed.error)}`);
  const { name, image, fresh, init, machine, setup, http, runs, watch, ignore, ...settings } = parsed.data;
  const variables = (found: unknown): string => (found === undefined ? '{}' : textOf(found));

  const files: Record<string, string> = { 'site.yml': textOf(entry(node, 'playbook') ?? playAround(node)) };
  for (const path of Object.keys(settings.files)) {
    const content = entry(entry(node, 'files'), path);
    files[path] = isScalar(content) ? String(content.value) : textOf(content);
  }
  const hosts = Object.entries(settings.hosts).map(([host, given]) => ({
    name: host,
    groups: given?.groups ?? [],
    vars: variables(entry(entry(entry(node, 'hosts'), host), 'vars')),
  }));
  const options = { ...settings.options, extra_vars: variables(entry(entry(node, 'options'), 'extra_vars')) };
  const content = { image, fresh, init, machine, setup, http, runs, watch, hosts, files, options, ignore };
  const fingerprint = createHash('sha256')
    .update(JSON.stringify({ ...content, ignore: Object.keys(ignore) }))
    .digest('hex');
  return { name, fingerprint: fingerprint.slice(0, 16), ...content };
}

function playAround(node: Node): YAMLSeq {
  const play = new YAMLMap();
  play.set('hosts', 'all');
  play.set('gather_facts', entry(node, 'gather_facts') ?? 'false');
  for (const key of ['become', 'vars', 'tasks', 'handlers']) {
    if (entry(node, key) !== undefined) play.set(key, entry(node, key));
  }
  const plays = new YAMLSeq();
  plays.add(play);
  return plays;
}
