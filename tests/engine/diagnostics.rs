//! Each diagnostic: when it is given, where it points, and when it is not given.

use unlc_compiler::{Code, Level, Options, Severity};

use crate::sources::Sources;

const WORDS: &str = "[a]{}\"a\"(A,B,C,NUM=SNG,NUM=PLR)<xx,0,0>;\n";

/// `code «text at the place»`, with any suggestion.
pub fn found_with(sources: &Sources, options: &Options) -> Vec<String> {
    let show = |diagnostic: &unlc_compiler::Diagnostic| {
        let place = &diagnostic.place;
        let suggestion = diagnostic.suggestion.as_ref().map(|name| format!(" → {name}")).unwrap_or_default();
        let mark = [(Severity::Error, "!"), (Severity::Skipped, "~")]
            .into_iter()
            .find(|mark| mark.0 == diagnostic.severity)
            .map_or("", |mark| mark.1);
        format!(
            "{mark}{} {}«{}»{suggestion}",
            diagnostic.code.name(),
            place.position(place.span.start).0,
            &place.source.text()[place.span.clone()]
        )
    };
    unlc_compiler::compile(sources, options).diagnostics.iter().map(show).collect()
}

pub fn found(sources: &Sources) -> Vec<String> {
    found_with(sources, &Options::default())
}

fn check_rules(cases: &[(&str, &[&str])]) {
    for (rules, wanted) in cases {
        assert_eq!(found(&Sources::of(WORDS, "", rules)), *wanted, "{rules}");
    }
}

#[test]
fn syntax_errors_point_at_their_cause_and_all_come_in_one_run() {
    let deep = format!("{}A{}:=;", "(".repeat(100_000), ")".repeat(100_000));
    let chained: String = (1..5000).map(|scope| format!("R:{scope}(:{};)", scope + 1)).collect();
    check_rules(&[
        ("(\"𝜆ж\",%x):=(%x,-A));", &["!unbalanced-bracket 1«)»"]),
        (
            "(A):=(-A;\n((B):=;\n(C):=(\"x);\n(C):=;",
            &["!unbalanced-bracket 1«(»", "!unbalanced-bracket 2«(»", "!unbalanced-bracket 3«\"»"],
        ),
        ("(A):=(-A)\n(B):=(-B);\n(C):=", &["!missing-terminator 1«»", "!missing-terminator 3«»"]),
        ("(A):=(-A,+FLX(B:=0>s;\nC:=0>\"s\";));\n(B):=;", &["!unexpected-text 1«0>s»"]),
        (
            "(A)[x]:=;\n(A):=(“x”);\n(A)=300;",
            &["!unexpected-text 1«[x]»", "!unexpected-text 2«“»", "!malformed-rule 3«300»"],
        ),
        ("(\"/(a/\"):=;\n(A):={(B)|(C)};", &["!bad-regex 1«\"/(a/\"»", "!malformed-rule 2«{(B)|(C)}»"]),
        (&deep, &["!too-complex 1«(»"]),
        (&format!("R(:1;){chained}:=;"), &["!too-complex 1«R:201(:202;)»"]),
        ("; comment ((\n#(A):=(;\n(A):=; a (comment; \"\n  (B)\n  :=;", &[]),
    ]);
    assert_eq!(
        found(&Sources::of("", "(ABB):=;\n(\"a\")=0;\nstage s;", "")),
        ["!malformed-rule 1«ABB»", "!malformed-rule 2«(\"a\")=0;»", "!misplaced-directive 3«stage s;»"]
    );
}

#[test]
fn lints_on_rules() {
    check_rules(&[
        ("(A):=(+B);", &["rematches-own-result 1«(A)»"]),
        (
            "(A,%x):=(%x)(\"n\");\nR(%x;%y):=+S(%x;%z);",
            &["rematches-own-result 1«(A,%x)»", "rematches-own-result 2«R(%x;%y)»"],
        ),
        ("(A,^B):=(+B);\n(PLR):=(-NUM,+C);\n(\"a\"):=(0>\"s\");\n(C):=(\"x\");", &[]),
        ("R(A;%y):=S(;%y);\nR(A,B;C):=;", &["shadowed-rule 2«R(A,B;C)»"]),
        ("R(A,B;C):=;\nR(A;%y):=S(;%y);\n(A):=(\"x\");\n(A,B):=;\nstage next;\nR(A,B;C):=;", &[]),
        (
            "(A,PLRR):=;\n(NUM=SGN):=;\n(made):=;\n(B,^made):=(+made);",
            &["tag-never-produced 1«PLRR» → PLR", "tag-never-produced 2«SGN» → SNG"],
        ),
        ("(A,%x):=(%x,-A,NUM=%y);", &["unbound-index 1«NUM=%y»"]),
        ("(A,%x)(B,%x):=;", &["repeated-index 1«(B,%x)»"]),
        (
            "agtt(@plr;):=NA(;att=@deff);",
            &[
                "unknown-relation 1«agtt» → agt",
                "unknown-attribute 1«@plr» → @pl",
                "unknown-attribute 1«@deff» → @def",
            ],
        ),
        ("(A,-B):=(-A,^C);", &["ignored-item 1«-B»", "ignored-item 1«^C»"]),
        ("(A):=;(B):=;", &["rule-in-comment 1«(B):=;»"]),
        ("(A):=(-A,+FLX(SNG:=0>\"\";B&SNG:=0>\"a\";B:=0>\"b\";));", &["overlapping-clauses 1«B:=0>\"b\"»"]),
    ]);
    assert_eq!(
        found(&Sources::of("", "(\"art\"):=(\"article\");\n(\"art\"):=;", "")),
        ["rematches-own-result 1«(\"art\")»", "shadowed-rule 2«(\"art\")»"]
    );
}

