/**
 * What a simulated annotator, who knows the gold tree, would correct next. A correction has the `part` to select, and
 * `isGood` tells whether a command that the window offers would do. Failing that, they press `key` and type `answer`.
 */
import { readFileSync } from 'node:fs'
import { contains, crosses, samePart, sameSpan } from '../../common/constituency/tree'
import { readConllu } from '../../main/treebank/formats/conllu'
import { treesOf } from '../support/models'
import { english, ud } from '../support/paths'

function nodeCorrection({ nodes }, gold) {
  const missing = gold.filter((node) => !nodes.some((own) => samePart(own, node)))
  const isGold = (node) => gold.some((own) => samePart(own, node))
  const part = nodes.findIndex((node) => !isGold(node))
  if (part >= 0) {
    const wrong = nodes[part]
    const relabelled = missing.find((node) => sameSpan(node, wrong) && node.isTag === wrong.isTag)
    const isGood = (command) => missing.some((node) => samePart(node, { ...wrong, ...command }))
    return relabelled ? { part, isGood, key: 'l', answer: relabelled.label } : { part, isGood, key: 'Delete' }
  }
  // Every node is right, so one can only be missing. Its words are selected from its first child on.
  const absent = missing.find((node) => !nodes.some((own) => crosses(own, node)))
  if (!absent) return null
  const first = nodes.findIndex((node) => contains(absent, node))
  return {
    part: first,
    isGood: (command) => command.type === 'insert' && samePart(command, absent),
    before: Array(absent.end - nodes[first].end).fill('Shift+ArrowRight'),
    key: 'i',
    answer: absent.label,
  }
}

/** Heads are corrected from the root down, since a head that would close a cycle of pins is refused. */
function arcCorrection({ words }, gold) {
  const depthOf = (index) => (gold[index].head === 0 ? 0 : 1 + depthOf(gold[index].head - 1))
  const fields = ['head', 'deprel', 'upos']
  const wrongField = (index) => fields.find((field) => words[index][field] !== gold[index][field])
  const [part] = [...gold.keys()].filter(wrongField).sort((a, b) => depthOf(a) - depthOf(b))
  if (part === undefined) return null
  const field = wrongField(part)
  const value = gold[part][field]
  return {
    part,
    isGood: (command) => command[field] === value,
    key: { head: 'h', deprel: 'l', upos: 't' }[field],
    answer: field === 'head' ? `${value} ${gold[value - 1]?.form ?? 'root'}` : value,
  }
}

/** `stepKey` selects the next part. Commands of the `listed` types are taken from the inspector, where each has a digit. */
export const ANNOTATORS = {
  constituents: {
    sentences: () => treesOf(english('dev.ptb')).map(({ words, tree }) => ({ words, gold: tree.nodes })),
    correction: nodeCorrection,
    listed: ['reshape', 'insert'],
    stepKey: { key: '.', code: 'Period' },
    digitOf: (command, offered) => offered.indexOf(command) + 1,
  },
  dependencies: {
    sentences: () =>
      readConllu(readFileSync(ud('en_ewt/dev.conllu'), 'utf8'), 'dev').map(({ words }) => ({
        words: words.map(({ form }) => form),
        gold: words,
      })),
    correction: arcCorrection,
    listed: ['attach', 'label'],
    stepKey: { key: 'ArrowRight', code: 'ArrowRight' },
    digitOf: (command, offered) =>
      offered.filter(({ type }) => type === command.type).indexOf(command) + (command.type === 'attach' ? 1 : 5),
  },
}
