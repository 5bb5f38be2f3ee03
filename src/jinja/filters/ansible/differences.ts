import type { KnownDifference } from '../../known-difference.js';

/** Where Ansible's own filters, tests and lookups, and the reading of YAML, part from ansible-core 2.19. */
export const PLUGIN_DIFFERENCES: readonly KnownDifference[] = [
  {
    example: "['a', 'b'] | union(['c']), and intersect, difference, symmetric_difference",
    ansible: 'Gives strings in an order that changes with each run.',
    embedded:
      'Keeps the order of the input, and reverses it on the idempotence run. Integers come in the same order as in Ansible.',
    why: 'It is stricter: a file written from them unsorted is never idempotent, where under Ansible that is chance.',
    refused: false,
  },
  {
    example: "'a' | password_hash('sha512'), lookup('password', 'f', encrypt='sha512_crypt')",
    ansible: 'Needs passlib. Without it, 2.19 fails.',
    embedded: 'With no Ansible, acts as Ansible with passlib, and refuses bcrypt.',
    why: 'With one, its own filter or lookup is borrowed.',
    refused: false,
  },
  {
    example: 'secret | to_yaml, secret is vault_encrypted',
    ansible: 'Marks the string that a `!vault` value gave.',
    embedded: 'With no Ansible, takes any string that is equal to a decrypted value for that value.',
    why: 'With one, the job is handed over.',
    refused: false,
  },
  {
    example: '2 | pow(0.3), 2 | log(7), 2 | root',
    ansible: 'Uses the C library.',
    embedded: 'With no Ansible, the last digit may differ.',
    why: 'With one, its own filter is borrowed.',
    refused: false,
  },
  {
    example: 'vault(wrap_object=true), random(seed=1.5), to_json(profile=...), to_yaml(canonical=true)',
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
    example: 'YAML with U+2028 or U+2029 outside quotes',
    ansible: 'Takes the two characters for line breaks.',
    embedded: 'Refused.',
    refused: true,
  },
];
