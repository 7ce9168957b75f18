import type { ZodError } from 'zod'

/** The first thing that a schema found wrong, on one line. */
export function describeIssue({ issues: [{ path, message }] }: ZodError): string {
  return path.length > 0 ? `${path.map(String).join('.')}: ${message}` : message
}
