import { existsSync, realpathSync } from 'node:fs';
import type { Location } from '../../model/errors.js';
import type { BlockSection } from '../../model/events.js';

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

interface Index {
  nodes: Map<string, OutlineNode>;
  realPaths: Map<string, string>;
}

const indexes = new WeakMap<Outline, Index>();

/** By real path, since an engine may reach a role through a link. */
function keyOf({ realPaths }: Index, isBlock: boolean, { file, line }: Place): string {
  if (!realPaths.has(file)) realPaths.set(file, existsSync(file) ? realpathSync(file) : file);
  return `${isBlock}:${line}:${realPaths.get(file)}`;
}

/** The block, or the task or handler, that starts on this line. */
export function nodeAt(outline: Outline, place: Place, kind: 'task' | 'block' = 'task'): OutlineNode | undefined {
  let index = indexes.get(outline);
  if (!index) {
    index = { nodes: new Map(), realPaths: new Map() };
    for (const node of outline.nodes) index.nodes.set(keyOf(index, node.kind === 'block', node.location), node);
    indexes.set(outline, index);
  }
  return index.nodes.get(keyOf(index, kind === 'block', place));
}
