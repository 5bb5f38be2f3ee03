import { FOLLOWED_VERSIONS, type FollowedVersion } from '../../model/follows.js';

/** The oldest ansible-core 2.x that our plugins run under. */
export const OLDEST_MINOR = 16;

export const NEWEST_VERSION = FOLLOWED_VERSIONS.at(-1) as FollowedVersion;

/** `2.22` for `2.22.1`. */
export const minorVersion = (release: string): string => release.split('.').slice(0, 2).join('.');

/** Whether a release, such as `2.22.1`, is the version that was named, such as `2.22`. */
export const isRelease = (release: string, named: string): boolean => `${release}.`.startsWith(`${named}.`);

/** Orders versions by their first two numbers. */
function rank(version: string): number {
  const [major = 0, minor = 0] = version.split('.').map((part) => Number.parseInt(part, 10));
  return major * 1000 + minor;
}

/** For a version that the embedded executor does not follow. */
export function nearestFollowed(version: string): FollowedVersion {
  return FOLLOWED_VERSIONS.find((followed) => rank(followed) >= rank(version)) ?? NEWEST_VERSION;
}

/** Every version that Rolecall can run, from `least` to the newest. */
export function versionsFrom(least: string): string[] {
  const all = Array.from(
    { length: rank(NEWEST_VERSION) - rank(`2.${OLDEST_MINOR}`) + 1 },
    (_, at) => `2.${OLDEST_MINOR + at}`,
  );
  return rank(least) > rank(NEWEST_VERSION)
    ? [minorVersion(least)]
    : all.filter((version) => !(rank(version) < rank(least)));
}
