import { z } from 'zod'
import { cell, command, natural, sharedCommands } from '../schemas'
import type { ArcCommand } from './commands'
import { TAG_FIELDS } from './tree'

const word = natural.min(1)
const deprel = z.string().max(200).regex(/^\S+$/, 'a label cannot be empty or hold a space')

export const arcSchema = z.strictObject({ word, head: natural, deprel: deprel.optional() })

export const arcCommandSchema: z.ZodType<ArcCommand> = z.discriminatedUnion('type', [
  command('attach', { word, head: natural, deprel: deprel.optional() }),
  command('label', { word, deprel }),
  command('tag', { word, field: z.enum(TAG_FIELDS), value: cell }).refine(
    ({ field, value }) => field === 'lemma' || !/\s/.test(value),
    'only a lemma may hold a space',
  ),
  command('pin', { word, pinned: z.boolean() }),
  command('ban', { word }),
  command('unban', { arc: arcSchema }),
  command('answer', { arc: arcSchema, isRight: z.boolean() }),
  command('pick', { arcs: z.array(z.strictObject({ head: natural, deprel: cell })) }),
  ...sharedCommands,
])
