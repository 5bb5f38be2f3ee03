import { oneLine, printable, truncate } from '../text.js';

const LONGEST_INLINE = 200;

/** Words, and the punctuation that means nothing to Markdown or to GitHub inside a line. */
const HARMLESS = /^(?:[\p{L}\p{N} ,./()'"=+%;?…>-]|(?<=[\p{L}\p{N}])[_:](?=[\p{L}\p{N} ]))*$/u;
/** What GitHub would still make a link or an emoji of. */
const MAGIC = /www\.|:[\w+-]+:/i;

/** Text for the middle of a line or a table's cell. What could be taken for markup is shown as code. */
export function inline(text: string): string {
  const line = truncate(oneLine(text), LONGEST_INLINE);
  if (HARMLESS.test(line) && !MAGIC.test(line)) return line.replaceAll('>', '&gt;');
  return `<code>${line.replace(/[!-/:-@[-`{-~]/g, (character) => `&#${character.charCodeAt(0)};`)}</code>`;
}

/** A code block whose fence is longer than any that the text could close it with. */
export function fenced(lines: string[]): string {
  const text = printable(lines.join('\n'));
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}text\n${text}\n${fence}`;
}

/** The cells are Markdown already. */
export function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** `title` is Markdown already. */
export function folded(title: string, lines: string[]): string {
  return `<details><summary>${title}</summary>\n\n${fenced(lines)}\n\n</details>`;
}
