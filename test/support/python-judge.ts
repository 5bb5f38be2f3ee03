import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { REFERENCE_BIN } from './reference.js';

/** Gives a script the questions as JSON, under the reference Ansible's Python, and returns its answers. */
function askPython<Answer>(script: URL, questions: unknown[]): Answer[] {
  const printed = execFileSync(join(REFERENCE_BIN, 'python'), ['-W', 'ignore', fileURLToPath(script)], {
    input: JSON.stringify(questions),
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 1 << 28,
  });
  return JSON.parse(printed);
}

/** The first few questions that we answer otherwise than Python. */
export function disagreements<Question>(
  script: URL,
  questions: Question[],
  answer: (question: Question) => unknown,
): object[] {
  const expected = askPython(script, questions);
  return questions
    .map((question, index) => ({ question, python: expected[index], ours: answer(question) }))
    .filter(({ python, ours }) => JSON.stringify(python) !== JSON.stringify(ours))
    .sort((a, b) => JSON.stringify(a.question).length - JSON.stringify(b.question).length)
    .slice(0, 40);
}
