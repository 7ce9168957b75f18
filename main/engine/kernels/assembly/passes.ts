/**
 * Inside and outside values of latent subsymbols over a forest. A treebank is a forest too, with one edge to a node.
 *
 * A rule A → B C is a block of weights [x][y][z] over the subsymbols of A, B and C, with x and z padded to multiples of
 * four. A missing child is node 0, whose one value is 1, so unary and lexical rules need no code of their own. A node's
 * inside values are scaled by a power of two. Its outside values are derivatives of the log total by those scaled
 * values, so inside times outside is a posterior.
 */
import { IDENTITY } from './symbol-forest'
import {
  addFloat,
  addScaled,
  bytesFor,
  clear,
  dot,
  floatAt,
  intAt,
  laneSum,
  laneSums,
  plusProduct,
  powerOfTwo,
  rescale,
  setFloat,
  setInt,
} from './vectors'

/** Smaller shares would bring denormal products, which are slow. */
const SMALLEST_SHARE: f32 = 1e-11

/**
 * A forest, a grammar, and room for their values. The first six arrays are those of a `Forest`. The grammar gives each
 * symbol's number of subsymbols (`widths`) and their `priors`, and each rule's offset in `weights`. The passes write
 * `inside`, `outside` and `exponents` by node, and `posteriors` by edge.
 */
@unmanaged
export class Pass {
  symbols!: usize
  firstEdges!: usize
  rules!: usize
  lefts!: usize
  rights!: usize
  edgeWeights!: usize
  widths!: usize
  offsets!: usize
  weights!: usize
  priors!: usize
  inside!: usize
  outside!: usize
  exponents!: usize
  posteriors!: usize
  /** Bytes from one node's values to the next's, and from one symbol's priors to the next's. */
  stride!: usize
}

export function widthOf(pass: Pass, node: i32): i32 {
  return intAt(pass.widths, intAt(pass.symbols, node))
}

export function insideOf(pass: Pass, node: i32): usize {
  return pass.inside + (node as usize) * pass.stride
}

export function outsideOf(pass: Pass, node: i32): usize {
  return pass.outside + (node as usize) * pass.stride
}

export function blockOf(pass: Pass, rule: i32): usize {
  return pass.weights + ((intAt(pass.offsets, rule) as usize) << 2)
}

function priorsOf(pass: Pass, node: i32): usize {
  return pass.priors + (intAt(pass.symbols, node) as usize) * pass.stride
}

function exponentBelow(pass: Pass, edge: i32): i32 {
  return intAt(pass.exponents, intAt(pass.lefts, edge)) + intAt(pass.exponents, intAt(pass.rights, edge))
}

/** Brings the product of an edge's children to a scale of two to the `exponent`. */
export function factorOf(pass: Pass, edge: i32, exponent: i32): f32 {
  return floatAt(pass.edgeWeights, edge) * powerOfTwo(exponentBelow(pass, edge) - exponent)
}

/** pairs[y][z] gets factor · left[y] · right[z], on top of what it has unless `isFirst`. */
export function addPairs(pass: Pass, edge: i32, factor: f32, pairs: usize, isFirst: bool): void {
  const leftNode = intAt(pass.lefts, edge)
  const rightNode = intAt(pass.rights, edge)
  const right = insideOf(pass, rightNode)
  const rightBytes = bytesFor(widthOf(pass, rightNode))
  const left = insideOf(pass, leftNode)
  for (let y = 0, leftWidth = widthOf(pass, leftNode); y < leftWidth; y++) {
    const scaled = f32x4.splat(factor * floatAt(left, y))
    for (let z: usize = 0; z < rightBytes; z += 16, pairs += 16) {
      const product = f32x4.mul(scaled, v128.load(right + z))
      v128.store(pairs, isFirst ? product : f32x4.add(product, v128.load(pairs)))
    }
  }
}

export function pairBytesOf(pass: Pass, edge: i32): usize {
  return (widthOf(pass, intAt(pass.lefts, edge)) as usize) * bytesFor(widthOf(pass, intAt(pass.rights, edge)))
}

function applyBlock(block: usize, pairs: usize, pairBytes: usize, values: usize, bytes: usize): void {
  for (let x: usize = 0; x < bytes; x += 16, block += 4 * pairBytes) {
    let a = f32x4.splat(0)
    let b = a
    let c = a
    let d = a
    for (let at: usize = 0; at < pairBytes; at += 16) {
      const pair = v128.load(pairs + at)
      const row = block + at
      a = plusProduct(a, pair, v128.load(row))
      b = plusProduct(b, pair, v128.load(row + pairBytes))
      c = plusProduct(c, pair, v128.load(row + 2 * pairBytes))
      d = plusProduct(d, pair, v128.load(row + 3 * pairBytes))
    }
    v128.store(values + x, f32x4.add(v128.load(values + x), laneSums(a, b, c, d)))
  }
}

function priorMass(pass: Pass, node: i32): f32 {
  return dot(priorsOf(pass, node), insideOf(pass, node), bytesFor(widthOf(pass, node)))
}

