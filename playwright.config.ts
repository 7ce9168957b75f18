import { defineConfig } from '@playwright/test'

export default defineConfig({
  testDir: 'test/e2e',
  globalSetup: ['./test/support/build.js', './test/support/display.ts'],
  reporter: [['list'], ['./test/support/skips.js']],
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  forbidOnly: Boolean(process.env.CI),
})
