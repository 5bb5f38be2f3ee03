import { InputError } from '../../model/errors.js';
import { stepBack } from './characters.js';
import { REGEX_LIMITS } from './limits.js';
import type { Instruction, Program } from './program.js';

type Run = Instruction & { op: 'run' };

/** Somewhere to go on from after a failure. For a run, `bound` is how far it may still shrink or grow. */
interface Choice {
  step: Instruction;
  at: number;
  undone: number;
  bound: number | undefined;
}

const FAILED = -1;
const STEPS_BETWEEN_CLOCK_READS = 200_000;

/**
 * Runs a program over one text. JavaScript's own engine differs from Python's on groups inside repeats, empty rounds
 * and references to unmatched groups, lacks conditionals and scoped flags, and cannot be stopped.
 */
export class Matcher {
  private readonly registers: number[];
  private readonly choices: Choice[] = [];
  /** Pairs of a register and its earlier value. */
  private readonly undo: number[] = [];
  private fuel = STEPS_BETWEEN_CLOCK_READS;
  private deadline: number | undefined;
  private leastEnd = 0;

  constructor(
    private readonly program: Program,
    private readonly text: string,
    private readonly source: string,
  ) {
    this.registers = new Array(program.registers).fill(FAILED);
  }

  /** Each group's start and end for a match at `at` that ends no sooner than `leastEnd`. */
  matchAt(at: number, leastEnd: number): number[] | undefined {
    this.leastEnd = leastEnd;
    const end = this.run(this.program.start, at);
    const spans = end === FAILED ? undefined : [at, end, ...this.registers.slice(2)];
    this.rewind(0);
    return spans;
  }

  search(from: number, leastEnd: number): number[] | undefined {
    const { text } = this;
    const { required, prefix, startOnly } = this.program;
    if (startOnly) return from === 0 ? this.matchAt(0, leastEnd) : undefined;
    if (!text.includes(required, from)) return undefined;
    for (let at = from; at <= text.length; at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1) {
      if (prefix) at = text.indexOf(prefix, at);
      if (at === -1) break;
      const spans = this.matchAt(at, leastEnd);
      if (spans) return spans;
    }
    return undefined;
  }

  private get(register: number): number {
    return this.registers[register] ?? FAILED;
  }

  private set(register: number, value: number): void {
    this.undo.push(register, this.get(register));
    this.registers[register] = value;
  }

  private rewind(length: number): void {
    while (this.undo.length > length) {
      const value = this.undo.pop() ?? FAILED;
      this.registers[this.undo.pop() ?? 0] = value;
    }
  }

  private remember(step: Instruction, at: number, bound?: number): void {
    this.choices.push({ step, at, undone: this.undo.length, bound });
  }

  private checkLimits(): void {
    this.fuel = STEPS_BETWEEN_CLOCK_READS;
    const seconds = process.cpuUsage().user / 1e6;
    this.deadline ??= seconds + REGEX_LIMITS.seconds;
    const full = this.choices.length + this.undo.length / 8 > REGEX_LIMITS.choices;
    if (!full && seconds < this.deadline) return;
    const cost = full ? 'too much memory' : `more than ${REGEX_LIMITS.seconds} seconds`;
    throw new InputError(
      `The regular expression ${this.source} took ${cost} on a text of ${this.text.length} characters.`,
      {
        fix: 'Rewrite it so that a repeat inside a repeat, such as (a+)+, cannot match the same text in many ways.',
      },
    );
  }

