import { randomInt } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { messageOf } from '../../model/errors.js';
import { isTruthy } from '../../python/compare.js';
import { TemplateError } from '../../python/errors.js';
import { checkItemCount } from '../../python/limits.js';
import { pyStr } from '../../python/repr.js';
import { expectString } from '../../python/signature.js';
import type { Value } from '../../python/values.js';
import { cryptScheme, hashPassword, randomSalt } from '../filters/ansible/password-hash.js';
import { Twister } from '../filters/ansible/twister.js';
import { expandUser, statOf } from '../local-paths.js';
import type { Lookup } from '../plugin.js';
import { realPlugin } from '../real-plugin.js';
import { placesOf } from './find-file.js';
import { Options, splitTerm } from './options.js';

const LOWER = 'abcdefghijklmnopqrstuvwxyz';
const DIGITS = '0123456789';
const PUNCTUATION = '!"#$%&\'()*+,-./:;<=>?@[\\]^_`{|}~';
const WHITESPACE = ' \t\n\r\v\f';
/** The constants of Python's `string` module; any other name stands for its own characters. */
const NAMED_CHARACTERS = new Map([
  ['ascii_letters', LOWER + LOWER.toUpperCase()],
  ['ascii_lowercase', LOWER],
  ['ascii_uppercase', LOWER.toUpperCase()],
  ['digits', DIGITS],
  ['hexdigits', `${DIGITS}abcdefABCDEF`],
  ['octdigits', '01234567'],
  ['punctuation', PUNCTUATION],
  ['whitespace', WHITESPACE],
  ['printable', DIGITS + LOWER + LOWER.toUpperCase() + PUNCTUATION + WHITESPACE],
]);

function alphabetOf(chars: Value): string[] {
  const text = pyStr(chars);
  const names = Array.isArray(chars) ? chars.map(pyStr) : [...(text.includes(',,') ? [','] : []), ...text.split(',')];
  return [
    ...names
      .map((name) => NAMED_CHARACTERS.get(name) ?? name)
      .join('')
      .replace(/["']/g, ''),
  ];
}

function generate(options: Options): string {
  const alphabet = alphabetOf(options.value('chars') ?? ['ascii_letters', 'digits', '.,:-_']);
  const length = options.integer('length') ?? 20;
  checkItemCount(length);
  if (alphabet.length === 0) throw new TemplateError('Cannot choose from an empty sequence');
  const twister = options.text('seed', '') === '' ? undefined : new Twister(options.text('seed', ''));
  return Array.from({ length }, () => twister?.choice(alphabet) ?? alphabet[randomInt(alphabet.length)]).join('');
}

function onDisk<T>(path: string, act: () => T): T {
  try {
    return act();
  } catch (error) {
    throw new TemplateError(`Cannot use the password file ${path}: ${messageOf(error)}`);
  }
}

function store(path: string, line: string): void {
  const draft = `${path}.${process.pid}.tmp`;
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  writeFileSync(draft, `${line}\n`, { mode: 0o600 });
  renameSync(draft, path);
}

const asWithPasslib: Lookup = (terms, kwargs, { templar }) =>
  terms.map((term) => {
    const text = expectString(term, 'a file name');
    const { rest: name, inline } = splitTerm(text);
    if (!text.startsWith(name))
      throw new TemplateError('Unrecognized value after key=value parameters given to password lookup');
    // Options inside the term take the place of all keyword ones.
    const options = new Options(inline.size > 0 ? new Map() : kwargs).with(inline, [
      'length',
      'encrypt',
      'chars',
      'ident',
      'seed',
    ]);
    const scheme = options.value('encrypt') ? cryptScheme(options.text('encrypt', '')) : undefined;
    const path = resolve(placesOf(templar).baseDir, expandUser(name, templar.host));
    const kept = path !== '/dev/null';
    const stored = kept && statOf(path) ? onDisk(path, () => readFileSync(path, 'utf8').trimEnd()) : undefined;
    const [, plain = generate(options), storedSalt] =
      stored === undefined ? [] : (/^(.*?)(?: salt=(\S*)(?: ident=\S*)?)?$/s.exec(stored) ?? []);
    const salt = storedSalt ?? (scheme && randomSalt(scheme.saltSize));
    if (kept && (stored === undefined || salt !== storedSalt))
      onDisk(path, () => store(path, salt ? `${plain} salt=${salt}` : plain));
    return scheme && salt ? hashPassword(Buffer.from(plain), scheme, salt) : plain;
  });

export const password: Lookup = (terms, kwargs, context) => {
  const hashes = isTruthy(kwargs.get('encrypt') ?? null) || terms.some((term) => /\sencrypt=/.test(pyStr(term)));
  const real = hashes ? realPlugin('lookup', 'password', context.templar.host) : undefined;
  return (real ?? asWithPasslib)(terms, kwargs, context);
};
