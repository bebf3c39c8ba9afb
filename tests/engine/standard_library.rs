//! The standard languages: their sources, their examples, and what any text may do to them.

use fastrand::Rng;
use unlc_runtime::{Bundle, Translator};
use unlc_workbench::examples::Runner;

use crate::sources::Sources;

pub const LANGUAGES: [&str; 7] = ["de", "en", "es", "fi", "hy", "ru", "uk"];
const DIRECTIONS: [(&str, &str); 2] = [("en", "es"), ("es", "en")];

pub fn standard() -> Bundle {
    unlc_stdlib::bundle().unwrap()
}

fn text(translator: &mut Translator<'_>, line: &str) -> String {
    translator.translate(line).unwrap_or_else(|error| panic!("{line}: {error}")).text
}

/// The inputs of the library's own translation examples.
pub fn sentences(from: &str) -> Vec<String> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/stdlib/translations")).unwrap();
    let mut files: Vec<_> = folder.map(|file| file.unwrap().path()).collect();
    files.retain(|path| path.file_name().unwrap().to_str().unwrap().starts_with(from));
    files.sort();
    let all: String = files.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect();
    unlc_syntax::examples::parse(&all).examples.iter().map(|example| example.input.concat()).collect()
}

#[test]
fn the_sources_are_free_of_warnings_and_pass_their_examples() {
    let compilation = Sources::on_disk(concat!(env!("CARGO_MANIFEST_DIR"), "/stdlib")).compile();
    assert!(compilation.diagnostics.is_empty(), "{}", compilation.diagnostics[0].message);
    let bundle = standard();
    assert_eq!(bundle.languages().iter().map(|language| language.code()).collect::<Vec<_>>(), LANGUAGES);
    let mut runner = Runner::new(&bundle);
    for file in &compilation.examples {
        let outcomes = runner.run(file.text());
        let failed: Vec<_> = outcomes.iter().filter(|outcome| !outcome.passed).collect();
        assert!(!outcomes.is_empty() && failed.is_empty(), "{}: {failed:#?}", file.name());
    }
}

#[test]
fn a_translation_is_its_graph_written_out_and_generated() {
    let bundle = standard();
    for (from, to) in DIRECTIONS {
        let (mut analyzer, mut generator) = (bundle.analyzer(from).unwrap(), bundle.generator(to).unwrap());
        let mut translator = bundle.translator(from, to).unwrap();
        for line in sentences(from) {
            if let [analysis] = &analyzer.analyze(&line).unwrap()[..] {
                let worded = generator.generate(&analysis.graph.to_unl()).unwrap();
                assert_eq!(worded.text, text(&mut translator, &line));
            }
        }
    }
}

#[test]
fn a_translation_does_not_depend_on_the_lines_before_it() {
    let bundle = standard();
    for (from, to) in DIRECTIONS {
        let (lines, mut translator) = (sentences(from), bundle.translator(from, to).unwrap());
        let forward: Vec<_> =
            translator.translate_all(&lines).into_iter().map(|wording| wording.unwrap().text).collect();
        assert_eq!(forward.len(), lines.len());
        let mut translator = bundle.translator(from, to).unwrap();
        for (line, expected) in lines.iter().zip(&forward).rev() {
            assert_eq!(&text(&mut translator, line), expected);
        }
    }
}

#[test]
fn shuffled_words_are_translated_and_keep_what_is_no_language() {
    let (bundle, mut random) = (standard(), Rng::with_seed(5));
    for (from, to) in DIRECTIONS {
        let (lines, mut translator) = (sentences(from), bundle.translator(from, to).unwrap());
        let words: Vec<&str> = lines.iter().flat_map(|line| line.split(' ')).collect();
        for _ in 0..1500 {
            let mut line: Vec<&str> =
                (0..random.usize(1..14)).map(|_| words[random.usize(..words.len())]).collect();
            let kept = random.choice(["Zqxwv", "a@b.example", "/etc/fstab", "f(x)", "𝜆", "привет"]).unwrap();
            line.insert(random.usize(..=line.len()), kept);
            let (line, translated) = (line.join(" "), text(&mut translator, &line.join(" ")));
            assert!(translated.contains(kept), "{line}\n{translated}");
        }
    }
}
