/** Random edits of a dependency tree, and checks of the enhanced graph that goes with it. */
import { CONLLU_COLUMNS } from '../../main/treebank/formats/conllu'
import { readLabelSet } from '../../main/treebank/validation/label-set'
import { conlluFaults } from '../../main/treebank/validation/validate'

const LABELS = 'nsubj obj obl obl:arg nmod nmod:poss advcl acl:relcl conj cc case mark fixed orphan punct'.split(' ')
const LEVEL_3 = readLabelSet('level 3', 'labels')

export const udFaults = (lines) => conlluFaults(lines, CONLLU_COLUMNS, LEVEL_3).map(({ cause }) => cause)
export const enhancedFaults = (lines) => udFaults(lines).filter((cause) => /DEPS|enhanced/.test(cause))

/** For a sentence of two words or more, it always applies while nothing is pinned. */
export function randomArcCommand(length, pick) {
  const [word, deprel] = [1 + pick(length), LABELS[pick(LABELS.length)]]
  const head = (word + 1 + pick(length)) % (length + 1)
  return [
    { type: 'label', word, deprel },
    { type: 'attach', word, head },
    { type: 'attach', word, head, deprel },
  ][pick(3)]
}

/** The ids of the words whose basic arc is not among their enhanced ones. The root and `orphan` may have other labels. */
export function unmirrored({ lines }) {
  return lines
    .map((line) => line.split('\t'))
    .filter(([id]) => /^\d+$/.test(id))
    .filter(([, , , , , , head, deprel, deps]) => {
      const wanted = head === '0' || deprel === 'orphan' ? `${head}:` : `${head}:${deprel}:`
      return !deps.split('|').some((arc) => `${arc}:`.startsWith(wanted))
    })
    .map(([id]) => id)
}
