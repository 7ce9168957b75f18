import { execFile, spawnSync } from 'node:child_process'
import {
  chmodSync,
  chownSync,
  linkSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { homedir } from 'node:os'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { writeAtomically } from '../../main/services/files/files'
import { locate } from '../../main/services/files/locations'
import { Preferences } from '../../main/services/files/preferences'
import { ROOT } from '../support/paths'
import { testFile, testFolder } from '../support/services'

const isRoot = process.getuid?.() === 0
const textOf = (path) => readFileSync(path, 'utf8')
/** The arguments for a Node that runs a script with one of the modules in `files/` as `files`. */
const scriptWith = (name, script) => [
  '--import',
  'tsx',
  '--input-type=module',
  '-e',
  `const files = await import('./main/services/files/${name}.ts'); ${script}`,
]

describe('the settings', () => {
  const newPath = () => join(testFolder(), 'settings.json')

  test('of two windows are both kept, and each sees the other’s', () => {
    const path = newPath()
    const [first, second] = [new Preferences(path), new Preferences(path)]
    first.remember({ path: 'a', name: 'A', origin: 'files' })
    first.change({ theme: 'dark' })
    second.remember({ path: 'b', name: 'B' })
    second.change({ annotator: 'Oda' })
    second.textModel = { name: 'atis', normalise: false }
    first.window = { width: 1000, height: 700, isMaximized: false }
    for (const preferences of [first, second, new Preferences(path)])
      expect([
        preferences.pastPaths,
        preferences.settings,
        preferences.textModel.name,
        preferences.window.width,
      ]).toMatchObject([['b', 'a'], { theme: 'dark', annotator: 'Oda' }, 'atis', 1000])
  })

  test('lose no project when processes store theirs at the same moment', async () => {
    const [path, gate] = [newPath(), testFolder()]
    const script = `const [, path, gate, own] = process.argv, fs = await import('node:fs')
      const preferences = new files.Preferences(path)
      fs.writeFileSync(gate + '/' + own, '')
      while (fs.readdirSync(gate).length < 3) await new Promise((resolve) => setTimeout(resolve, 1))
      for (let n = 0; n < 10; n++) preferences.remember({ path: own + n, name: own })`
    const names = ['a', 'b', 'c']
    await Promise.all(
      names.map((own) =>
        promisify(execFile)(process.execPath, [...scriptWith('preferences', script), path, gate, own], { cwd: ROOT }),
      ),
    )
    expect(new Preferences(path).pastPaths.sort()).toEqual(
      names.flatMap((own) => [...'0123456789'].map((n) => own + n)),
    )
  })

  test('that become unreadable are set aside only by the next change, which keeps what was known', () => {
    const path = newPath()
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    onTestFinished(() => warn.mockRestore())
    const preferences = new Preferences(path)
    preferences.change({ theme: 'dark' })
    writeFileSync(path, '{ half')
    expect([preferences.settings.theme, textOf(path)]).toEqual(['dark', '{ half'])
    preferences.change({ annotator: 'Oda' })
    expect([JSON.parse(textOf(path)).settings, textOf(`${path}.unreadable`)]).toEqual([
      { theme: 'dark', annotator: 'Oda' },
      '{ half',
    ])
  })
})

// Windows has no modes or owners of this kind.
describe.skipIf(process.platform === 'win32')('a file that is saved', () => {
  const [USER, COLLEAGUE, TEAM] = [54321, 54322, 54323]

  function fileOf(mode, owner?) {
    const path = testFile('a.conllu', 'the old text')
    chmodSync(dirname(path), 0o777)
    if (owner) chownSync(path, owner, TEAM)
    chmodSync(path, mode)
    return path
  }

  /** Root may write anything, so there the process first becomes an ordinary member of the team. Gives the error. */
  function saveAsUser(path) {
    const become = isRoot ? `process.setgroups([${TEAM}]); process.setgid(${USER}); process.setuid(${USER})` : ''
    const script = `${become}; try { files.writeAtomically(process.argv[1], 'new') } catch ({ message }) { console.log(message) }`
    return spawnSync(process.execPath, [...scriptWith('files', script), path], { cwd: ROOT, encoding: 'utf8' }).stdout
  }

  test.each(['664', '600', '755'])('keeps mode %s whatever the umask', (digits) => {
    const mode = parseInt(digits, 8)
    const umask = process.umask(0o077)
    onTestFinished(() => void process.umask(umask))
    const path = fileOf(mode)
    writeAtomically(path, 'new')
    expect([textOf(path), statSync(path).mode & 0o7777]).toEqual(['new', mode])
  })

  test('is refused if the user may not write it, though its folder is writable', () => {
    const path = isRoot ? fileOf(0o644, COLLEAGUE) : fileOf(0o444)
    expect(saveAsUser(path)).toBe(`${path}: permission denied\n`)
    expect([textOf(path), readdirSync(dirname(path))]).toEqual(['the old text', ['a.conllu']])
  })

  test('keeps its group when a member saves it, and its owner too when root or the owner does', () => {
    // Only root can make a file that is somebody else's.
    const [byMember, byRoot] = [0, 1].map(() => fileOf(0o664, isRoot ? COLLEAGUE : undefined))
    const { uid, gid } = statSync(byRoot)
    expect(saveAsUser(byMember)).toBe('')
    writeAtomically(byRoot, 'new')
    expect([textOf(byMember), statSync(byMember), statSync(byRoot)]).toMatchObject([
      'new',
      { uid: isRoot ? USER : uid, gid, mode: 0o100664 },
      { uid, gid, mode: 0o100664 },
    ])
  })

  test('through a symbolic link goes to its target, even one that is not there yet', () => {
    const folder = dirname(fileOf(0o664))
    for (const target of ['a.conllu', 'b.conllu']) {
      const link = join(folder, `link to ${target}`)
      symlinkSync(target, link)
      writeAtomically(link, 'new')
      expect([lstatSync(link).isSymbolicLink(), textOf(join(folder, target))]).toEqual([true, 'new'])
    }
  })

  test('has the new text under each of its hard links', () => {
    const path = fileOf(0o664)
    linkSync(path, `${path}.link`)
    writeAtomically(path, 'né')
    expect([textOf(`${path}.link`), readdirSync(dirname(path))]).toEqual(['né', ['a.conllu', 'a.conllu.link']])
  })
})

describe('new projects', () => {
  test.each([
    ['linux', {}, join(homedir(), '.local', 'share')],
    ['linux', { XDG_DATA_HOME: 'data' }, 'data'],
    ['darwin', {}, join(homedir(), 'Library', 'Application Support')],
    ['win32', { LOCALAPPDATA: 'local', APPDATA: 'roaming' }, 'local'],
  ])('on %s with %j go to a folder that is not synced', (platform, variables, folder) => {
    const real = process.platform
    onTestFinished(() => void vi.unstubAllEnvs())
    for (const [name, value] of Object.entries({ XDG_DATA_HOME: '', ...variables })) vi.stubEnv(name, value)
    Object.defineProperty(process, 'platform', { value: platform })
    const { projects, formerProjects } = locate(ROOT, '')
    Object.defineProperty(process, 'platform', { value: real })
    expect(projects).toBe(join(folder, 'Treesure', 'projects'))
    expect([join(homedir(), 'Documents', 'Treesure'), join(homedir(), 'Treesure')]).toContain(formerProjects)
  })

  test('stay under TREESURE_HOME', () => {
    expect(locate(ROOT, 'home')).toMatchObject({
      projects: join('home', 'projects'),
      formerProjects: join('home', 'projects'),
    })
  })
})
