import { expect, test } from 'vitest'
import { correctionsOnDev } from '../support/annotator'
import { hasShared } from '../support/paths'

/** What this test counts with `train pcfg --horizontal 1 --vertical 2 --tag-parents` on the same data. */
const PCFG_CORRECTIONS = 3542
const PUBLISHED_CORRECTIONS = 2151

test.skipIf(!hasShared)(
  'a simulated annotator reaches every gold tree of the dev set, and nothing validated changes',
  { timeout: 800_000 },
  async () => {
    const corrections = await correctionsOnDev('english-constituency')
    expect(corrections).toBeLessThan(0.7 * PCFG_CORRECTIONS)
    expect(corrections).toBeLessThanOrEqual(1.02 * PUBLISHED_CORRECTIONS)
  },
)
