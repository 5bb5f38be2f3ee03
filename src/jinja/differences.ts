import { PLUGIN_DIFFERENCES } from './filters/ansible/differences.js';
import type { KnownDifference } from './known-difference.js';

/** Where the embedded templar is known to part from ansible-core 2.19. */
export const TEMPLATING_DIFFERENCES: readonly KnownDifference[] = [
  {
    example: 'when: "{{ text_of_a_condition }}"',
    ansible: 'Evaluates the string again if it came unchanged from one of your files. Deprecated.',
    embedded: 'Refused. A template that gives a boolean works.',
    refused: true,
  },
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
    embedded: 'It becomes plain text there, so what is added to it later is not escaped.',
    refused: false,
  },
  {
    example: '10.0 ** 23',
    ansible: "Uses the C library's `pow`, which may round either way when the result lies halfway between two floats.",
    embedded: 'The last digit may differ in such a case.',
    refused: false,
  },
  {
    example: 'a + b + ..., with 200 or more terms',
    ansible: "Runs out of Python's stack.",
    embedded: 'Gives the value.',
    refused: false,
  },
  {
    example: '1000 is sameas(999 + 1)',
    ansible: 'Depends on whether Python happens to share the two objects.',
    embedded: 'Equal strings and equal integers are always the same object.',
    refused: false,
  },
  {
    example: "{% if false %}{{ costly }}{% endif %}, where `costly` calls lookup('pipe', ...)",
    ansible: 'Works out every variable that a template names.',
    embedded: 'Works out only those that are reached.',
    refused: false,
  },
  {
    example: "'a'.__class__ is defined, 'a'.upper | string",
    ansible: 'Names the unsafe attribute in its error, and prints a function with its address.',
    embedded: 'The attribute is undefined as any other, and a function prints without an address.',
    refused: false,
  },
  {
    example: "'a'.center()",
    ansible: "Has Python's wording for each error.",
    embedded: 'Fails too, but the wording is equal only for undefined values and the commonest type and syntax errors.',
    refused: false,
  },
  ...PLUGIN_DIFFERENCES,
];
