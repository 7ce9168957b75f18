/**
 * Lists the text on screen that is under 11 px, after any zoom, or is cut by a box that does not scroll. Only excerpts of
 * the user's own sentences and names, in the sentence list and beside the open sentence, may end in an ellipsis.
 */
export function illegibleText(page) {
  return page.evaluate(() => {
    const EXCERPTS = '.neighbour, [aria-label="Sentences"] :is(li, .clipped)'
    const ruler = document.createElement('canvas').getContext('2d')
    const faults = []
    const zoomOf = (element) => new DOMMatrix(getComputedStyle(element.closest('.layer') ?? document.body).transform).a

    function isCut(node) {
      const range = document.createRange()
      range.selectNodeContents(node)
      const text = range.getBoundingClientRect()
      for (let box = node.parentElement; box; box = box.parentElement) {
        const { overflowX } = getComputedStyle(box)
        const { left, right } = box.getBoundingClientRect()
        if (box.matches('.frame') || (/auto|scroll/.test(overflowX) && !box.matches('aside'))) return false
        if ((overflowX !== 'visible' || box.matches('button')) && (text.left < left - 1 || text.right > right + 1))
          return true
      }
      return false
    }

    const walker = document.createTreeWalker(
      document.querySelector('dialog[open]') ?? document.body,
      NodeFilter.SHOW_TEXT,
    )
    while (walker.nextNode()) {
      const [node, text] = [walker.currentNode, walker.currentNode.textContent.trim()]
      const element = node.parentElement
      if (!text || element.closest('.unseen, option, style') || !element.checkVisibility({ checkVisibilityCSS: true }))
        continue
      if (parseFloat(getComputedStyle(element).fontSize) * zoomOf(element) < 11) faults.push(`small: ${text}`)
      if (!element.closest(EXCERPTS) && isCut(node)) faults.push(`cut: ${text}`)
    }
    for (const select of document.querySelectorAll('select')) {
      const text = select.selectedOptions[0]?.text ?? ''
      ruler.font = getComputedStyle(select).font
      if (select.checkVisibility() && ruler.measureText(text).width > select.clientWidth - 24)
        faults.push(`cut: ${text}`)
    }
    // The canvas has no text to measure. Its smallest is a label's, of 12 px.
    for (const twin of document.querySelectorAll('.layer [role=tree]'))
      if (12 * zoomOf(twin) < 11) faults.push('small: the drawing')
    return faults
  })
}
