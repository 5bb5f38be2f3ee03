import { InputError, type RolecallError } from './errors.js';

/** Collects the mistakes in what a user wrote, so that they hear of all of them at once. */
export class Mistakes {
  private readonly found: RolecallError[] = [];

  add(error: RolecallError): void {
    this.found.push(error, ...(error.others ?? []));
    delete error.others;
  }

  /** Undefined when `read` meets a mistake. */
  attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.add(error);
      return undefined;
    }
  }

  /** Throws the first, by file and line, with the rest as its `others`. */
  throwIfAny(): void {
    const files = this.found.map(({ location }) => location?.file);
    const [first, ...others] = this.found.toSorted(
      ({ location: a }, { location: b }) =>
        files.indexOf(a?.file) - files.indexOf(b?.file) || (a?.line ?? 0) - (b?.line ?? 0),
    );
    if (first) throw Object.assign(first, others.length > 0 ? { others } : {});
  }
}

/** As `map`, but it goes on after a mistake, and throws all of them at the end. */
export function mapAll<Item, Read>(items: readonly Item[], read: (item: Item) => Read): Read[] {
  const mistakes = new Mistakes();
  const results = items.map((item) => mistakes.attempt(() => read(item)));
  mistakes.throwIfAny();
  return results as Read[];
}

/** Calls each function, and gives their results under the same keys. */
export function readAll<T extends object>(readers: { [Key in keyof T]: () => T[Key] }): T {
  const entries = Object.entries<() => unknown>(readers);
  return Object.fromEntries(mapAll(entries, ([key, read]) => [key, read()])) as T;
}
