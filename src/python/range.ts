import { numericValue } from './compare.js';
import { TemplateError } from './errors.js';
import { method, methodTable } from './function.js';
import { checkItemCount } from './limits.js';
import { pyRepr } from './repr.js';
import { REQUIRED } from './signature.js';
import { PyObject, type Value } from './values.js';

export class PyRange extends PyObject {
  readonly typeName = 'range';

  constructor(
    readonly start: number,
    readonly stop: number,
    readonly step: number,
  ) {
    super();
  }

  repr(): string {
    return `range(${this.start}, ${this.stop}${this.step === 1 ? '' : `, ${this.step}`})`;
  }
  at(index: number): number {
    return this.start + index * this.step;
  }
  indexOf(value: Value): number {
    const index = (Number(numericValue(value)) - this.start) / this.step + 0;
    return Number.isInteger(index) && index >= 0 && index < this.length() ? index : -1;
  }
  override length(): number {
    return Math.max(0, Math.ceil((this.stop - this.start) / this.step));
  }
  override iterate(): number[] {
    checkItemCount(this.length());
    return Array.from({ length: this.length() }, (_, index) => this.at(index));
  }
  override attribute(name: string): Value | undefined {
    return name === 'start' || name === 'stop' || name === 'step' ? this[name] : rangeMethod(this, name);
  }
  override equals(other: Value): boolean {
    const length = this.length();
    if (!(other instanceof PyRange) || other.length() !== length) return false;
    return length === 0 || (other.start === this.start && (length === 1 || other.step === this.step));
  }
}

const rangeMethod = methodTable<PyRange>('range', {
  count: method({ value: REQUIRED }, (range, { value }) => Number(range.indexOf(value) >= 0)),
  index: method({ value: REQUIRED }, (range, { value }) => {
    if (range.indexOf(value) < 0) throw new TemplateError(`${pyRepr(value)} is not in range`);
    return range.indexOf(value);
  }),
});
