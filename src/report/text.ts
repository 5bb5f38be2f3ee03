import type { Location } from '../model/errors.js';
import type { JobIdentity } from '../model/results.js';

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what must not reach a terminal
const CONTROL_CHARACTERS = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/**
 * Text from a role or a target, made harmless to a terminal and to the log of a CI runner: control characters are
 * spelt out, and the markers of workflow commands are broken up.
 */
export function printable(text: string): string {
  return text
    .replaceAll('\r\n', '\n')
    .replace(CONTROL_CHARACTERS, spellOut)
    .replace(/^(\s*):(?=:)/gm, '$1: ')
    .replaceAll('##[', '## [');
}

function spellOut(character: string): string {
  const code = character.charCodeAt(0);
  return code > 0xff ? `\\u${code.toString(16)}` : `\\x${code.toString(16).padStart(2, '0')}`;
}

export function oneLine(text: string): string {
  return printable(text)
    .replace(/\s*[\n\t]\s*/g, ' ')
    .trim();
}

export function truncate(text: string, width: number): string {
  const characters = [...text];
  return characters.length <= width ? text : `${characters.slice(0, Math.max(0, width - 1)).join('')}…`;
}

/** Keeps the start and the end of a long text, where causes and conclusions are. */
export function clipLines(lines: string[], most: number): string[] {
  if (lines.length <= most) return lines;
  const head = Math.floor(most / 2);
  return [...lines.slice(0, head), `… ${lines.length - most} more lines`, ...lines.slice(head - most)];
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatDuration(ms: number): string {
  if (ms < 59_950) return `${(ms / 1000).toFixed(1)}s`;
  const seconds = Math.round(ms / 1000);
  return `${Math.floor(seconds / 60)}m${String(seconds % 60).padStart(2, '0')}s`;
}

export function formatLocation({ file, line, column }: Location): string {
  return column === undefined ? `${file}:${line}` : `${file}:${line}:${column}`;
}

/** The target, with the engine where it is not the default. It heads a column of the matrix. */
export function variantLabel({ target, engine, ansible }: JobIdentity): string {
  const notes = [engine === 'embedded' ? '' : engine, ansible ?? ''].filter(Boolean).join(' ');
  return notes ? `${target} (${notes})` : target;
}

export function mutantLabel({ kind, task }: NonNullable<JobIdentity['mutant']>): string {
  return kind === 'task' ? `without "${task}"` : `without the notify of "${task}"`;
}

export function jobLabel(job: JobIdentity): string {
  const fault = job.fault ? [`fault in ${job.fault.task}`] : [];
  return [job.scenario, variantLabel(job), ...fault, ...(job.mutant ? [mutantLabel(job.mutant)] : [])].join(' > ');
}
