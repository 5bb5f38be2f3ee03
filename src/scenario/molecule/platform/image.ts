import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { templateVariables } from '../../../jinja/lookups/template-variables.js';
import { createTemplar, mapScope } from '../../../jinja/templar.js';
import { isFile } from '../../../local/paths.js';
import { InputError } from '../../../model/errors.js';
import type { ImageSpec } from '../../../model/target.js';
import { TemplateError } from '../../../python/errors.js';
import type { RawDict } from '../../../python/values.js';
import type { Cursor } from '../../../yaml/schema/cursor.js';
import { CannotRunError } from '../../cannot-run.js';
import { isOn, pythonTexts } from '../mapping.js';
import type { Notes } from '../notes.js';
import { networkModeOf } from './networks.js';

export interface ImageContext {
  dir: string;
  notes: Notes;
  images?: string[] | undefined;
  allowPrivileged?: boolean | undefined;
  /** What a template sees. It is asked for once the whole scenario has been read. */
  templateScope(platform: string): { variables: RawDict; env: Record<string, string> };
}

const ARCHITECTURES: Record<string, string> = { x86_64: 'amd64', aarch64: 'arm64', i386: '386' };

function render(file: string, platform: string, context: ImageContext): string {
  const { variables, env } = context.templateScope(platform);
  const scope = mapScope(variables);
  const templar = createTemplar(scope, { searchPath: [dirname(file), context.dir], env: { ...process.env, ...env } });
  try {
    const own = templateVariables({ path: file, fullPath: file }, scope);
    return templar.renderFile(readFileSync(file, 'utf8'), { file, variables: own });
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    throw new InputError(`${basename(file)} cannot be rendered for "${platform}": ${error.message}`, {
      location: { file, line: 1 },
      fix: "It sees the platform as item, Molecule's variables, and those of the group all.",
    });
  }
}

function architectureOf({ text }: Cursor): string {
  const name = text.replace(/^linux\//, '').replace(/\/.*/, '');
  return ARCHITECTURES[name] ?? name;
}

export function readImage(at: Cursor, context: ImageContext): ImageSpec | undefined {
  const { dir, notes, images = [] } = context;
  const image = at.get('image');
  if (image.text === '') return undefined;
  if (images.length === 0 && !/^\w[\w./:@[\]-]*(?<![:/])$/.test(image.text)) {
    const details = { location: image.location, fix: 'Set the variables in it, or add --image.' };
    throw new CannotRunError(`"${image.text}" is not the name of an image.`, details);
  }
  const spec = {
    image: image.text,
    ...(isOn(at.get('pull')) && { pull: true }),
    ...(at.get('platform').text !== '' && { architecture: architectureOf(at.get('platform')) }),
  };
  if (isOn(at.get('pre_build_image'))) return spec;
  const named = at.get('dockerfile');
  const file = join(dir, named.text || 'Dockerfile.j2');
  if (!isFile(file)) {
    if (named.text !== '')
      notes.add(named.location, `There is no ${named.text}, so, as in Molecule, only Python and sudo are added.`);
    const registry = at.get('registry').get('url').text;
    return { ...spec, ...(registry !== '' && { image: `${registry}/${image.text}` }), addPython: true };
  }
  if (images.length > 0) notes.add(image.location, `${basename(file)} is not built, since --image replaces its image.`);
  const network = networkModeOf(at);
  const build = {
    file,
    render: () => render(file, at.get('name').text, context),
    context: dir,
    arguments: pythonTexts(at.get('buildargs')),
    ...((network === 'none' || (network === 'host' && context.allowPrivileged)) && { network }),
  };
  return { ...spec, build };
}
