import { didYouMean, InputError, type Location } from '../model/errors.js';
import { mapAll } from '../model/mistakes.js';
import { FAMILIES, type Family, type ImageSpec, type Init, type NamedImage } from '../model/target.js';
import { roleMeta } from '../roles/role-files.js';
import type { Cursor } from '../yaml/schema/cursor.js';
import type { Target } from './scenario.js';
import { readUser } from './user.js';

const PLATFORM_FAMILIES: Record<string, Family> = {
  ubuntu: 'ubuntu',
  debian: 'debian',
  fedora: 'fedora',
  el: 'rocky',
  rocky: 'rocky',
  rockylinux: 'rocky',
};

/** Releases whose stock Python the agent runs on, by the code names that Galaxy uses. */
const RELEASES: Partial<Record<Family, Record<string, string>>> = {
  ubuntu: { bionic: '18.04', focal: '20.04', jammy: '22.04', noble: '24.04', resolute: '26.04' },
  debian: { buster: '10', bullseye: '11', bookworm: '12', trixie: '13' },
};
const OLDEST: Record<Family, number> = { ubuntu: 18.04, debian: 10, rocky: 8, fedora: 30 };

function parseFamily(text: string, location?: Location): ImageSpec {
  const [name = '', version, ...rest] = text.split(':');
  const family = FAMILIES.find((known) => known === name);
  if (!family) {
    const spaced = /^([a-z]+)[ _-]?(\d[\d.]*)$/.exec(text.toLowerCase());
    const known = PLATFORM_FAMILIES[spaced?.[1] ?? name.toLowerCase()];
    const release = spaced?.[2] ?? version;
    const fix = known
      ? `Did you mean "${known}${release ? `:${release}` : ''}"?`
      : didYouMean(name.toLowerCase(), FAMILIES);
    throw new InputError(`Unknown target family "${name}".`, {
      location,
      fix: fix ?? `Use ${FAMILIES.join(', ')}, or any image as { image: "${text}" }.`,
    });
  }
  if (version === undefined) return { family };
  if (rest.length > 0 || !/^\w[\w.-]*$/.test(version))
    throw new InputError(`"${text}" has no valid version.`, {
      location,
      fix: `Write it as ${family} or ${family}:VERSION.`,
    });
  return { family, version };
}

/** A family, with or without a version: `ubuntu`, `rocky:9`. */
export function parseTarget(text: string, location?: Location): Target {
  return { name: text, image: parseFamily(text, location), init: 'none', vars: new Map() };
}

/** The `image` and `add_python` of a target or a host. */
export function readImage(at: Cursor): NamedImage {
  const image = at.get('image');
  if (!/^\w[\w./:@[\]-]*$/.test(image.text))
    throw image.error(
      `"${image.text}" is not the name of an image.`,
      'Write it as for docker pull; it is not templated.',
    );
  return { image: image.text, ...(at.get('add_python').raw === true && { addPython: true }) };
}

/** The `init` and `machine` of a scenario, a target or a host, as far as it gives them. */
export function readBoot(at: Cursor): Partial<Pick<Target, 'init' | 'machine'>> {
  const [init, machine] = [at.get('init'), at.get('machine')];
  return { ...(init.given && { init: init.text as Init }), ...(machine.given && { machine: machine.raw === true }) };
}

function readTarget(at: Cursor, scenario: Cursor): Target {
  if (!at.isMapping) return { ...parseTarget(at.text, at.location), ...readBoot(scenario) };
  const [name, image, family] = [at.get('name'), at.get('image'), at.get('family')];
  if (image.given && family.given) throw family.error('A target has an image or a family, not both.', 'Remove one.');
  const source = [image, family, name].find((candidate) => candidate.given);
  if (!source) throw at.error('This target names nothing to run on.', 'Give it an image or a family.');
  return {
    name: name.optionalText ?? source.text,
    image: image.given ? readImage(at) : parseFamily(source.text, source.location),
    init: 'none',
    ...readBoot(scenario),
    ...readBoot(at),
    ...readUser(at),
    vars: at.get('vars').dict,
  };
}

export function readTargets(scenario: Cursor): Target[] {
  const lines = new Map<string, number>();
  return mapAll(scenario.get('targets').items(), (at) => {
    const target = readTarget(at, scenario);
    const first = lines.get(target.name);
    if (first !== undefined)
      throw at.error(
        `The target "${target.name}" is already on line ${first}.`,
        'Remove it, or give it a name of its own.',
      );
    lines.set(target.name, at.location.line);
    return target;
  });
}

/** A target for each platform in `meta/main.yml` that has a family: its newest release there, or the default for `all`. */
export function targetsFromPlatforms(roleDir: string): Target[] {
  const names = new Map<Family, string>();
  for (const platform of roleMeta(roleDir)?.get('galaxy_info').get('platforms').items() ?? []) {
    const name = (platform.isMapping ? platform.get('name') : platform).text.toLowerCase();
    const family = Object.hasOwn(PLATFORM_FAMILIES, name) ? PLATFORM_FAMILIES[name] : undefined;
    if (!family || names.has(family)) continue;
    const typed = platform
      .get('versions')
      .texts()
      .map((version) => version.toLowerCase());
    const newest = typed
      .map((version) => RELEASES[family]?.[version] ?? version)
      .filter((version) => Number(version) >= OLDEST[family])
      .sort((a, b) => Number(b) - Number(a))[0];
    if (typed.length === 0 || typed.includes('all')) names.set(family, family);
    else if (newest) names.set(family, `${family}:${newest}`);
  }
  return Array.from(names.values(), (name) => parseTarget(name));
}
