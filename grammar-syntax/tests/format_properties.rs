//! Formatting depends on no optional blank, loses nothing, and has nothing left to do the second time.
//!
//! `format` compares the trees itself, so each `Ok` also says that they are equal.
#![allow(clippy::panic, clippy::unwrap_used)]

use proptest::prelude::*;
use proptest::sample::{Index, select};
use unlc_syntax::SourceKind::{self, *};
use unlc_syntax::SyntaxError;
use unlc_syntax::rules::DEFAULT_NESTING;

/// Statements of a language, with marks for what may vary:
///
/// - a blank is one or more blanks, `·` is any number, and `␣` is exactly one;
/// - `¶` is a line break, perhaps with comments and empty lines, and `¬` is such a break or nothing;
/// - `↵` is a line break without comments, or nothing.
#[derive(Debug)]
struct Language {
    kind: SourceKind,
    comment: &'static str,
    opening: &'static str,
    statements: &'static [&'static str],
}

const LANGUAGES: &[Language] = &[
    Language {
        kind: Dictionary,
        comment: ";",
        opening: "",
        statements: &[
            r#"·[a␣b]·{␣1␣}·"c(d>e,␣f)"·(·N·,·A·=·b␣c·,·,·)·<·en·,·1·,·2·>·;"#,
            r#"·[[a]␣[b]]·(·#01·(·FLX·(·A·&·^·B·:=·1·>·"s"·,·"a"·:·"b"·;·)·)·;·#02·(·P·)·)·<·,·,·>·;"#,
            r#"·[a,␣b]·""·(·LEMMA·=·a,␣b·,·GOV·=·VC(PH([to]),␣NP)·)·)·;"#,
            r#"·[/[a]␣+/]·{}·"/b/"·(·)·<·en·,·0·,·0·>·;"#,
        ],
    },
    Language {
        kind: Rules,
        comment: "#",
        opening: "",
        statements: &[
            r#"·rule a-b·:·↵(·question␣mark·,·↵^·"␣"·)·↵agt·:·01·(·%x·;·↵{·[a␣b]·|·[[c]]·}·)·↵:=·↵+·(·%x·&·%y·)·;"#,
            r#"·(·>BLK·,·<·[[a]]·,·[[]·,·A·=·/b␣c/·,·,·#FINAL·)·↵=·0·;"#,
            r#"·/a|b/·(·;·)·:=·(·?·^·A·,·2·>>·"a"·,·"b"·<·1·,·[2]·+·,·-·B·,·!·F·,·F·(·A·:=·↵"c"·;·↵:=·>·"d"·;·)·)·;"#,
            "·order a·|·b ¬^ ¬c#d *·;",
            "·tags A·=·↵B·,·↵@c·;",
            "·match expressions ↵of V with subject·;",
            r#"·include "a␣#b"·;"#,
            "·space words·;",
        ],
    },
    Language {
        kind: Morphology,
        comment: "#",
        opening: "",
        statements: &[
            r##"letters v·=·a "#" ¶ é"##,
            r#"harmony A·=·a after back·,·¬ "ä" after front"#,
            r#"accept "␣" ¬ for "b""#,
            r#"let a·=·-y +ies if not ends c·* "y"¶ |·*2 or o>>ue·|·none"#,
            r#"let a·=¶ +b¶ |·[A;␣B]"#,
            r#"paradigm p·(·a·,·b·)·from q·:·N;X¶ let c·=·first·(·un+ /2·)¶ |·same¶ A;B·,·*;C·=·+ss{A}"#,
            r#"stems p·:·a·(·b·,·_·)·"c␣d"¶ e·,·f:g"#,
            r#"word a·(·b·)·:·p¶ A·=·"c""#,
        ],
    },
    Language {
        kind: Markov,
        comment: "#",
        opening: "·markers m·[·number·,·case·]¶",
        statements: &[
            "·scheme s",
            r#"·alphabet a·=·¬"a"·..·"z"·,·¬b"#,
            r##"·word w·=·-/"#␣""##,
            "·words apart",
            r#"·^·m·[·i·+·1·,·AT+ESS·|·B·]·"a"␣→·¬(·x y·)·×·(·-·1·-·i·)·•␣where i·>·0·|·i·!=·2·,·¬c in A·|·B"#,
            "·a·$␣->·nothing¶·where i·%·2·=·0",
            "·a z·:␣a·->·b·;·¬c·->·unchanged stop",
            "·table t·[·number·]¶·1·:·a b/c¶·columns A B;C¶·10 X·|·Y·:·一 _¶·2·:·ж \"d␣e\"",
        ],
    },
    Language {
        kind: Markov,
        comment: "",
        opening: "",
        statements: &["·a␣␣b␣-> .␣c#", "·→ x", "·->␣->·", "·a->b␣-> ."],
    },
    Language {
        kind: Ontology,
        comment: "//",
        opening: "",
        statements: &[
            "·synset a(b,␣c) 1 2·:·d·,·\"e␣f\"·=·some, words¶ en·:·^·g (·h 1.i·)·?¶ 1 obj·:·d·,·e¶ 2·:¶ \"j␣k\" 2.l·?",
            "·grammatical_attribute a·:·<b>·[·C ^·D·]·=·e",
            "·hypernym·(·a(b)·)·=·c·,·d",
            "marker a·=·b",
            "language en",
        ],
    },
    Language {
        kind: Phrases,
        comment: "//",
        opening: "",
        statements: &[
            "·S·[·*·+·@a·]·:·r·*·1.5·->·0.·NP·[·A·=·1·,·^·\"b␣c\"·]·:·~·r·?·¬|·(·D·:·+·^·~·E·)·?·...",
            "·<a␣b>·→·\"/c#/\"·:·_ …¬|·1.␣2a",
            "·category C·=·A 1 else B",
            "·start S·,·<a>",
            "·weight topic·=·1e-3",
        ],
    },
    Language {
        kind: Examples,
        comment: "",
        opening: "·[·translate en es·]¶",
        statements: &["·>·a␣␣b·\n·=·c·\n·=·\n·=·=d", "·[·spell ru A;B·]", "·>", "·;␣a"],
    },
    Language {
        kind: Document,
        comment: "",
        opening: "",
        statements: &[
            "·[S:1]·\n·{org:en}·\n␣a␣\n·{/org}¶·{unl}¶·agt(a,␣b)¶·{/unl}[/S]",
            "·mod(a,b)",
            "·;;␣{",
        ],
    },
];

