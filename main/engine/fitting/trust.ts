/** With so many trees, an adaptation has half of its full strength. */
const HALF_STRENGTH = 3

/** From 0 to 1. Nothing in one tree tells a slip from a convention, so it moves a model little, and ten move it fully. */
export const trustIn = (trees: number): number => trees ** 2 / (trees ** 2 + HALF_STRENGTH ** 2)
