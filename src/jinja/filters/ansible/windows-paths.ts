import { tuple } from '../../../python/values.js';
import type { Filter } from '../../plugin.js';
import { pathFilter } from './paths.js';

/** `C:`, or a share such as `\\host\name`. */
const DRIVE = /^(?:[\\/]{2}(?:\?[\\/]UNC[\\/])?[^\\/]*(?:[\\/][^\\/]*)?|.:)/is;

function split(path: string): { drive: string; head: string; name: string } {
  const drive = DRIVE.exec(path)?.[0] ?? '';
  const rest = path.slice(drive.length);
  const cut = Math.max(rest.lastIndexOf('/'), rest.lastIndexOf('\\')) + 1;
  return { drive, head: rest.slice(0, cut), name: rest.slice(cut) };
}

export const windowsPathFilters: Record<string, Filter> = {
  win_basename: pathFilter((path) => split(path).name),
  win_dirname: pathFilter((path) => {
    const { drive, head } = split(path);
    return drive + (head.replace(/[\\/]+$/, '') || head);
  }),
  win_splitdrive: pathFilter((path) => {
    const { drive, head, name } = split(path);
    return tuple([drive, head + name]);
  }),
};
