import type { ModuleDefinition } from '../define.js';
import { assemble } from './assemble.js';
import { copy } from './copy/index.js';
import { blockinfile } from './edit/blockinfile.js';
import { lineinfile } from './edit/lineinfile.js';
import { replace } from './edit/replace.js';
import { fetch } from './fetch.js';
import { file } from './file/index.js';
import { find } from './find.js';
import { slurp } from './slurp.js';
import { stat } from './stat.js';
import { tempfile } from './tempfile.js';
import { template } from './template.js';
import { unarchive } from './unarchive/index.js';

export const fileModules: Record<string, ModuleDefinition> = {
  assemble,
  blockinfile,
  copy,
  fetch,
  file,
  find,
  lineinfile,
  replace,
  slurp,
  stat,
  tempfile,
  template,
  unarchive,
};
