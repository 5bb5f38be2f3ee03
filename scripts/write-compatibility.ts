// Writes docs/compatibility.md, and the table of keys in docs/molecule.md: npm run compatibility
import { readFileSync, writeFileSync } from 'node:fs';
import { packageFile } from '../src/local/package-files.js';
import { withMoleculeKeys } from './compatibility/molecule-keys.js';
import { compatibilityPage } from './compatibility/page.js';

writeFileSync(packageFile('docs', 'compatibility.md'), await compatibilityPage());
const molecule = packageFile('docs', 'molecule.md');
writeFileSync(molecule, withMoleculeKeys(readFileSync(molecule, 'utf8')));
