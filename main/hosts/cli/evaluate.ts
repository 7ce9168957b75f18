import { InputError, UserError } from '../../../common/errors'
import { conll18, type Conll18Scores } from '../../evaluation/conll18'
import { Parseval, type ParsevalScores } from '../../evaluation/parseval'
import { readBrackets } from '../../formats/brackets'
import { readConllu } from '../../formats/conllu'
import { detectFormat } from '../../formats/detect'
import { nameOf, print, readText, warn } from './terminal'

interface File {
  name: string
  text: string
}

export async function evaluate(goldPath: string, systemPath: string, options: { json?: boolean }): Promise<void> {
  const [gold, system] = [
    { name: nameOf(goldPath), text: await readText(goldPath) },
    { name: nameOf(systemPath), text: await readText(systemPath) },
  ]
  const report = <Scores>(scores: Scores, table: (scores: Scores) => string): Promise<void> =>
    print(options.json ? `${JSON.stringify(scores)}\n` : table(scores))
  if (detectFormat(gold.text, gold.name) !== 'conllu') return report(parsevalOf(gold, system), parsevalTable)
  const [ours, theirs] = [gold, system].map(({ name, text }) => ({ name, sentences: readConllu(text, name, warn) }))
  return report(conll18(ours, theirs), conll18Table)
}

function conll18Table(scores: Conll18Scores): string {
  const rows = Object.entries(scores).map(([metric, { precision, recall, f1 }]) => [
    metric,
    ...[precision, recall, f1].map((value) => value.toFixed(2)),
  ])
  return [['Metric', 'Precision', 'Recall', 'F1'], ...rows]
    .map(([metric, ...values]) => `${metric.padEnd(10)}${values.map((value) => value.padStart(11)).join('')}\n`)
    .join('')
}

function parsevalOf(goldFile: File, systemFile: File): ParsevalScores {
  const [gold, system] = [goldFile, systemFile].map(({ name, text }) => [...readBrackets(text, name, warn)])
  const [goldName, systemName] = [goldFile.name, systemFile.name]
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
  return parseval.scores()
}

function parsevalTable(scores: ParsevalScores): string {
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
