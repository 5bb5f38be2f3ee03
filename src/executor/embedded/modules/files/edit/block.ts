import { compileRegex } from '../../../../../python/regex/index.js';

/** All text is in bytes. */
export interface BlockPlacement {
  /** The marker lines, without endings. */
  begin: string;
  end: string;
  /** Empty takes the block and its markers away. */
  block: string;
  insertAfter: string | undefined;
  insertBefore: string | undefined;
  blankBefore: boolean;
  blankAfter: boolean;
}

function splitKeepingEndings(text: string): string[] {
  return text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
}

/** The text with the block where its markers are, or else where the placement says. */
export function placeBlock(text: string, placement: BlockPlacement): string {
  const { begin, end, block } = placement;
  const lines = splitKeepingEndings(text);
  const marks = [lines.lastIndexOf(`${begin}\n`), lines.lastIndexOf(`${end}\n`)];
  const marked = !marks.includes(-1);
  const start = marked ? Math.min(...marks) : insertionPoint(text, lines, placement);
  const above = lines.slice(0, start);
  const below = lines.slice(marked ? Math.max(...marks) + 1 : start);

  if (above.length > 0 && !above.at(-1)?.endsWith('\n')) above.push(`${above.pop()}\n`);
  if (placement.blankBefore && above.length > 0 && above.at(-1) !== '\n') above.push('\n');
  if (placement.blankAfter && below.length > 0 && below[0] !== '\n') below.unshift('\n');
  const middle = block === '' ? '' : `${begin}\n${block}${block.endsWith('\n') ? '' : '\n'}${end}\n`;
  return above.join('') + middle + below.join('');
}

function insertionPoint(text: string, lines: string[], { insertAfter, insertBefore }: BlockPlacement): number {
  if (insertBefore === 'BOF') return 0;
  const pattern = insertAfter === 'EOF' ? undefined : (insertAfter ?? insertBefore);
  if (pattern === undefined) return lines.length;
  const regex = compileRegex(pattern, { bytes: true });
  const after = insertAfter !== undefined;
  let index: number;
  // A pattern with the multiline flag is matched against the whole file, and its first match counts.
  if (/^(\(\?[a-zA-Z]+\))*\(\?[a-zA-Z]*m[a-zA-Z]*\)/.test(pattern)) {
    const match = regex.search(text);
    index = match ? text.slice(0, after ? match.end : match.start).split('\n').length - 1 : -1;
  } else {
    index = lines.findLastIndex((line) => regex.search(line) !== undefined);
  }
  return index === -1 ? lines.length : index + Number(after);
}
