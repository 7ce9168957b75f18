import { z } from 'zod'
import { command, natural, sharedCommands } from '../schemas'
import type { Command } from './commands'
import { LABEL_PATTERN } from './labels'

const label = z.string().max(200).regex(LABEL_PATTERN, 'a label cannot be empty, or hold a space or a round bracket')
const span = { start: natural, end: natural }

export const partSchema = z.strictObject({ label, ...span, isTag: z.boolean().optional() })

/** A node as it stands in a tree. Its label may be empty, since an imported bracket may have none. */
const nodeSchema = z.strictObject({ label: label.or(z.literal('')), ...span, isTag: z.boolean() })

export const commandSchema: z.ZodType<Command> = z.discriminatedUnion('type', [
  command('relabel', { node: natural, label }),
  command('reshape', { node: natural, ...span, label: label.optional() }),
  command('insert', { label, ...span, isTag: z.boolean(), above: natural.optional() }),
  command('move', { node: natural, parent: natural }),
  command('delete', { node: natural }),
  command('pin', { node: natural, pinned: z.boolean() }),
  command('ban', { node: natural }),
  command('answer', { node: natural, isRight: z.boolean() }),
  command('unban', { part: nodeSchema.partial({ isTag: true }) }),
  command('pick', { nodes: z.array(nodeSchema.extend({ suffix: label.optional() })) }),
  command('empties', {
    node: z.number().int().min(-1),
    empties: z.array(z.strictObject({ at: natural, brackets: z.string().max(100_000) })),
  }),
  command('coindex', { node: natural, holder: z.number().int().min(-1), place: natural }),
  ...sharedCommands,
])
