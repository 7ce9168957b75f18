<script lang="ts">
  import { onMount } from 'svelte'
  import ActionButton from '../shared/ActionButton.svelte'
  import type { Action } from '../shared/actions'
  import type { Editor } from './editor.svelte'

  const { editor, action, text }: { editor: Editor; action(id: string): Action; text: string } = $props()

  onMount(() => {
    editor.isAsking = true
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
