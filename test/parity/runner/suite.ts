import { afterAll, describe, expect, test } from 'vitest';
import { describeDifferences } from './observation.js';
import { ParityRunner } from './runner.js';
import { currentRecord, loadCases, loadRecords, topics } from './store.js';

/** Declares a test for each case in one of `parts` shares of the case files, so that test files run side by side. */
export function holdEmbeddedToRecords(part: number, parts: number): void {
  const runner = new ParityRunner();
  afterAll(() => runner.close());

  describe.each(topics().filter((_, index) => index % parts === part - 1))('%s', (topic) => {
    const records = loadRecords(topic);
    for (const parityCase of loadCases(topic)) {
      test(parityCase.name, async () => {
        const record = currentRecord(topic, records, parityCase);
        expect(describeDifferences(record, await runner.run(parityCase, 'embedded')), runner.refusal).toEqual([]);
      });
    }
  });
}
