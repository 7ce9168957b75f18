/** What each lesson starts with. */
import type { LessonName } from '../../common/lessons'
import type { Fields } from './lesson'

const OWLS = `S -> NP VP [1.0]
VP -> V NP [0.6] | VP PP [0.3] | V [0.1]
NP -> NP PP [0.2] | NP Conj NP [0.1] | 'owls' [0.25] | 'mice' [0.2] | 'voles' [0.1] | 'fields' [0.1] | 'barns' [0.05]
PP -> P NP [1.0]
V -> 'hunt' [0.7] | 'watch' [0.3]
P -> 'in' [0.8] | 'near' [0.2]
Conj -> 'and' [1.0]
`

const WITH_EMPTY_RULES = `S -> NP VP [0.9] | 'please' VP 'now' [0.1]
NP -> Det N [1.0]
Det -> 'the' [0.7] | ε [0.3]
VP -> V NP [0.6] | V [0.4]
N -> 'owls' [0.5] | 'mice' [0.5]
V -> 'hunt' [1.0]
`

const GARDEN_PATH = `S -> NP VP [1.0]
NP -> Det N [0.94] | NP Reduced [0.02] | NP Relative [0.04]
Reduced -> Participle PP [1.0]
Relative -> 'that' 'was' Participle PP [1.0]
VP -> Past PP [0.6] | Past [0.4]
PP -> P NP [1.0]
Det -> 'the' [1.0]
N -> 'boat' [0.5] | 'river' [0.5]
Past -> 'floated' [0.5] | 'sank' [0.5]
Participle -> 'floated' [0.5] | 'towed' [0.5]
P -> 'down' [1.0]
`

const EMBEDDING = `S -> NP VP [1.0]
NP -> N [0.7] | N Relative [0.3]
Relative -> 'that' VP [0.6] | 'that' NP V [0.4]
VP -> V NP [0.7] | V [0.3]
N -> 'owls' [0.3] | 'mice' [0.4] | 'seeds' [0.3]
V -> 'hunt' [0.4] | 'eat' [0.4] | 'sprout' [0.2]
`

const SMALL_TREEBANK = `(S (NP (N owls)) (VP (V hunt) (NP (N mice))))
(S (NP (D the) (N mice)) (VP (V hide)))
(S (NP (D the) (N owls)) (VP (V hunt) (PP (P at) (NP (N night)))))
(S (NP (N mice)) (VP (V eat) (NP (NP (N seeds)) (PP (P from) (NP (N barns))))))
`

/** Subjects never take a PP, and objects do after “eat” and “like”, but not after “put”. */
const REFINED_TREEBANK = `(S (NP (PRP we)) (VP (VB put) (NP (NN hay)) (PP (IN in) (NP (NN barns))) (PP (IN at) (NP (NN dusk))) (PP (IN in) (NP (NN winter)))))
(S (NP (PRP they)) (VP (VB put) (NP (NN seeds)) (PP (IN in) (NP (NN pots)))))
(S (NP (PRP we)) (VP (VB put) (NP (NN nuts)) (PP (IN in) (NP (NN jars)))))
(S (NP (PRP they)) (VP (VB eat) (NP (NP (NN seeds)) (PP (IN of) (NP (NN grass))))))
(S (NP (PRP we)) (VP (VB eat) (NP (NP (NN bowls)) (PP (IN of) (NP (NN nuts))))))
(S (NP (PRP they)) (VP (VB like) (NP (NP (NN bales)) (PP (IN of) (NP (NN hay))))))
(S (NP (PRP we)) (VP (VB like) (NP (NP (NN jars)) (PP (IN of) (NP (NN seeds))))))
(S (NP (PRP they)) (VP (VB eat) (NP (NP (NN nuts)) (PP (IN in) (NP (NN shells))))))
(S (NP (PRP we)) (VP (VB like) (NP (NP (NN pots)) (PP (IN of) (NP (NN grass))))))
(S (NP (PRP they)) (VP (VB sleep) (PP (IN in) (NP (NN barns))) (PP (IN at) (NP (NN dusk)))))
`

const HEAD_RULES = `punctuation . ,
S   left   VP
VP  left   VBD VBZ VP
NP  right  NN|NNS
NP  left   NP
PP  left   IN
`

const CYCLIC_SCORES = `root -> owls 6
root -> hunt 9
root -> mice 5
owls -> hunt 14
owls -> mice 4
hunt -> owls 20
hunt -> mice 18
mice -> hunt 3
mice -> owls 7
`

