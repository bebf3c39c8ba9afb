use insta::assert_snapshot;
use unlc_syntax::SourceKind::{Dictionary, Markov, Morphology, Ontology, Phrases};

use super::{each_line, whole_file};

#[test]
fn phrase_grammar() {
    let text = r#"
category C = NOM ACC
category N = SG PL
category G = GAP else WHOLE
start S QUESTION
fragments NP
unrestricted PRON
attached CLITIC
whole CODE
weight topic = 1.1
S -> 0.NP[N NOM]:agt VP[N] ".":_?
VP[N] * 1.1 -> V[N] ... ADV:man?
NP[CN] -> D[^"a"]:+? J[CN]:mod? N[CN <animal> ^PROPN] | "/[A-Z].*/"[CNc1]
PP[* +@def]:plc 0.5 -> P:_ ^NP[NOM ACC ^SG +OBLIQUE] ("," <place>)?
VP[GAP] -> V ... ~NP
QUESTION -> ~NP:obj S[GAP]
NP -> NP S[GAP]:~obj
"#;
    assert_snapshot!(whole_file(Phrases, text));
}

#[test]
fn phrase_rule_without_its_categories() {
    assert_snapshot!(each_line(Phrases, "NP[GN] -> D[GN DEF]:+ N[GN]"));
}

#[test]
fn morphology() {
    let text = r#"
letters vowel = a e i o u
harmony A = a after back, ä after front
accept "е" for "ё"
let add-s = -y +ies if ends consonant "y"  # spy
          | +s

paradigm verb(past) from base: V
  let stem = +{last} if is consonant* vowel "p" and not lemma starts "re" | -e | same
  PST, V.PTCP;PST = stem +ed or +t
  SBJV = none
  IMP = ge+ auf- o>ue e>>i +ss{A} if has vowel
  PL = *2 /2 [PST] "went"
  * = first(inherited)
  *;NEG = inherited +" not"

stems verb: walk bring(brought)

word dream: verb
  let past = "dreamt"
"#;
    assert_snapshot!(whole_file(Morphology, text));
}

#[test]
fn plain_scheme() {
    assert_snapshot!(each_line(Markov, "A -> apple\nS -> .shop\nx ->\n-> start"));
}

#[test]
fn full_scheme() {
    let text = r#"
scheme demo
include "shared.markov"
values case = NOM, GEN
symbols ch, C[number]
markers λ, γ[case]
alphabet letter = "a".."z", "äö", ch
variables z in any
word minus = minus/negative
words apart
accept "ss" for "ß"
table unit[number, case]
  columns NOM GEN
  2: два двух
γ[c] unit[k, c] -> C[k] ch*(k - 1) λ*(k > 2) where k in 1..3, c in NOM|GEN, k != 2
λ z: λ z -> λ; ^ -> z
^ letter $ -> unchanged stop
λ -> nothing
$ -> λ
"#;
    assert_snapshot!(whole_file(Markov, text));
}

#[test]
fn ontology() {
    let text = r#"
domain talk
language en
marker sign = ase
grammatical_attribute dative: NP[DAT]
grammatical_attribute object
synset tell 100952524: say = to relate a story
    tell 1.object (to 2.object)?
    uk: розповідати 2.dative?
    sign TELL
    story ^telling
    1 obj: story, joke
    2:
hypernym(tale) = story
parts(story) = plot, ending
optional_associations(story) = book
language unl
"#;
    assert_snapshot!(whole_file(Ontology, text));
}

#[test]
fn dictionary() {
    let entries = r#"
        [cats]{}"cat.@pl"(N,NUM=PL)<en,10,5>;
        [ ]{}(BLK)<en,0,0>;
        [walk]{}"walk"(V,PARADIGM=verb)<en,0,0>;
        [cat(icl>animal)]{}"102121620"(ANIMAL)<unl,0,0>;
        [/colou?r/]{}"colour"(N)<en,0,0>;
        [city]{}"/.+\(iof>city\)/"(N)<en,0,0>;
        [[bring] [back]]{}"return"(V,#01(FLX(PAS:=3>"ought";)),#02(P))<en,0,0>;
    "#;
    assert_snapshot!(each_line(Dictionary, entries));
}
