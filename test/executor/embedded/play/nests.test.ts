/** @module-tag live */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { caseFrom, describeDifferences, ParityRunner } from '../../../parity/runner/index.js';

const HANDLERS = ['a', 'b', 'c'];
const sometimes = (keywords: fc.Arbitrary<object>) =>
  fc.oneof({ arbitrary: fc.constant({}), weight: 3 }, { arbitrary: keywords, weight: 1 });
const merged = (...parts: fc.Arbitrary<object>[]) => fc.tuple(...parts).map((found) => Object.assign({}, ...found));

const shared = [
  sometimes(
    fc.record({ when: fc.constantFrom('false', "inventory_hostname == 'one'", "inventory_hostname == 'two'") }),
  ),
  sometimes(fc.record({ ignore_errors: fc.boolean() })),
];
const task = merged(
  fc.constantFrom<object>(
    { debug: { var: 'ansible_failed_task.name' } },
    { debug: { var: 'ansible_play_hosts' } },
    { fail: {} },
  ),
  sometimes(fc.record({ loop: fc.constantFrom([], [1, 2]), failed_when: fc.constantFrom('item == 2', 'false') })),
  fc.oneof(
    fc.constant({}),
    fc.record({ changed_when: fc.constant(true), notify: fc.subarray(HANDLERS, { minLength: 1 }) }),
  ),
  ...shared,
);

function steps(depth: number): fc.Arbitrary<object[]> {
  const leaf = fc.oneof(
    { arbitrary: task, weight: 6 },
    { arbitrary: fc.constant({ meta: 'flush_handlers' }), weight: 1 },
  );
  if (depth === 0) return fc.array(leaf, { minLength: 1, maxLength: 2 });
  const inner = steps(depth - 1);
  const block = merged(
    fc.record({ block: inner, rescue: inner, always: inner }, { requiredKeys: ['block'] }),
    ...shared,
  );
  return fc.array(fc.oneof(leaf, block), { minLength: 1, maxLength: 3 });
}

const play = fc.record({
  tasks: steps(2),
  force_handlers: fc.boolean(),
  handlers: fc.tuple(
    ...HANDLERS.map((name) =>
      merged(
        fc.constant({ name, debug: {} }),
        sometimes(
          fc.constantFrom<object>({ failed_when: "inventory_hostname == 'two'" }, { changed_when: true, notify: 'b' }),
        ),
      ),
    ),
  ),
});

/** Numbers the tasks, so that a difference names its place. */
function named(node: unknown, counter: { next: number }): unknown {
  if (Array.isArray(node)) return node.map((item) => named(item, counter));
  if (typeof node !== 'object' || node === null) return node;
  const copy = Object.fromEntries(Object.entries(node).map(([key, value]) => [key, named(value, counter)]));
  return 'debug' in copy || 'fail' in copy ? { name: `task ${counter.next++}`, ...copy } : copy;
}

test('generated nests of block, rescue, always, loop and handler run as under Ansible', async () => {
  const seed = Number(process.env.NESTS_SEED ?? 1);
  const counter = { next: 1 };
  // A third host never fails, so that one playbook holds every nest: it clears the others' errors between plays.
  const playbook = fc.sample(play, { seed, numRuns: 24 }).flatMap((generated) => [
    {
      hosts: 'all',
      gather_facts: false,
      ...(named(
        { ...generated, tasks: [{ meta: 'end_host', when: "inventory_hostname == 'spare'" }, ...generated.tasks] },
        counter,
      ) as object),
    },
    {
      hosts: 'all',
      gather_facts: false,
      tasks: [{ debug: { var: 'ansible_play_hosts' }, run_once: true }, { meta: 'clear_host_errors' }],
    },
  ]);
  const nests = caseFrom({ name: 'nests', hosts: { one: null, two: null, spare: null }, playbook });
  const runner = new ParityRunner();
  try {
    const expected = await runner.run(nests, 'ansible');
    const statuses = new Set(expected.runs[0]?.tasks.two?.map(({ status }) => status));
    expect([...statuses].sort()).toEqual(['changed', 'failed', 'failed, ignored', 'failed, rescued', 'ok', 'skipped']);
    expect(describeDifferences(expected, await runner.run(nests, 'embedded'))).toEqual([]);
  } finally {
    await runner.close();
  }
});
