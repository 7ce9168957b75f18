/** Tells the n best apart in few words. */

/** One way in which a tree differs from the one on screen. Changes that read alike must be the same change. */
export interface Change {
  label: string
  text: string
}

export interface Summary {
  /** The most distinguishing first. There are none only for the tree on screen. */
  named: Change[]
  /** How many others it makes. Every tree that makes the named ones makes these too. */
  unnamed: number
}

const wordingOf = ({ label, text }: Change): string => `${label} ${text}`

/**
 * Each tree names the change that the fewest other trees make, and goes on as long as one more rules out another tree.
 * Two trees that named the same changes would each have all of the other's, so different trees never read alike.
 */
export function summarise(trees: Change[][]): Summary[] {
  const wordings = trees.map((changes) => new Set(changes.map(wordingOf)))
  return trees.map((changes, own) => {
    const named: Change[] = []
    for (let alike = [...trees.keys()]; named.length < changes.length;) {
      const options = changes.map((change) => {
        const sharing = alike.filter((tree) => wordings[tree].has(wordingOf(change)))
        return { change, sharing, earlier: sharing.filter((tree) => tree < own).length }
      })
      // What no row above has is news, so it comes before what is merely rare.
      const [best] = options
        .filter(({ sharing }) => named.length === 0 || sharing.length < alike.length)
        .sort((a, b) => a.earlier - b.earlier || a.sharing.length - b.sharing.length)
      if (!best) break
      named.push(best.change)
      alike = best.sharing
    }
    return { named, unnamed: changes.length - named.length }
  })
}
