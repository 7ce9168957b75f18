import { z } from 'zod'
import type { Constraints } from '../../../common/constituency/constraints'
import { partSchema } from '../../../common/constituency/schemas'
import type { ArcConstraints } from '../../../common/dependency/constraints'
import { arcSchema } from '../../../common/dependency/schemas'
import { InputError, messageOf } from '../../../common/errors'
import { describeIssue } from '../../../common/schemas'
import { splitLines } from './encoding'

/** Not strict, so that the constituents of a JSON result can be fed back as they are. */
const parts = z.array(z.object(partSchema.shape)).default([])
const arcs = z.array(arcSchema).default([])

export const spanConstraintsSchema: z.ZodType<Constraints> = z.strictObject({
  prefix: parts,
  require: parts,
  forbid: parts,
})
export const arcConstraintsSchema: z.ZodType<ArcConstraints> = z.strictObject({ require: arcs, forbid: arcs })

/** Reads one JSON object from each line, and keys it by the line's index. A blank line constrains nothing. */
export function readConstraints<Read>(text: string, file: string, schema: z.ZodType<Read>): Map<number, Read> {
  const byLine = new Map<number, Read>()
  splitLines(text).forEach((line, index) => {
    if (line.trim() === '') return
    let value: unknown
    try {
      value = JSON.parse(line)
    } catch (error) {
      throw new InputError(file, index + 1, `this line is not JSON: ${messageOf(error)}`)
    }
    const checked = schema.safeParse(value)
    if (!checked.success) throw new InputError(file, index + 1, describeIssue(checked.error))
    byLine.set(index, checked.data)
  })
  return byLine
}
