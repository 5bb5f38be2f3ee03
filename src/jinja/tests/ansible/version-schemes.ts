import { TemplateError } from '../../../python/errors.js';
import type { Value } from '../../../python/values.js';

/** Turns a version into a list that orders as the version does. */
type VersionKey = (version: string) => Value[];

const numberOrText = (part: string): Value => (/^\d+$/.test(part) ? BigInt(part) : part);

/** Numbers and words, which cannot be compared with each other. */
const loose: VersionKey = (version) =>
  version
    .split(/(\d+|[a-z]+|\.)/)
    .filter((part) => part !== '' && part !== '.')
    .map(numberOrText);

const strict: VersionKey = (version) => {
  const [, major, minor = '', patch = '0', stage, serial = ''] =
    /^(\d+)\.(\d+)(?:\.(\d+))?(?:([ab])(\d+))?\n?$/.exec(version) ?? [];
  if (major === undefined) throw new TemplateError(`invalid version number '${version}'`);
  return [BigInt(major), BigInt(minor), BigInt(patch), stage ?? 'final', BigInt(serial)];
};

const NUMBER = '(0|[1-9]\\d*)';
const LABEL = '(?:0|[1-9]\\d*|\\d*[a-zA-Z-][\\da-zA-Z-]*)';
const SEMANTIC = new RegExp(
  `^${NUMBER}\\.${NUMBER}\\.${NUMBER}(?:-(${LABEL}(?:\\.${LABEL})*))?(?:\\+[\\da-zA-Z-]+(?:\\.[\\da-zA-Z-]+)*)?\\n?$`,
);

const semantic: VersionKey = (version) => {
  const found = SEMANTIC.exec(version);
  if (!found) throw new TemplateError(`invalid semantic version '${version}'`);
  const labels = found[4]
    ?.split('.')
    .map(numberOrText)
    .map((label) => [typeof label === 'string', label]);
  return [...found.slice(1, 4).map(BigInt), labels === undefined, labels ?? []];
};

const PEP_440 =
  /^v?(?:(?<epoch>\d+)!)?(?<release>\d+(?:\.\d+)*)(?:[-_.]?(?<stage>alpha|a|beta|b|preview|pre|c|rc)[-_.]?(?<serial>\d*))?(?:-(?<bare>\d+)|[-_.]?(?:post|rev|r)[-_.]?(?<post>\d*))?(?:[-_.]?dev[-_.]?(?<dev>\d*))?(?:\+(?<local>[a-z\d]+(?:[-_.][a-z\d]+)*))?$/;

const pep440: VersionKey = (version) => {
  const found = PEP_440.exec(version.trim().toLowerCase())?.groups;
  if (!found) throw new TemplateError(`Invalid version: '${version}'`);
  const { epoch = '', release = '', stage, serial = '', bare, post = bare, dev, local } = found;
  const unstaged = post === undefined && dev !== undefined ? '' : 'z';
  return [
    BigInt(epoch),
    release
      .replace(/(\.0+)+$/, '')
      .split('.')
      .map(BigInt),
    [stage?.charAt(0).replace(/[pr]/, 'c') ?? unstaged, BigInt(serial)],
    post === undefined ? -1 : BigInt(post),
    [dev === undefined, BigInt(dev ?? '')],
    local
      ?.split(/[-_.]/)
      .map(numberOrText)
      .map((part) => [typeof part !== 'string', part]) ?? [],
  ];
};

export const VERSION_SCHEMES = new Map<Value, VersionKey>(
  Object.entries({ loose, strict, semver: semantic, semantic, pep440 }),
);
