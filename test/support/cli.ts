import { spawnSync } from 'node:child_process'
import { CLI } from './paths'

export function treesure(args, input?) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], { input, maxBuffer: 1 << 30 })
  const out = stdout.toString()
  return {
    status,
    bytes: stdout,
    out,
    err: stderr.toString(),
    json: () =>
      out
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
  }
}
