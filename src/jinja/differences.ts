import { PLUGIN_DIFFERENCES } from './filters/ansible/differences.js';
import type { KnownDifference } from './known-difference.js';

/** Where the embedded templar is known to part from ansible-core 2.19. */
export const TEMPLATING_DIFFERENCES: readonly KnownDifference[] = [
  {
    example: '{% autoescape true %}, lipsum(), "\\N{BULLET}", (-1) ** 0.5, range(2 ** 53)',
    ansible: 'Supported.',
    embedded: 'Refused.',
    refused: true,
  },
  {
    example: "'a'.encode().upper(), 1.to_bytes(), 0.5.hex(), items.sort(key=f), 'a'.encode('cp1252')",
    ansible: "Has all of Python's methods and encodings.",
    embedded: 'Refused. Bytes have `decode` and `hex`; the encodings are UTF-8, UTF-16, ASCII and Latin-1.',
    refused: true,
  },
  {
    example: "'&eacute;' | striptags",
    ansible: 'Knows every HTML entity.',
    embedded: 'Refused, but for numeric entities and the commonest named ones.',
    refused: true,
  },
  {
    example: "(['<'] | map('e') | first) + '<'",
    ansible: 'Text from `escape`, `safe` or `tojson` stays marked as HTML inside lists, dicts and arguments.',
    embedded: 'Refused, in a template that also adds, formats or escapes text.',
    refused: true,
  },
  {
    example: '10.0 ** 23',
    ansible: "Uses the C library's `pow`, which may round either way when the result lies halfway between two floats.",
    embedded: 'Refused in such a case.',
    refused: true,
  },
  {
    example: 'a + b + ..., with more than 185 terms',
    ansible: 'Fails at about 200.',
    embedded: 'Refused.',
    refused: true,
  },
  {
    example: '1000 is sameas(999 + 1)',
    ansible: 'Depends on whether Python happens to share the two objects.',
    embedded: 'Refused for equal strings and equal numbers.',
    refused: true,
  },
  {
    example: '{% if false %}{{ unused }}{% endif %}',
    ansible: 'Works out every variable that a template names.',
    embedded: 'Works out those that are reached, and those that lead to a `pipe`, `lines` or `password` lookup.',
    why: 'Ansible ignores the value and the failure of a variable that is not reached.',
    refused: false,
  },
  {
    example: "'a'.__class__, 'a'.upper | string",
    ansible: 'Names the unsafe attribute in its error, and prints a method with its address.',
    embedded: 'The attribute is undefined as any other, and the address is random.',
    why: 'Both fail, and both print other text on each run.',
    refused: false,
  },
  {
    example: "'a'.center()",
    ansible: "Has Python's wording for each error.",
    embedded: 'The wording is equal only for undefined values and the commonest type and syntax errors.',
    why: 'The task fails either way.',
    refused: false,
  },
  ...PLUGIN_DIFFERENCES,
];
