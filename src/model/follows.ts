/** The versions of ansible-core that the embedded executor follows, oldest first, and the release that each was recorded from. */
const RELEASES = { '2.19': '2.19.15', '2.20': '2.20.10', '2.21': '2.21.6', '2.22': '2.22.0' } as const;

export type FollowedVersion = keyof typeof RELEASES;

export const FOLLOWED_VERSIONS = Object.keys(RELEASES) as [FollowedVersion, ...FollowedVersion[]];

/** Each way in which the versions differ, and the first version that has it. */
const BEHAVIOURS = {
  /** `register` takes a mapping of names to expressions. */
  'register-mapping': '2.21',
} as const satisfies Record<string, FollowedVersion>;

export type Behaviour = keyof typeof BEHAVIOURS;

/** The ansible-core that a run behaves as. */
export interface Follows {
  readonly version: FollowedVersion;
  /** In full, as `ansible_version` gives it. */
  readonly release: string;
  has(behaviour: Behaviour): boolean;
}

/** For a version such as `2.22`, or a release such as `2.22.1`. Undefined when it is not followed. */
export function followsFor(version: FollowedVersion): Follows;
export function followsFor(version: string): Follows | undefined;
export function followsFor(given: string): Follows | undefined {
  const index = FOLLOWED_VERSIONS.findIndex((version) => `${given}.`.startsWith(`${version}.`));
  const version = FOLLOWED_VERSIONS[index];
  if (version === undefined) return undefined;
  return {
    version,
    release: given === version ? RELEASES[version] : given,
    has: (behaviour) => FOLLOWED_VERSIONS.indexOf(BEHAVIOURS[behaviour]) <= index,
  };
}

/** Followed when nothing names a version. */
export const DEFAULT_FOLLOWS: Follows = followsFor('2.19');
