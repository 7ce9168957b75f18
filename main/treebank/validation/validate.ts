import { itemsOf } from '../../../common/dependency/items'
import { readIndex } from '../../../common/constituency/labels'
import { childLister, WRAPPER } from '../../../common/constituency/tree'
import { BLANK } from '../../../common/dependency/tree'
import type { Fault } from '../../../common/views'
import { readBrackets, type BracketedSentence } from '../formats/brackets'
import { CONLLU_COLUMNS } from '../formats/conllu'
import { splitLines } from '../formats/encoding'
import { checkEnhanced, checkFields, checkText, checkTree } from './conllu-content'
import { checkFormat, type Report } from './conllu-format'
import { checkRelations } from './conllu-relations'
import { strayLabel, type LabelSet } from './label-set'

/**
 * Checks one sentence's lines. Nothing else is checked if the format is wrong, and level 3 only if the heads form a
 * tree.
 */
export function conlluFaults(lines: readonly string[], columns: readonly string[], labels: LabelSet): Fault[] {
  const faults: Fault[] = []
  const report: Report = ({ line, part }, cause) => void faults.push({ line, part, cause })
  const rows = checkFormat(lines, columns, report)
  if (faults.length > 0) return faults
  for (const row of rows) {
    const features = itemsOf(row.feats).flatMap((feature) =>
      feature
        .replace(/^[^=]*=/, '')
        .split(',')
        .map((value) => `${feature.split('=')[0]}=${value}`),
    )
    const causes = [
      ...(['upos', 'xpos', 'deprel'] as const).map(
        (field) => row[field] !== BLANK && strayLabel(labels, field, row[field]),
      ),
      ...features.map((feature) => strayLabel(labels, 'feats', feature)),
    ]
    for (const cause of causes) if (cause) report(row, cause)
  }
  if (labels.level >= 2) {
    checkText(lines, rows, report)
    checkFields(rows, labels, report)
    checkEnhanced(rows, labels, report)
    const heads = checkTree(
      rows.filter(({ kind }) => kind === 'word'),
      report,
    )
    if (heads && labels.level >= 3) checkRelations(rows, heads, report)
  }
  return faults.sort((a, b) => a.line - b.line)
}

export function treeFaults({ words, tree }: BracketedSentence, labels: LabelSet): Fault[] {
  const faults: Fault[] = []
  const childrenOf = childLister(tree, words.length)
  const holders = [
    { part: null, empties: tree.empties },
    ...tree.nodes.map(({ empties = [] }, part) => ({ part, empties })),
  ]
  const labelled = [
    ...tree.nodes.map(({ suffix }) => suffix ?? ''),
    ...holders.flatMap(({ empties }) => empties.flatMap(({ brackets }) => brackets.match(/(?<=\()[^ ()]+/g) ?? [])),
  ]
  const indices = new Set(labelled.map(readIndex))
  for (const { part, empties } of holders) {
    const report = (cause: string | null, isWarning?: true): unknown =>
      cause && faults.push({ line: 0, part, cause, isWarning })
    const { label, isTag, suffix = '' } = tree.nodes[part ?? WRAPPER] ?? {}
    if (label === '') report('this bracket has no label')
    else if (label) report(strayLabel(labels, isTag ? 'tag' : 'phrase', label))
    for (const tag of suffix.match(/(?<=-)\p{L}[^-=]*/gu) ?? []) report(strayLabel(labels, 'function', tag))
    const bare =
      isTag || tree.nodes.length === 0 ? undefined : childrenOf(part ?? WRAPPER).find(({ kind }) => kind === 'word')
    if (bare) report(`“${words[bare.index]}” has no tag`)
    for (const [trace, index] of empties.flatMap(({ brackets }) => [...brackets.matchAll(/\*[^ ()]*?-(\d+)(?=\))/g)]))
      if (!indices.has(Number(index))) report(`the trace ${trace} has no node with the index ${index}`, true)
  }
  return faults
}

/** Here a fault's line is the file's, from 1. Unreadable brackets throw an `InputError`. */
export function* fileFaults(
  text: string,
  name: string,
  format: 'brackets' | 'conllu',
  labels: LabelSet,
  ids = new Set<string>(),
): Generator<Fault> {
  if (format === 'brackets') {
    for (const sentence of readBrackets(text, name))
      for (const fault of treeFaults(sentence, labels)) yield { ...fault, line: sentence.line }
    return
  }
  const at = (line: number, cause: string): Fault => ({ line, part: null, cause })
  const lines = splitLines(text)
  if (text.includes('\r'))
    yield at(splitLines(text.slice(0, text.indexOf('\r'))).length, 'lines must end in a line feed alone')
  const columns = /^#\s*global\.columns\s*=(.*)$/.exec(lines[0])?.[1].trim().split(/\s+/) ?? CONLLU_COLUMNS
  const count = lines.at(-1) === '' ? lines.length - 1 : lines.length
  let first = 0
  for (let index = 0; index <= count; index++) {
    if (index < count && lines[index].trim() !== '') continue
    if (index < count && lines[index] !== '') yield at(index + 1, 'this line looks blank, but has spaces')
    if (first < index) {
      const own = lines.slice(first, index)
      for (const fault of conlluFaults(own, columns, labels)) yield { ...fault, line: first + fault.line + 1 }
      for (const [offset, line] of labels.level >= 2 ? own.entries() : []) {
        const id = /^#\s*((?:sent|parallel)_id)\s*=\s*(.*)/.exec(line)?.slice(1).join(' ')
        if (id && ids.has(id)) yield at(first + offset + 1, `the ${id} is used twice`)
        if (id) ids.add(id)
      }
      if (index === count) yield at(index, 'a blank line must follow the last sentence')
    } else if (index < count) yield at(index + 1, 'one blank line follows each sentence, and no more')
    first = index + 1
  }
}
