import type { TaskDiff } from '../../model/events.js';
import type { JobResult } from '../../model/results.js';
import { diffLines } from '../diff-lines.js';
import { type Content, type Markup, markup } from '../markup.js';
import { clipLines, truncate } from '../text.js';

const MOST_LINES = 400;
const LONGEST_LINE = 2000;

const DIFF_CLASSES = { '-': 'del', '+': 'add', ' ': 'same', '…': 'same' };
const STATUS_WORDS = { passed: '✓ passed', failed: '✕ failed', error: '! error' };

export function badge({ status, missing }: Pick<JobResult, 'status' | 'missing'>): Markup {
  return markup`<span class="badge ${status}">${missing ? '! missing' : STATUS_WORDS[status]}</span>`;
}

export function table(head: Content[], rows: Content[][]): Markup {
  const body = rows.map(
    ([first, ...rest]) =>
      markup`<tr><th scope="row">${first}</th>${rest.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`,
  );
  const columns = head.map((cell) => markup`<th scope="col">${cell}</th>`);
  return markup`<div class="card scroll"><table><thead><tr>${columns}</tr></thead><tbody>${body}</tbody></table></div>`;
}

export function textBlock(text: string, mostLines = MOST_LINES): Markup {
  const lines = clipLines(text.trimEnd().split('\n'), mostLines).map((line) => truncate(line, LONGEST_LINE));
  return markup`<pre>${lines.join('\n')}</pre>`;
}

export function diffView(diff: TaskDiff): Markup {
  const title = [diff.path, diff.item === undefined ? '' : `(item: ${diff.item})`].filter(Boolean).join(' ');
  const all = diffLines(diff).map(({ sign, text }) => `${sign} ${truncate(text, LONGEST_LINE)}`);
  const lines = clipLines(all, MOST_LINES).map(
    (line) => markup`<span class="${DIFF_CLASSES[line[0] as keyof typeof DIFF_CLASSES]}">${line}</span>`,
  );
  return markup`<figure class="diff">${title && markup`<figcaption>${title}</figcaption>`}${diff.note && textBlock(diff.note)}${
    lines.length > 0 && markup`<pre>${lines}</pre>`
  }</figure>`;
}
