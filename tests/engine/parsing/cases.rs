//! What the search for every tree leaves out: the lattice, senses, dependencies, pruning and generation.

use unlc_runtime::{Bundle, Error, Limit, Limits, Shortfall};
use unlc_workbench::trees;

use super::project;
use crate::sources::Sources;

/// `headword=uw:TAGS`, with commas between entries.
fn entries(list: &str) -> String {
    let entry = |written: &str| {
        let (word, tags) = written.trim().split_once(':').unwrap();
        let (headword, uw) = word.split_once('=').unwrap_or((word, ""));
        format!("[{headword}]{{}}\"{uw}\"({})<xx,0,0>;\n", tags.replace(' ', ","))
    };
    list.split(',').filter(|written| !written.is_empty()).map(entry).collect()
}

fn bundle(words: &str, ontology: &str, syntax: &str) -> Bundle {
    project(&entries(words), ontology, syntax).bundle()
}

fn best(bundle: &Bundle, text: &str) -> String {
    let parses = bundle.analyzer("xx").unwrap().parse(text, 1).unwrap();
    let trees = parses.iter().flat_map(|parse| &parse.trees);
    trees
        .map(|tree| format!("{} {}", trees::weight(tree), trees::brackets(tree, false)))
        .collect::<Vec<_>>()
        .join("; ")
}

fn graph(bundle: &Bundle, text: &str) -> String {
    bundle.analyzer("xx").unwrap().analyze(text).unwrap()[0]
        .graph
        .to_unl()
        .to_string()
        .trim()
        .replace('\n', " ")
}

fn shortfalls(bundle: &Bundle, text: &str) -> Vec<Shortfall> {
    bundle.analyzer("xx").unwrap().parse(text, 1).unwrap().remove(0).shortfalls
}

#[test]
fn the_published_notation_compiles() {
    let syntax = "category P = 1 2 3\ncategory N = SG PL\ncategory C = NOM GEN DAT ACC\ncategory G = M F
verb[PN] -> <розповідати-синсет>[PN]
<людина>[NCG] -> <дитина>[NCG]
<слухач>[NCG] -> <людина>[NCG]
<розповідати-синсет>[PN] * 1.1 -> <розповідати>[PN] <історія>[c4] <слухач>[c3]?";
    let words = "розповідаю=розповідати:1 SG, дітям=дитина:DAT PL, казку=історія:ACC SG";
    let bundle = bundle(words, "synset розповідати\nsynset історія\nsynset дитина", syntax);
    for text in ["розповідаю дітям казку", "казку розповідаю", "дітям казку розповідаю"]
    {
        assert!(best(&bundle, text).starts_with("1.1 (verb (<розповідати-синсет> "), "{text}");
    }
    assert_eq!(shortfalls(&bundle, "розповідаю дітям"), [Shortfall::Fragments(2)]);
}

#[test]
fn entries_of_several_words_and_numerals_compete_in_the_parse() {
    let syntax = "S -> NP V | NP V NP\nNP -> N | NUMERAL N | PRON";
    let manifest =
        "[language.xx]\ndictionaries = ['words']\nnumerals = ['en/numerals.markov']\nsyntax = ['phrases']";
    let bundle = Sources::on_disk(concat!(env!("CARGO_MANIFEST_DIR"), "/stdlib"))
        .with("unl.toml", manifest)
        .with("words", &entries("fruit flies:N, fruit:N, flies:V, sleep:V, one:PRON, cats:N"))
        .with("phrases", syntax)
        .bundle();
    assert_eq!(best(&bundle, "fruit flies"), "1 (S (NP (N fruit)) (V flies))");
    assert_eq!(best(&bundle, " fruit flies \tsleep "), "1 (S (NP (N \"fruit flies\")) (V sleep))");
    assert_eq!(
        best(&bundle, "twenty one cats sleep"),
        "1 (S (NP (NUMERAL \"twenty one\") (N cats)) (V sleep))"
    );
    assert_eq!(best(&bundle, "one flies"), "1 (S (NP (PRON one)) (V flies))");
}

