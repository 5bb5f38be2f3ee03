import type { Command } from 'commander';
import { EXIT_CODES } from '../../model/errors.js';
import { oneLine } from '../../report/text.js';
import { printLines, terminalOutput } from '../output.js';

export function doctorCommand(program: Command): void {
  program
    .command('doctor')
    .description('check the engine, cgroups, images and Ansible')
    .action(async () => {
      const [{ diagnose }, { styleOf, wrapped }] = await Promise.all([
        import('../../workflows/doctor.js'),
        import('../../report/pretty/style.js'),
      ]);
      const style = styleOf(terminalOutput(process.stdout));
      const { green, yellow, red } = style.colors;
      const marks = { ok: green('ok  '), note: yellow('note'), problem: red('FAIL') };
      const findings = await diagnose();
      for (const { state, topic, text, fix } of findings) {
        printLines(wrapped(`${marks[state]}  ${topic.padEnd(10)}  `, oneLine(text), style));
        if (fix) printLines(wrapped(' '.repeat(18), `Fix: ${fix}`, style));
      }
      process.exitCode = findings.some(({ state }) => state === 'problem') ? EXIT_CODES.environment : EXIT_CODES.passed;
    });
}
