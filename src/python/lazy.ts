import { Marker } from './undefined.js';
import { type Dict, PyFloat, PyTuple, type Raw, type Value } from './values.js';

export type Resolver = (raw: Raw) => Value;

let readingMarkersTrips = false;

/** Runs code that does (`trips` false) or does not know about markers. For the latter, reading one throws its error. */
export function withMarkerReads<T>(trips: boolean, run: () => T): T {
  const before = readingMarkersTrips;
  readingMarkersTrips = trips;
  try {
    return run();
  } finally {
    readingMarkersTrips = before;
  }
}

/** An entry that has not been templated yet. */
class Pending {
  private result: { value: Value } | undefined;

  constructor(
    private readonly raw: Raw,
    private readonly resolve: Resolver,
  ) {}

  get value(): Value {
    this.result ??= { value: this.resolve(this.raw) };
    return this.result.value;
  }

  /** A copy shares the value only if that has been read already. */
  copy(): Pending {
    return this.result ? this : new Pending(this.raw, this.resolve);
  }
}

type Entry = Value | Pending;

function isScalar(raw: Raw): raw is null | boolean | number | bigint | string | PyFloat {
  return typeof raw !== 'object' || raw === null || raw instanceof PyFloat;
}

/** The entry's value, unless it is a marker and the reader knows nothing of those. */
export function read(entry: Entry): Value {
  const value = entry instanceof Pending ? entry.value : entry;
  if (readingMarkersTrips && value instanceof Marker) value.trip();
  return value;
}

/** A Map to all who use it, whose values are templated when read. */
class LazyDict extends Map<Value, Value> {
  defer(key: Value, raw: Raw, resolve: Resolver): void {
    (this as Map<Value, Entry>).set(key, isScalar(raw) ? raw : new Pending(raw, resolve));
  }

  copy(): Dict {
    const copy: Map<Value, Entry> = new LazyDict();
    for (const [key, entry] of super.entries()) copy.set(key, entry instanceof Pending ? entry.copy() : entry);
    return copy as Dict;
  }

  override get(key: Value): Value | undefined {
    const entry = super.get(key);
    return entry === undefined ? undefined : read(entry);
  }
  override *entries(): MapIterator<[Value, Value]> {
    for (const [key, entry] of super.entries()) yield [key, read(entry)];
  }
  override *values(): MapIterator<Value> {
    for (const entry of super.values()) yield read(entry);
  }
  override [Symbol.iterator](): MapIterator<[Value, Value]> {
    return this.entries();
  }
  override forEach(visit: (value: Value, key: Value, dict: Dict) => void): void {
    for (const [key, value] of this) visit(value, key, this);
  }
}

/** A copy that a template may change freely. */
export function lazyDict(entries: Iterable<[Value, Raw]>, resolve: Resolver): Dict {
  const dict = new LazyDict();
  for (const [key, raw] of entries) dict.defer(key, raw, resolve);
  return dict;
}

export function copyDict(dict: Dict): Dict {
  return dict instanceof LazyDict ? dict.copy() : new Map(dict);
}

const LAZY_ITEMS: ProxyHandler<Entry[]> = {
  get(items, property) {
    const found: unknown = Reflect.get(items, property);
    return found instanceof Pending || found instanceof Marker ? read(found) : found;
  },
};

const lazyLists = new WeakSet<Value[]>();

function watched(entries: Entry[]): Value[] {
  const list = new Proxy(entries, LAZY_ITEMS) as Value[];
  lazyLists.add(list);
  return list;
}

export function lazyList(items: readonly Raw[], resolve: Resolver): Value[] {
  if (items.every(isScalar)) return items.slice();
  return watched(items.map((raw) => (isScalar(raw) ? raw : new Pending(raw, resolve))));
}

/** Makes a new list or dict that holds markers trip when they are read, as a variable's would. */
export function guardMarkers(value: Value): Value {
  if (typeof value !== 'object' || value instanceof PyTuple || value instanceof LazyDict) return value;
  const isMarker = (item: Value): boolean => item instanceof Marker;
  if (Array.isArray(value)) return !lazyLists.has(value) && value.some(isMarker) ? watched(value) : value;
  return value instanceof Map && [...value.values()].some(isMarker) ? new LazyDict(value) : value;
}
