import { unwatched } from '../../../jinja/deprecations.js';
import { pyRepr } from '../../../python/repr.js';
import { type Dict, PyObject, type Value } from '../../../python/values.js';

/** A mapping whose entries are worked out as templates read them, such as `hostvars`. */
export class LazyMapping extends PyObject {
  constructor(
    readonly typeName: string,
    private readonly names: () => string[],
    private readonly entry: (name: string) => Value | undefined,
  ) {
    super();
  }

  repr(): string {
    return pyRepr(this.materialize());
  }

  override item(key: Value): Value | undefined {
    return typeof key === 'string' ? this.entry(key) : undefined;
  }

  override iterate(): string[] {
    return this.names();
  }

  override length(): number {
    return this.names().length;
  }

  override materialize(): Dict {
    return unwatched(() => new Map(this.names().map((name) => [name, this.entry(name) ?? null])));
  }
}
