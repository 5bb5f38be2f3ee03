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
  /** It has a `notify` of its own. */
  notifies?: boolean;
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

interface Index {
  /** By the line on which they start. */
  nodes: Map<string, OutlineNode[]>;
  realPaths: Map<string, string>;
}

const indexes = new WeakMap<Outline, Index>();

/** By real path, since an executor may reach a role through a link. */
function keyOf({ realPaths }: Index, isBlock: boolean, { file, line }: Location): string {
  if (!realPaths.has(file)) realPaths.set(file, existsSync(file) ? realpathSync(file) : file);
  return `${isBlock}:${line}:${realPaths.get(file)}`;
}

function nodesOnLine(outline: Outline, place: Location, isBlock: boolean): OutlineNode[] {
  let index = indexes.get(outline);
  if (!index) {
    index = { nodes: new Map(), realPaths: new Map() };
    for (const node of outline.nodes) {
      const key = keyOf(index, node.kind === 'block', node.location);
      index.nodes.set(key, [...(index.nodes.get(key) ?? []), node]);
    }
    indexes.set(outline, index);
  }
  return index.nodes.get(keyOf(index, isBlock, place)) ?? [];
}

/** The block, or the task or handler, that starts at this place. */
export function nodeAt(outline: Outline, place: Location, kind: 'task' | 'block' = 'task'): OutlineNode | undefined {
  const nodes = nodesOnLine(outline, place, kind === 'block');
  return nodes.findLast(({ location }) => location.column === place.column) ?? nodes.at(-1);
}

/** How an injection names a task. The column is there only if it must be, since an anchor or a tag may shift it. */
export function placeToInject(outline: Outline, { column, ...line }: Location): Location {
  const isShared = nodesOnLine(outline, line, false).some(({ location }) => location.column !== column);
  return isShared && column !== undefined ? { ...line, column } : line;
}
