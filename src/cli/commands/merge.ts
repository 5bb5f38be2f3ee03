import type { Command } from 'commander';
import { percentage, withReporterFlag } from '../flags.js';

interface MergeFlags {
  reporter?: string[];
  minCoverage?: number;
  minMutationScore?: number;
  matrix?: string;
  verbose?: boolean;
}

export function mergeCommand(program: Command): void {
  const command = program
    .command('merge')
    .description('join JSON reports into one, and exit as the whole run would')
    .argument('<reports...>', 'JSON reports, or folders of them');
  withReporterFlag(command)
    .option('--min-coverage <percent>', 'fail below this coverage of all the reports together', percentage)
    .option('--min-mutation-score <percent>', 'fail below this score of all the reports together', percentage)
    .option('--matrix <file>', 'what "rolecall matrix" printed; an entry with no report is an error')
    .option('-v, --verbose', 'show whole outputs and diffs')
    .action(
      async (
        paths: string[],
        { reporter: chosen = [], minCoverage, minMutationScore, matrix, verbose }: MergeFlags,
      ) => {
        const [{ mergeReports }, { readMatrix, readReports }, { exitCodeOf }, { openReporters }] = await Promise.all([
          import('../../report/merge/index.js'),
          import('../../report/merge/read.js'),
          import('../../report/verdict.js'),
          import('../reporters.js'),
        ]);
        const report = mergeReports(readReports(paths), {
          minCoverage,
          minMutationScore,
          needsCoverage: chosen.some((choice) => /^lcov(=|$)/.test(choice)),
          planned: matrix === undefined ? undefined : readMatrix(matrix),
        });
        await (await openReporters(chosen, verbose)).finish(report);
        process.exitCode = exitCodeOf(report);
      },
    );
}
