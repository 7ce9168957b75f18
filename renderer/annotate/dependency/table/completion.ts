/** What is offered while a cell is typed in. */
import { BLANK, ROOT } from '../../../../common/dependency/tree'
import type { Choice } from '../../../shared/question'
import type { Column } from './columns'
import { featureChoices, type KnownFeatures } from './features'
import { itemsOf, nameOf, valueOf } from '../../../../common/dependency/items'
import type { Row } from './rows'
import { UNIVERSAL_FEATURES, UNIVERSAL_TAGS, universalFeaturesOf } from './universal-features'

const MOST_OFFERED = 50

export type ListedField = 'upos' | 'xpos' | 'deprel' | 'feats' | 'misc'

/** The values in use, commonest first. FEATS and MISC come as single items. */
export interface Usage {
  project(field: ListedField): string[]
  model(field: ListedField): string[]
  featuresOf(upos: string): string[]
}

export interface Completion {
  choices: Choice[]
  /** Whether the first choice is taken unless another is chosen. Free text is taken as it is typed. */
  isEager: boolean
}

export function knownFeatures(usage: Usage, upos: string): KnownFeatures {
  const [project, model, own] = [usage.project('feats'), usage.model('feats'), usage.featuresOf(upos)]
  const universal = universalFeaturesOf(upos)
  // The model does not say which tag has which feature, so its features are sorted out by their names.
  const names = universal.map(nameOf)
  const modelled = [...project, ...model].filter((feature) => names.includes(nameOf(feature)))
  const suited = own.length > 0 ? own : [...new Set([...modelled, ...universal])]
  return { suited, others: [...project, ...model, ...UNIVERSAL_FEATURES] }
}

/** An exact match comes first, then the values that start with the query. Those that only contain it follow what is typed. */
function matching(values: string[], query: string): Choice[] {
  const wanted = query.toLowerCase()
  const rank = (value: string): number => {
    const at = value.toLowerCase().indexOf(wanted)
    return value === query ? 0 : at < 0 ? Infinity : at > 0 ? 4 : value.length === query.length ? 1 : 2
  }
  const known = [...new Set(values)].filter((value) => rank(value) < Infinity).sort((a, b) => rank(a) - rank(b))
  const choices = known.slice(0, MOST_OFFERED).map((value): Choice => ({ value, title: value }))
  if (query === '' || known[0] === query || known.length === 0) return choices
  const starting = known.filter((value) => rank(value) < 4).length
  return choices.toSpliced(starting, 0, { value: query, title: query, hint: 'as typed' })
}

/** A head is given by its number or by the start of its form. Nearer words come first. */
function headChoices(row: Row, rows: Row[], query: string): Choice[] {
  const distance = ({ id }: Row): number => Math.abs(Number(id) - Number(row.id))
  const words = rows.filter(({ id, kind }) => kind === 'word' && id !== row.id)
  const heads = [
    { id: String(ROOT), form: 'root' },
    ...(query ? words.sort((a, b) => distance(a) - distance(b)) : words),
  ]
  return heads
    .filter(({ id, form }) => (/^\d+$/.test(query) ? id === query : form.toLowerCase().startsWith(query.toLowerCase())))
    .map(({ id, form }) => ({ value: id, title: id, hint: form }))
}

export function completionFor(row: Row, { field, item }: Column, typed: string, rows: Row[], usage: Usage): Completion {
  const query = typed.trim()
  const isEager = query !== ''
  const valuesAmong = (items: string[]): string[] => items.filter((own) => nameOf(own) === item).map(valueOf)
  switch (field) {
    case 'head':
      return { choices: headChoices(row, rows, query), isEager }
    case 'upos':
    case 'xpos':
    case 'deprel': {
      const universal = field === 'upos' ? UNIVERSAL_TAGS : []
      const inSentence = rows.map((other) => other[field]).filter((value) => value !== BLANK)
      const values = [...usage.project(field), ...inSentence, ...usage.model(field), ...universal]
      return { choices: matching(values, query), isEager }
    }
    case 'feats': {
      const known = knownFeatures(usage, row.upos)
      if (item) return { choices: matching(valuesAmong([...known.suited, ...known.others]), query), isEager }
      return { choices: featureChoices(typed, row.feats, known).slice(0, MOST_OFFERED), isEager }
    }
    case 'misc': {
      const items = [...usage.project('misc'), ...rows.flatMap(({ misc }) => itemsOf(misc))]
      const done = item ? '' : query.slice(0, query.lastIndexOf('|') + 1)
      const last = query.slice(done.length)
      const choices = last ? matching(item ? valuesAmong(items) : items, last) : []
      const offered = choices.filter(({ title }) => title !== last)
      return { choices: offered.map((choice) => ({ ...choice, value: done + choice.value })), isEager: false }
    }
    default:
      return { choices: [], isEager: false }
  }
}
