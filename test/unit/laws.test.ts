import { describe } from 'vitest'
import { HeadFinder } from '../../common/constituency/heads'
import { phraseFeatures, trainPhraseClassifier } from '../../main/engine/constituency/phrase-classifier'
import { Random } from '../../main/engine/fitting/random'
import { allKinds, kindNamed } from '../../main/engine/models/registry'
import { randomSubject, twoThreads } from '../support/law-subjects'
import { testLaws } from '../support/laws'

/** A correction makes a reranker draw up a new list. docs/constituency.md has the size of that. */
const SCORE_TOLERANCES = { reranker: Infinity }
const threads = twoThreads()

describe.each(allKinds())('$name', (kind) =>
  testLaws(randomSubject(kind, threads), { runs: 25, scoreTolerance: SCORE_TOLERANCES[kind.name] }),
)

/** A label that two names share, and one that has changed its name. The namer has learnt from the first word. */
function withNames(content) {
  const renaming = [
    ['NP', 'NP'],
    ['NP', 'OWLS'],
    ['S', 'CLAUSE'],
  ]
  const examples = ['owls', 'mice'].flatMap((word) => {
    const nodes = [false, true].map((isTag) => ({ label: isTag ? 'N' : 'NP', start: 0, end: 1, isTag }))
    const [[, features]] = phraseFeatures(new HeadFinder(content.headRules), [word], nodes)
    return { features, gold: Number(word === 'owls') }
  })
  const namer = trainPhraseClassifier(examples, renaming.length, { random: new Random(1), report() {} })
  return { ...content, renaming, namer }
}

describe('latent grammars whose phrases have new names', () =>
  testLaws(randomSubject(kindNamed('latent'), threads, withNames), { runs: 25 }))
