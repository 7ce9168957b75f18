/** One sentence of 60 words. Its gold trees take the less likely reading of several phrases, so parsers get them wrong. */
export const LONG_BRACKETS = `(S
(SBAR (WHADVP (WRB When)) (S
  (NP (NP (DT the) (JJ old) (NN keeper)) (PP (IN of) (NP (DT the) (JJ northern) (NN lighthouse))))
  (VP (VBD saw)
    (NP (NP (DT the) (NN ship)) (PP (IN with) (NP (NP (DT the) (VBN broken) (NN mast))
      (VP (VBG drifting) (PP (IN toward) (NP (DT the) (NNS rocks)))))))
    (PP (IN at) (NP (NN dawn))))))
(, ,) (NP (PRP he))
(VP
  (VP (VBD rang) (NP (NP (DT the) (NN bell)) (PP (IN on) (NP (DT the) (NN tower))))) (, ,)
  (VP (VBD lit) (NP (NP (DT the) (NNS lamps))
    (SBAR (WHNP (WDT that)) (S (NP (PRP$ his) (NN daughter)) (VP (VBD had) (VP (VBN cleaned)))))))
  (, ,) (CC and)
  (VP (VBD told) (NP (DT the) (NNS fishermen)) (PP (IN in) (NP (DT the) (NN village)))
    (VP (TO to) (VP (VB row) (ADVP (RB out)) (PP (IN with) (NP (NNS ropes) (CC and) (NNS blankets)))))
    (SBAR (IN before) (S (NP (DT the) (NN tide)) (VP (VBD turned) (PP (IN against) (NP (PRP them))))))))
(. .))`

export const LONG_ARCS =
  `9:advmod 4:det 4:amod 9:nsubj 8:case 8:det 8:amod 4:nmod 24:advcl 11:det 9:obj 15:case 15:det 15:amod
11:nmod 15:acl 19:case 19:det 16:obl 21:case 9:obl 9:punct 24:nsubj 0:root 26:det 24:obj 29:case 29:det 26:nmod 31:punct
24:conj 33:det 31:obj 38:obj 36:nmod:poss 38:nsubj 38:aux 33:acl:relcl 41:punct 41:cc 24:conj 43:det 41:iobj 46:case 46:det
41:obl 48:mark 41:xcomp 48:advmod 51:case 48:obl 53:cc 51:conj 57:mark 56:det 57:nsubj 24:advcl 59:case 57:obl 24:punct`
    .split(/\s+/)
    .map((arc) => ({ head: parseInt(arc), deprel: arc.slice(arc.indexOf(':') + 1) }))
