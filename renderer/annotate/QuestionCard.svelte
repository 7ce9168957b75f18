<script lang="ts">
  import ActionButton from '../shared/ActionButton.svelte'
  import type { Action } from '../shared/actions'
  import { app } from '../shared/app.svelte'
  import type { Editor } from './editor.svelte'

  const { editor, action, text }: { editor: Editor; action(id: string): Action; text: string } = $props()

  $effect(() => {
    editor.isAsking = app.settings.inspector.isOpen
    return () => (editor.isAsking = false)
  })
</script>

<section aria-label="Question">
  <p aria-live="polite">{text}</p>
  <div>
    <ActionButton action={action('answer-yes')} label="Yes" showKey />
    <ActionButton action={action('answer-no')} label="No" showKey />
    <ActionButton action={action('show-question')} label="Show" look="quiet" />
  </div>
</section>

<style>
  section {
    flex: none;
    border-top: 1px solid var(--border);
    background: var(--raised);
  }
  p {
    font-weight: 600;
  }
  div {
    display: flex;
    flex-wrap: wrap;
    gap: 4px;
    font-size: 12px;
  }
  div :global(button) {
    flex: none;
    padding: 3px 6px;
  }
</style>
