import { expect } from '@playwright/test'
import { sameValue } from '../../common/edit'
import provideDisplay from '../support/display'
import { scratchFolder } from '../support/paths'
import { openWindow } from '../support/window'
import { ANNOTATORS } from './corrections'
import { quantile } from './timing'
import { wiretap } from './wiretap'

const EDITS = 200
const MOST_EDITS_EACH = 6
/** A person looks at what they have selected before they choose, and none does so faster than this. */
const LOOK_MS = 300
/** An edit with no answer by then stops the benchmark. It is never left out of the figures. */
const LONGEST_EDIT_MS = 60_000

/**
 * In the page: from the next key or release of the mouse button, to the end of the frame that paints the reparsed tree
 * with its confidences. The edit and its reparse make a revision each. A refusal or a failure shows an alert.
 */
const TIMER = `window.timing = new Promise((resolve, reject) => {
  const tree = () => document.querySelector('[role=tree]').dataset
  const before = Number(tree().revision)
  let start
  for (const type of ['keydown', 'pointerup'])
    addEventListener(type, ({ timeStamp }) => (start ??= timeStamp), { once: true, capture: true })
  const observer = new MutationObserver(() => {
    const alert = document.querySelector('[role=alert]')
    if (alert) reject(new Error('The edit brought an alert: ' + alert.textContent))
    else if (Number(tree().revision) < before + 2 || tree().scored !== 'true') return
    observer.disconnect()
    requestAnimationFrame(() => scheduler.postTask(() => resolve(performance.now() - start), { priority: 'user-blocking' }))
  })
  observer.observe(document.body, { childList: true, subtree: true, attributeFilter: ['data-revision', 'data-scored'] })
  setTimeout(() => reject(new Error('The edit brought neither a tree nor a refusal.')), ${LONGEST_EDIT_MS})
}), null`

const IS_BUSY = `document.querySelector('[role=tree]').ariaBusy`

async function select(page, part, stepKey) {
  await page.keyboard.press('Escape')
  await page.evaluate(
    ([steps, key]) => {
      for (let step = 0; step < steps; step++)
        document.activeElement.dispatchEvent(new KeyboardEvent('keydown', { ...key, bubbles: true }))
    },
    [part + 1, stepKey],
  )
}

/** Goes through a correction up to its last key or click, and gives that. */
async function leadUpTo({ part, isGood, before = [], key, answer }, { page, annotator, listen, isByMouse }) {
  await select(page, part, annotator.stepKey)
  await page.waitForTimeout(LOOK_MS)
  const offered = (await listen()).calls['sentence.ahead'].params.commands
  const command = offered.find((own) => annotator.listed.includes(own.type) && isGood(own))
  if (command) {
    const digit = String(annotator.digitOf(command, offered))
    if (!isByMouse) return { command, act: () => page.keyboard.press(digit) }
    await page.locator(`li > button:has(kbd:text-is('${digit}'))`).hover()
    await page.mouse.down()
    await page.waitForTimeout(LOOK_MS / 3)
    return { command, act: () => page.mouse.up() }
  }
  if (answer === undefined) return { act: () => page.keyboard.press(key) }
  for (const own of [...before, key]) await page.keyboard.press(own)
  await page.getByRole('dialog').getByRole('combobox').fill(answer)
  await page.waitForTimeout(LOOK_MS)
  return { act: () => page.keyboard.press('Enter') }
}

/** The simulated annotator takes an alternative that is offered, one time in three by mouse, and types any other. */
async function correct(window, annotator, sentences, listen, count) {
  const { page } = window
  const edits = []
  for (const { words, gold } of sentences) {
    for (let made = 0; made < MOST_EDITS_EACH && edits.length < count; made++) {
      const { sentence } = await listen()
      expect(sentence.words).toHaveLength(words.length)
      const correction = annotator.correction(sentence.annotation, gold)
      if (!correction) break
      const { command, act } = await leadUpTo(correction, {
        page,
        annotator,
        listen,
        isByMouse: edits.length % 3 === 2,
      })
      const ahead = (await listen()).calls['sentence.ahead']
      await page.evaluate(TIMER)
      await act()
      const time = await page.evaluate('window.timing')
      // An assertion on a locator would describe the whole page each time that it had to wait, and leave that garbage to the next edit.
      await expect.poll(() => page.evaluate(IS_BUSY), { intervals: [50], timeout: LONGEST_EDIT_MS }).toBe('false')
      // Left over the inspector, the pointer would preview one of the best trees.
      await page.mouse.move(0, 0)
      const sent = (await listen()).calls['sentence.edit'].params.command
      if (command) expect(sent).toEqual(command)
      expect(time).toBeGreaterThan(0)
      const parsedAhead = ahead.params.commands.slice(0, ahead.result ?? 0)
      edits.push({ time, wasAhead: parsedAhead.some((own) => sameValue(own, sent)) })
    }
    if (edits.length === count) return edits
    await window.edit('j')
  }
  throw new Error(`The sentences needed only ${edits.length} corrections.`)
}