#[test]
fn words_are_cut_only_where_entries_cover_them() {
    let bundle =
        bundle("a:D, an:D, other:N, another:N, 's:POSS, cat:N, s:PL", "", "S -> D? N PL? | TEMP POSS?");
    assert_eq!(best(&bundle, "banana"), "1 (S (TEMP banana))");
    assert_eq!(shortfalls(&bundle, "banana"), [Shortfall::UnknownWord("banana".to_owned())]);
    assert_eq!(best(&bundle, "Ann's"), "1 (S (TEMP Ann) (POSS 's))");
    assert_eq!(best(&bundle, "cats"), "1 (S (TEMP cats))");
    assert_eq!(best(&bundle, "a cats"), "0.5 (S (D a) (N cat) (PL s))");
    let rivals = bundle.analyzer("xx").unwrap().parse("another", 9).unwrap().remove(0).trees;
    assert_eq!(
        rivals.iter().map(|tree| (tree.words.len(), tree.weight)).collect::<Vec<_>>(),
        [(1, 1.0), (2, 0.5)]
    );
    assert_eq!(best(&bundle, "  "), "");
}

#[test]
fn ties_go_to_the_words_then_the_earlier_rule_then_the_longer_last_child() {
    let words = entries("a=first:N, a=second:N, b:N");
    let tree = |syntax: &str, rules: &str, text: &str| {
        best(&project(&words, "", syntax).with("in", rules).bundle(), text)
    };
    assert_eq!(tree("S -> N", "", "a"), "1 (S (N a=first))");
    assert_eq!(tree("S -> N", "(SHEAD)([[first]])=0;", "a"), "1 (S (N a=second))");
    assert_eq!(tree("S 2 -> N[\"a\"]\nS -> N", "([[first]])=0;", "a"), "2 (S (N a=second))");
    assert_eq!(tree("S -> Y | X\nX -> N\nY -> N", "", "b"), "1 (S (Y (N b)))");
    let ontology = "category n: N\nsynset s\n b 1.n\n 1:";
    let bundle = project(&words, ontology, "S -> N ...\nS -> N N:mod").bundle();
    assert_eq!(best(&bundle, "b b"), "1 (S=s (N b=s) (N:ARG1 b=s))");
    assert_eq!(tree("N -> N N", "", "b b b"), "1 (N (N b) (N (N b) (N b)))");
}

#[test]
fn fragments_are_of_the_listed_symbols_and_their_heads_form_the_list() {
    let (words, rules) = ("the:D, cat=cat:N, sleeps=sleep:V", "S -> NP VP\nNP -> D:_ N[+@def]\nVP 0.5 -> V");
    let listed = bundle(words, "", &format!("fragments NP\n{rules}"));
    assert_eq!(best(&listed, "sleeps the cat"), "1 sleeps=sleep (NP (D:_ the) (N cat))");
    assert_eq!(
        best(&bundle(words, "", rules), "sleeps the cat"),
        "0.5 (VP (V sleeps=sleep)) (NP (D:_ the) (N cat))"
    );
    assert_eq!(graph(&listed, "sleeps the cat"), "[W] sleep cat.@def [/W]");
}

const VERBS: &str = "language xx\ncategory object: NP\ncategory dative: NP[DAT]\nlanguage unl
synset person\nsynset woman: person\nsynset clock\nsynset word\nsynset school
synset run\n xx: go\n 0 aoj: clock
synset walk\n xx: go\n 0 agt: person
synset consult\n xx: look (up) 1.object\n 1 obj: word
synset watch\n xx: look at 1.object (2.dative about)?\n 0 agt:\n 1 obj:\n 2: word
synset lesson: word\n xx: school ^subject";
const VERB_WORDS: &str =
    "she=woman:N, clock=clock:N, word=word:N, go:V, look:V, up:P, at:P, school=school:N, subject:N";

