import type { FollowedVersion } from '../../../src/model/follows.js';

/** Topics with cases that have no record from these versions. Take one out once `--record` has filled it in. */
const UNRECORDED: Record<string, FollowedVersion[]> = {
  'play/no-false-pass': ['2.20', '2.21', '2.22'],
  'play/roles': ['2.20'],
  'system/apt': ['2.20'],
  'system/apt-arguments': ['2.20'],
  'system/apt-sources': ['2.20', '2.21'],
  'system/dnf': ['2.20', '2.21', '2.22'],
  'system/dnf-arguments': ['2.20', '2.21', '2.22'],
  'system/dnf-back-ends': ['2.20', '2.21', '2.22'],
  'system/dnf-cache': ['2.20', '2.21', '2.22'],
  'system/package': ['2.20', '2.21'],
  'system/packages-borrowed': ['2.20', '2.21', '2.22'],
  'system/services': ['2.20'],
  'system/systemd-units': ['2.20'],
  'versions/modules': ['2.20'],
  'versions/plays': ['2.20'],
};

export const isUnrecorded = (topic: string, version: FollowedVersion): boolean =>
  UNRECORDED[topic]?.includes(version) ?? false;
