import type { FileEntry } from '../../../common/outline'
import type { Project } from '../../project/project'

export function outlineOf(project: Project): FileEntry[] {
  const { sentences } = project
  const [positions, sizes] = [sentences.positions(), sentences.countsByDocument()]
  const headings = project.names.headings()
  let [position, next] = [0, 0]
  return project.documents().map(({ id, name, path }) => {
    const [start, end, from] = [position, (position += sizes.get(id) ?? 0), next]
    while (next < headings.length && positions[headings[next].id] < end) next++
    const documents = headings.slice(from, next).map(({ id: first, heading }, at, all) => ({
      name: heading,
      first,
      position: positions[first],
      sentences: (at + 1 < all.length ? positions[all[at + 1].id] : end) - positions[first],
    }))
    return { id, name, path, position: start, sentences: end - start, documents }
  })
}
