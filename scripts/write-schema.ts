// Writes the JSON Schema for scenario files from the zod schema: npx tsx scripts/write-schema.ts
import { writeFileSync } from 'node:fs';
import { packageFile } from '../src/local/package-files.js';
import { scenarioJsonSchema } from '../src/scenario/json-schema.js';

writeFileSync(packageFile('schema', 'scenario.schema.json'), scenarioJsonSchema());
