import type { Location } from '../../model/errors.js';
import type { JobError } from '../../model/results.js';
import { codeFrame } from '../code-frame.js';
import { mayHoldSecret } from '../secret-lines.js';
import { formatLocation, oneLine, printable, truncate } from '../text.js';
import { indented, paragraphs, type Style } from './style.js';

export function frameLines(location: Location, style: Style): string[] {
  const frame = codeFrame(location);
  if (mayHoldSecret(location.file, frame)) return [];
  const digits = String(frame.at(-1)?.number).length;
  return frame.map(({ number, text }, index) => {
    const gutter = `${String(number).padStart(digits)} |`;
    const code = truncate(printable(text), Math.min(style.width, 200) - digits - 8);
    return index === 0 ? `${style.colors.red('>')} ${gutter} ${code}` : style.colors.dim(`  ${gutter} ${code}`);
  });
}

/** The place and the cause, on one line where the cause has one. */
export function problemHeadline({ location, message }: Pick<JobError, 'location' | 'message'>): string {
  return printable(location ? `${formatLocation(location)}: ${message}` : message);
}

function oneProblemLines(error: Omit<JobError, 'kind'>, style: Style): string[] {
  if (!error.location) return printable([error.message, error.fix].filter(Boolean).join(' ')).split('\n');
  return paragraphs([
    problemHeadline(error).split('\n'),
    indented(frameLines(error.location, style)),
    error.fix ? indented([oneLine(error.fix)]) : [],
  ]);
}

/** An error of the harness, and those found with it, for the terminal. */
export function problemLines(error: JobError, style: Style): string[] {
  return paragraphs([error, ...(error.others ?? [])].map((each) => oneProblemLines(each, style)));
}
