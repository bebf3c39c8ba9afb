//! Ontologies without the parser: kinds, merging and diagnostics.

use unlc_compiler::Options;
use unlc_runtime::{Bundle, Error};

use crate::diagnostics::found;
use crate::sources::Sources;

fn with_rules(ontology: &str, words: &str, rules: &str) -> Sources {
    let sources = Sources::of(words, "", rules).with("world", ontology);
    sources.clone().with("unl.toml", &(sources.text("unl.toml") + "ontology = ['world']\n"))
}

fn source_of(hypernyms: &[Vec<usize>]) -> String {
    let line = |(at, above): (usize, &Vec<usize>)| {
        format!("synset s{at}\n")
            + &above.iter().map(|above| format!("hypernym(s{at}) = s{above}\n")).collect::<String>()
    };
    hypernyms.iter().enumerate().rev().map(line).collect()
}

fn ancestors(hypernyms: &[Vec<usize>], synset: usize) -> Vec<usize> {
    let (mut found, mut next) = (vec![synset], 0);
    while let Some(&at) = found.get(next) {
        found.extend(hypernyms[at].iter().filter(|above| !found.contains(above)).collect::<Vec<_>>());
        next += 1;
    }
    found
}

fn is_kind_of(bundle: &Bundle, synset: usize, kind: usize) -> bool {
    bundle.language("xx").unwrap().is_kind_of(&format!("s{synset}"), &format!("s{kind}")).unwrap()
}

#[test]
fn kinds_are_the_closure_of_random_hypernyms() {
    for mut random in (0..60).map(fastrand::Rng::with_seed) {
        let (count, rarity) = (random.usize(1..40), random.usize(2..20));
        let hypernyms: Vec<Vec<usize>> =
            (0..count).map(|at| (0..at).filter(|_| random.usize(..rarity) == 0).collect()).collect();
        let bundle = Sources::under("ontology", &source_of(&hypernyms)).bundle();
        for synset in 0..count {
            let ancestors = ancestors(&hypernyms, synset);
            (0..count).for_each(|kind| {
                assert_eq!(is_kind_of(&bundle, synset, kind), ancestors.contains(&kind), "{hypernyms:?}")
            });
        }
    }
}

#[test]
fn kinds_hold_at_wordnets_size_and_at_any_depth() {
    const COUNT: usize = 120_000;
    let mut random = fastrand::Rng::with_seed(1);
    let count =
        |random: &mut fastrand::Rng, at| if at == 0 { 0 } else { 1 + usize::from(random.usize(..20) == 0) };
    let hypernyms: Vec<Vec<usize>> =
        (0..COUNT).map(|at| (0..count(&mut random, at)).map(|_| random.usize(..at)).collect()).collect();
    let bundle = Sources::under("ontology", &source_of(&hypernyms)).bundle();
    for synset in (0..COUNT).step_by(97) {
        let ancestors = ancestors(&hypernyms, synset);
        for kind in (0..30).chain(ancestors.clone()) {
            assert_eq!(is_kind_of(&bundle, synset, kind), ancestors.contains(&kind), "{synset} {kind}");
        }
    }
    let chain: Vec<Vec<usize>> =
        (0..COUNT).map(|at| (0..at.min(1)).chain(at.checked_sub(1)).collect()).collect();
    let bundle = Sources::under("ontology", &source_of(&chain)).bundle();
    assert!(is_kind_of(&bundle, COUNT - 1, 7) && !is_kind_of(&bundle, 7, COUNT - 1));
}

const ANIMALS: &str =
    "synset animal\nsynset pet\nsynset cat(icl>animal): animal, pet\nsynset wolf: animal\nsynset stone";
const WORDS: &str = r#"[ ]{}(BLK)<xx,0,0>;
[cat]{}"stone"(N)<xx,9,0>;
[cat]{}"102121620"(N)<xx,0,0>;
[cat(icl>animal)]{}"102121620"(FURRY)<unl,0,0>;
[wolf]{}(N)<xx,0,0>;
"#;

#[test]
fn rules_test_kinds() {
    let nodes = |rules: &str| {
        let graph = with_rules(ANIMALS, WORDS, rules)
            .bundle()
            .analyzer("xx")
            .unwrap()
            .analyze("cat wolf")
            .unwrap()
            .remove(0)
            .graph;
        let words = graph.nodes().iter().filter(|node| node.string() != " ");
        words
            .map(|node| [node.uw()].into_iter().chain(node.attributes()).collect::<String>())
            .collect::<Vec<_>>()
            .join(" ")
    };
    let mark = "(<[[animal]],^<[[pet]],^@def):=(+@def);\n(<[[pet]],^@pl):=(+@pl);\n";
    assert_eq!(nodes(mark), "stone wolf@def");
    assert_eq!(nodes(&format!("{mark}(N,^<[[animal]])=0;")), "102121620@pl wolf@def");
    assert_eq!(nodes(&format!("{mark}([[stone]]):=([[wolf]]);")), "wolf@def wolf@def");
    assert_eq!(nodes("([[stone]]):=(?[cat],?<[[pet]]);"), "102121620 wolf");
    assert_eq!(found(&with_rules(ANIMALS, WORDS, "(<[[animl]]):=;")), ["!unknown-name 1«animl» → animal"]);
    assert_eq!(found(&Sources::of(WORDS, "", "(<[[animal]]):=;")), ["!unknown-name 1«animal»"]);
}

