import { z } from 'zod'
import { NO_CONSTRAINTS, type Constraints } from '../../common/constituency/constraints'
import { partSchema } from '../../common/constituency/schemas'
import { InputError, messageOf } from '../../common/errors'
import { describeIssue } from '../../common/schema-issue'
import { splitLines } from './encoding'

/** Not strict, so that the constituents of a JSON result can be fed back as they are. */
const parts = z.array(z.object(partSchema.shape)).default([])
const lineSchema = z.strictObject({ prefix: parts, require: parts, forbid: parts })

/** One object a line. A blank line constrains nothing. */
export function readConstraints(text: string, file: string): Constraints[] {
  return splitLines(text).map((line, index) => {
    if (line.trim() === '') return NO_CONSTRAINTS
    let value: unknown
    try {
      value = JSON.parse(line)
    } catch (error) {
      throw new InputError(file, index + 1, `this line is not JSON: ${messageOf(error)}`)
    }
    const checked = lineSchema.safeParse(value)
    if (!checked.success) throw new InputError(file, index + 1, describeIssue(checked.error))
    return checked.data
  })
}
