const REMOVED = Symbol('removed');
const NEIGHBOURS = 9;

/**
 * A set of integers laid out as CPython's hash table, whose order shows in what `union` and its kin return.
 * The order of a set of strings changes with each Python process, so no role can depend on that.
 */
export class IntSet {
  private slots: (number | typeof REMOVED | undefined)[] = new Array(8).fill(undefined);
  private filled = 0;
  size = 0;

  constructor(items: number[] = []) {
    for (const item of items) this.add(item);
  }

  items(): number[] {
    return this.slots.filter((slot) => typeof slot === 'number');
  }

  has(item: number): boolean {
    return this.slots[this.find(item).at] === item;
  }

  union(other: IntSet): IntSet {
    return this.copy().merge(other);
  }

  intersection(other: IntSet): IntSet {
    const [small, large] = other.size > this.size ? [this, other] : [other, this];
    return new IntSet(small.items().filter((item) => large.has(item)));
  }

  difference(other: IntSet): IntSet {
    if (this.size >> 2 <= other.size) return new IntSet(this.items().filter((item) => !other.has(item)));
    const result = this.copy();
    for (const item of other.items()) result.remove(item);
    return result;
  }

  symmetricDifference(other: IntSet): IntSet {
    const result = other.copy();
    for (const item of this.items()) if (!result.remove(item)) result.add(item);
    return result;
  }

  /** The slot that holds `item`, or else the empty one that ends the search, and the last removed one on the way. */
  private find(item: number): { at: number; reusable?: number } {
    const mask = this.slots.length - 1;
    let rest = BigInt.asUintN(64, BigInt(item === -1 ? -2 : item));
    let reusable: number | undefined;
    for (let start = Number(rest & BigInt(mask)); ; start = (start * 5 + 1 + Number(rest & BigInt(mask))) & mask) {
      for (let at = start; at <= (start + NEIGHBOURS <= mask ? start + NEIGHBOURS : start); at++) {
        if (this.slots[at] === undefined || this.slots[at] === item) return { at, reusable };
        if (this.slots[at] === REMOVED) reusable = at;
      }
      rest >>= 5n;
    }
  }

  private add(item: number): void {
    const { at, reusable } = this.find(item);
    if (this.slots[at] === item) return;
    this.slots[reusable ?? at] = item;
    this.size++;
    if (reusable === undefined && this.isCrowded(++this.filled)) this.resize(this.size * (this.size > 50_000 ? 2 : 4));
  }

  private remove(item: number): boolean {
    if (!this.has(item)) return false;
    this.slots[this.find(item).at] = REMOVED;
    this.size--;
    return true;
  }

  private isCrowded(filled: number): boolean {
    return filled * 5 >= (this.slots.length - 1) * 3;
  }

  private resize(moreThan: number): void {
    const items = this.items();
    let length = 8;
    while (length <= moreThan) length *= 2;
    this.slots = new Array(length).fill(undefined);
    for (const item of items) this.slots[this.find(item).at] = item;
    this.filled = this.size;
  }

  private copy(): IntSet {
    return new IntSet().merge(this);
  }

  private merge(other: IntSet): IntSet {
    if (other.size > 0 && this.isCrowded(this.filled + other.size)) this.resize((this.size + other.size) * 2);
    if (this.filled === 0 && this.slots.length === other.slots.length) {
      [this.slots, this.size, this.filled] = [[...other.slots], other.size, other.filled];
    } else for (const item of other.items()) this.add(item);
    return this;
  }
}
