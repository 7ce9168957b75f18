<script lang="ts">
  import type { EditorView } from '@codemirror/view'
  import { onMount } from 'svelte'
  import type { GrammarRemark } from '../../common/lessons'
  import { app } from '../shared/app.svelte'
  import { mountEditor } from './grammar-editor'
  import { lesson } from './lesson.svelte'

  let host: HTMLElement
  let view = $state.raw<EditorView>()
  let remarks = $state.raw<GrammarRemark[]>([])
  const text = $derived((lesson.fields.grammar ?? '').replace(/\r\n?/g, '\n'))

  const remarksOf = (grammar: string): Promise<GrammarRemark[]> =>
    app.client
      .call('learn.check', { grammar, sentence: lesson.fields.sentence ?? lesson.fields.sentences ?? '' })
      .catch(() => [])

  onMount(() => {
    view = mountEditor(host, { onchange: (grammar) => lesson.change('grammar', grammar), remarksOf })
    return () => view?.destroy()
  })

  $effect(() => {
    if (view && view.state.doc.toString() !== text)
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } })
    void remarksOf(text).then((found) => (remarks = found))
  })
</script>

<div class="row">
  <h2 class="minor">Grammar</h2>
  <span class="space"></span>
  <button class="quiet" onclick={() => app.save(() => app.client.call('learn.saveGrammar', { grammar: text }))}>
    Save the grammar…
  </button>
</div>
<div class="editor" data-editor bind:this={host}></div>
{#if remarks.length > 0}
  <ul aria-label="Remarks on the grammar">
    {#each remarks as { line, isError, message, mended }, index (index)}
      <li class:isError>
        Line {line}: {message}
        {#if mended}<button onclick={() => lesson.change('grammar', mended)}>Normalise</button>{/if}
      </li>
    {/each}
  </ul>
{/if}

<style>
  .editor {
    flex: 1;
    min-height: 160px;
    overflow: hidden;
    border: 1px solid var(--border);
    border-radius: 6px;
    background: var(--raised);
  }
  ul {
    flex: none;
    max-height: 120px;
    overflow-y: auto;
    color: var(--doubt-text);
  }
  .isError {
    color: var(--danger);
  }
  li button {
    padding: 0 6px;
    color: var(--text);
  }
</style>