#[test]
fn dictionary_slips_warn_and_malformed_entries_fail() {
    let words = "[a]{}\"a\"(A,B) )<xx,0,0>;\n[a]{2}\"a\"(B,A)<xx,1,0>\n[b]{}\"b\"(A<xx,0,0>;\n[c]{}\"c\"()<xx,high,0>;\nd\n[e]{}\"e.@pll\"(#01(A))<xx,0,0>;\n[f]{}\"f.@pll\"()<xx,0,0>;";
    assert_eq!(
        found(&Sources::of(words, "", "")),
        [
            "entry-slip 1«)»",
            "duplicate-entry 2«[a]»",
            "entry-slip 2«»",
            "!malformed-entry 3«(»",
            "!malformed-entry 4«xx,high,0»",
            "!malformed-entry 5«d»",
            "!malformed-entry 6«#01(A)»",
            "unknown-attribute 7«@pll» → @pl",
        ]
    );
}

#[test]
fn under_a_tagset_a_misspelt_tag_is_an_error() {
    let sources =
        Sources::of("[a]{}\"a\"(NOUN,LEMMA=a,NUM=PRL)<xx,0,0>;", "", "own(NUON,@own;NMU=SNG,TEMP):=;");
    let manifest = sources.text("unl.toml") + "tagset = ['tags']";
    let sources = sources
        .with("unl.toml", &manifest)
        .with("tags", "tags NOUN, @own;\ntags NUM = SNG,\n  PLR;\ntags LEMMA = *;\nrelations own;");
    assert_eq!(
        found(&sources),
        ["!undeclared-tag 1«NUON» → NOUN", "!undeclared-tag 1«NMU» → NUM", "!undeclared-tag 1«PRL» → PLR"]
    );
}

#[test]
fn directives_are_checked() {
    check_rules(&[
        ("include \"rules\";\ninclude \"lost\";", &["!include-cycle 1«rules»", "!unreadable-file 2«lost»"]),
        ("rule x: (A):=;\nrule x: (B):=;", &["!duplicate-name 2«x»"]),
        (
            "stage words;\n(A):=;\ntags A;",
            &["!misplaced-directive 2«(A)»", "!misplaced-directive 3«tags A;»"],
        ),
        (
            "allow shadowd-rule;\nstage two words;",
            &["!unknown-lint 1«shadowd-rule» → shadowed-rule", "!missing-terminator 2«»"],
        ),
        ("stage (A;B):=include(A);", &["unknown-relation 1«stage»", "unknown-relation 1«include»"]),
    ]);
}

#[test]
fn a_lint_can_be_allowed_or_denied_at_each_level() {
    let sources = Sources::of(WORDS, "", "allow rematches-own-result;\n(A):=(+B);\n(C):=(+B);");
    assert_eq!(found(&sources), ["rematches-own-result 3«(C)»"]);
    let manifest = sources.text("unl.toml") + "[lints]\nrematches-own-result = 'deny'";
    let sources = sources.with("unl.toml", &manifest);
    assert_eq!(found(&sources), ["!rematches-own-result 3«(C)»"]);
    let mut options = Options::default();
    options.lints = vec![(Code::RematchesOwnResult, Level::Allow)];
    assert!(found_with(&sources, &options).is_empty());
}

#[test]
fn skipping_lists_what_it_leaves_out_and_keeps_the_rest() {
    let (sources, mut options) =
        (Sources::of(&format!("{WORDS}[b]"), "", "(A:=;\n(B):=;"), Options::default());
    options.skip_invalid = true;
    assert_eq!(found_with(&sources, &options), ["~unbalanced-bracket 1«(»", "~malformed-entry 2«[»"]);
    let bundle = unlc_runtime::Bundle::from_bytes(
        unlc_compiler::compile(&sources, &options).output.unwrap().to_bytes(),
    )
    .unwrap();
    assert_eq!(
        bundle
            .languages()
            .iter()
            .map(|language| (language.entry_count(), language.rule_count()))
            .collect::<Vec<_>>(),
        [(1, 2)]
    );
}

#[test]
fn the_manifest_is_checked_key_by_key() {
    let manifest = "nmae = 'x'\n[language.xx]\ngeneraton = []\nanalysis = 'a'\nencoding = 'latin9000'\ndialect = 'center'\n[limits]\nstep = 5\n";
    assert_eq!(
        found(&Sources::default().with("unl.toml", manifest)),
        [
            "!unknown-key 1«nmae» → name",
            "!unknown-key 3«generaton» → generation",
            "!bad-manifest 4«'a'»",
            "!bad-manifest 5«'latin9000'»",
            "!unsupported 6«'center'»",
            "!unknown-key 8«step» → steps"
        ]
    );
}

#[test]
fn the_manual_explains_every_code_and_every_limit() {
    let page =
        |name: &str| std::fs::read_to_string(format!("{}/docs/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let (diagnostics, project) = (page("diagnostics.md"), page("project.md").replace(',', ""));
    Code::all()
        .for_each(|code| assert!(diagnostics.contains(&format!("| `{}` |", code.name())), "{}", code.name()));
    for limit in unlc_runtime::Limit::all() {
        assert!(
            project.contains(&format!(
                "| `{}` | {} |",
                limit.name(),
                unlc_runtime::Limits::default().get(limit)
            )),
            "{}",
            limit.name()
        );
    }
}
