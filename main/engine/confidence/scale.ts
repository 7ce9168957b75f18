/** What a tree's confidences are: calibrated, an untuned model's own, or the chance that an annotator did not slip. */
export type Scale = 'calibrated' | 'model' | 'gold'

/** It lies between the built-in English models' best on MASC and EWT dev. */
const DAMPING = 0.25

/**
 * A rival's chance, given its share of a part's doubt. Where calibration doubts a part much, the answer is more often
 * one that the model has not thought of, so a large share is damped.
 */
export function chanceOfShare(share: number, scale: Scale): number {
  return scale === 'calibrated' ? share * (1 - DAMPING * share) : share
}
