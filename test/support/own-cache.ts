import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { connectDocker } from '../../src/host/docker/engine/connect.js';
import { expireImages } from '../../src/host/docker/images/index.js';
import { CHECKPOINT_LABEL } from '../../src/runner/checkpoints/store.js';
import { folderWith } from './scenario.js';

/** Gives the current test an empty cache, and removes its checkpoints' images afterwards. */
export function ownCache() {
  const folder = folderWith({});
  const filesIn = (part: string): string[] =>
    existsSync(join(folder, part)) ? readdirSync(join(folder, part)).map((name) => join(folder, part, name)) : [];
  vi.stubEnv('ROLECALL_CACHE_DIR', folder);
  onTestFinished(async () => {
    vi.unstubAllEnvs();
    const docker = await connectDocker();
    for (const file of filesIn('checkpoints'))
      await expireImages(docker, { [CHECKPOINT_LABEL]: file.replace(/.*\/|\.json$/g, '') });
  });
  return { folder, filesIn };
}
