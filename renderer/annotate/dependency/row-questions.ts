/** Edits of what CoNLL-U has beyond the tree: MISC, comments, multiword tokens, empty nodes and enhanced arcs. */
import { enhancedArcsOf, headOfArc, labelOfArc, type DoubtedArc } from '../../../common/dependency/enhanced-arcs'
import { BLANK } from '../../../common/dependency/tree'
import type { InventoryField } from '../../../common/queue'
import type { ConlluRow } from '../../../common/views'
import { app } from '../../shared/app.svelte'
import { inventoryChoices } from '../inventory'
import type { ArcEditor } from './editor.svelte'
import { askFeatures } from './questions'

type TextField = Exclude<keyof ConlluRow, 'id' | 'deps'> & InventoryField

const rowOf = (editor: ArcEditor, id: string): ConlluRow | undefined => editor.rows.find((row) => row.id === id)
const nameOf = (editor: ArcEditor, id: string): string =>
  id === '0' ? '0 root' : `${id} ${rowOf(editor, id)?.form ?? ''}`

export function askCell(editor: ArcEditor, row: string, field: TextField): void {
  const own = rowOf(editor, row)
  const current = own?.[field]
  const column = field.toUpperCase() as Uppercase<TextField>
  const set = (value: string): void => editor.session.edit({ type: 'cell', row, column, value })
  if (own && field === 'feats') return askFeatures(editor, own, set)
  app.ask({
    title: `${column} of ${nameOf(editor, row)}`,
    initial: current === BLANK ? undefined : current,
    choices: [{ value: BLANK, title: BLANK, hint: 'none' }],
    more: inventoryChoices(field),
    separator: field === 'misc' ? '|' : undefined,
    describeTyped: () => 'as typed',
    typedFirst: field !== 'upos' && field !== 'xpos',
    answer: set,
  })
}

/** Changes an arc's label, adds the arc if it has none yet, or removes it. */
export function askEnhancedLabel(editor: ArcEditor, row: string, head: string, old?: string): void {
  app.ask({
    title: `Enhanced arc from ${nameOf(editor, head)} to ${nameOf(editor, row)}`,
    choices: old ? [{ value: '', title: `Remove ${old}` }] : [],
    more: inventoryChoices('deprel'),
    describeTyped: () => 'as typed',
    answer: (label) => {
      const others = enhancedArcsOf(rowOf(editor, row)?.deps ?? BLANK).filter(
        (arc) => arc.head !== head || arc.label !== old,
      )
      const value =
        [...others, ...(label ? [{ head, label }] : [])].map((arc) => `${arc.head}:${arc.label}`).join('|') || BLANK
      editor.session.edit({ type: 'cell', row, column: 'DEPS', value })
    },
  })
}

export function settleArcs(editor: ArcEditor, doubts: DoubtedArc[], keep: boolean): void {
  editor.session.edit({ type: 'settleArcs', arcs: doubts.map(({ row, arc }) => ({ row, arc })), keep })
}

export function askAboutDoubt(editor: ArcEditor, doubt: DoubtedArc): void {
  const { row, arc, reason } = doubt
  const [head, label, all] = [headOfArc(arc), labelOfArc(arc), editor.doubtedArcs]
  const hint = `${nameOf(editor, head)} –${label}→ ${nameOf(editor, row)}`
  app.ask({
    title: `In doubt: ${reason}`,
    choices: [
      { value: 'keep', title: 'Keep it', hint },
      { value: 'remove', title: 'Remove it', hint },
      { value: 'label', title: 'Change its label…' },
      ...(all.length > 1
        ? [
            { value: 'keep all', title: `Keep all ${all.length} arcs in doubt` },
            { value: 'remove all', title: `Remove all ${all.length} arcs in doubt` },
          ]
        : []),
    ],
    answer: (choice) =>
      choice === 'label'
        ? askEnhancedLabel(editor, row, head, label)
        : settleArcs(editor, choice.endsWith('all') ? all : [doubt], choice.startsWith('keep')),
  })
}

