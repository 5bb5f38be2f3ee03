import * as z from 'zod/mini';
import { annotations } from '../yaml/schema/parts.js';
import { scenarioSchema } from './schema.js';

/** The text of schema/scenario.schema.json, for editors. */
export function scenarioJsonSchema(): string {
  const { $schema, ...generated } = z.toJSONSchema(scenarioSchema, { target: 'draft-7', metadata: annotations });
  const schema = {
    $schema,
    title: 'Rolecall scenario',
    ...generated,
    patternProperties: { '^x-': { description: 'Holds YAML anchors; Rolecall does not read it.' } },
  };
  return `${JSON.stringify(schema, null, 2)}\n`;
}
