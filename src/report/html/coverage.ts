import type { CoveragePoint } from '../../model/results.js';
import { coveragePercent, tally } from '../coverage.js';
import { type Content, type Markup, markup } from '../markup.js';
import { truncate } from '../text.js';
import type { PlaceLink } from './failures.js';
import type { Source } from './sources.js';

const LONGEST_LINE = 2000;
/** Files with something missed start unfolded while all of them together have no more lines than this. */
const MOST_UNFOLDED_LINES = 1000;

const MISSES: Record<CoveragePoint['kind'], string> = {
  task: 'never ran',
  handler: 'never ran',
  rescue: 'rescue never ran',
  'when-true': 'when never true',
  'when-false': 'when never false',
};

const SURVIVALS = { task: 'mutant survived', notify: 'notify mutant survived' };

interface Marks {
  tone?: 'hit' | 'partial' | 'miss';
  notes: string[];
}

/** A task colours all its lines; a block colours its first, since the tasks inside it speak for themselves. */
function marksOf({ points, lines, survivors }: Source): Map<number, Marks> {
  const marks = new Map<number, Marks>();
  const at = (line: number): Marks => marks.get(line) ?? (marks.set(line, { notes: [] }).get(line) as Marks);
  const starts = new Map<number, CoveragePoint[]>();
  for (const point of points) starts.set(point.line, [...(starts.get(point.line) ?? []), point]);
  for (const [first, own] of starts) {
    const task = own.find(({ kind }) => kind === 'task' || kind === 'handler');
    const missed = own.filter(({ hits }) => hits === 0);
    const survived = survivors.filter(({ location }) => location.line === first).map(({ kind }) => SURVIVALS[kind]);
    const tone = task?.hits === 0 ? 'miss' : missed.length + survived.length > 0 ? 'partial' : 'hit';
    for (let line = first; line <= Math.min(task?.endLine ?? first, lines.length); line++) at(line).tone = tone;
    at(first).notes =
      tone === 'miss'
        ? [MISSES.task]
        : [...survived, ...missed.map(({ kind }) => MISSES[kind]), ...(task ? [`${task.hits}×`] : [])];
  }
  return marks;
}

const lineId = (file: number, line: number): string => `source-${file}-${line}`;

function listing(source: Source, index: number): Markup {
  const marks = marksOf(source);
  const names = new Map(source.points.map(({ line, name }) => [line, name]));
  const rows = source.lines.map((text, at) => {
    const { tone = '', notes = [] } = marks.get(at + 1) ?? {};
    const name = names.get(at + 1);
    if (text === undefined && name === undefined && at > 0 && source.lines[at - 1] === undefined) return false;
    const code =
      text === undefined
        ? markup`<em>${name && `${name}: `}hidden because of no_log</em>`
        : truncate(text, LONGEST_LINE);
    return markup`<div class="line ${tone}" id="${lineId(index, at + 1)}"><span>${at + 1}</span><code>${code}</code><small>${notes.join(', ')}</small></div>`;
  });
  return markup`<div class="listing">${rows}</div>`;
}

function withoutSource({ points }: Source): Markup {
  const items = points
    .filter(({ hits }) => hits === 0)
    .map(({ line, kind, name }) => markup`<li>line ${line}, ${name}: ${MISSES[kind]}</li>`);
  return markup`<ul class="padded lines"><li class="dim">The file could not be read when this report was made.</li>${items}</ul>`;
}

export function coverageSection(sources: Source[]): Content[] {
  let lines = 0;
  const files = sources.map((source, index) => {
    const { reached, total } = tally(source.points);
    const hasGaps = reached < total || source.survivors.length > 0;
    if (hasGaps) lines += source.lines.length;
    const unfolded = hasGaps && lines <= MOST_UNFOLDED_LINES;
    return markup`<details class="card source"${unfolded && markup` open`}><summary><code>${source.file}</code>
<span class="dim">${reached} of ${total}</span><span class="meter"><i style="width:${coveragePercent([source])}%"></i></span></summary>${
      source.lines.length > 0 ? listing(source, index) : withoutSource(source)
    }</details>\n`;
  });
  const legend = markup`<p class="legend"><span class="hit">ran</span><span class="partial">a rescue or one side of a when never ran${sources.some(({ survivors }) => survivors.length > 0) && ', or a mutant survived'}</span><span class="miss">never ran</span></p>`;
  return [files.length > 0 && legend, ...files];
}

export function placeLinks(sources: Source[]): PlaceLink {
  const indexes = new Map(sources.map(({ file }, index) => [file, index]));
  return ({ file, line }) => {
    const index = indexes.get(file) ?? -1;
    return sources[index]?.lines[line - 1] === undefined
      ? markup`<code class="place">${file}:${line}</code>`
      : markup`<a class="place" href="#${lineId(index, line)}"><code>${file}:${line}</code></a>`;
  };
}
