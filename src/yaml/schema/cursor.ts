import { InputError, type Location } from '../../model/errors.js';
import type { Json } from '../../model/json.js';
import { toJson } from '../../python/convert.js';
import { Computed, type Raw, type RawDict, sourceText, type Value } from '../../python/values.js';
import { locationsOf } from '../locations.js';
import { typedText } from '../typed-text.js';

/** A value of a loaded YAML file, with where it stands and how it was typed. */
export class Cursor {
  constructor(
    readonly raw: Raw | undefined,
    readonly location: Location,
    readonly keyLocation: Location = location,
    private readonly typed?: string,
  ) {}

  static root(raw: Raw, file: string): Cursor {
    return new Cursor(raw, locationsOf(raw)?.start ?? { file, line: 1, column: 1 });
  }

  /** False for a key that is left out or left empty. */
  get given(): boolean {
    return this.raw !== undefined && this.raw !== null;
  }

  get isMapping(): boolean {
    return this.raw instanceof Map;
  }

  /** A scalar as it was typed: `1.10` stays `1.10`. */
  get text(): string {
    if (this.raw instanceof Computed) throw this.error('A vault value cannot be used here.', 'Move it into vars.');
    return this.typed ?? sourceText(this.raw) ?? (this.given ? String(toJson(this.raw ?? null)) : '');
  }

  get optionalText(): string | undefined {
    return this.given ? this.text : undefined;
  }

  get dict(): RawDict {
    return this.raw instanceof Map ? this.raw : new Map();
  }

  get(key: string | number): Cursor {
    if (Array.isArray(this.raw)) return this.child(Number(key), this.raw[Number(key)]);
    const found = this.dict.has(key) ? key : [...this.dict.keys()].find((own) => keyText(own) === String(key));
    return found === undefined ? new Cursor(undefined, this.keyLocation) : this.child(found, this.dict.get(found));
  }

  entries(): [string, Cursor][] {
    return Array.from(this.dict, ([key, value]) => [keyText(key), this.child(key, value)]);
  }

  /** A list's items. One value alone counts as a list of one. */
  items(): Cursor[] {
    if (Array.isArray(this.raw)) return this.raw.map((item, index) => this.child(index, item));
    return this.given ? [this] : [];
  }

  texts(): string[] {
    return this.items().map((item) => item.text);
  }

  textsByKey(): Record<string, string> {
    return Object.fromEntries(this.entries().map(([key, value]) => [key, value.text]));
  }

  error(message: string, fix?: string): InputError {
    return new InputError(message, { location: this.location, fix });
  }

  private child(key: Value, raw: Raw | undefined): Cursor {
    const found = locationsOf(this.raw);
    const location = found?.values.get(key) ?? this.location;
    return new Cursor(raw, location, found?.keys.get(key) ?? location, typedText(this.raw, key));
  }
}

function keyText(key: Value): string {
  return String(toJson(key));
}

/** What a schema sees. A vault value stays closed, and counts as a template: both are worked out later. */
export function schemaInput(raw: Raw | undefined): Json {
  if (raw instanceof Computed) return '{{ vault }}';
  if (Array.isArray(raw)) return Array.from(raw, schemaInput);
  if (raw instanceof Map)
    return Object.fromEntries(Array.from(raw, ([key, item]) => [keyText(key), schemaInput(item)]));
  return toJson(raw ?? null);
}
