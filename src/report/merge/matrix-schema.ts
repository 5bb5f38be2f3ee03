import * as z from 'zod';
import { text } from '../../model/fields.js';

const jobEntry = z.object({ scenario: text, file: text, target: text, engine: text, ansible: text, command: text });
const shardEntry = z.object({ shard: text.regex(/^\d+\/\d+$/), command: text });

/** What `rolecall matrix` prints. */
export const matrixSchema = z.object({ include: z.array(z.union([shardEntry, jobEntry])).min(1) });

export type PlannedEntry = z.infer<typeof matrixSchema>['include'][number];
