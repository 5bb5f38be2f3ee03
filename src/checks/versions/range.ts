import { compareDigits } from './digits.js';
import { compareDpkgPart } from './dpkg.js';
import { compareRpmPart } from './rpm.js';

/** `plain` is for what programs print and for Python packages: `v1.2`, `2.0rc1`. */
export type Ordering = 'dpkg' | 'rpm' | 'plain';

interface Parts {
  epoch: string | undefined;
  upstream: string;
  revision: string | undefined;
}

export interface Constraint {
  /** Empty for a bare version. */
  operator: string;
  version: string;
}

const HOLDS: Record<string, (order: number) => boolean> = {
  '>=': (order) => order >= 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>>': (order) => order > 0,
  '<': (order) => order < 0,
  '<<': (order) => order < 0,
  '=': (order) => order === 0,
  '==': (order) => order === 0,
  '!=': (order) => order !== 0,
};

/** Spelt so that dpkg's ordering puts 2.0.dev1 before 2.0a1 before 2.0rc1 before 2.0. */
function plainSpelling(version: string): string {
  return version
    .toLowerCase()
    .replace(/[-._~]?dev\.?(?=\d|$)/, '~~dev')
    .replace(/(?<=\d)[-._~]?(?:(alpha|beta|pre|rc)[-.]?|([ab])(?=\d))/, (_, word, letter) => `~${(word ?? letter)[0]}`);
}

function partsOf(version: string, ordering: Ordering): Parts {
  const bare = version.replace(/^v(?=\d)/i, '');
  if (ordering === 'plain') return { epoch: undefined, upstream: plainSpelling(bare), revision: undefined };
  const [, epoch, upstream = '', revision] = /^(?:(\d+):)?(.*?)(?:-([^-]*))?$/s.exec(bare) ?? [];
  return { epoch, upstream, revision };
}

function compareParts(a: Parts, b: Parts, ordering: Ordering): number {
  if (ordering === 'plain') {
    const withoutZeros = ({ upstream }: Parts): string =>
      upstream.replace(/^[\d.]*\d/, (run) => run.replace(/(\.0+)+$/, ''));
    return compareDpkgPart(withoutZeros(a), withoutZeros(b));
  }
  const compare = ordering === 'rpm' ? compareRpmPart : compareDpkgPart;
  return (
    compareDigits(a.epoch ?? '', b.epoch ?? '') ||
    compare(a.upstream, b.upstream) ||
    compare(a.revision ?? '', b.revision ?? '')
  );
}

/** Negative, zero or positive, for two whole versions. */
export function compareVersions(left: string, right: string, ordering: Ordering): number {
  return compareParts(partsOf(left, ordering), partsOf(right, ordering), ordering);
}

/** Undefined when the text is no range. */
export function parseRange(range: string): Constraint[] | undefined {
  const constraints: Constraint[] = [];
  for (const piece of range
    .replace(/([<>=])\s+/g, '$1')
    .trim()
    .split(/[\s,]+/)) {
    const [, operator = '', version, star] = /^([<>=!]*)(v?\d[\w.+~^:-]*?)(\.\*)?$/i.exec(piece) ?? [];
    if (version === undefined || (operator && !HOLDS[operator]) || (star && !/^=*$/.test(operator))) return undefined;
    constraints.push({ operator: star ? '' : operator, version });
  }
  return constraints;
}

/** A constraint that gives no epoch or revision speaks of the upstream version alone. */
function holds({ operator, version }: Constraint, installed: string, ordering: Ordering): boolean {
  const [expected, whole] = [partsOf(version, ordering), partsOf(installed, ordering)];
  const actual = {
    epoch: expected.epoch === undefined ? undefined : whole.epoch,
    upstream: whole.upstream,
    revision: expected.revision === undefined ? undefined : whole.revision,
  };
  const order = compareParts(actual, expected, ordering);
  if (operator) return HOLDS[operator]?.(order) ?? false;
  const spelt = ({ epoch = '0', upstream, revision }: Parts): string =>
    `${epoch}:${upstream}${revision ? `-${revision}` : ''}`;
  const [prefix, full] = [spelt(expected), spelt({ ...whole, epoch: actual.epoch })];
  const goesOnAsRelease = /^([.+_^-]|~(dfsg|ds|deb|bpo|ubuntu)|(?!rc|alpha|beta|pre)[a-z])/.test(
    full.slice(prefix.length),
  );
  return order === 0 || (full.startsWith(prefix) && goesOnAsRelease);
}

export function inRange(installed: string, range: Constraint[], ordering: Ordering): boolean {
  return /^v?\d/i.test(installed) && range.every((constraint) => holds(constraint, installed, ordering));
}

/** The first thing in a program's output that looks like a version: `1.6` in `jq-1.6`. */
export function versionInText(text: string): string | undefined {
  const dotted = /(?<![\d.])\d+(\.\d+)+([-.~]?(alpha|beta|rc|pre|dev)([-.]?\d+)?(?![a-z])|[a-z]\d*(?![a-z]))?/i;
  const head = text.slice(0, 10_000).replace(/https?:\/\/\S+/g, '');
  return dotted.exec(head)?.[0] ?? /(?:^|\bv(?:ersion:? )?)(\d+)\s*$/i.exec(head.split('\n')[0] ?? '')?.[1];
}
