import { TemplateError, UndefinedError } from './errors.js';
import { PyObject, type Value } from './values.js';

const tripped = new WeakMap<object, Marker>();

/**
 * A failure that travels as a value until something needs it. Using one throws its error; a filter or test that
 * throws that error has the marker as its result.
 */
export abstract class Marker extends PyObject {
  abstract readonly failure: TemplateError;

  trip(): never {
    tripped.set(this.failure, this);
    throw this.failure;
  }

  override repr(): string {
    return this.trip();
  }
  override attribute(): Value {
    return this;
  }
  override item(): Value {
    return this;
  }
  override iterate(): Iterable<Value> {
    return this.trip();
  }
  override length(): number {
    return this.trip();
  }
  override truthy(): boolean {
    return this.trip();
  }
  override call(): Value {
    return this.trip();
  }
  override equals(): boolean {
    return this.trip();
  }
  override compare(): number {
    return this.trip();
  }
  override operate(): Value {
    return this.trip();
  }
  override materialize(): Value {
    return this.trip();
  }
}

export class Undefined extends Marker {
  readonly typeName = 'UndefinedMarker';
  private error: TemplateError | undefined;

  /** `message` is the whole complaint, such as "'x' is undefined". */
  constructor(readonly message: string) {
    super();
  }

  /** Made late: most undefined values meet a `default`, and a stack trace is dear. */
  get failure(): TemplateError {
    this.error ??= new UndefinedError(this.message);
    return this.error;
  }
}

/** A failure of a variable, a filter or a call. `default` and `is defined` do not hide it. */
export class CapturedFailure extends Marker {
  readonly typeName = 'CapturedExceptionMarker';

  constructor(readonly failure: TemplateError) {
    super();
  }
}

/** The marker whose use threw `error`, if one did. */
export function markerOf(error: unknown): Marker | undefined {
  return error instanceof Error ? tripped.get(error) : undefined;
}

class Omit extends PyObject {
  readonly typeName = '_OmitType';

  repr(): string {
    return '<<Omit>>';
  }
}

export const OMIT: PyObject = new Omit();

/** The value of `a if b` when `b` is false. It is empty as text, yet `default` does not count it as undefined. */
export class Absent extends PyObject {
  readonly typeName = 'Undefined';

  constructor(private readonly line: number) {
    super();
  }

  fail(): never {
    throw new TemplateError(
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
