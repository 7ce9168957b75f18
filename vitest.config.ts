import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/unit/**/*.test.ts'],
    setupFiles: ['test/support/seed.ts'],
    reporters: ['default', './test/support/skips.js'],
    testTimeout: 120_000,
    maxWorkers: 2,
    // Vite's module wrapper turns each imported name into a getter call, which slows the chart's loops severalfold.
    experimental: { viteModuleRunner: false, nodeLoader: false },
    execArgv: ['--import', 'tsx'],
  },
})
