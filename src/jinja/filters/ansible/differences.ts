import type { KnownDifference } from '../../known-difference.js';

/** Where Ansible's own filters, tests and lookups, and the reading of YAML, part from ansible-core 2.19. */
export const PLUGIN_DIFFERENCES: readonly KnownDifference[] = [
  {
    example: "['a', 'b'] | union(['c']), and intersect, difference, symmetric_difference",
    ansible:
      'Gives strings in an order that changes with each run, so a file written from them unsorted is not idempotent.',
    embedded:
      'Keeps the order of the input, and reverses it on the idempotence run, so that fault always shows. Integers come in the same order as in Ansible.',
    refused: false,
  },
  {
    example: "query('fileglob', '*')",
    ansible: "Gives the file system's order.",
    embedded: 'Sorts by name.',
    refused: false,
  },
  {
    example: "'a' | password_hash('sha512')",
    ansible: 'Uses 656,000 rounds if passlib is installed, and else 5,000.',
    embedded: 'Acts as Ansible with passlib.',
    refused: false,
  },
  {
    example: 'secret | to_yaml, secret is vault_encrypted',
    ansible: 'Marks the string that a `!vault` value gave.',
    embedded: 'Takes any string that is equal to a decrypted value for that value.',
    refused: false,
  },
  {
    example: '2 | pow(0.3), 2 | log(7)',
    ansible: 'Uses the C library.',
    embedded: 'The last digit may differ.',
    refused: false,
  },
  {
    example:
      "password_hash('bcrypt'), vault(wrap_object=true), random(seed=1.5), to_json(profile=...), to_yaml(canonical=true)",
    ansible: 'Supported.',
    embedded: 'Refused.',
    refused: true,
  },
  {
    example: "now().astimezone(), to_datetime('%G'), '%Ey' | strftime, '%Z' | strftime outside UTC",
    ansible: 'Supported.',
    embedded: 'Refused.',
    refused: true,
  },
  {
    example: 'regex_search with \\N{NAME}, (?L) or (?t)',
    ansible: "Follows the controller's Python.",
    embedded: 'Refused. All else follows Python 3.11.',
    refused: true,
  },
  {
    example: 'YAML with !!set, an alias inside its own anchor, or a colon directly after an anchor or alias (`*a: 1`)',
    ansible: 'Loads it.',
    embedded: 'Refused.',
    refused: true,
  },
  {
    example: 'YAML with U+2028 or U+2029 outside quotes, or with a block of only spaces under `|2`',
    ansible: 'Takes the two characters for line breaks, and keeps the spaces.',
    embedded: 'Takes them for text, and reads the block as empty.',
    refused: false,
  },
];