  /** Where the match ends. Choices made on the way are forgotten, which is what makes a nested call atomic. */
  private run(first: Instruction, start: number): number {
    const { text, choices } = this;
    const [floor, undone] = [choices.length, this.undo.length];
    let step = first;
    let at = start;
    for (;;) {
      if (--this.fuel < 0) this.checkLimits();
      if (at === FAILED) {
        const choice = choices.length > floor ? choices.pop() : undefined;
        this.rewind(choice?.undone ?? undone);
        if (!choice) return FAILED;
        ({ step, at } = choice);
        if (step.op === 'run' && choice.bound !== undefined) {
          at = this.retryRun(step, at, choice.bound);
          step = step.next;
        }
        continue;
      }
      switch (step.op) {
        case 'accept':
        case 'leave':
          if (step.op === 'accept' && at < this.leastEnd) {
            at = FAILED;
            continue;
          }
          if (choices.length > floor) choices.length = floor;
          return at;
        case 'text':
          at = text.startsWith(step.text, at) ? at + step.text.length : FAILED;
          break;
        case 'char':
          at = this.advance(step, at);
          break;
        case 'run':
          at = this.startRun(step, at);
          break;
        case 'anchor':
          if (!step.test(text, at)) at = FAILED;
          break;
        case 'fork':
          this.remember(step.otherwise, at);
          break;
        case 'mark':
          this.set(step.register, at);
          break;
        case 'enter':
          this.set(step.register, 0);
          this.set(step.register + 1, FAILED);
          break;
        case 'loop':
          step = this.loop(step, at);
          continue;
        case 'round':
          if (this.get(step.register) >= step.min) this.set(step.register + 1, at);
          this.set(step.register, this.get(step.register) + 1);
          break;
        case 'atomic':
          at = this.run(step.body, at);
          break;
        case 'look':
          if (this.looks(step, at) === step.negated) at = FAILED;
          break;
        case 'reference':
          at = this.reference(step, at);
          break;
        case 'conditional':
          step = this.captured(step.register) === undefined ? step.otherwise : step.next;
          continue;
      }
      step = step.next;
    }
  }

  private advance({ test }: Pick<Run, 'test'>, at: number): number {
    const code = this.text.codePointAt(at);
    if (code === undefined || !test(code)) return FAILED;
    return at + (code > 0xffff ? 2 : 1);
  }

  private startRun(run: Run, start: number): number {
    let [at, least] = [start, start];
    let count = 0;
    for (const most = run.mode === 'lazy' ? run.min : run.max; count < most; ) {
      const next = this.advance(run, at);
      if (next === FAILED) break;
      at = next;
      if (++count === run.min) least = at;
    }
    this.fuel -= count;
    if (count < run.min) return FAILED;
    if (run.mode === 'greedy' && at > least) this.remember(run, at, least);
    if (run.mode === 'lazy' && run.max > count) this.remember(run, at, run.max - count);
    return at;
  }

  private retryRun(run: Run, from: number, bound: number): number {
    const at = run.mode === 'lazy' ? this.advance(run, from) : stepBack(this.text, from);
    if (run.mode === 'greedy' && at > bound) this.remember(run, at, bound);
    if (run.mode === 'lazy' && at !== FAILED && bound > 1) this.remember(run, at, bound - 1);
    return at;
  }

  /** Python allows one round that matches nothing, and then leaves the loop. */
  private loop(loop: Instruction & { op: 'loop' }, at: number): Instruction {
    const count = this.get(loop.register);
    if (count < loop.min) return loop.round;
    if (count >= loop.max || this.get(loop.register + 1) === at) return loop.next;
    this.remember(loop.lazy ? loop.round : loop.next, at);
    return loop.lazy ? loop.next : loop.round;
  }

  private looks(look: Instruction & { op: 'look' }, from: number): boolean {
    let at = from;
    for (let count = 0; count < look.behind && at >= 0; count++) at = stepBack(this.text, at);
    return at >= 0 && this.run(look.body, at) !== FAILED;
  }

  private captured(register: number): string | undefined {
    const [start, end] = [this.get(register), this.get(register + 1)];
    return start === FAILED || end < start ? undefined : this.text.slice(start, end);
  }

  private reference({ register, fold }: Instruction & { op: 'reference' }, from: number): number {
    const requested = this.captured(register);
    if (requested === undefined) return FAILED;
    this.fuel -= requested.length;
    if (!fold) return this.text.startsWith(requested, from) ? from + requested.length : FAILED;
    let at = from;
    for (const char of requested)
      at = this.advance({ test: (code) => fold(code) === fold(char.codePointAt(0) ?? 0) }, at);
    return at;
  }
}
