import { markElement, PAPER_TONES, viewBoxOf, type Picture } from '../../common/picture'
import { escapeMarkup } from '../treebank/formats/pictures'

export function writeLessonSvg(picture: Picture): string {
  const elements = picture.marks.map((mark) => {
    const attributes = Object.entries(markElement(mark, PAPER_TONES[mark.tone]))
      .map(([name, value]) => ` ${name}="${escapeMarkup(String(value))}"`)
      .join('')
    return mark.kind === 'text'
      ? `<text${attributes}>${escapeMarkup(mark.text)}</text>`
      : `<${mark.kind === 'box' ? 'rect' : 'path'}${attributes}/>`
  })
  const [x, y, width, height] = viewBoxOf(picture)
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="${x} ${y} ${width} ${height}" font-family="Inter, Helvetica, Arial, sans-serif">`,
    `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="#fff"/>`,
    ...elements,
    '</svg>\n',
  ].join('\n')
}
