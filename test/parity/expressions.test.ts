import { expect, test } from 'vitest';
import { differences, embeddedOutcomes } from './expressions/support/outcomes.js';
import { readRecord } from './expressions/support/records.js';
import { loadTopic, topicNames } from './expressions/support/topics.js';

const topics = topicNames().map((name) => loadTopic(name));

test.each(topics)('$name gives what real Ansible gave', (topic) => {
  expect(differences(topic, readRecord(topic, '2.19'), embeddedOutcomes(topic))).toEqual([]);
});

test('the suite holds more than 1,200 cases', () => {
  expect(topics.flatMap(({ cases }) => cases).length).toBeGreaterThan(1200);
});