const CLOSE_SCORES = `root -> hunt 9
root -> owls 2
hunt -> owls 8
mice -> owls 1
owls -> hunt 3
hunt -> mice 7
owls -> mice 2
hunt -> outside 5
mice -> outside 4.5
outside -> mice 2
`

const AGREEMENT = `S -> NP[NUM=?n] VP[NUM=?n]
NP[NUM=?n] -> Det[NUM=?n] N[NUM=?n]
VP[NUM=?n] -> V[NUM=?n]
Det[NUM=sg] -> 'this'
Det[NUM=pl] -> 'these'
Det -> 'the'
N[NUM=sg] -> 'owl'
N[NUM=pl] -> 'owls'
V[NUM=sg] -> 'hunts'
V[NUM=pl] -> 'hunt'
`

const CATEGORIES = String.raw`owls: NP
mice: NP
might: (S\NP)/(S\NP)
hunt: (S\NP)/NP
`

const ELEMENTARY_TREES = `(S NP! (VP (V hunt) NP!))
(NP (N owls))
(NP (N mice))
(VP (Adv often) VP*)
(N (Adj small) N*)
`

export function examplesWith(atis: string): Record<LessonName, Fields> {
  const booking = { sentence: 'Book the flight through Houston', grammar: atis }
  return {
    grammar: { grammar: atis, seed: '1' },
    'normal-form': { grammar: WITH_EMPTY_RULES },
    cky: { ...booking, combine: 'max' },
    outside: { ...booking, validated: '' },
    likelihood: {
      grammar: atis,
      sentences: 'I prefer the flight\nI prefer the meal\nme include a book\nthe prefer I flight\n',
    },
    counting: { treebank: SMALL_TREEBANK },
    refining: {
      treebank: REFINED_TREEBANK,
      sentences:
        'we eat bowls of seeds\nthey put hay in pots\nwe put jars of nuts in barns\nwe sleep in hay at dusk in winter\nthey put nuts in jars in winter\n',
    },
    em: {
      symbols: '5',
      restarts: '3',
      seed: '1',
      sentences:
        'the owl sleeps\nthe mouse hides\na mouse sleeps\nthe owl sees a mouse\na mouse sees the owl\nthe owl hears the mouse\na cat hears the owl\nthe cat hides\n',
    },
    parseval: {
      gold: '(S (NP (N owls)) (VP (V watch) (NP (NP (N mice)) (PP (P in) (NP (N barns))))))',
      system: '(S (NP (N owls)) (VP (VP (V watch) (NP (N mice))) (PP (P in) (NP (N barns)))))',
    },
    reranking: {
      grammar: OWLS,
      sentence: 'owls hunt mice in barns and voles in fields',
      weights: 'probability: 1\nright: 0.1\nparallel: 1.5\nVP -> VP PP & VP -> VP PP: -0.5\n',
    },
    heads: {
      tree: '(S (NP (DT The) (NN owl)) (VP (VBD caught) (NP (DT a) (NN mouse)) (PP (IN at) (NP (NN dusk)))))',
      rules: HEAD_RULES,
    },
    'spanning-tree': { sentence: 'owls hunt mice', scores: CYCLIC_SCORES },
    'shift-reduce': { sentence: 'the owl caught a mouse', heads: '2 3 0 5 3' },
    confidence: { sentence: 'owls hunt mice outside', noise: '1', scores: CLOSE_SCORES },
    surprisal: {
      grammar: GARDEN_PATH,
      sentences: 'the boat floated down the river sank\nthe boat that was floated down the river sank\n',
    },
    embedding: {
      grammar: EMBEDDING,
      sentences: 'seeds that mice that owls hunt eat sprout\nowls hunt mice that eat seeds that sprout\n',
    },
    unification: { sentence: 'the owls hunts', rules: AGREEMENT },
    ccg: { sentence: 'owls might hunt mice', lexicon: CATEGORIES },
    tag: { sentence: 'owls often hunt small mice', trees: ELEMENTARY_TREES },
    'fill-the-chart': { sentence: 'owls hunt mice in barns', grammar: OWLS },
    'pick-the-tree': {
      sentences: 'owls watch mice in barns\nmice in barns and voles watch owls near fields\n',
      grammar: OWLS,
    },
  }
}
