import { bytesFor, floatAt, setFloat } from './vectors'

/**
 * Decodes one rule's stored bytes into its block of weights, by subsymbol of parent, left and right. `shares` gives the
 * value of each byte. Rounded values no longer sum to 1, so all rules are gone through twice: first to add them to the
 * parent's `totals`, and then, with `isScaling`, to write them divided by those totals. Gives the address of the next
 * rule's bytes.
 */
export function decodeBlock(
  codes: usize,
  shares: usize,
  block: usize,
  totals: usize,
  parents: i32,
  lefts: i32,
  rights: i32,
  isScaling: bool,
): usize {
  for (let x = 0; x < parents; x++, totals += 8) {
    let total = load<f64>(totals)
    const scale = 1 / total
    for (let y = 0; y < lefts; y++, block += bytesFor(rights)) {
      for (let z = 0; z < rights; z++) {
        const share = floatAt(shares, load<u8>(codes++)) as f64
        if (isScaling) setFloat(block, z, (share * scale) as f32)
        else total += share
      }
    }
    store<f64>(totals, total)
  }
  return codes
}
