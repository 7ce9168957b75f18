import { z, type ZodError } from 'zod'

export const natural = z.number().int().nonnegative()

/** Anything that fits in a CoNLL-U cell. */
export const cell = z
  .string()
  .max(2000)
  .regex(/^\S(?:[^\t\r\n\u2028\u2029]*\S)?$/, 'a value cannot be empty, or hold a tab or a line break')

export function command<Type extends string, Shape extends z.ZodRawShape>(
  type: Type,
  shape: Shape,
): z.ZodObject<{ type: z.ZodLiteral<Type> } & Shape> {
  return z.strictObject({ type: z.literal(type), ...shape })
}

/** The commands that read alike for both kinds of tree. */
export const sharedCommands = [
  command('validate', { count: natural }),
  command('accept', { accepted: z.boolean() }),
  command('reparse', {}),
  command('release', {}),
] as const

export const pcfgSettingsSchema = z.object({
  /** How many siblings a helper symbol remembers; null for all. */
  horizontal: natural.nullable(),
  /** How many labels a phrase's symbol holds, its own included: 1 is the plain treebank grammar. */
  vertical: z.number().int().min(1).max(10),
  /** Whether a tag's symbol holds its parent's label too. */
  tagParents: z.boolean(),
  unknown: z.enum(['classes', 'floor']),
})

/** What is left out is chosen to suit the treebank. */
export const latentSettingsSchema = z.object({
  rounds: natural.min(1).max(6).optional(),
  grammars: natural.min(1).max(16).optional(),
  folds: natural.min(2).max(20).optional(),
})

/** The first thing that a schema found wrong, on one line. */
export function describeIssue({ issues: [{ path, message }] }: ZodError): string {
  return path.length > 0 ? `${path.map(String).join('.')}: ${message}` : message
}

/** For a model's word lists, which a schema for each entry would take a good part of the loading time to check. */
export function longList<Entry>(isEntry: (entry: unknown[]) => boolean): z.ZodType<Entry[]> {
  const isList = (list: unknown): boolean =>
    Array.isArray(list) && list.every((entry) => Array.isArray(entry) && isEntry(entry))
  return z.custom<Entry[]>(isList, 'an entry of this list has the wrong form')
}
