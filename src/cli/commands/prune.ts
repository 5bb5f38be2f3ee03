import type { Command } from 'commander';
import { EXIT_CODES } from '../../model/errors.js';
import { counted } from '../../report/text.js';
import { JOB_LABELS } from '../../runner/job-labels.js';
import { printLines } from '../output.js';

export function pruneCommand(program: Command): void {
  program
    .command('prune')
    .description('remove kept containers, what killed runs left, checkpoints and cached packages')
    .option('--images', 'also the images that Rolecall built for target families')
    .option('--scenario <name>', 'only the containers of this scenario')
    .action(async (flags: { images?: boolean; scenario?: string }) => {
      const [{ connectDocker }, { removeLeftovers }, { BUILT_LABEL, expireImages }, { removeAllCheckpoints }] =
        await Promise.all([
          import('../../host/docker/engine/connect.js'),
          import('../../host/docker/containers/leftovers.js'),
          import('../../host/docker/images/index.js'),
          import('../../runner/checkpoints/store.js'),
        ]);
      const docker = await connectDocker();
      const labels: Record<string, string> =
        flags.scenario === undefined ? {} : { [JOB_LABELS.scenario]: flags.scenario };
      const { containers, networks } = await removeLeftovers(docker, { kept: true, labels });
      const images = flags.scenario === undefined ? await removeAllCheckpoints(docker) : [];
      if (flags.scenario === undefined) {
        await (await import('../../runner/package-cache/store.js')).removeAllPackages();
        await (await import('../../workflows/kept/history.js')).forgetAllHistories();
      }
      if (flags.images) images.push(...(await expireImages(docker, { [BUILT_LABEL]: undefined })));
      const counts = [counted(containers.length, 'container'), counted(networks.length, 'network')].join(', ');
      printLines([...containers, `Removed ${counts} and ${counted(images.length, 'image')}.`]);
      process.exitCode = EXIT_CODES.passed;
    });
}
