import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { DEPENDENCY_RULES as rules } from '../../main/services/project/dependency-rules'
import { conlluOf } from '../../main/services/project/stored-conllu'
import { withEnhancedFollowing } from '../../main/treebank/editing/enhanced'
import { withAnnotation } from '../../main/treebank/formats/conllu-writing'
import { enhancedFaults, randomArcCommand, udFaults, unmirrored } from '../support/enhanced'
import { hasShared, ud } from '../support/paths'

const linesOf = ({ source }) => source.text.split('\n')
const validSentences = (path) =>
  rules
    .readTrees(readFileSync(ud(path), 'utf8'), path, () => {})
    .filter((sentence) => sentence.words.length > 1 && udFaults(linesOf(sentence)).length === 0)

describe.skipIf(!hasShared)('on real treebanks', () => {
  test('random edits of every EWT sentence leave its enhanced graph valid, in a project and in parse', () => {
    const [stream] = fc.sample(fc.noBias(fc.infiniteStream(fc.nat(10_000))), 1)
    const pick = (count) => stream.next().value % count
    for (const sentence of validSentences('en_ewt/dev.conllu')) {
      const original = conlluOf(sentence)
      let { annotation } = sentence
      for (let step = 0; step < 4; step++) {
        for (const command of [randomArcCommand(sentence.words.length, pick), { type: 'release' }])
          annotation = rules.run(annotation, command, sentence.words).annotation
        const written = conlluOf({ ...sentence, annotation })
        expect(enhancedFaults(written.lines), written.lines.join('\n')).toEqual([])
        expect(unmirrored(original), written.lines.join('\n')).toEqual(expect.arrayContaining(unmirrored(written)))
      }
      const { lines, columns } = withEnhancedFollowing(original, annotation.words)
      const parsed = withAnnotation(lines.join('\n'), columns, annotation.words)
      expect(enhancedFaults(parsed.split('\n')), parsed).toEqual([])
    }
  })

  test.each(['en_ewt', 'el_gdt', 'hu_szeged', 'tr_imst'])(
    'a valid sentence of %s that is split at any token gives two valid ones',
    (name) => {
      const sentences = validSentences(`${name}/test.conllu`)
      expect(sentences.length).toBeGreaterThan(100)
      for (const sentence of sentences.filter((_, at) => at % Math.ceil(sentences.length / 100) === 0)) {
        for (const { first } of conlluOf(sentence).tokens.slice(1))
          for (const half of rules.split(sentence, first, () => ['a', 'b']))
            expect(udFaults(linesOf(half)), half.source.text).toEqual([])
      }
    },
    300_000,
  )
})
