<script lang="ts">
  import Annotate from './annotate/Annotate.svelte'
  import Compare from './compare/Compare.svelte'
  import { actionsFor, applies, isTypedIn, type Action } from './shared/actions'
  import { appActions } from './shared/app-actions'
  import { app } from './shared/app.svelte'
  import NoticeBar from './shared/NoticeBar.svelte'
  import QuestionSheet from './shared/QuestionSheet.svelte'
  import ShortcutSheet from './shared/ShortcutSheet.svelte'
  import PasteSheet from './start/PasteSheet.svelte'
  import StartPage from './start/StartPage.svelte'

  let place = $state<{ actions: Action[]; inTurn(work: () => void): void }>()
  const shared = appActions(() => actions)
  const actions: Action[] = $derived([...(place?.actions ?? []), ...shared])
  const project = $derived(app.state?.project)
  /** Annotate starts afresh when any of these changes. */
  const projectKey = $derived(project && JSON.stringify([project.path, project.model, app.languageChoices]))

  $effect.pre(() => {
    document.documentElement.dataset.theme = app.theme
    document.title = project ? `${project.name} – Treesure` : 'Treesure'
  })

  $effect(() =>
    app.client.subscribe((event) => {
      if (event.type !== 'menu') return
      const isTyping = app.sheet || isTypedIn(document.activeElement)
      if (isTyping && (event.action === 'undo' || event.action === 'redo')) document.execCommand(event.action)
      else if (!app.sheet) perform(actions.filter((action) => action.id === event.action))
    }),
  )

  /**
   * Whether an action applies is judged only once earlier edits are answered, so that keys typed ahead act on their
   * result.
   */
  function perform(candidates: Action[]): void {
    const run = (): void => candidates.find(applies)?.run()
    if (place) place.inTurn(run)
    else run()
  }

  function onkeydown(event: KeyboardEvent): void {
    const candidates = actionsFor(event, actions)
    if (candidates.length === 0) return
    event.preventDefault()
    perform(candidates)
  }

  function onpaste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData('text/plain')
    if (!text || app.sheet || isTypedIn(event.target)) return
    event.preventDefault()
    app.sheet = { name: 'paste', text }
  }

  function ondrop(event: DragEvent): void {
    event.preventDefault()
    void app.upload([...(event.dataTransfer?.files ?? [])], project ? 'current' : 'new')
  }
</script>

<svelte:window {onkeydown} {onpaste} {ondrop} ondragover={(event) => event.preventDefault()} />

{#if app.place === 'compare'}
  <Compare bind:this={place} />
{:else if app.place === 'lab'}
  <!-- The Lab's plots and Learn's grammar editor are large, so each is loaded when it is first needed. -->
  {#await import('./lab/Lab.svelte') then { default: Lab }}<Lab />{/await}
{:else if app.place === 'learn'}
  {#await import('./learn/Learn.svelte') then { default: Learn }}<Learn bind:this={place} />{/await}
{:else if project}
  {#key projectKey}<Annotate bind:this={place} {project} {shared} />{/key}
{:else if app.state}
  <StartPage />
{/if}

{#key app.sheet}
  {#if app.sheet?.name === 'paste'}
    <PasteSheet initial={app.sheet.text} />
  {:else if app.sheet?.name === 'shortcuts'}
    <ShortcutSheet {actions} />
  {:else if app.sheet?.name === 'question'}
    <QuestionSheet question={app.sheet.question} />
  {:else if app.sheet?.name === 'custom'}
    {@const { component: CustomSheet, props } = app.sheet}
    <CustomSheet {...props} />
  {/if}
{/key}
<NoticeBar />
