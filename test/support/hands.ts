/** The two ways in which a simulated annotator works the window. Each makes the same corrections, in whichever view is open. */
import { expect } from '@playwright/test'

const repeat = async (page, key, times) => {
  for (let done = 0; done < times; done++) await page.keyboard.press(key)
}
const isRows = (page) =>
  page
    .getByRole('toolbar')
    .getByRole('button', { name: /^(Outline|Rows)$/, pressed: true })
    .isVisible()

export function keyboard(window) {
  const { page } = window
  const selected = async () =>
    Number((await page.getByRole('tree').getAttribute('aria-activedescendant')).split('-')[1])
  const along = async (steps, held = '') => {
    const [back, on] = (await isRows(page)) ? ['ArrowUp', 'ArrowDown'] : ['ArrowLeft', 'ArrowRight']
    await repeat(page, held + (steps < 0 ? back : on), Math.abs(steps))
  }
  const toNode = async (node) => {
    await page.keyboard.press('.')
    const steps = node - (await selected())
    await repeat(page, steps < 0 ? ',' : '.', Math.abs(steps))
  }
  const toWord = async (word) => {
    await along(1)
    await along(word - (await selected()))
  }
  const type = async (key, text) => {
    await page.keyboard.press(key)
    await expect(page.getByRole('dialog')).toBeVisible()
    await page.keyboard.type(text)
    await page.keyboard.press('Enter')
  }
  return {
    switchView: () => page.keyboard.press('Shift+V'),
    accept: () => page.keyboard.press('Enter'),
    relabel: (node, label) => toNode(node).then(() => type('l', label)),
    remove: (node) => toNode(node).then(() => page.keyboard.press('Delete')),
    async moveEdge(node, side, from, to) {
      await toNode(node)
      await page.keyboard.press(side === 'start' ? '[' : ']')
      await along(to - from)
      await page.keyboard.press('Enter')
    },
    async insert(firstTag, { start, end, label }) {
      await toNode(firstTag)
      await along(end - start - 1, 'Shift+')
      await type('i', label)
    },
    attach: (word, head) => toWord(word).then(() => type('h', `${head} `)),
    label: (word, deprel) => toWord(word).then(() => type('l', deprel)),
  }
}

export function mouse(window) {
  const { page } = window
  const tree = page.getByRole('tree')
  const centreOf = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 })
  /** How far an element is from the part of the view in which a drag does not scroll, and the middle of the view. */
  const offsetOf = async (target) => {
    const [view, { x, y }] = [await page.locator('.stage').boundingBox(), centreOf(await target.boundingBox())]
    const beyond = (at, from, size, far) => Math.min(0, at - from - 12) + Math.max(0, at - from - size + far)
    return { x: beyond(x, view.x, view.width, 36), y: beyond(y, view.y, view.height, 50), view }
  }
  /** The wheel scrolls smoothly, so a press that came too soon would land on something else. */
  const untilStill = async (target, moveTo = async (box) => box) => {
    await expect(async () => {
      const box = await target.boundingBox()
      await moveTo(box)
      await page.evaluate(async () => {
        for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame)
      })
      expect(await target.boundingBox()).toEqual(box)
    }).toPass({ intervals: [0] })
  }
  const scrollTo = async (target) => {
    await untilStill(target)
    for (let turn = 0; turn < 20; turn++) {
      const { x, y, view } = await offsetOf(target)
      if (x === 0 && y === 0) break
      await page.mouse.move(centreOf(view).x, centreOf(view).y)
      await page.mouse.wheel(x + 80 * Math.sign(x), y + 60 * Math.sign(y))
      await untilStill(target)
    }
    return centreOf(await target.boundingBox())
  }
  const click = async (target, clickCount = 1) => {
    const { x, y } = await scrollTo(target)
    await page.mouse.click(x, y, { clickCount })
  }
  /** Rests at the edge of the view until it has scrolled to the target. `at` is the place across the target, from 0 to 1. */
  const drag = async (source, target, at = 0.5) => {
    const start = await scrollTo(source)
    await page.mouse.move(start.x, start.y)
    await page.mouse.down()
    await page.mouse.move(start.x + 6, start.y + 6)
    await expect(async () => {
      const { x, y, view } = await offsetOf(target)
      const middle = centreOf(view)
      await page.mouse.move(
        middle.x + Math.sign(x) * (view.width / 2 - 2),
        middle.y + Math.sign(y) * (view.height / 2 - 2),
      )
      expect([x, y]).toEqual([0, 0])
    }).toPass({ intervals: [40], timeout: 30_000 })
    await untilStill(target, (box) => page.mouse.move(box.x + box.width * at, centreOf(box).y))
    await page.mouse.up()
  }
  const node = (index) => page.locator(`#part-${index}`)
  const word = (index) => page.locator(`[data-word="${index}"]`)
  const press = (name) => page.getByRole('button', { name, exact: true }).click()
  const choose = (label) =>
    page
      .getByRole('option')
      .filter({ has: page.getByText(label, { exact: true }) })
      .first()
      .click()
  return {
    switchView: () =>
      page
        .getByRole('toolbar')
        .getByRole('button', { name: /^(Outline|Rows)$/ })
        .click(),
    accept: () => press('Accept'),
    relabel: (index, label) => click(node(index), 2).then(() => choose(label)),
    remove: (index) => click(node(index)).then(() => press('Delete')),
    async moveEdge(index, side, _, to) {
      await click(node(index))
      await drag(page.locator(`[data-edge=${side}]`), word(side === 'start' ? to : to - 1), Number(side === 'end'))
    },
    async insert(_, { start, end, label }) {
      if (end - start > 1) await drag(word(start), word(end - 1))
      else await click(word(start))
      await press(end - start > 1 ? 'Make a node' : 'Insert above')
      await choose(label)
    },
    async attach(index, head) {
      if (head > 0) await drag(node(head - 1), node(index))
      else await click(node(index)).then(() => press('Make root'))
    },
    async label(index, deprel) {
      await click(node(index))
      await click(tree.locator(`[data-arc="${index + 1}"]`), 2)
      await choose(deprel)
    },
  }
}