fn check(cases: &[(&str, &[&str])]) {
    for (text, wanted) in cases {
        let sources = Sources::under("ontology", &format!("category np: NP\nsynset a\nsynset b\n{text}"));
        assert_eq!(found(&sources), *wanted, "{text}");
    }
}

#[test]
fn mistakes_are_errors_at_their_place() {
    check(&[
        ("parts(a) = b, bb\nhypernym(c) = a", &["!unknown-name 4«bb»", "!unknown-name 5«c»"]),
        ("synset c\n go 1.pp\n 1: z", &["!unknown-name 5«pp»", "!unknown-name 6«z»"]),
        ("hypernym(a) = b\nhypernym(b) = a\nsynset c: c", &["!hypernym-cycle 5«a»", "!hypernym-cycle 6«c»"]),
        (
            "hyponym(a) = b\n1: a\nsynset c d",
            &["!unexpected-text 4«hyponym»", "!unexpected-text 5«1:»", "!unexpected-text 6«c d»"],
        ),
        (
            "synset c\n 1.np\n ^x ^y\n go 1.np 1.np\n 1:",
            &["!malformed-rule 5«1.np»", "!malformed-rule 6«^y»", "!malformed-rule 7«1.np»"],
        ),
        (
            "synset c\n go 1. np\n go (on\n 12: a",
            &["!unexpected-text 5«1.»", "!unbalanced-bracket 6«(»", "!unexpected-text 7«12»"],
        ),
        (
            "synset c\n 0 agt a\n 1.obj: a\n go at|to",
            &["!unexpected-text 5«0»", "!unexpected-text 6«.»", "!unexpected-text 7«|»"],
        ),
    ]);
    let long: String = (0..30).map(|at| format!("synset s{at}: s{}\n", (at + 1) % 30)).collect();
    let message = Sources::under("ontology", &long).compile().diagnostics.remove(0).message;
    assert_eq!(
        message,
        "`s29` is a kind of itself: s29 → s0 → s1 → s2 → s3 → s4 → s5 → s6 → s7 → s8 → … → s29"
    );
}

#[test]
fn what_is_doubtful_is_a_warning() {
    check(&[
        ("synset c\n go 1.np\n 0: a\n 2: a", &["unmatched-argument 5«1.np»", "unmatched-argument 7«2: a»"]),
        ("synset c\n agt: a\n agt: b\nlanguage XX", &["unknown-language 5«agt»", "unknown-language 7«XX»"]),
        ("synset a\ncommon(a) = b\nhypernym(a) = b", &["repeated-line 4«a»", "repeated-line 6«b»"]),
        ("parts(a) = a\nsynset a = one\nsynset a = two", &["ignored-line 4«a»", "ignored-line 6«two»"]),
        (
            "category loose\nsynset c\n go 1.loose\n 1 object:",
            &["untied-attribute 4«loose»", "unknown-relation 7«object»"],
        ),
        ("\thypernym(c)=a,b // later\nsynset c\n\t xx: go 1.np\n  1:a\n  synset d\n 1 obj: a", &[]),
    ]);
}

#[test]
fn a_head_that_no_dictionary_has_is_a_warning() {
    assert_eq!(
        found(&with_rules("synset a\n wolf\n wolfe\n grey ^Wolf", WORDS, "")),
        ["unknown-head 3«wolfe»"]
    );
}

fn merged(first: &str, second: &str) -> Sources {
    let manifest =
        "[language.xx]\nontology = ['first', 'second']\n[language.ukl]\nontology = ['first', 'second']";
    Sources::default().with("unl.toml", manifest).with("first", first).with("second", second)
}

