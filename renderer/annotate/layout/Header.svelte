<script lang="ts">
  import type { ProjectInfo } from '../../../common/views'
  import type { Action } from '../../shared/actions'
  import { app } from '../../shared/app.svelte'
  import { modelTitle } from '../../shared/models'
  import OverflowBar from '../../shared/OverflowBar.svelte'
  import PlaceTabs from '../../shared/PlaceTabs.svelte'
  import type { ProjectSession } from '../project-session.svelte'
  import PanelButton from './PanelButton.svelte'

  const { project, session, action }: { project: ProjectInfo; session: ProjectSession; action(id: string): Action } =
    $props()
  const learnt = $derived.by(() => {
    const { isBusy, isOn, versions } = session.learning
    return isBusy ? 'Learning…' : isOn || versions.length > 0 ? `Learnt: ${versions[0]?.trees ?? 0}` : 'Not learning'
  })
  /** A long name would push everything else out. The window's title has it too. */
  const nameRank = $derived(project.name.length > 24 ? 6 : 2)
</script>

<header class="bar">
  <PlaceTabs />
  <OverflowBar
    name="More for the project"
    start={[
      { label: project.name, title: project.path, rank: nameRank },
      { action: action('paste'), label: 'Add text', rank: 2 },
      { action: action('documents'), label: 'Files', rank: 2 },
      { action: action('export'), label: 'Export', rank: 1 },
    ]}
    end={[
      {
        action: action('toggle-reparse'),
        label: 'Reparse after edits',
        look: 'checkbox',
        isOn: app.settings.reparse,
        rank: 4,
      },
      { action: action('model'), label: `Model: ${modelTitle(project.model)}`, rank: 3 },
      { action: action('learning'), label: learnt, rank: 5 },
      { action: action('palette'), label: 'Commands', showKey: true, rank: 0 },
      { action: action('shortcuts'), label: 'Keys', rank: 2 },
    ]}
  />
  <PanelButton action={action('toggle-sidebar')} isOpen={app.settings.sidebar.isOpen} side="left" />
  <PanelButton action={action('toggle-inspector')} isOpen={app.settings.inspector.isOpen} side="right" />
</header>