/** Children come before parents. A node without edges keeps the values that it was given. */
export function inside(pass: Pass, from: i32, to: i32, scratch: usize): void {
  for (let node = from; node < to; node++) {
    const values = insideOf(pass, node)
    const bytes = bytesFor(widthOf(pass, node))
    const first = intAt(pass.firstEdges, node)
    const last = intAt(pass.firstEdges, node + 1)
    let exponent = first < last ? i32.MIN_VALUE : 0
    for (let edge = first; edge < last; edge++) exponent = max(exponent, exponentBelow(pass, edge))
    if (first < last) clear(values, bytes)

    for (let edge = first; edge < last; edge++) {
      const rule = intAt(pass.rules, edge)
      const factor = factorOf(pass, edge, exponent)
      const right = intAt(pass.rights, edge)
      if (rule >= 0) {
        // One rule's edges lie together, and their split points are summed before its block is applied.
        addPairs(pass, edge, factor, scratch, edge == first || intAt(pass.rules, edge - 1) != rule)
        if (edge + 1 < last && intAt(pass.rules, edge + 1) == rule) continue
        applyBlock(blockOf(pass, rule), scratch, pairBytesOf(pass, edge), values, bytes)
      } else if (rule == IDENTITY) {
        addScaled(values, insideOf(pass, right), factor, bytes)
      } else {
        const mass = f32x4.splat(factor * priorMass(pass, intAt(pass.lefts, edge)) * priorMass(pass, right))
        for (let at: usize = 0; at < bytes; at += 16) v128.store(values + at, f32x4.add(v128.load(values + at), mass))
      }
    }
    setInt(pass.exponents, node, exponent + rescale(values, bytes, SMALLEST_SHARE))
  }
}

/** pairs[y][z] = Σₓ above[x] · block[x][y][z] */
function pullBlock(block: usize, above: usize, bytes: usize, pairs: usize, pairBytes: usize): void {
  for (let x: usize = 0; x < bytes; x += 16, block += 4 * pairBytes) {
    const a = v128.load32_splat(above + x)
    const b = v128.load32_splat(above + x, 4)
    const c = v128.load32_splat(above + x, 8)
    const d = v128.load32_splat(above + x, 12)
    for (let at: usize = 0; at < pairBytes; at += 16) {
      const row = block + at
      const ab = plusProduct(f32x4.mul(a, v128.load(row)), b, v128.load(row + pairBytes))
      const cd = plusProduct(f32x4.mul(c, v128.load(row + 2 * pairBytes)), d, v128.load(row + 3 * pairBytes))
      const sum = f32x4.add(ab, cd)
      v128.store(pairs + at, x == 0 ? sum : f32x4.add(sum, v128.load(pairs + at)))
    }
  }
}

/** Adds to the outside values of an edge's children, from the `pairs` of `pullBlock`. Gives the edge's posterior. */
function pushPairs(pass: Pass, leftNode: i32, rightNode: i32, factor: f32, pairs: usize, scratch: usize): f32 {
  const left = insideOf(pass, leftNode)
  const right = insideOf(pass, rightNode)
  const rightBytes = bytesFor(widthOf(pass, rightNode))
  // All threads share node 0, and nobody reads its outside values, so they are written to scratch space.
  const leftOutside = leftNode == 0 ? scratch : outsideOf(pass, leftNode)
  const rightOutside = rightNode == 0 ? scratch : outsideOf(pass, rightNode)
  let posterior: f32 = 0
  for (let y = 0, leftWidth = widthOf(pass, leftNode); y < leftWidth; y++) {
    const scaled = f32x4.splat(factor * floatAt(left, y))
    let sum = f32x4.splat(0)
    for (let z: usize = 0; z < rightBytes; z += 16, pairs += 16) {
      const pair = v128.load(pairs)
      sum = plusProduct(sum, pair, v128.load(right + z))
      v128.store(rightOutside + z, plusProduct(v128.load(rightOutside + z), scaled, pair))
    }
    const share = factor * laneSum(sum)
    addFloat(leftOutside, y, share)
    posterior += share * floatAt(left, y)
  }
  return posterior
}

function pushBackoff(pass: Pass, left: i32, right: i32, mass: f32): f32 {
  const leftMass = priorMass(pass, left)
  const rightMass = priorMass(pass, right)
  addScaled(outsideOf(pass, left), priorsOf(pass, left), mass * rightMass, bytesFor(widthOf(pass, left)))
  addScaled(outsideOf(pass, right), priorsOf(pass, right), mass * leftMass, bytesFor(widthOf(pass, right)))
  return mass * leftMass * rightMass
}

/** The last node is the root, and has one subsymbol. */
export function outside(pass: Pass, from: i32, to: i32, scratch: usize): void {
  const pairs = scratch + pass.stride
  clear(outsideOf(pass, from), ((to - from) as usize) * pass.stride)
  store<f32>(outsideOf(pass, to - 1), 1 / load<f32>(insideOf(pass, to - 1)))
  for (let node = to - 1; node >= from; node--) {
    const above = outsideOf(pass, node)
    const width = widthOf(pass, node)
    const bytes = bytesFor(width)
    const first = intAt(pass.firstEdges, node)
    for (let edge = first, last = intAt(pass.firstEdges, node + 1); edge < last; edge++) {
      const rule = intAt(pass.rules, edge)
      const left = intAt(pass.lefts, edge)
      const right = intAt(pass.rights, edge)
      if (right == 0) continue
      const factor = factorOf(pass, edge, intAt(pass.exponents, node))
      let posterior: f32
      if (rule >= 0) {
        if (edge == first || intAt(pass.rules, edge - 1) != rule)
          pullBlock(blockOf(pass, rule), above, bytes, pairs, pairBytesOf(pass, edge))
        posterior = pushPairs(pass, left, right, factor, pairs, scratch)
      } else if (rule == IDENTITY) {
        addScaled(outsideOf(pass, right), above, factor, bytes)
        posterior = factor * dot(above, insideOf(pass, right), bytes)
      } else {
        let mass: f32 = 0
        for (let x = 0; x < width; x++) mass += floatAt(above, x)
        posterior = pushBackoff(pass, left, right, mass * factor)
      }
      setFloat(pass.posteriors, edge, posterior)
    }
  }
}
