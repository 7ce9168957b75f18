import { defineConfig } from '@playwright/test'
import usual from '../../playwright.config'

export default defineConfig({
  ...usual,
  testDir: '.',
  globalSetup: ['../support/build.js', '../support/display.ts'],
  reporter: [['list'], ['../support/skips.js']],
  fullyParallel: true,
  timeout: 400_000,
})