/** In a new project of pasted text. A busy one has so much more that it is still being parsed at the end. */
export async function timedEdits(kind, { isBusy, parsesAhead, count = EDITS }) {
  const annotator = ANNOTATORS[kind]
  const all = annotator.sentences().filter(({ words }) => words.length >= 5 && words.length <= 40)
  const edited = all.filter((_, index) => index % 4 === 0).slice(0, count)
  // The numbers make the copies differ, or their vectors would be known already.
  const behind = Array.from({ length: isBusy ? 20_000 : 0 }, (_, index) => [...all[index % all.length].words, index])
  const text = [...edited.map(({ words }) => words), ...behind].map((words) => `${words.join(' ')}\n`).join('')

  const home = scratchFolder()
  const window = await openWindow(home.path, { host: 'electron' })
  const { page } = window
  try {
    await page.getByRole('button', { name: `English ${kind}` }).click()
    const listen = await wiretap(window.app, parsesAhead ? [] : ['sentence.ahead'])
    await page.getByRole('button', { name: /^Paste text/ }).click()
    await page.getByLabel(/already tokenised/).check()
    // Typing so much would take minutes, and so would laying it out.
    await page.getByRole('textbox').evaluate((box, value) => {
      Object.assign(box, { hidden: true, value }).dispatchEvent(new Event('input', { bubbles: true }))
    }, text)
    await page.getByRole('button', { name: 'Parse', exact: true }).click()
    const scored = async () => (await listen()).progress?.scored ?? 0
    await expect.poll(scored, { timeout: 180_000 }).toBeGreaterThanOrEqual(edited.length)
    await window.settled()

    const [scoredBefore, start] = [await scored(), performance.now()]
    const edits = await correct(window, annotator, edited, listen, count)
    const pace = ((await scored()) - scoredBefore) / ((performance.now() - start) / 1000)
    if (isBusy && (pace < 1 || (await scored()) >= edited.length + behind.length))
      throw new Error('The project was not being parsed behind the edits.')
    expect(window.errors).toEqual([])
    return { edits, pace }
  } finally {
    await window.quit()
    home.remove()
  }
}

async function latencyRow(kind, { isBusy, parsesAhead }) {
  const { edits, pace } = await timedEdits(kind, { isBusy, parsesAhead })
  const times = edits.map(({ time }) => time)
  const [median, most, slowest] = [0.5, 0.95, 1].map((share) => Math.round(quantile(times, share)))
  const share = Math.round((100 * edits.filter(({ wasAhead }) => wasAhead).length) / edits.length)
  const target = isBusy ? 100 : 60
  return [
    `From an edit to the new tree with its confidences on screen, ${kind}` +
      (isBusy ? `, while ${pace.toFixed(0)} sentences a second are parsed behind` : '') +
      (parsesAhead ? '' : ', with nothing parsed ahead'),
    `Median ${median} ms, 95% within ${most} ms, slowest ${slowest} ms (${edits.length} edits, ${share}% parsed ahead)`,
    parsesAhead ? `95% within ${target} ms: ${quantile(times, 0.95) <= target ? 'met' : 'NOT MET'}` : '',
  ]
}

export async function editLatency(kind) {
  const stopDisplay = await provideDisplay()
  const rows = []
  try {
    for (const isBusy of [false, true])
      for (const parsesAhead of [true, false]) rows.push(await latencyRow(kind, { isBusy, parsesAhead }))
  } finally {
    stopDisplay()
  }
  return rows
}
