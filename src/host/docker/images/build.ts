import { stripVTControlCharacters } from 'node:util';
import { EnvironmentError } from '../../../model/errors.js';
import { addToArchive, archiveOf } from '../archive.js';
import type { Docker } from '../engine/docker.js';
import { followEngine, type Work } from './engine-progress.js';

const LINES_SHOWN = 12;
const NEWS_INTERVAL_MS = 5000;
const DOCKERFILE = '.rolecall.Dockerfile';

export interface Recipe {
  /** For messages: `ubuntu:24.04`. */
  title: string;
  tag: string;
  dockerfile: string;
  arguments: Record<string, string>;
  labels: Record<string, string>;
  /** The folder that it copies from. */
  context?: string | undefined;
  network?: string | undefined;
}

/** The tag appears only when the build has succeeded, so an interrupted one is never taken for finished. */
export async function buildImage(docker: Docker, recipe: Recipe, { progress, signal }: Work): Promise<void> {
  const { title, tag, dockerfile, labels } = recipe;
  progress(`Building the image for ${title}, which happens once`);
  const networkmode = process.env.ROLECALL_BUILD_NETWORK || recipe.network;
  const options = {
    t: tag,
    dockerfile: DOCKERFILE,
    buildargs: recipe.arguments,
    labels,
    forcerm: true,
    ...(networkmode && { networkmode }),
  };

  let output = '';
  let lastNews = Date.now();
  const failure = await followEngine(
    docker,
    signal,
    (client) => {
      const context = archiveOf(async (archive) => {
        if (recipe.context !== undefined) await addToArchive(archive, `${recipe.context}/`, '.');
        archive.entry({ name: DOCKERFILE }, dockerfile);
      });
      return client.buildImage(context, options);
    },
    ({ stream = '' }) => {
      output = (output + stream).slice(-4000);
      const step = /^step (\d+)\/(\d+)/i.exec(stream);
      const news = step ? `step ${step[1]} of ${step[2]}` : stripVTControlCharacters(stream).match(/[ -~]{8,80}/)?.[0];
      if (!news || (!step && Date.now() - lastNews < NEWS_INTERVAL_MS)) return;
      lastNews = Date.now();
      progress(`Building the image for ${title}: ${news}`);
    },
  );
  if (failure === undefined) return;
  const lines = stripVTControlCharacters(output)
    .split(/[\r\n]+/)
    .filter((line) => line.trim() && !/^( --->|Step \d|Removing intermediate)/i.test(line));
  const reason = failure.replace(/^The command '.*' returned a non-zero code: /s, 'a step ended with exit code ');
  throw new EnvironmentError(
    [`The image for ${title} could not be built: ${reason}`, ...lines.slice(-LINES_SHOWN)].join('\n'),
    {
      fix: "Check that the version is still supported and that containers reach its package servers. ROLECALL_BUILD_NETWORK=host builds on the engine's own network.",
    },
  );
}
