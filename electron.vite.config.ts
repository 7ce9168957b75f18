import { resolve } from 'node:path'
import { svelte } from '@sveltejs/vite-plugin-svelte'
import { defineConfig } from 'electron-vite'

// CommonJS for Node 18 and Chromium 114: a sandboxed preload must be CommonJS, and the window tests run on Electron 25.
const commonJs = { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' } as const

export default defineConfig({
  main: {
    build: {
      target: 'node18',
      rolldownOptions: {
        input: {
          electron: resolve('main/hosts/electron/index.ts'),
          cli: resolve('main/hosts/cli/index.ts'),
          library: resolve('main/hosts/library/index.ts'),
          worker: resolve('main/workers/worker.ts'),
        },
        output: commonJs,
      },
    },
  },
  preload: {
    build: { target: 'node18', rolldownOptions: { input: { index: resolve('preload/index.ts') }, output: commonJs } },
  },
  renderer: {
    root: 'renderer',
    plugins: [svelte()],
    build: {
      target: 'chrome114',
      minify: true,
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 1000,
      rolldownOptions: { input: resolve('renderer/index.html') },
    },
  },
})
