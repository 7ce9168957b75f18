import { expect } from '@playwright/test'
import provideDisplay from '../support/display'
import { treesOf } from '../support/models'
import { english, scratchFolder } from '../support/paths'
import { openWindow } from '../support/window'
import { quantile } from './timing'

const SENTENCES = 25
const EDITS_EACH = 3

/** An edit with no answer by then stops the benchmark. It is never left out of the figures. */
const LONGEST_EDIT_MS = 120_000

/**
 * In the page: from the next key press to the frame after the reparsed tree is drawn with its confidences. A refusal
 * gives null: it shows an alert, and leaves the revision as it was.
 */
const TIMER = `window.timing = new Promise((resolve, reject) => addEventListener('keydown', ({ timeStamp }) => {
  const tree = document.querySelector('[role=tree]')
  const before = Number(tree.dataset.revision)
  const alerts = () => [...document.querySelectorAll('[role=alert]')]
  const earlier = alerts()
  const observer = new MutationObserver(() => {
    const revision = Number(tree.dataset.revision)
    const alert = alerts().find((element) => !earlier.includes(element))
    if (!alert && (revision < before + 2 || tree.dataset.scored !== 'true')) return
    observer.disconnect()
    if (!alert) requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)))
    else if (revision === before) resolve(null)
    else reject(new Error('The edit was made, but: ' + alert.textContent))
  })
  observer.observe(tree, { attributes: true })
  observer.observe(document.body, { childList: true, subtree: true })
  setTimeout(() => reject(new Error('The edit brought neither a tree nor a refusal.')), ${LONGEST_EDIT_MS})
}, { once: true, capture: true })), null`

/** A simulated annotator takes the first alternative to the most doubtful part, in the real window. */
async function editTimes(window) {
  const { page } = window
  const times = []
  let refused = 0
  for (let sentence = 0; sentence < SENTENCES; sentence++) {
    if (sentence > 0) await window.edit('j')
    for (let edit = 0; edit < EDITS_EACH; edit++) {
      await page.keyboard.press('Escape')
      await page.keyboard.press('d')
      if (
        (await page
          .getByRole('list', { name: /Alternatives|Other heads/ })
          .getByRole('button')
          .count()) === 0
      )
        break
      await page.evaluate(TIMER)
      // A person looks before they choose, so the selection has been drawn by then.
      await page.waitForTimeout(200)
      await page.keyboard.press('1')
      const time = await page.evaluate('window.timing')
      // An alternative that a pin stands in the way of is refused, and brings no tree.
      if (time === null) {
        refused++
        break
      }
      times.push(time)
      await window.settled()
    }
  }
  return { times, refused }
}

/** The batch job is the project's own background parsing, of a text too long to finish meanwhile. */
async function latencyRows(kind) {
  const all = treesOf(english('dev.ptb'))
    .filter(({ words }) => words.length >= 5 && words.length <= 40)
    .map(({ words }) => `${words.join(' ')}\n`)
  const edited = all
    .filter((_, index) => index % 25 === 0)
    .slice(0, SENTENCES)
    .join('')
  const rows = []
  for (const isBusy of [false, true]) {
    const home = scratchFolder()
    const window = await openWindow(home.path)
    const { page } = window
    try {
      await page.getByRole('button', { name: `English ${kind}` }).click()
      await page.getByRole('button', { name: /^Paste text/ }).click()
      // Typing so much would take minutes.
      await page
        .getByRole('textbox')
        .evaluate(
          (box, value) => Object.assign(box, { value }).dispatchEvent(new Event('input', { bubbles: true })),
          edited + (isBusy ? all.join('').repeat(8) : ''),
        )
      await page.getByLabel(/already tokenised/).check()
      await page.getByRole('button', { name: 'Parse', exact: true }).click()
      await window.settled()
      await expect
        .poll(() => page.getByTitle('Expected number of errors').count(), { timeout: 60_000 })
        .toBeGreaterThan(10)
      await page.waitForTimeout(2000)
      const { times, refused } = await editTimes(window)
      const [median, most, slowest] = [0.5, 0.95, 1].map((share) => Math.round(quantile(times, share)))
      rows.push([
        isBusy
          ? 'The same, while the project is parsed behind it'
          : `From an edit to the new tree with its confidences on screen, ${kind}`,
        `Median ${median} ms, 95% within ${most} ms, slowest ${slowest} ms (${times.length} edits, and ${refused} refused)`,
        `95% within ${kind === 'dependencies' ? 50 : 100} ms`,
      ])
    } finally {
      await window.quit()
      home.remove()
    }
  }
  return rows
}

export async function editLatency(kind) {
  const stopDisplay = await provideDisplay()
  return latencyRows(kind).finally(stopDisplay)
}
