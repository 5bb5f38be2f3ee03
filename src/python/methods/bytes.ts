import { decodeBytes, type PyBytes } from '../bytes.js';
import { keywordMethod, methodTable } from '../function.js';
import { expectString } from '../signature.js';

export const bytesMethod = methodTable<PyBytes>(
  'bytes',
  {
    decode: keywordMethod({ encoding: 'utf-8', errors: 'strict' }, ({ data }, { encoding, errors }) =>
      decodeBytes(data, expectString(encoding), expectString(errors)),
    ),
    hex: keywordMethod({ sep: '' }, ({ data }, { sep }) =>
      Array.from(data, (byte) => byte.toString(16).padStart(2, '0')).join(expectString(sep)),
    ),
  },
  'capitalize center count endswith expandtabs find fromhex index isalnum isalpha isascii isdigit islower isspace ' +
    'istitle isupper join ljust lower lstrip maketrans partition removeprefix removesuffix replace rfind rindex ' +
    'rjust rpartition rsplit rstrip split splitlines startswith strip swapcase title translate upper zfill',
);
