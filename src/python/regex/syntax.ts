/** A parsed pattern. Flags are already applied: no node depends on those of another. */
export type Node =
  | { type: 'char'; test: CharTest; literal?: string }
  | { type: 'anchor'; test: PlaceTest; startOnly?: boolean }
  | { type: 'sequence'; items: Node[] }
  | { type: 'choice'; options: Node[] }
  | { type: 'group'; index: number; body: Node }
  | { type: 'repeat'; body: Node; min: number; max: number; mode: RepeatMode }
  | { type: 'atomic'; body: Node }
  | { type: 'look'; body: Node; negated: boolean; behind: number }
  | { type: 'reference'; index: number; fold: Fold | undefined; width: Width }
  | { type: 'conditional'; index: number; yes: Node; no: Node };

export type CharTest = (code: number) => boolean;
export type PlaceTest = (text: string, at: number) => boolean;
export type Fold = (code: number) => number;
export type RepeatMode = 'greedy' | 'lazy' | 'possessive';
/** The fewest and the most characters that something matches. */
export type Width = readonly [number, number];

export interface Flags {
  ignoreCase: boolean;
  multiline: boolean;
  dotAll: boolean;
  verbose: boolean;
  ascii: boolean;
}

export interface Pattern {
  root: Node;
  groupCount: number;
  groupNames: ReadonlyMap<string, number>;
}

export function widthOf(node: Node): Width {
  switch (node.type) {
    case 'char':
      return [1, 1];
    case 'anchor':
    case 'look':
      return [0, 0];
    case 'sequence':
      return node.items.map(widthOf).reduce((a, b) => [a[0] + b[0], a[1] + b[1]], [0, 0]);
    case 'choice':
      return widest(node.options);
    case 'conditional':
      return widest([node.yes, node.no]);
    case 'group':
    case 'atomic':
      return widthOf(node.body);
    case 'repeat': {
      const [least, most] = widthOf(node.body);
      return [least * node.min, most === 0 || node.max === 0 ? 0 : most * node.max];
    }
    case 'reference':
      return node.width;
  }
}

function widest(nodes: Node[]): Width {
  return nodes.map(widthOf).reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])]);
}
