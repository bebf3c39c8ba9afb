//! Dictionary files that are linked into one layer.

use unlc_runtime::trace::Event;

use crate::diagnostics::found;
use crate::sources::Sources;

/// Files that are padded to a mebibyte stay layers of their own.
fn sources(padded: [bool; 4]) -> Sources {
    let texts = [
        "[ ]{}(BLK)<xx,0,0>;\n[a]{}\"one\"(N)<xx,0,0>;\n[one]{}\"1\"(FIRST)<unl,0,0>;\n",
        "",
        "; none\n[a]{}\"late\"(N)<xx,0,0>;\n[b]{}\"two\"(N)<xx,0,0>;\n[one]{}\"1\"(LATE)<unl,0,9>;\n",
        "[b]{}\"often\"(N)<xx,9,0>;\n[/c+/]{}\"many\"(N)<xx,0,0>;\n[a]{}\"one\"(N)<xx,0,0>;\n",
    ];
    (0..4).fold(Sources::default().with("unl.toml", "[language.xx]\ndictionaries = ['words/']"), |all, at| {
        let padding = if padded[at] { ";".repeat(1 << 20) } else { String::new() };
        all.with(&format!("words/{at}"), &(texts[at].to_owned() + &padding))
    })
}

#[test]
fn linking_changes_neither_the_words_nor_their_origins() {
    for (padded, layers) in [([false; 4], 1), ([false, false, true, false], 3), ([true; 4], 4)] {
        let (bundle, mut events) = (sources(padded).bundle(), Vec::new());
        assert_eq!(bundle.sections().filter(|section| section.kind == "dictionary").count(), layers);
        assert_eq!(bundle.language("xx").unwrap().entry_count(), 9);
        bundle.analyzer("xx").unwrap().analyze_traced("abcc", &mut events).unwrap();
        let words = events.iter().filter_map(|event| match event {
            Event::Word { uw, features, entry, .. } => {
                Some(format!("{uw} {} {}", features.join(","), entry.as_ref()?))
            }
            _ => None,
        });
        assert_eq!(
            words.collect::<Vec<_>>(),
            ["one N,FIRST words/0:2", "often N words/3:1", "many N words/3:2"]
        );
    }
}

#[test]
fn a_mistake_is_placed_in_its_own_file() {
    let sources = sources([false; 4]).with("words/1", "\n\n[a]{}\"x.@nope\"(N)<xx,0,0>;");
    assert!(found(&sources)[0].starts_with("unknown-attribute 3«@nope»"));
    assert_eq!(sources.compile().diagnostics[0].place.source.name(), "words/1");
}
