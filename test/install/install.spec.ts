/** Installs the package as a user would, outside the checkout. This needs the package registry. */
import { execFileSync } from 'node:child_process'
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from '../e2e/harness'
import { ROOT } from '../support/paths'

const run = (cwd, command, args, input = '') =>
  execFileSync(command, args, { cwd, input, encoding: 'utf8', stdio: 'pipe' })

const SOURCES = {
  'a tarball': (home) =>
    join(
      home,
      run(ROOT, 'npm', ['pack', '--silent', '--ignore-scripts', '--pack-destination', home]).trim().split('\n').at(-1),
    ),
  'a git URL'(home) {
    const repository = join(home, 'repository')
    cpSync(ROOT, repository, {
      recursive: true,
      filter: (path) => !/^(\.git|node_modules|out|dist|test-results)$/.test(relative(ROOT, path)),
    })
    const git = (...args) =>
      run(repository, 'git', [
        '-c',
        'user.name=Test',
        '-c',
        'user.email=test@example.invalid',
        '-c',
        'core.compression=0',
        ...args,
      ])
    git('init')
    git('add', '.')
    git('commit', '-m', 'The working tree')
    return `git+${pathToFileURL(repository)}`
  },
}

for (const [name, source] of Object.entries(SOURCES)) {
  test(`from ${name}, the command parses, the library runs, and the workbench opens`, async ({ home, launch }) => {
    const folder = join(home, 'a user’s folder')
    mkdirSync(folder)
    writeFileSync(join(folder, 'package.json'), '{}')
    run(folder, 'npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', source(home)])
    const treesure = (...args) => run(folder, join(folder, 'node_modules/.bin/treesure'), args, 'She read the letters.')
    expect(treesure('parse')).toContain('(NP (DT the) (NNS letters))')
    expect(treesure('parse', '--model', 'english-dependency')).toMatch(/\tletters\tletter\tNOUN\t/)
    expect(treesure('parse', '--model', 'english-neural-dependency')).toMatch(/\tletters\tletter\tNOUN\t/)

    // An install step could download from anywhere. This one of protobufjs only prints a warning.
    const { packages } = JSON.parse(readFileSync(join(folder, 'package-lock.json'), 'utf8'))
    expect(Object.keys(packages).filter((path) => packages[path].hasInstallScript)).toEqual(['node_modules/protobufjs'])

    const root = join(folder, 'node_modules/treesure')
    cpSync(join(root, 'docs/examples/library.mjs'), join(folder, 'example.mjs'))
    expect(run(folder, process.execPath, ['example.mjs'])).toMatch(
      /^NP the owl with a telescope 1.00$[^]*^She 2 nsubj$[^]*^owl is obj [01]\.\d\d$/m,
    )
    const strictly = ['--noEmit', '--strict', '--allowJs', '--checkJs', '--module', 'nodenext']
    expect(run(folder, join(ROOT, 'node_modules/.bin/tsc'), [...strictly, 'example.mjs'])).toBe('')

    const { page, settled, nodes } = await launch({ root })
    await page.getByRole('button', { name: /^Try the sample/ }).click()
    await settled()
    expect((await nodes()).length).toBeGreaterThan(5)
  })
}
