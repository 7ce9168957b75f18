/** What a user has chosen for every project. */
import { z } from 'zod'

const names = z.array(z.string().max(100)).max(100)
const panel = z.strictObject({ isOpen: z.boolean(), size: z.number().min(0).max(10_000).nullable() })

export const settingsSchema = z.strictObject({
  theme: z.enum(['system', 'light', 'dark']),
  /** Whether a correction makes the parser predict the rest of the tree again. */
  reparse: z.boolean(),
  /** The protocol of interactive parsing: a correction also validates every node before it. */
  validateOnCorrection: z.boolean(),
  showEmpties: z.boolean(),
  showTable: z.boolean(),
  showHeads: z.boolean(),
  /** The name that edits are recorded under. If it is empty, the account's name is used. */
  annotator: z.string().max(100),
  /** The columns of the word table, or null for the usual ones. */
  tableColumns: names.nullable(),
  /** What is written under the words: `lemma`, `xpos`, `feats`, or `misc:` and a key. */
  tiers: names,
  /** Whether each kind of tree is drawn, or listed a part to a row. */
  views: z.strictObject({ constituency: z.enum(['tree', 'rows']), dependency: z.enum(['tree', 'rows']) }),
  /** Whether each sentence opens with its sure subtrees folded. */
  foldsSure: z.boolean(),
  /** A size is in pixels, and null until the user has dragged the panel's edge. */
  sidebar: panel,
  inspector: panel,
  tableHeight: panel.shape.size,
})

export type Settings = z.infer<typeof settingsSchema>

export const DEFAULT_SETTINGS: Settings = {
  theme: 'system',
  reparse: true,
  validateOnCorrection: false,
  showEmpties: true,
  showTable: true,
  showHeads: false,
  annotator: '',
  tableColumns: null,
  tiers: [],
  views: { constituency: 'tree', dependency: 'tree' },
  foldsSure: false,
  sidebar: { isOpen: true, size: null },
  inspector: { isOpen: true, size: null },
  tableHeight: null,
}
