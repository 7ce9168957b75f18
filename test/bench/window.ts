import { readFileSync } from 'node:fs'
import provideDisplay from '../support/display'
import { scratchFolder } from '../support/paths'
import { openWindow, startServer, connectTo } from '../support/window'
import { quantile, timed } from './timing'

export async function launchTime() {
  const stopDisplay = await provideDisplay()
  const times = []
  for (let run = 0; run < 3; run++) {
    const home = scratchFolder()
    let window
    times.push(
      await timed(async () => {
        window = await openWindow(home.path)
        await window.page.getByRole('button', { name: /^Paste text/ }).waitFor()
      }),
    )
    await window.quit()
    home.remove()
  }
  stopDisplay()
  return [['From launch to a usable window', `${(quantile(times, 0.5) / 1000).toFixed(1)} s`, '2 s']]
}

/** Of the process that holds the services and the workers, after both linear models have analysed on both workers. Linux only. */
export async function memoryWithBothModels() {
  const home = scratchFolder()
  const server = await startServer(home.path)
  const call = await connectTo(server.link)
  await call('model.use', { name: 'english-constituency' })
  await call('project.sample', {})
  await call('sentence.open', { position: 0 })
  for (const models of [
    ['english-constituency', 'english-dependency'],
    ['english-dependency', 'english-constituency'],
  ]) {
    await call('compare.open', { source: { position: 1 }, models, goldTags: false })
    await call('compare.analyse', {})
    await new Promise((resolve) => setTimeout(resolve, 4000))
  }
  const [, kilobytes] = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, 'utf8'))
  await server.stop()
  home.remove()
  return [['Memory with both linear English models loaded', `${Math.round(kilobytes / 1024)} MB`, '500 MB']]
}
