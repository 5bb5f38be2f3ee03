import { KEYS } from '../../src/scenario/molecule/keys/table.js';

const TABLE = /(?<=<!-- keys -->\n).*(?=<!-- end of keys -->)/s;

function table(): string {
  const rows = ['honoured', 'harmless', 'refused'].flatMap((kind) =>
    KEYS.filter((row) => row.class === kind).map(({ keys, says, driver, unless }) => {
      const notes = [says, unless && `Let through: ${unless.text}.`, driver && `Only the ${driver} driver reads this.`];
      return `| ${keys.map((key) => `\`${key}\``).join(', ')} | ${kind} | ${notes.filter(Boolean).join(' ')} |\n`;
    }),
  );
  return `| Keys | Class | |\n|---|---|---|\n${rows.join('')}`;
}

/** docs/molecule.md, with its table of keys as the code has it. */
export function withMoleculeKeys(page: string): string {
  return page.replace(TABLE, table);
}
