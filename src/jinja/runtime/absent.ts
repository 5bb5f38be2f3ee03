import { UndefinedError } from '../errors.js';
import { PyObject, type Value } from '../values.js';

/** The value of `a if b` when `b` is false. It is empty as text, yet `default` does not count it as undefined. */
export class Absent extends PyObject {
  readonly typeName = 'Undefined';

  constructor(private readonly line: number) {
    super();
  }

  private fail(): never {
    throw new UndefinedError(
      `the inline if-expression on line ${this.line} evaluated to false and no else section was defined.`,
    );
  }

  repr(): string {
    return 'Undefined';
  }
  override str(): string {
    return '';
  }
  override length(): number {
    return 0;
  }
  override iterate(): Value[] {
    return [];
  }
  override equals(other: Value): boolean {
    return other instanceof Absent;
  }
  override attribute(): Value {
    return this.fail();
  }
  override item(): Value {
    return this.fail();
  }
  override call(): Value {
    return this.fail();
  }
  override compare(): number {
    return this.fail();
  }
  override operate(): Value {
    return this.fail();
  }
}
