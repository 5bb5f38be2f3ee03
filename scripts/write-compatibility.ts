// Writes docs/compatibility.md: npm run compatibility
import { writeFileSync } from 'node:fs';
import { packageFile } from '../src/local/package-files.js';
import { compatibilityPage } from './compatibility/page.js';

writeFileSync(packageFile('docs', 'compatibility.md'), await compatibilityPage());
