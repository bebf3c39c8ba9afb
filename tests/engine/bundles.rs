//! The bundle format: the same bytes from the same sources, and an error for anything else.

use std::sync::LazyLock;

use proptest::prelude::*;
use unlc_runtime::format::container::{self, Kind, NewSection};
use unlc_runtime::format::metadata::{Language, Project};
use unlc_runtime::format::program::Program;
use unlc_runtime::{Bundle, Error, Limit};

use crate::random::Author;
use crate::sources::Sources;

fn starter() -> Sources {
    Sources::on_disk(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/starter"))
}

static STARTER: LazyLock<Vec<u8>> = LazyLock::new(|| starter().bytes());

fn translation(bytes: Vec<u8>) -> Result<String, Error> {
    Ok(Bundle::from_bytes(bytes)?.translator("en", "es")?.translate("The girl sees an old house.")?.text)
}

#[test]
fn the_same_sources_give_the_same_bytes() {
    assert!(starter().bytes() == *STARTER);
}

#[test]
fn a_bundle_can_be_shared_between_threads() {
    let bundle = Bundle::from_bytes(STARTER.clone()).unwrap();
    let translate = || bundle.translator("es", "en").unwrap().translate("El gato.").unwrap().text;
    assert_eq!(
        std::thread::scope(
            |scope| [scope.spawn(translate), scope.spawn(translate)].map(|thread| thread.join().unwrap())
        ),
        ["The cat."; 2]
    );
}

#[test]
fn a_newer_format_is_refused_with_both_numbers() {
    let mut bytes = STARTER.clone();
    bytes[8] = 7;
    assert_eq!(
        translation(bytes).unwrap_err().to_string(),
        "the bundle is too new: it has number 7 for the bundle format, and this unlc reads up to 1"
    );
}

#[test]
fn every_altered_byte_is_caught_by_verifying_and_never_changes_a_result() {
    let right = translation(STARTER.clone()).unwrap();
    for at in 0..STARTER.len() {
        let mut bytes = STARTER.clone();
        bytes[at] ^= 1 << (at % 8);
        assert!(Bundle::from_bytes(bytes.clone()).and_then(|bundle| bundle.verify()).is_err(), "byte {at}");
        assert!(translation(bytes).map_or(true, |text| text == right), "byte {at}");
        assert!(Bundle::from_bytes(STARTER[..at].to_vec()).is_err(), "cut at {at}");
    }
}

/// The sections of a bundle of random rules, in the order written.
fn sections(bytes: &[u8], bundle: &Bundle) -> Vec<(&'static str, Vec<u8>)> {
    let stored = |length: usize| length + length.div_ceil(8192) * 4;
    let mut end = bytes.len() - bundle.sections().map(|section| stored(section.bytes)).sum::<usize>();
    let cut = |section: unlc_runtime::SectionInfo| {
        end += stored(section.bytes);
        (section.kind, bytes[end - section.bytes..end].to_vec())
    };
    bundle.sections().map(cut).collect()
}

proptest! {
    #[test]
    fn any_bytes_are_refused_without_a_panic(tail in prop::collection::vec(any::<u8>(), 0..200), kept in 0..40_usize) {
        prop_assert!(translation([&STARTER[..kept], &tail].concat()).is_err());
    }

    /// Checksums stop accidents. This gives altered bytecode good checksums, to test the checks behind them.
    #[test]
    fn altered_bytecode_never_panics(seed: u64, edits in prop::collection::vec((any::<prop::sample::Index>(), 0..12_u8), 1..4)) {
        let mut author = Author::new(seed);
        let bytes = Sources::of(&author.dictionary(), &author.text_rules(), &author.statements().concat()).bytes();
        let parts = sections(&bytes, &Bundle::from_bytes(bytes.clone()).unwrap());
        let limits = [Limit::Steps, Limit::Nodes, Limit::Line, Limit::Text, Limit::Work].map(|limit| (limit, if limit == Limit::Steps { 50 } else { 20_000 }));
        let section = |kind, label: &str, bytes: Vec<u8>| NewSection { kind, label: label.to_owned(), bytes: bytes.into() };
        let mut rebuilt = vec![
            section(Kind::Project, "", Project { name: String::new(), limits: limits.to_vec() }.encode()),
            section(Kind::Language, "xx", Language::default().encode()),
        ];
        for kind in [Kind::Dictionary, Kind::Normalization, Kind::Analysis, Kind::Generation] {
            let mut bytes = parts.iter().find(|part| part.0 == kind.name()).unwrap().1.clone();
            if kind != Kind::Dictionary {
                prop_assert_eq!(&Program::decode(&bytes).unwrap().encode(), &bytes);
                let good = bytes.clone();
                edits.iter().for_each(|(at, byte)| *at.get_mut(&mut bytes) = *byte);
                bytes = if Program::decode(&bytes).is_ok() { bytes } else { good };
            }
            rebuilt.push(section(kind, "xx", bytes));
        }
        let mut bytes = Vec::new();
        container::write(&rebuilt, &mut bytes).unwrap();
        let bundle = Bundle::from_bytes(bytes).unwrap();
        prop_assert!(bundle.language("xx").unwrap().disassemble().is_ok());
        // An opcode that has become a test of kinds is refused, since there is no ontology.
        if matches!(bundle.verify(), Err(Error::Damaged)) {
            return Ok(());
        }
        for _ in 0..4 {
            _ = bundle.translator("xx", "xx").unwrap().translate_traced(&author.sentence(), &mut Vec::new());
            _ = bundle.generator("xx").unwrap().generate_traced(&author.graph().parse().unwrap(), &mut Vec::new());
        }
    }

    #[test]
    fn the_compiler_takes_any_text(seed: u64, edits in prop::collection::vec((any::<prop::sample::Index>(), "[-(){}\\[\\]|,;:=\"^!?&%+/<>#\n ж0-9a]{0,3}", 0..3_usize), 1..6)) {
        let mut author = Author::new(seed);
        let mut texts = [author.dictionary(), author.text_rules(), author.statements().concat(), starter().text("unl.toml")];
        for text in &mut texts {
            for (at, new, length) in &edits {
                let start = text.floor_char_boundary(at.index(text.len() + 1));
                text.replace_range(start..text.floor_char_boundary(start + length), new);
            }
        }
        for sources in [Sources::of(&texts[0], &texts[1], &texts[2]), starter().with("unl.toml", &texts[3])] {
            let compilation = sources.compile();
            for diagnostic in &compilation.diagnostics {
                prop_assert!(diagnostic.place.source.text().get(diagnostic.place.span.clone()).is_some(), "{}", diagnostic.message);
            }
            prop_assert!(compilation.output.is_none_or(|output| Bundle::from_bytes(output.to_bytes()).unwrap().verify().is_ok()));
        }
    }
}