#[test]
fn expressions_give_senses_and_relations_and_absorb_their_words() {
    let syntax = "category C = DAT else NOM\nS -> 0.NP:nsubj VP\nS 1.1 -> 1.NP \"did\":_ 0.NP V ...
VP * 1.1 -> V ...\nVP -> V\nNP -> N\nNP 1.1 -> N ...";
    let bundle = bundle(VERB_WORDS, VERBS, &syntax.replace("nsubj", "SUBJ"));
    assert_eq!(graph(&bundle, "she go"), "agt(walk, woman)");
    assert_eq!(graph(&bundle, "clock go"), "aoj(run, clock)");
    assert_eq!(graph(&bundle, "word go"), "SUBJ(run, word)");
    assert_eq!(graph(&bundle, "she look word up"), "SUBJ(consult, woman) obj(consult, word)");
    assert_eq!(graph(&bundle, "she look up school subject"), "SUBJ(consult, woman) obj(consult, lesson)");
    assert_eq!(graph(&bundle, "clock did she look at"), "obj(watch, clock) agt(watch, woman)");
    let whole = self::bundle("school subject:N", VERBS, "S -> N ...\nS -> NP\nNP -> N");
    assert_eq!(best(&whole, "school subject"), "1 (S (NP (N \"school subject\"=lesson)))");
    assert!(matches!(shortfalls(&bundle, "she look up clock")[..], [Shortfall::Fragments(_)]));
}

