// Compares lines with those of several runs of Ansible, and leaves out only the part in which those runs disagree.
import { diffArrays } from 'diff';

/** The same thing from each run of Ansible, the first run first. */
export type FromAnsible<T> = readonly [T, ...T[]];

export function mapEach<T, U>([first, ...others]: FromAnsible<T>, map: (item: T) => U): FromAnsible<U> {
  return [map(first), ...others.map((item) => map(item))];
}

/** Lines count from 0, in the embedded executor's text. */
export type LinesVerdict =
  | { same: true; leftOut: { first: number; last: number; what: 'order' | 'text' }[] }
  | { same: false; line: number; onlyOrder: boolean };

/** A stretch in which the embedded executor differs from Ansible's first run. */
interface Stretch {
  at: number;
  ours: string[];
  theirs: FromAnsible<string[]>;
}

const FIELD = /\s*(?:["']|[^\s"']+)|\s+/g;
/** A time, a decimal, base64's padding and a row of progress dots are each one word, since their parts agree by chance. */
const WORD = /\d+(?:[.:-]\d+)+[a-z]*|[\p{L}\p{N}]+(?:=+$)?|[.+*]{2,}|./gsu;
const LONGEST_ALIGNMENT = 2000;
/** A shorter line may be in two random texts by chance. */
const SHORTEST_TELLING_LINE = 4;

const split = (text: string, pattern: RegExp): string[] => text.match(pattern) ?? [];
const equal = (a: string[], b: string[]): boolean => a.length === b.length && a.every((item, at) => item === b[at]);
export const isReordering = (a: string[], b: string[]): boolean =>
  a.length === b.length && equal(a.toSorted(), b.toSorted());

export function compareLines(ours: string[], theirs: FromAnsible<string[]>): LinesVerdict {
  const [first] = theirs;
  if (equal(ours, first)) return { same: true, leftOut: [] };
  if (theirs.every((lines) => isReordering(lines, first)) && isReordering(ours, first)) {
    const [moved, varying] = [movedSpan([first, ours]), movedSpan(theirs)];
    return moved.first >= varying.first && moved.last <= varying.last
      ? { same: true, leftOut: [{ ...moved, what: 'order' }] }
      : { same: false, line: moved.first, onlyOrder: true };
  }
  const stretches = stretchesOf(ours, theirs);
  if (!theirs.some((lines) => equal(lines, ours))) {
    const real = stretches.find((stretch) => !isNoise(stretch, sameLine));
    if (real) {
      const words = (lines: string[]): string[] => split(lines.join('\n'), WORD);
      const onlyOrder = theirs.some((lines) => isReordering(words(lines), words(ours)));
      const line = real.ours.findIndex((text, at) => !sameLine(text, column(real.theirs, at)));
      return { same: false, line: real.at + Math.max(0, line), onlyOrder };
    }
    const onlyMoved = theirs.every((lines) => isReordering(lines, first));
    if (onlyMoved || lacksSteadyLine(ours, theirs)) {
      const known = new Set(theirs.flat());
      const line = ours.findIndex((text) => !known.has(text));
      return { same: false, line: line < 0 ? (stretches[0]?.at ?? 0) : line, onlyOrder: false };
    }
  }
  const leftOut = stretches.map(({ at, ours: { length } }) => ({ first: at, last: at + Math.max(0, length - 1) }));
  return { same: true, leftOut: leftOut.map((span) => ({ ...span, what: 'text' })) };
}

const column = (rows: FromAnsible<string[]>, at: number): FromAnsible<string> => mapEach(rows, (row) => row[at] ?? '');

function movedSpan([first, ...others]: FromAnsible<string[]>): { first: number; last: number } {
  const moved = (item: string, at: number): boolean => others.some((other) => other[at] !== item);
  return { first: first.findIndex(moved), last: first.findLastIndex(moved) };
}

function lacksSteadyLine(ours: string[], [first, ...others]: FromAnsible<string[]>): boolean {
  const [own, sets] = [new Set(ours), others.map((lines) => new Set(lines))];
  return first.some(
    (line) => line.length >= SHORTEST_TELLING_LINE && !own.has(line) && sets.every((lines) => lines.has(line)),
  );
}

/** For each item of `base` that `other` has too, its place there. */
function placesIn(other: string[], base: string[]): Map<number, number> {
  const places = new Map<number, number>();
  let [inBase, inOther] = [0, 0];
  for (const { added, removed, count } of diffArrays(base, other, { maxEditLength: LONGEST_ALIGNMENT }) ?? []) {
    if (!added && !removed) for (let step = 0; step < count; step++) places.set(inBase + step, inOther + step);
    if (!added) inBase += count;
    if (!removed) inOther += count;
  }
  return places;
}

/** What lies between the items that all sides share. */
function stretchesOf(ours: string[], theirs: FromAnsible<string[]>): Stretch[] {
  const [base] = theirs;
  const sides = [...new Set([ours, ...theirs])];
  const inStep = sides.every(({ length }) => length === base.length);
  const places = new Map(inStep ? [] : sides.map((side) => [side, placesIn(side, base)]));
  const isShared = (at: number): boolean =>
    inStep ? ours[at] === base[at] : [...places.values()].every((found) => found.has(at));
  const place = (side: string[], at: number): number =>
    at === base.length ? side.length : (places.get(side)?.get(at) ?? at);
  const stretches: Stretch[] = [];
  let previous = -1;
  for (const next of [...[...base.keys()].filter(isShared), base.length]) {
    const between = (side: string[]): string[] => side.slice(place(side, previous) + 1, place(side, next));
    if (!equal(between(ours), between(base))) {
      stretches.push({ at: place(ours, previous) + 1, ours: between(ours), theirs: mapEach(theirs, between) });
    }
    previous = next;
  }
  return stretches;
}

function isNoise({ ours, theirs }: Stretch, same: (ours: string, theirs: FromAnsible<string>) => boolean): boolean {
  const [{ length }] = theirs;
  if (theirs.some((items) => items.length !== length)) return true;
  return ours.length === length && ours.every((item, at) => same(item, column(theirs, at)));
}

function sameLine(ours: string, theirs: FromAnsible<string>): boolean {
  if (theirs.includes(ours)) return true;
  if (new Set(theirs).size === 1) return false;
  const words = split(theirs[0], WORD);
  if (theirs.every((line) => isReordering(split(line, WORD), words))) return isReordering(split(ours, WORD), words);
  // The padding of columns follows the width of what varies.
  const fields = (line: string): string[] => split(line.replace(/(?<=\S) +/g, ' '), FIELD);
  return stretchesOf(fields(ours), mapEach(theirs, fields)).every((stretch) => isNoise(stretch, sameField));
}

/** A random password may hold punctuation, so where the words do not line up, only the start and the end are held to. */
function sameField(field: string, fields: FromAnsible<string>): boolean {
  if (fields.includes(field)) return true;
  if (new Set(fields).size === 1) return false;
  const [ours, theirs] = [split(field, WORD), mapEach(fields, (each) => split(each, WORD))];
  const punctuation = (words: string[]): string[] => words.map((word) => (/^[^\p{L}\p{N}]$/u.test(word) ? word : ''));
  if (theirs.every((words) => equal(punctuation(words), punctuation(ours)))) {
    return ours.every((word, at) => theirs[0][at] === word || new Set(column(theirs, at)).size > 1);
  }
  const startsAlike = (own: string[], [first, ...others]: FromAnsible<string[]>): boolean => {
    const varying = first.findIndex((word, at) => others.some((words) => words[at] !== word));
    return first.slice(0, varying < 0 ? undefined : varying).every((word, at) => own[at] === word);
  };
  const reversed = mapEach(theirs, (words) => words.toReversed());
  return startsAlike(ours, theirs) && startsAlike(ours.toReversed(), reversed);
}

/** `line 3`, `lines 3 to 5 and 9`, `the order of lines 1 to 4` */
export function describeLines(leftOut: Extract<LinesVerdict, { same: true }>['leftOut']): string {
  const spans = leftOut.map(({ first, last }) => (first === last ? `${first + 1}` : `${first + 1} to ${last + 1}`));
  const lines = `${/^\d+$/.test(spans.join()) ? 'line' : 'lines'} ${spans.join(', ')}`;
  return leftOut[0]?.what === 'order' ? `the order of ${lines}` : `what varies in ${lines}`;
}