/** Lists the word's arcs, with those in doubt first. */
export function askEnhanced(editor: ArcEditor, row: string): void {
  const doubtOf = (head: string, label?: string): DoubtedArc | undefined =>
    editor.doubtedArcs.find((doubt) => doubt.row === row && doubt.arc === `${head}:${label}`)
  const arcs = enhancedArcsOf(rowOf(editor, row)?.deps ?? BLANK)
    .map((arc) => ({ ...arc, isDoubted: doubtOf(arc.head, arc.label) !== undefined }))
    .sort((a, b) => Number(b.isDoubted) - Number(a.isDoubted))
  const heads = ['0', ...editor.rows.map(({ id }) => id).filter((id) => id !== row && !id.includes('-'))]
  app.ask({
    title: `Enhanced arcs to ${nameOf(editor, row)}: change one, or choose a new head`,
    choices: [
      ...arcs.map(({ head, label, isDoubted }) => ({
        value: `${head} ${label}`,
        title: `${label} of ${nameOf(editor, head)}`,
        hint: isDoubted ? 'in doubt: keep or remove' : 'change or remove',
      })),
      ...heads.map((head) => ({ value: head, title: nameOf(editor, head), hint: 'new arc' })),
    ],
    answer: (choice) => {
      const [head, label] = choice.split(' ') as [string, string?]
      const doubt = doubtOf(head, label)
      if (doubt) askAboutDoubt(editor, doubt)
      else askEnhancedLabel(editor, row, head, label)
    },
  })
}

/** Offers to edit or remove a multiword token or an empty node. */
export function askAboutRow(editor: ArcEditor, id: string): void {
  const isToken = id.includes('-')
  const fields: TextField[] = isToken ? ['form', 'misc'] : ['form', 'lemma', 'upos', 'xpos', 'feats', 'misc']
  app.ask({
    title: `${isToken ? 'Multiword token' : 'Empty node'} ${nameOf(editor, id)}`,
    choices: [
      ...(isToken ? [] : [{ value: 'deps', title: 'Enhanced arcs', hint: rowOf(editor, id)?.deps }]),
      ...fields.map((field) => ({ value: field, title: field.toUpperCase(), hint: rowOf(editor, id)?.[field] })),
      { value: 'delete', title: isToken ? 'Undo the token, and keep its words' : 'Delete it' },
    ],
    answer: (choice) => {
      if (choice === 'deps') askEnhanced(editor, id)
      else if (choice !== 'delete') askCell(editor, id, choice as TextField)
      else editor.session.edit(isToken ? { type: 'dropToken', word: parseInt(id) } : { type: 'deleteEmpty', row: id })
    },
  })
}

export function askToken(editor: ArcEditor, word: number): void {
  const token = editor.rows.find(
    ({ id }) => id.includes('-') && parseInt(id) <= word && word <= Number(id.split('-')[1]),
  )
  if (token) return askAboutRow(editor, token.id)
  app.ask({
    title: 'Multiword token over',
    choices: editor.words.slice(word, word + 5).map((_, more) => ({
      value: String(word + more + 1),
      title: editor.words.slice(word - 1, word + more + 1).join(' '),
    })),
    answer: (last) => editor.session.edit({ type: 'makeToken', first: word, last: Number(last) }),
  })
}

export function askEmptyNode(editor: ArcEditor, after: number): void {
  const empties = editor.rows.filter(({ id }) => id.includes('.'))
  app.ask({
    title: `Form of a new empty node ${after > 0 ? `after “${editor.words[after - 1]}”` : 'at the start'}`,
    // A leading tab marks the choice of an existing node, since no typed form can hold a tab.
    choices: [
      ...empties.map(({ id }) => ({ value: `\t${id}`, title: nameOf(editor, id), hint: 'edit this one' })),
      { value: BLANK, title: BLANK, hint: 'no form' },
    ],
    describeTyped: () => 'as typed',
    typedFirst: true,
    answer: (form) =>
      form.startsWith('\t')
        ? askAboutRow(editor, form.slice(1))
        : editor.session.edit({ type: 'addEmpty', after, form }),
  })
}

/** Asks which comment, then for its line. */
export function askComment(editor: ArcEditor): void {
  const lines = editor.session.sentence?.sheet?.comments ?? []
  const askLine = (place: number, initial: string): void =>
    app.ask({
      title: 'Comment',
      initial,
      appends: true,
      choices: place < lines.length ? [{ value: '', title: 'Remove it' }] : [],
      describeTyped: () => 'as typed',
      typedFirst: true,
      answer: (line) =>
        editor.session.edit({
          type: 'comments',
          lines: lines.toSpliced(place, 1, ...(line ? [line.startsWith('#') ? line : `# ${line}`] : [])),
        }),
    })
  app.ask({
    title: 'Comments: choose one, or name a new one',
    choices: lines.map((line, place) => ({ value: `\t${place}`, title: line })),
    more: inventoryChoices('comment'),
    describeTyped: () => 'new',
    answer: (choice) =>
      choice.startsWith('\t')
        ? askLine(Number(choice), lines[Number(choice)])
        : askLine(lines.length, `# ${choice} = `),
  })
}
