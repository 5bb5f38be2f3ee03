import { compileRegex } from '../../../../../python/regex/index.js';

/** All text is in bytes, and each line of a file keeps its ending. */
export interface LineRule {
  line: string | undefined;
  regexp: string | undefined;
  searchString: string | undefined;
}

export interface LinePlacement extends LineRule {
  line: string;
  insertAfter: string | undefined;
  insertBefore: string | undefined;
  backrefs: boolean;
  firstMatch: boolean;
}

type LineTest = (line: string) => boolean;

function searcher(pattern: string): LineTest {
  const regex = compileRegex(pattern, { bytes: true });
  return (line) => regex.search(line) !== undefined;
}

function withoutEnding(line: string): string {
  let end = line.length;
  while (line[end - 1] === '\n' || line[end - 1] === '\r') end--;
  return line.slice(0, end);
}

function patternTest({ regexp, searchString }: LineRule): LineTest | undefined {
  if (regexp !== undefined) return searcher(regexp);
  return searchString === undefined ? undefined : (line) => line.includes(searchString);
}

export function removeLines(lines: readonly string[], rule: LineRule): string[] {
  const matches = patternTest(rule) ?? ((line: string) => withoutEnding(line) === rule.line);
  return lines.filter((line) => !matches(line));
}

/** The lines with the wanted one among them, or undefined when nothing is to change. */
export function placeLine(
  lines: readonly string[],
  placement: LinePlacement,
): { lines: string[]; outcome: 'added' | 'replaced' } | undefined {
  const { line, insertAfter, insertBefore, regexp, backrefs, firstMatch } = placement;
  const matches = patternTest(placement);
  const anchorPattern = [insertAfter === 'EOF' ? undefined : insertAfter, insertBefore].find(
    (each) => each !== undefined,
  );
  const isAnchor = !anchorPattern || anchorPattern === 'BOF' ? undefined : searcher(anchorPattern);

  let found = matches === undefined ? -1 : firstMatch ? lines.findIndex(matches) : lines.findLastIndex(matches);
  let desired = line;
  let anchor = -1;
  if (found === -1) ({ found, anchor } = scan(lines, line, isAnchor, firstMatch));
  else if (backrefs && regexp !== undefined) {
    const match = compileRegex(regexp, { bytes: true }).search(lines[found] ?? '');
    desired = match?.expand(line) ?? line;
  }

  if (found !== -1) {
    const ended = desired.endsWith('\n') ? desired : `${desired}\n`;
    return lines[found] === ended ? undefined : { lines: lines.with(found, ended), outcome: 'replaced' };
  }
  if (backrefs) return undefined;
  const addedAt = (index: number, text = `${line}\n`) => ({
    lines: lines.toSpliced(index, 0, text),
    outcome: 'added' as const,
  });
  if (anchorPattern === 'BOF') return addedAt(0);
  if (anchor === -1) return addedAt(lines.length, /[^\r\n]$/.test(lines.at(-1) ?? '') ? `\n${line}\n` : undefined);
  if (insertAfter === undefined) return addedAt(anchor);
  const next = lines[anchor + 1];
  // After a last line with no ending, Ansible joins the new line on to it, and so must we.
  return next !== undefined && withoutEnding(next) === line ? undefined : addedAt(anchor + 1);
}

/** Finds the last copy of the line and the last anchor, looking no further than the first anchor if asked. */
function scan(
  lines: readonly string[],
  line: string,
  isAnchor: LineTest | undefined,
  stopAtAnchor: boolean,
): { found: number; anchor: number } {
  let [found, anchor] = [-1, -1];
  for (const [index, candidate] of lines.entries()) {
    if (withoutEnding(candidate) === line) found = index;
    else if (isAnchor?.(candidate)) anchor = index;
    if (stopAtAnchor && anchor !== -1) break;
  }
  return { found, anchor };
}
