import { expect, test } from 'vitest';
import { parseTransactionTable } from '../../../../../src/executor/embedded/modules/system/packages/dnf/transaction-table.js';

const rowsOf = (table: string) => parseTransactionTable(table).map(({ action, nevra }) => `${action} ${nevra}`);

test("reads dnf 4's table, with a wrapped row, an obsolete package and a skipped one", () => {
  const table = `Dependencies resolved.
==========================================================
 Package      Architecture Version       Repository  Size
==========================================================
Installing:
 app          noarch       1.10-1        local      6.2 k
     replacing  old-app.noarch 0.9-1
Installing weak dependencies:
 a-name-that-is-too-long-for-its-column
              x86_64       1:3.0-1.el9   local       36  
Skipping packages with broken dependencies:
 broken       noarch       1-1           local      1.0 k

Transaction Summary
==========================================================
Install  2 Packages
`;
  expect(rowsOf(table)).toEqual([
    'Installing app-1.10-1.noarch',
    'Removing old-app-0.9-1.noarch',
    'Installing a-name-that-is-too-long-for-its-column-1:3.0-1.el9.x86_64',
  ]);
});

test("reads dnf 5's table, in which an upgrade lists what it replaces", () => {
  const table = `Package           Arch   Version       Repository      Size
Upgrading:
 app              x86_64 0:2.0-1.fc41  updates    436.9 KiB
   replacing app  x86_64 0:1.0-1.fc41  fedora     430.0 KiB
Installing dependencies:
 lib              x86_64 6.9-4.fc41    fedora       1.1 MiB

Transaction Summary:
 Installing:         1 package
`;
  expect(rowsOf(table)).toEqual(['Upgrading app-2.0-1.fc41.x86_64', 'Installing lib-6.9-4.fc41.x86_64']);
});
