import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { packageFile } from '../../../local/package-files.js';
import { EnvironmentError } from '../../../model/errors.js';
import type { Family, ImageBuild, ImageSpec, NamedImage } from '../../../model/target.js';
import type { Docker } from '../engine/docker.js';
import type { Recipe } from './build.js';
import type { Work } from './engine-progress.js';
import { mirrored, parseReference } from './reference.js';
import { expireImages, inspectImage } from './saved.js';
import { shareWork, type Waiter } from './shared-work.js';

export { expireImages, findImages, inspectImage, type SavedImage } from './saved.js';

/** On the images that we build, and so on those saved from their containers. Its value is the base image. */
export const BUILT_LABEL = 'rolecall.built-from';

const LISTS_LABEL = 'rolecall.lists-of';
const DAY_MS = 24 * 60 * 60 * 1000;

const FAMILY_BASES: Record<Family, { repository: string; defaultVersion: string }> = {
  ubuntu: { repository: 'docker.io/library/ubuntu', defaultVersion: '24.04' },
  debian: { repository: 'docker.io/library/debian', defaultVersion: '13' },
  fedora: { repository: 'docker.io/library/fedora', defaultVersion: '44' },
  rocky: { repository: 'docker.io/rockylinux/rockylinux', defaultVersion: '9' },
};

/** Docker needs no registry in a name, and Podman will not guess one. */
function qualified(reference: string): string {
  const { registry, name, path } = parseReference(reference);
  return registry === undefined && name === path ? `docker.io/${reference}` : reference;
}

function mirrorOf(reference: string): string {
  return mirrored(reference, process.env.ROLECALL_REGISTRY_MIRROR);
}

/** The name under which the engine has the image, after pulling it if need be. */
function present(docker: Docker, reference: string, waiter: Waiter, pull = false): Promise<string> {
  const source = mirrorOf(reference);
  return shareWork(docker, `pull ${reference}`, waiter, async (work) => {
    for (const name of new Set(pull ? [] : [reference, source])) if (await inspectImage(docker, name)) return name;
    const { pullImage } = await import('./pull.js');
    await pullImage(docker, docker.product.name === 'Podman' ? qualified(source) : source, work);
    return source;
  });
}

function contentTag(name: string, version: string, ...content: string[]): string {
  const digest = createHash('sha256').update(content.join('\0')).digest('hex').slice(0, 12);
  return `localhost/rolecall/${name}:${version.slice(0, 100)}-${digest}`;
}

function built(docker: Docker, tag: string, waiter: Waiter, build: (work: Work) => Promise<void>): Promise<string> {
  return shareWork(docker, `build ${tag}`, waiter, async (work) => {
    if (!(await inspectImage(docker, tag))) await build(work);
    return tag;
  });
}

function familyRecipe(
  family: Family,
  version = FAMILY_BASES[family].defaultVersion,
): Record<'title' | 'base' | 'dockerfile' | 'tag', string> {
  const base = `${FAMILY_BASES[family].repository}:${version}`;
  const dockerfile = readFileSync(packageFile('images', family, 'Dockerfile'), 'utf8');
  return {
    title: `${family}:${version}`,
    base,
    dockerfile,
    tag: contentTag(family, version, dockerfile, mirrorOf(base)),
  };
}

/** The name that a family's image has once it is built. */
export function familyImageName(family: Family, version?: string): string {
  return familyRecipe(family, version).tag;
}

function familyImage(docker: Docker, family: Family, version: string | undefined, waiter: Waiter): Promise<string> {
  const { base, ...recipe } = familyRecipe(family, version);
  return built(docker, recipe.tag, waiter, async (work) => {
    const BASE = await present(docker, base, work);
    const { buildImage } = await import('./build.js');
    await buildImage(docker, { ...recipe, arguments: { BASE }, labels: { [BUILT_LABEL]: BASE } }, work);
  });
}

/** Builds a layer of ours, whose Dockerfile works as root and then goes back to the image's user. */
async function addLayer(
  docker: Docker,
  base: { name: string; user: string | undefined },
  recipe: Omit<Recipe, 'arguments'>,
  work: Work,
): Promise<void> {
  const { buildImage } = await import('./build.js');
  await buildImage(docker, { ...recipe, arguments: { BASE: base.name, IMAGE_USER: base.user || 'root' } }, work);
}

