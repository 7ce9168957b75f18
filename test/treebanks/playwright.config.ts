import { defineConfig } from '@playwright/test'
import usual from '../../playwright.config'

export default defineConfig({
  ...usual,
  testDir: '.',
  testMatch: '*.spec.ts',
  globalSetup: ['../support/build.js', '../support/display.ts'],
  reporter: [['list'], ['../support/skips.js']],
  timeout: 1_500_000,
})
