import { test as base, expect } from '@playwright/test'
import { findChromium, findElectron, ownDisplay } from '../support/display'
import { scratchFolder } from '../support/paths'
import { openWindow } from '../support/window'

/** `launch` opens a window on the test's own home folder. No window may log an error. */
export const test = base.extend({
  display: [
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const stop = await ownDisplay()
      await use()
      stop()
    },
    { scope: 'worker', auto: true },
  ],
  // eslint-disable-next-line no-empty-pattern
  home: async ({}, use) => {
    const folder = scratchFolder()
    await use(folder.path)
    folder.remove()
  },
  launch: async ({ home }, use) => {
    base.skip(!findElectron() && !findChromium(), 'Neither Electron nor Chromium is here.')
    const windows = []
    await use(async (options) => windows[windows.push(await openWindow(home, options)) - 1])
    for (const window of windows) await window.quit().catch(() => {})
    expect(windows.flatMap(({ errors }) => errors)).toEqual([])
  },
})

export { expect }