#[test]
fn generation_takes_the_verb_its_words_and_the_tags_from_an_expression() {
    let rules =
        "(DAT,^DONE):=(0>\"-DAT\",+DONE);\nagt(%a;%b):=(%b)(\" \")(%a);\nARG2(%a;%b):=(%a)(\" \")(%b);
obj(%a;%b):=(%a)(\" \")(%b);\nBEFORE(%a;%b):=(%b)(\" \")(%a);\nAFTER(%a;%b):=(%a)(\" \")(%b);";
    let bundle = project(&entries(VERB_WORDS), VERBS, "S -> V ...\nNP -> N").with("out", rules).bundle();
    for (graph, text) in [
        ("agt(walk, woman)", "she go"),
        ("agt(consult, woman)\nobj(consult, lesson)", "she look up school subject"),
        ("obj(watch, clock)", "look at clock"),
        ("obj(watch, clock)\nARG2(watch, word)", "look at clock word-DAT about"),
    ] {
        let wording = bundle.generator("xx").unwrap().generate(&graph.parse().unwrap()).unwrap();
        assert_eq!((wording.text.as_str(), wording.shortfalls), (text, vec![]));
    }
}

const SENSES: &str =
    "language unl\nsynset plant\nsynset oak: plant\nsynset dog\nsynset noise\nsynset skin\nsynset lead
parts(plant) = skin\noptional_associations(lead) = noise\ndomain sea\nsynset ship\nsynset sail";

#[test]
fn related_words_and_the_topic_choose_a_sense() {
    let words = entries(
        "bark=dog:N, bark=noise:N, bark=skin:N, bark=ship:N, oak=oak:N, lead=lead:N, sail=sail:N, x:N",
    );
    let sources =
        project(&words, SENSES, "weight topic = 1.01\nS -> N | S N").with("text", "(\";\"):=(+STAIL);");
    let bundle = sources.bundle();
    let sense = |text: &str, topic| {
        let mut analyzer = bundle.analyzer("xx").unwrap();
        analyzer.set_topic(topic).unwrap();
        let tree = analyzer.parse(text, 1).unwrap().remove(0).trees.remove(0);
        format!("{} {}", tree.words[0].uw, trees::weight(&tree))
    };
    assert_eq!(sense("bark x", None), "dog 1");
    assert_eq!(sense("bark x oak", None), "skin 1.05");
    assert_eq!(sense(&format!("bark {}oak", "x ".repeat(13)), None), "dog 1");
    assert_eq!(sense("bark lead", None), "noise 1.02");
    assert_eq!(sense("bark sail", None), "ship 1.01");
    assert_eq!(sense("bark x; sail", None), "ship 1.01");
    assert_eq!(sense("bark", Some("sea")), "ship 1.01");
    let error = bundle.analyzer("xx").unwrap().set_topic(Some("see")).unwrap_err();
    assert_eq!(error.to_string(), "there is no domain `see`; the domains are: sea");
}

#[test]
fn long_sentences_are_pruned_and_still_parse() {
    let syntax = "S -> NP V NP \".\"\nNP 0.9 -> NP P NP | NP NP\nNP * -> N A? B? C? D? E?\nA -> NP\nB -> NP\nC -> NP\nD -> NP\nE -> NP";
    let mut bundle = bundle("n:N, p:P, v:V", "", syntax);
    let text = format!("n v {}n .", "n p n ".repeat(66));
    assert_eq!(shortfalls(&bundle, &text), [Shortfall::Pruned]);
    assert_eq!(shortfalls(&bundle, "n v n p n ."), []);
    bundle.set_limits(Limits::default().with(Limit::Chart, 100));
    let result = bundle.analyzer("xx").unwrap().parse(&text, 1);
    assert!(matches!(result, Err(Error::Limit { limit: Limit::Chart, .. })));
}

#[test]
fn the_densest_cycle_and_the_widest_free_rule_end_within_the_budget() {
    let names: Vec<String> = (0..16).map(|at| format!("X{at}")).collect();
    let cycle: String =
        names.iter().map(|name| format!("{name} 1.5 -> N | {}\n", names.join(" | "))).collect();
    let free = format!("S * -> N {}?\n", names[1..].join("? "));
    let bundle = bundle("n:N", "", &(free + &cycle));
    assert_eq!(shortfalls(&bundle, &"n ".repeat(14)), [Shortfall::Pruned]);
}

#[test]
fn a_deep_tree_needs_no_deep_stack() {
    let bundle = bundle("n:N", "", "S -> \"x\" | A S\nA -> B\nB -> N");
    let text = "n ".repeat(990) + "x";
    assert!(best(&bundle, &text).ends_with(&")".repeat(990)));
    assert_eq!(bundle.analyzer("xx").unwrap().analyze(&text).unwrap()[0].graph.nodes().len(), 991);
}

#[test]
fn a_gap_is_filled_from_above_or_by_the_noun_of_a_relative_clause() {
    let syntax = "category G = GAP else WHOLE
Q -> S[WHOLE] | ~NP:obj \"did\":_ S[GAP] | NP
S[*] -> 0.NP:agt VP
VP 1.1 -> V ...
VP[GAP] 1.1 -> V ... ~NP
NP -> N | NP \"that\":_ S[GAP]:~obj | NP \"that\":_ VP[WHOLE]:~agt";
    let bundle =
        bundle(VERB_WORDS, &VERBS.replace("NP[DAT]", "NP").replace("1 obj: word", "1 cnt: word"), syntax);
    assert_eq!(graph(&bundle, "word did she look up"), "cnt(consult, word) agt(consult, woman)");
    assert_eq!(graph(&bundle, "word that she look up"), "agt(consult, woman) cnt(consult, word)");
    assert_eq!(graph(&bundle, "clock that go"), "aoj(run, clock)");
    assert_eq!(graph(&bundle, "she that go"), "agt(walk, woman)");
    for text in ["clock did she look up", "clock that she look up"] {
        assert!(matches!(shortfalls(&bundle, text)[..], [Shortfall::Fragments(_)]), "{text}");
    }
}

#[test]
fn phrases_name_their_relations_and_absorb_attributes() {
    let syntax = "S -> AUX:+ V PP\nAUX -> MODAL \"not\"[+@not]:+?\nPP:plc -> \"in\":_ NP\nPP:tim -> \"at\":_ NP\nNP -> D?:+ N";
    let bundle = bundle("will=.@future:MODAL, the=.@def:D, go=go:V, town=town:N", "", syntax);
    assert_eq!(graph(&bundle, "will not go in the town"), "plc(go.@future.@not, town.@def)");
    assert_eq!(graph(&bundle, "will go at town"), "tim(go.@future, town)");
}

#[test]
fn what_the_grammar_spells_out_needs_no_entry_and_is_no_unknown_word() {
    let ontology = "category np: NP\nsynset face\n look \"in front of\" 1.np\n 1 obj:";
    let syntax = "S 1.1 -> V ...\nS -> V NP | V \"e-mail\" \"...\"\nNP -> TEMP[\"/\\p{Lu}.*/\"] | \"/[0-9.]+/\"\nS 2 -> TEMP";
    let bundle = bundle("look:V", ontology, syntax);
    assert_eq!(graph(&bundle, "look in front of Ann"), "obj(face, \"Ann\")");
    for text in ["look E-mail...", "look 3.5"] {
        assert_eq!(shortfalls(&bundle, text), [], "{text}");
    }
    for text in ["look ann", "look e-mails...", "e-mail"] {
        assert!(matches!(shortfalls(&bundle, text).last(), Some(Shortfall::Fragments(_))), "{text}");
    }
}

const HAVING: &str = "category np: NP\nlanguage unl\nsynset thing\nsynset drink: thing\nsynset tea: drink\nsynset harbour: thing
synset own\n xx: have 1.np\n 1 obj: thing\nsynset consume\n xx: have 1.np\n 1 obj: drink";

#[test]
fn the_narrower_restriction_wins_a_tie_and_some_words_meet_any() {
    let bundle = bundle(
        "have:AUX, have=own:V, tea=tea:N, port=harbour:N, it:PRON",
        HAVING,
        "unrestricted PRON\nS 1.1 -> V ...\nNP -> N | PRON | TEMP",
    );
    assert_eq!(graph(&bundle, "have tea"), "obj(consume, tea)");
    assert_eq!(graph(&bundle, "have port"), "obj(own, harbour)");
    assert_eq!(shortfalls(&bundle, "have it"), []);
    assert_eq!(shortfalls(&bundle, "have Ann").last(), Some(&Shortfall::Fragments(2)));
}

#[test]
fn d_rules_on_relations_judge_the_trees() {
    let words = entries("sip=sip:V, port=harbour:N, port=tea:N");
    let judged = |rules: &str| {
        project(&words, HAVING, "S -> V NP:obj\nS 0.5 -> V NP:plc\nNP -> N").with("in", rules).bundle()
    };
    assert_eq!(graph(&judged(""), "sip port"), "obj(sip, harbour)");
    assert_eq!(graph(&judged("obj(;^<[[drink]])=0;"), "sip port"), "obj(sip, tea)");
    assert_eq!(graph(&judged("obj(;<[[drink]])=9;\nplc(;)=99;"), "sip port"), "obj(sip, tea)");
    assert_eq!(graph(&judged("obj(;)=0;"), "sip port"), "plc(sip, harbour)");
    assert_eq!(judged("obj(;)=0;").analyzer("xx").unwrap().parse("sip port", 9).unwrap()[0].trees.len(), 2);
    assert_eq!(shortfalls(&judged("/obj|plc/(;)=0;"), "sip port"), [Shortfall::AllForbidden]);
}

#[test]
fn generation_passes_over_a_homograph_of_the_head() {
    let sources = project(&entries("look=appearance:N, look:V"), VERBS, "S -> V ...\nNP -> N");
    let bundle = sources.with("out", "(V,\"look\"):=(\"looked\");").bundle();
    assert_eq!(
        bundle.generator("xx").unwrap().generate(&"[W]\nwatch\n[/W]".parse().unwrap()).unwrap().text,
        "looked"
    );
}
