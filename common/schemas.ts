import { z, type ZodError } from 'zod'

export const natural = z.number().int().nonnegative()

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

/** The first thing that a schema found wrong, on one line. */
export function describeIssue({ issues: [{ path, message }] }: ZodError): string {
  return path.length > 0 ? `${path.map(String).join('.')}: ${message}` : message
}