/// Fills in the marks. `shape` decides the lines and comments, and `spacing` the blanks.
fn render(language: &Language, template: &str, shape: &[usize], spacing: &[usize]) -> (String, Vec<String>) {
    let (mut shape, mut spacing) = (shape.iter().copied().cycle(), spacing.iter().copied().cycle());
    let mut blanks = |least: usize| {
        let choices = &["", " ", "\t", "   ", " \t"][least..];
        choices[spacing.next().unwrap() % choices.len()]
    };
    let (mut text, mut comments) = (String::new(), Vec::new());
    for c in template.chars() {
        match c {
            ' ' => text += blanks(1),
            '·' => text += blanks(0),
            '␣' => text.push(' '),
            '¬' | '↵' if shape.next().unwrap() % 2 == 0 => {}
            '↵' => text.extend([blanks(0), "\n", blanks(0)]),
            '¶' | '¬' => {
                // The rest of this line, and then whole lines.
                for line in 0..=shape.next().unwrap() % 4 {
                    if !language.comment.is_empty() && shape.next().unwrap() % 2 == 0 {
                        comments.push(format!("{} \"note  {}; (", language.comment, comments.len()));
                        text.extend([if line == 0 { blanks(1) } else { "" }, comments.last().unwrap()]);
                    }
                    text.extend([blanks(0), "\n"]);
                }
            }
            _ => text.push(c),
        }
    }
    (text, comments)
}

fn template() -> impl Strategy<Value = (&'static Language, String)> {
    (select(LANGUAGES.iter().collect::<Vec<_>>()), prop::collection::vec(any::<Index>(), 1..5)).prop_map(
        |(language, picks)| {
            let statements = picks.iter().flat_map(|pick| [*pick.get(language.statements), "¶"]);
            (language, std::iter::once(language.opening).chain(statements).collect())
        },
    )
}

fn choices() -> impl Strategy<Value = Vec<usize>> {
    prop::collection::vec(0..60_usize, 1..40)
}

fn format(text: &str, kind: SourceKind) -> Result<String, SyntaxError> {
    unlc_syntax::format::format(text, kind, DEFAULT_NESTING)
}

/// Any text either has a syntax error of its own, or is formatted once and for all.
fn check_any(text: &str, kind: SourceKind) {
    match format(text, kind) {
        Ok(formatted) => assert_eq!(format(&formatted, kind), Ok(formatted), "{kind:?} {text:?}"),
        Err(error) => assert!(!error.message.contains("left as it is"), "{kind:?} {text:?}"),
    }
}

const SOUP: &str = r#"[-(){}\[\]|,;:="^!?&%+*~./<>#\\ \t\n\r\u{a0}ж一→…aA01_]| |\n|//|->|:=|words?|synset|columns|let|where|order "#;

proptest! {
    #![proptest_config(ProptestConfig::with_cases(2000))]

    #[test]
    fn spacing_does_not_matter((language, template) in template(), shape in choices(), spacing in choices()) {
        let (text, comments) = render(language, &template, &shape, &spacing);
        let formatted = format(&text, language.kind).unwrap_or_else(|error| panic!("{error:?} in {text:?}"));
        let (tight, _) = render(language, &template, &shape, &[0]);
        prop_assert_eq!(&format(&tight, language.kind).unwrap(), &formatted);
        prop_assert_eq!(&format(&formatted, language.kind).unwrap(), &formatted);

        let mut lines = formatted.lines();
        prop_assert!(comments.iter().all(|comment| lines.any(|line| line.ends_with(comment))), "{formatted}");
        let filled_lines = |text: &str| text.lines().filter(|line| !line.trim().is_empty()).count();
        prop_assert_eq!(filled_lines(&formatted), filled_lines(&text));
        if language.kind != Document {
            prop_assert!(formatted.lines().all(|line| line == line.trim_end()));
            prop_assert!(!formatted.contains("\n\n\n") && formatted.strip_suffix('\n') == Some(formatted.trim_end()));
        }
    }

    #[test]
    fn damaged_source_is_refused_or_keeps_its_meaning(
        (language, template) in template(),
        (shape, spacing) in (choices(), choices()),
        edits in prop::collection::vec((any::<Index>(), 0..4_usize, prop::option::of(SOUP)), 1..4),
    ) {
        let (mut text, _) = render(language, &template, &shape, &spacing);
        for (at, length, new) in edits {
            let start = text.floor_char_boundary(at.index(text.len() + 1));
            text.replace_range(start..text.floor_char_boundary(start + length), &new.unwrap_or_default());
            check_any(&text, language.kind);
        }
    }

    #[test]
    fn any_text_is_refused_or_keeps_its_meaning(
        text in prop_oneof![prop::collection::vec(SOUP, 0..20).prop_map(|parts| parts.concat()), any::<String>()],
    ) {
        SourceKind::EXTENSIONS.iter().for_each(|&(_, kind)| check_any(&text, kind));
    }
}
