import { InputError, UserError } from '../../../common/errors'
import { Parseval, type ParsevalScores } from '../../evaluation/parseval'
import { nameOf, print, readTrees, warn } from './terminal'

export async function evaluate(goldPath: string, systemPath: string, options: { json?: boolean }): Promise<void> {
  const [gold, system] = [await readTrees(goldPath), await readTrees(systemPath)]
  const [goldName, systemName] = [nameOf(goldPath), nameOf(systemPath)]
  if (gold.length === 0) throw new InputError(goldName, 1, 'there is no tree in it')
  if (gold.length !== system.length) {
    throw new UserError(`${goldName} has ${gold.length} trees, but ${systemName} has ${system.length}`)
  }
  const parseval = new Parseval()
  gold.forEach(({ words, tree, line }, index) => {
    const other = system[index]
    // Parsers write (()) where they fail. That sentence counts, with nothing found.
    if (other.words.length > 0 && other.words.length !== words.length) {
      throw new InputError(
        systemName,
        other.line,
        `this tree has ${other.words.length} words, but ${goldName}:${line} has ${words.length}`,
      )
    }
    const differing = other.words.findIndex((word, at) => word !== words[at])
    if (differing >= 0)
      warn(`${systemName}:${other.line}: “${other.words[differing]}” is “${words[differing]}” in ${goldName}:${line}`)
    parseval.add(words.length, tree.nodes, other.tree.nodes)
  })
  await print(options.json ? `${JSON.stringify(parseval.scores())}\n` : table(parseval.scores()))
}

function table(scores: ParsevalScores): string {
  const rows = [
    ['Sentences', String(scores.sentences)],
    ['Precision', scores.precision.toFixed(2)],
    ['Recall', scores.recall.toFixed(2)],
    ['F1', scores.f1.toFixed(2)],
    ['Exact match', scores.exactMatch.toFixed(2)],
    ['Tag accuracy', scores.tagAccuracy.toFixed(2)],
    ['Average crossing', scores.averageCrossing.toFixed(2)],
  ]
  return rows.map(([name, value]) => `${name.padEnd(17)}${value.padStart(7)}\n`).join('')
}
