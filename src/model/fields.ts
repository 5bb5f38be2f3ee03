import * as z from 'zod';

export const text = z.string();
export const count = z.int().nonnegative();
export const optionalText = text.exactOptional();
export const optionalFlag = z.boolean().exactOptional();
export const milliseconds = z.number().min(-8e15).max(8e15);

/** A name that only gets shown. A report of a later release may hold others than these. */
export const shownName = <Name extends string>(): z.ZodType<Name> => text as z.ZodType as z.ZodType<Name>;

export const location = z.object({ file: text, line: count, column: count.exactOptional() });

/** A place in a user's file. `file` is absolute; lines and columns count from 1. */
export interface Location extends z.infer<typeof location> {}