async function withPython(docker: Docker, base: string, waiter: Waiter): Promise<string> {
  const details = await inspectImage(docker, base);
  if (!details) throw new EnvironmentError(`The image ${base} was removed while it was being prepared.`);
  const dockerfile = readFileSync(packageFile('src/host/docker/images/add-python.Dockerfile'), 'utf8');
  const tag = contentTag('with-python', parseReference(base).path.replaceAll('/', '-'), dockerfile, details.Id);
  const recipe = { title: `${base} with Python`, tag, dockerfile, labels: { [BUILT_LABEL]: base } };
  return built(docker, tag, waiter, (work) =>
    addLayer(docker, { name: base, user: details.Config.User }, recipe, work),
  );
}

/** Built again when the Dockerfile, its arguments, its base or a file that it may copy has changed. */
async function fromDockerfile(docker: Docker, spec: NamedImage, build: ImageBuild, waiter: Waiter): Promise<string> {
  let dockerfile = build.render();
  const bases = Array.from(dockerfile.matchAll(/^\s*FROM\s+(\S+)/gim), ([, name]) => name);
  // Pulled here, it comes with the user's login and mirror.
  const base = bases.includes(spec.image) ? await present(docker, spec.image, waiter, spec.pull) : undefined;
  if (base)
    dockerfile = dockerfile.replace(/^(\s*FROM\s+)(\S+)/gim, (line, from, name) =>
      name === spec.image ? from + base : line,
    );
  const context = /^\s*(COPY|ADD)\s|--mount/im.test(dockerfile) ? build.context : undefined;
  const digest = createHash('sha256');
  if (context !== undefined) {
    const { addToArchive, archiveOf } = await import('../archive.js');
    for await (const piece of archiveOf((archive) => addToArchive(archive, `${context}/`, '.'))) digest.update(piece);
  }
  const baseId = (base && (await inspectImage(docker, base))?.Id) ?? '';
  const tag = contentTag(
    'dockerfile',
    'molecule',
    dockerfile,
    JSON.stringify(build.arguments),
    baseId,
    digest.digest('hex'),
  );
  return built(docker, tag, waiter, async (work) => {
    const { buildImage } = await import('./build.js');
    const [title, labels] = [`${spec.image} with ${basename(build.file)}`, { [BUILT_LABEL]: spec.image }];
    await buildImage(docker, { ...build, title, tag, dockerfile, labels, context }, work).catch((error: unknown) => {
      if (error instanceof EnvironmentError) error.location ??= { file: build.file, line: 1 };
      throw error;
    });
  });
}

async function checkArchitecture(docker: Docker, image: string, { architecture }: NamedImage): Promise<void> {
  const actual = architecture && (await inspectImage(docker, image))?.Architecture;
  if (actual === architecture) return;
  throw new EnvironmentError(`The platform asks for ${architecture}, and the engine's ${image} is for ${actual}.`, {
    fix: `Pull it with --platform linux/${architecture} first.`,
  });
}

/** apt's lists name versions that a mirror soon drops, so an image of an earlier day gets today's. dnf sees to its own. */
async function withFreshLists(docker: Docker, base: string, waiter: Waiter): Promise<string> {
  const details = await inspectImage(docker, base);
  const dayOf = (time: Date): string => time.toISOString().slice(0, 10);
  const today = dayOf(new Date());
  if (!details || dayOf(new Date(details.Created)) >= today) return base;
  const tag = contentTag('fresh-lists', today, details.Id);
  return built(docker, tag, waiter, async (work) => {
    const dockerfile = readFileSync(packageFile('src/host/docker/images/fresh-lists.Dockerfile'), 'utf8');
    await expireImages(docker, { [LISTS_LABEL]: undefined }, 2 * DAY_MS);
    const recipe = { title: "today's package lists", tag, dockerfile, labels: { [LISTS_LABEL]: today } };
    await addLayer(docker, { name: base, user: details.Config.User }, recipe, work);
  });
}

/** The name of an image that the engine has, pulled or built if need be. Nothing ever stands in for one that cannot be had. */
export async function ensureImage(docker: Docker, spec: ImageSpec, waiter: Waiter = {}): Promise<string> {
  if ('family' in spec) {
    const image = await familyImage(docker, spec.family, spec.version, waiter);
    return ['ubuntu', 'debian'].includes(spec.family) ? withFreshLists(docker, image, waiter) : image;
  }
  const image = await (spec.build
    ? fromDockerfile(docker, spec, spec.build, waiter)
    : present(docker, spec.image, waiter, spec.pull));
  await checkArchitecture(docker, image, spec);
  return spec.addPython ? withFreshLists(docker, await withPython(docker, image, waiter), waiter) : image;
}
