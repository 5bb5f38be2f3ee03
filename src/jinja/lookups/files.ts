import { isUtf8 } from 'node:buffer';
import { expectString } from '../../python/signature.js';
import { decodeKeepingBytes } from '../../python/stray-bytes.js';
import { pyStrip } from '../../python/strings.js';
import { noteDeprecated } from '../deprecations.js';
import { baseName, dirName, globFiles, joinPath } from '../local-paths.js';
import type { Lookup } from '../plugin.js';
import { findFile, placesOf, readNamedFile } from './find-file.js';
import { Options } from './options.js';

export const unvault: Lookup = (terms, _, { templar }) =>
  terms.map((term) => decodeKeepingBytes(readNamedFile(expectString(term, 'a file name'), templar)));

export const file: Lookup = (terms, kwargs, { templar }) => {
  const options = new Options(kwargs);
  return terms.map((term) => {
    const name = expectString(term, 'a file name');
    const bytes = readNamedFile(name, templar);
    if (!isUtf8(bytes)) noteDeprecated({ kind: 'file-not-utf8' });
    let text = decodeKeepingBytes(bytes);
    if (options.flag('lstrip', false)) text = pyStrip(text, null, 'left');
    return options.flag('rstrip', true) ? pyStrip(text, null, 'right') : text;
  });
};

/** Only the first folder that has a match counts. */
export const fileglob: Lookup = (terms, _, { templar }) => {
  const places = placesOf(templar);
  return terms.flatMap((term) => {
    const pattern = expectString(term, 'a pattern');
    const folders = pattern.includes('/')
      ? [findFile(places, 'files', dirName(pattern))]
      : places.dirs.flatMap((dir) => [joinPath(dir, 'files'), dir]);
    for (const folder of folders) {
      const found = folder === undefined ? [] : globFiles(joinPath(folder, baseName(pattern)));
      if (found.length > 0) return found;
    }
    return [];
  });
};
