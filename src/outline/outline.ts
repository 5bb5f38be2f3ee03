import type { BlockSection } from '../engine/events.js';
import type { Location } from '../errors.js';

export type NodeKind = 'task' | 'handler' | 'block';

/** A task, handler or block, as its file has it. */
export interface OutlineNode {
  kind: NodeKind;
  /** As typed, untemplated. */
  name?: string;
  /** As typed: `apt`, `ansible.builtin.apt`. A block has none. */
  action?: string;
  location: Location;
  endLine: number;
  /** Its own conditions, as typed. */
  when: string[];
  /** The blocks around it, outermost first, also through includes and imports by a literal name. */
  blocks: { block: OutlineNode; section: BlockSection }[];
  /** For a block, the sections that hold tasks. */
  sections: BlockSection[];
  /** The role's folder or the playbook's file. */
  owner: { role: string } | { playbook: string };
}

export interface Outline {
  nodes: OutlineNode[];
  /** False when some tasks could not be read: a file that does not parse, or a role named by a template. */
  complete: boolean;
}

type Place = Pick<Location, 'file' | 'line'>;

const indexes = new WeakMap<Outline, Map<string, OutlineNode>>();

/** The block, or the task or handler, that starts on this line. */
export function nodeAt(outline: Outline, place: Place, kind: 'task' | 'block' = 'task'): OutlineNode | undefined {
  const keyOf = (isBlock: boolean, { file, line }: Place): string => `${isBlock}:${line}:${file}`;
  let index = indexes.get(outline);
  if (!index) {
    index = new Map(outline.nodes.map((node) => [keyOf(node.kind === 'block', node.location), node]));
    indexes.set(outline, index);
  }
  return index.get(keyOf(kind === 'block', place));
}