#[test]
fn files_add_up_unless_they_conflict() {
    let first =
        "category np\nsynset thing\nsynset read = take in text\n read 1.np\n жест book 1.np\n 1: thing";
    let sources = merged(first, "category np: NP\nsynset thing\nsynset book: thing\nsynset read\n 1 obj:");
    assert_eq!(found(&sources), [""; 0]);
    assert!(sources.bundle().language("xx").unwrap().is_kind_of("book", "thing").unwrap());
    assert_eq!(
        found(&merged(
            "category np: NP\nsynset a = x\n 0 agt: a",
            "category np: PP\nsynset b\nsynset a = y\n 0: b\n 0 aoj:"
        )),
        [
            "!merge-conflict 1«category np: PP»",
            "!merge-conflict 3«y»",
            "!merge-conflict 4«0: b»",
            "!merge-conflict 5«0 aoj:»"
        ]
    );
}

#[test]
fn a_marker_gives_an_expression_to_its_language() {
    let bundle = merged("language xx\nsynset read\n peruse\n жест book\nsynset gesture\n жест", "").bundle();
    let word = |language, uw: &str| {
        bundle
            .generator(language)
            .unwrap()
            .generate(&format!("[W]\n{uw}\n[/W]").parse().unwrap())
            .unwrap()
            .text
    };
    assert_eq!([word("xx", "read"), word("ukl", "read"), word("xx", "gesture")], ["peruse", "book", "жест"]);
}

#[test]
fn a_stripped_bundle_works_and_damage_never_changes_a_result() {
    let sources = Sources::on_disk(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/ontology"));
    let translation = |bytes: Vec<u8>| -> Result<String, Error> {
        Ok(Bundle::from_bytes(bytes)?
            .translator("en", "uk")?
            .translate("The children play the guitar.")?
            .text)
    };
    let mut options = Options::default();
    options.strip = true;
    let stripped = unlc_compiler::compile(&sources, &options).output.unwrap().to_bytes();
    assert!(
        !String::from_utf8_lossy(&stripped).contains(".apcfg")
            && !String::from_utf8_lossy(&stripped).contains(".gao")
    );
    let (bytes, right) = (sources.bytes(), translation(stripped).unwrap());
    assert!(right == "діти грають на гітарі" && bytes == sources.bytes());
    for at in (0..bytes.len()).step_by(37) {
        let mut bytes = bytes.clone();
        bytes[at] ^= 1 << (at % 8);
        assert!(translation(bytes).map_or(true, |text| text == right), "byte {at}");
    }
}

#[test]
fn a_number_is_another_name_of_its_synset() {
    let world = "language unl\nsynset animal 100\nsynset dog(icl>animal) 101 102: 100 = a pet\nsynset wolf 103: animal
synset cub 104: animal\nlanguage xx\nsynset wolf\n lobo";
    let words = "[ ]{}(BLK)<xx,0,0>;\n[perro]{}\"dog(icl>animal)\"(N)<xx,0,0>;\n[lobo]{}(N)<xx,0,0>;
[cachorro]{}\"104\"(N)<xx,0,0>;";
    let sources = with_rules(world, words, "(N,<[[animal]],^SEEN,%x):=(%x,+SEEN)(\"!\");");
    assert_eq!(found(&sources), [""; 0]);
    let bundle = sources.bundle();
    let word = |uw: &str| {
        bundle.generator("xx").unwrap().generate(&format!("[W]\n{uw}\n[/W]").parse().unwrap()).unwrap().text
    };
    assert_eq!(
        ["101", "102.@pl", "103", "104", "105", "\"101\""].map(word),
        ["perro!", "perro!", "lobo!", "cachorro!", "105", "101"]
    );
    assert_eq!(bundle.translator("xx", "xx").unwrap().translate("101").unwrap().text, "101");
    check(&[
        ("synset c 1 2\nsynset d 3 2", &["!duplicate-name 5«2»"]),
        ("synset c 1\nsynset 1", &["!duplicate-name 4«1»"]),
        ("synset c 1 1\nsynset c 2\nsynset d 1x", &["repeated-line 4«1»", "!unexpected-text 6«d 1x»"]),
    ]);
}

#[test]
fn what_describes_only_the_concept_needs_no_expression() {
    check(&[
        ("synset c\n go\n 1 obj:", &[]),
        ("language unl\nsynset c\n 1 obj: a\n 2: a\nsynset d\n 1:\nlanguage xx\nsynset c\n go", &[]),
        ("synset c\n go\n 1 obj:\n 1: a", &["unmatched-argument 7«1: a»"]),
    ]);
}

#[test]
fn a_numeral_in_a_text_is_no_synset() {
    let manifest = "[language.xx]\nontology = ['world']\nnumerals = ['en/numerals.markov']";
    let sources = Sources::on_disk(concat!(env!("CARGO_MANIFEST_DIR"), "/stdlib"));
    let bundle = sources.with("unl.toml", manifest).with("world", "synset dog 12").bundle();
    let mut translator = bundle.translator("xx", "xx").unwrap();
    assert_eq!(["twelve", "12"].map(|text| translator.translate(text).unwrap().text), ["12", "12"]);
}
