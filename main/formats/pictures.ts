/** Trees as SVG and as LaTeX. */
import { branchPath, estimateWidth, FONT_SIZE, layOutTree } from '../../common/constituency/geometry'
import { summariseEmpty } from '../../common/constituency/labels'
import { childLister, fullLabel, WRAPPER } from '../../common/constituency/tree'
import type { BracketedSentence } from './brackets'

const MARGIN = 12

function escapeXml(text: string): string {
  return text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/\p{Cc}/gu, '\uFFFD')
}

/** One picture, with the trees one below the other. */
export function writeSvg(sentences: BracketedSentence[]): string {
  let width = 0
  let height = MARGIN
  const groups = sentences.map(({ tree, words }) => {
    const geometry = layOutTree(tree, words, estimateWidth)
    const baseline = height - geometry.top
    width = Math.max(width, geometry.width)
    height = baseline + geometry.bottom + MARGIN
    const texts = geometry.boxes.map(({ kind, text, x, y }) => {
      const size = kind === 'word' || kind === 'emptyLeaf' ? FONT_SIZE.word : FONT_SIZE.label
      const style = kind === 'phrase' ? ' font-weight="600"' : kind.startsWith('empty') ? ' fill="#666"' : ''
      return `<text x="${x.toFixed(1)}" y="${y + 4.5}" font-size="${size}"${style}>${escapeXml(text)}</text>\n`
    })
    const lines = `<path fill="none" stroke="#777" d="${geometry.boxes.map(branchPath).join('')}"/>\n`
    return `<g transform="translate(${MARGIN} ${baseline})">\n${lines}${texts.join('')}</g>\n`
  })
  width = Math.ceil(width) + 2 * MARGIN
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" text-anchor="middle">\n${groups.join('')}</svg>\n`
}

const LATEX_NAMES: Record<string, string> = {
  '\\': 'textbackslash',
  '~': 'textasciitilde',
  '^': 'textasciicircum',
  '<': 'textless',
  '>': 'textgreater',
  '|': 'textbar',
}

/** The braces also hide commas, equals signs and square brackets from forest's own syntax. */
function latexText(text: string): string {
  return `{${text.replace(/[\\~^<>|#$%&_{}]/g, (mark) => (mark in LATEX_NAMES ? `\\${LATEX_NAMES[mark]}{}` : `\\${mark}`))}}`
}

/** An environment of the forest package, with the words on one tier. */
export function writeLatex({ tree, words }: BracketedSentence): string {
  const childrenOf = childLister(tree, words.length)
  const leaf = (text: string): string => `[${latexText(text)}, tier=word]`
  const branches = (parent: number): string[] =>
    childrenOf(parent).map((child) => {
      if (child.kind === 'word') return leaf(words[child.index])
      if (child.kind === 'node')
        return `[${latexText(fullLabel(tree.nodes[child.index]))} ${branches(child.index).join(' ')}]`
      const { label, text } = summariseEmpty(child.element.brackets)
      return `[${latexText(label)} ${leaf(text)}]`
    })
  const top = branches(WRAPPER)
  return `\\begin{forest}\n${top.length === 1 ? top[0] : `[, phantom ${top.join(' ')}]`}\n\\end{forest}\n`
}
