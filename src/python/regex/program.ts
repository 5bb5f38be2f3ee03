import type { CharTest, Fold, Node, Pattern, PlaceTest, RepeatMode } from './syntax.js';

/**
 * One step of a backtracking match. A step goes on to `next`, or fails back to the last choice.
 * Registers hold each group's start and end, then each loop's count and the place where its last round began.
 */
export type Instruction =
  | { op: 'accept' }
  | { op: 'leave' }
  | { op: 'text'; text: string; next: Instruction }
  | { op: 'char'; test: CharTest; next: Instruction }
  | { op: 'run'; test: CharTest; min: number; max: number; mode: RepeatMode; next: Instruction }
  | { op: 'anchor'; test: PlaceTest; next: Instruction }
  | { op: 'fork'; next: Instruction; otherwise: Instruction }
  | { op: 'mark'; register: number; next: Instruction }
  | { op: 'enter'; register: number; next: Instruction }
  | { op: 'loop'; register: number; min: number; max: number; lazy: boolean; round: Instruction; next: Instruction }
  | { op: 'round'; register: number; min: number; next: Instruction }
  | { op: 'atomic'; body: Instruction; next: Instruction }
  | { op: 'look'; body: Instruction; negated: boolean; behind: number; next: Instruction }
  | { op: 'reference'; register: number; fold: Fold | undefined; next: Instruction }
  | { op: 'conditional'; register: number; next: Instruction; otherwise: Instruction };

export interface Program {
  start: Instruction;
  registers: number;
  /** Text that every match holds, so that most lines of a file are passed over at once. */
  required: string;
  /** Text that every match starts with. */
  prefix: string;
  startOnly: boolean;
}

const LEAVE: Instruction = { op: 'leave' };

export function compileProgram({ root, groupCount }: Pattern): Program {
  let registers = 2 * (groupCount + 1);

  function compile(node: Node, next: Instruction): Instruction {
    switch (node.type) {
      case 'char':
        if (node.literal === undefined) return { op: 'char', test: node.test, next };
        if (next.op === 'text') return { op: 'text', text: node.literal + next.text, next: next.next };
        return { op: 'text', text: node.literal, next };
      case 'anchor':
        return { op: 'anchor', test: node.test, next };
      case 'sequence':
        return node.items.reduceRight((rest, item) => compile(item, rest), next);
      case 'choice':
        return node.options
          .map((option) => compile(option, next))
          .reduceRight((otherwise, first) => ({ op: 'fork', next: first, otherwise }));
      case 'group': {
        const close: Instruction = { op: 'mark', register: 2 * node.index + 1, next };
        return { op: 'mark', register: 2 * node.index, next: compile(node.body, close) };
      }
      case 'repeat':
        return repeat(node, next);
      case 'atomic':
        return { op: 'atomic', body: compile(node.body, LEAVE), next };
      case 'look':
        return { op: 'look', body: compile(node.body, LEAVE), negated: node.negated, behind: node.behind, next };
      case 'reference':
        return { op: 'reference', register: 2 * node.index, fold: node.fold, next };
      case 'conditional':
        return {
          op: 'conditional',
          register: 2 * node.index,
          next: compile(node.yes, next),
          otherwise: compile(node.no, next),
        };
    }
  }

  function repeat(node: Node & { type: 'repeat' }, next: Instruction): Instruction {
    const { body, min, max, mode } = node;
    if (body.type === 'char') return { op: 'run', test: body.test, min, max, mode, next };
    if (mode === 'possessive') {
      return { op: 'atomic', body: repeat({ ...node, mode: 'greedy', body: { type: 'atomic', body } }, LEAVE), next };
    }
    const register = registers;
    registers += 2;
    const loop: Instruction = { op: 'loop', register, min, max, lazy: mode === 'lazy', round: LEAVE, next };
    loop.round = { op: 'round', register, min, next: compile(body, loop) };
    return { op: 'enter', register, next: loop };
  }

  const start = compile(root, { op: 'accept' });
  const spine = spineOf(root);
  const texts = [''];
  // An anchor takes no text, so the literals around it are neighbours.
  for (const node of spine.filter(({ type }) => type !== 'anchor'))
    texts.push(node.type === 'char' && node.literal ? texts.pop() + node.literal : '');
  return {
    start,
    registers,
    required: texts.reduce((a, b) => (b.length > a.length ? b : a)),
    prefix: texts[0] ?? '',
    startOnly: spine[0]?.type === 'anchor' && spine[0].startOnly === true,
  };
}

/** The nodes that every match passes through, in order. */
function spineOf(node: Node): Node[] {
  if (node.type === 'sequence') return node.items.flatMap(spineOf);
  return node.type === 'group' ? spineOf(node.body) : [node];
}
