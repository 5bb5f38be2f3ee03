import type { Location } from '../model/errors.js';
import type { Raw, Value } from '../python/values.js';

/** Where a loaded list or mapping, and each of its entries, stands. Entries go by key, or by index in a list. */
export interface NodeLocations {
  start: Location;
  endLine: number;
  keys: Map<Value, Location>;
  values: Map<Value, Location>;
}

const locations = new WeakMap<object, NodeLocations>();

export function setLocations(node: object, found: NodeLocations): void {
  locations.set(node, found);
}

export function locationsOf(node: Raw | undefined): NodeLocations | undefined {
  return typeof node === 'object' && node !== null ? locations.get(node) : undefined;
}

/** The place of a node, or of one of its keys. */
export function locationOf(node: Raw | undefined, key?: Value): Location | undefined {
  const found = locationsOf(node);
  return (key === undefined ? undefined : found?.keys.get(key)) ?? found?.start;
}
