import { describe, expect, test } from 'vitest';
import { FOLLOWED_VERSIONS, followsFor } from '../../src/model/follows.js';
import { differences, embeddedOutcomes } from './expressions/support/outcomes.js';
import { readRecord } from './expressions/support/records.js';
import { loadTopic, topicNames } from './expressions/support/topics.js';

const topics = topicNames().map((name) => loadTopic(name));

describe.each(FOLLOWED_VERSIONS)('following %s', (version) => {
  test.each(topics)('$name gives what real Ansible gave', (topic) => {
    expect(differences(topic, readRecord(topic, version), embeddedOutcomes(topic, followsFor(version)))).toEqual([]);
  });
});

test('the suite holds more than 1,200 cases', () => {
  expect(topics.flatMap(({ cases }) => cases).length).toBeGreaterThan(1200);
});
