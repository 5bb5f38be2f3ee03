import assert from 'node:assert/strict';
import { packageFile } from '../../src/local/package-files.js';
import { amount, atMost, median, type Section } from './figures.js';
import { CLI, roleWith, timed } from './processes.js';

const ROUNDS = 7;

export const startup: Section = async () => {
  const role = packageFile('benchmark', 'app_host');
  const mistaken = roleWith({ 'tasks/main.yml': '- debug:\n' }, 'expect: { pakages: [jq] }');
  const commands = [
    { measure: '`node -e 0`', args: ['-e', '0'], prints: /^$/ },
    { measure: '`rolecall --help`', args: [CLI, '--help'], prints: /Usage: rolecall/ },
    { measure: '`rolecall list`', args: [CLI, 'list'], prints: /debian12/ },
    { measure: 'A scenario error', args: [CLI, 'test'], prints: /pakages/, cwd: mistaken, exitCode: 2 },
  ].map((command) => ({ cwd: role, ...command, times: [] as number[] }));
  for (let round = 0; round < ROUNDS; round += 1) {
    for (const { args, prints, times, cwd, exitCode } of commands) {
      const { seconds, output } = await timed([process.execPath, ...args], { cwd, exitCode });
      assert.match(output, prints);
      times.push(seconds * 1000);
    }
  }
  const bare = median(commands[0]?.times ?? []);
  return commands.map(({ measure, times }, index) =>
    index === 0 ? { measure, value: amount(bare, 'ms') } : atMost(measure, median(times), 3 * bare + 100, 'ms'),
  );
};
