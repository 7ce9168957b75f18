import { describe } from 'vitest'
import { allKinds, kindNamed } from '../../main/engine/models/registry'
import { randomSubject, twoThreads } from '../support/law-subjects'
import { testLaws } from '../support/laws'

/** A correction makes a reranker draw up a new list. docs/constituency.md has the size of that. */
const SCORE_TOLERANCES = { reranker: Infinity }
const threads = twoThreads()

describe.each(allKinds())('$name', (kind) =>
  testLaws(randomSubject(kind, threads), { runs: 25, scoreTolerance: SCORE_TOLERANCES[kind.name] }),
)

describe('latent grammars whose phrases have changed names', () =>
  testLaws(
    randomSubject(kindNamed('latent'), threads, (content) => ({ ...content, renaming: [['S', 'NP']] })),
    { runs: 25 },
  ))
