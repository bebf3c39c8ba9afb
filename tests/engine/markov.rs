//! Markov schemes: against a plain interpreter, on cases of each construction, and their diagnostics.

mod plain;

use fastrand::Rng;
use unlc_runtime::{Bundle, Error, Limit};

use crate::diagnostics::found;
use crate::sources::Sources;

const MOST_STEPS: u64 = 150;

fn bundle(scheme: &str) -> Bundle {
    Sources::under("schemes", scheme).bundle()
}

fn run(bundle: &Bundle, word: &str) -> Result<(String, u64), Error> {
    let name = bundle.language("xx")?.schemes()?[0];
    bundle.rewriter("xx", name)?.rewrite(word).map(|done| (done.output, done.steps))
}

fn limited(scheme: &str) -> Bundle {
    let mut bundle = bundle(scheme);
    bundle.set_limits(bundle.limits().with(Limit::SchemeSteps, MOST_STEPS));
    bundle
}

fn example(name: &str) -> String {
    Sources::on_disk(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/markov")).text(&format!("{name}.markov"))
}

#[test]
fn the_engine_agrees_with_a_plain_interpreter_and_so_does_the_linear_conversion() {
    let mut long_runs = 0;
    for seed in 0..1500 {
        let mut random = Rng::with_seed(seed);
        let scheme = plain::Scheme::random(&mut random, seed % 2 == 0);
        let (source, linear) = (scheme.source(), unlc_compiler::to_linear(&scheme.source()));
        assert!(linear.lines().filter(|line| line.contains("->")).all(|row| row.contains(':')), "{linear}");
        let bundles = [limited(&source), limited(&linear)];
        for _ in 0..4 {
            let word: Vec<_> = (0..random.usize(..70)).map(|_| plain::symbol(&mut random)).collect();
            let (text, wanted) = (plain::text(&word), scheme.run(word, MOST_STEPS));
            long_runs += usize::from(wanted.as_ref().is_some_and(|wanted| wanted.1 > 20));
            bundles.iter().for_each(|bundle| {
                assert_eq!(run(bundle, &text).ok(), wanted, "seed {seed}: {text}\n{source}")
            });
        }
    }
    assert!(long_runs > 100, "{long_runs}");
}

#[test]
fn plain_files_take_any_character_as_a_letter_and_convert_too() {
    let source = "# no rule\n\n\"# -> \\\nb -> ->.*\n->.* -> c d\nx ->\nd → .e\n";
    for source in [source.to_owned(), unlc_compiler::to_linear(source)] {
        assert_eq!(run(&bundle(&source), "x\"#b d").unwrap(), ("\\c e d".to_owned(), 5), "{source}");
    }
    assert_eq!(run(&bundle("aaa -> .!\n-> a"), "").unwrap(), ("!".to_owned(), 4));
}

/// Insertions at one place use up the room between labels, and the order must survive that.
#[test]
fn the_leftmost_match_is_found_in_a_word_that_grew_in_the_middle() {
    let scheme = "markers g[number], h\nscheme s\n\"<\" -> g[5000]\ng[k] -> \"a\" g[k-1] \"b\" where k > 0\ng0: g0 -> h; \"b\" -> \"B\"; \"a\" -> \"A\"\n\"b\" -> \"c\" stop";
    let wanted = format!("xA{}hBc{}bx", "a".repeat(4999), "b".repeat(4998));
    assert_eq!(run(&bundle(scheme), "x<bx").unwrap().0, wanted);
}

#[test]
fn the_examples_take_the_steps_that_they_claim() {
    for m in [1, 2, 9, 40] {
        let word: String = "aλbαж".chars().cycle().take(m as usize).collect();
        let (reversed, doubled) = (word.chars().rev().collect::<String>(), word.repeat(2));
        let cases = [
            ("reverse", &reversed, 2 * m + 2),
            ("double", &doubled, 2 * m + 3),
            ("reverse-classical", &reversed, (m * m + 5 * m) / 2 + 2),
            ("double-classical", &doubled, (m * m + 3 * m) / 2 + 2),
        ];
        cases.into_iter().for_each(|(name, output, steps)| {
            assert_eq!(run(&bundle(&example(name)), &word).unwrap(), (output.clone(), steps), "{name}")
        });
    }
}

/// The limit `work` counts every cell that is looked at, so this shows the cost without a clock.
#[test]
fn a_step_does_not_cost_the_length_of_the_word() {
    let word = "ab".repeat(50_000);
    let far_apart = "markers l, r\nscheme s\nl \"ab\": l \"ab\" -> l; \"ab\" r -> r \"ba\"\nl -> nothing stop\n^ \"a\": ^ -> l; $ -> r";
    for scheme in [&example("reverse"), &example("double"), "a -> c\ncb -> d", far_apart] {
        let mut bundle = bundle(scheme);
        bundle.set_limits(bundle.limits().with(Limit::Work, 40 * word.len() as u64));
        assert!(run(&bundle, &word).unwrap().1 >= 50_000, "{scheme}");
    }
}

#[test]
fn the_published_scheme_turns_the_model_into_digits() {
    let scheme = bundle(
        r#"symbols C[number], D[number], M[number], P
        table Z[number]
          0: 0 1 2 3 4 5 6 7 8 9
        markers γ[number, number]
        M[j] γ[i,l] → γ[1,j] Z0 × ((4-i) + 3*(j-l-1)) where i in 1..3, j >= l
        C[k] γ[1,j] → γ[2,j] Z[k]
        C[k] D1 γ[i,j] → γ[3,j] Z[k] Z0 × (2-i) where i in 1..2, k >= 1
        C[k] D2 γ[i,j] → γ[1,j+1] Z[k] Z0 × (3-i)
          where i in 1..3, k >= 1
        C[k] γ[2..3,j] → unchanged •
        P γ[i,j] → "-" •
        γ[i,j] → nothing •
        $ → γ[1,0]"#,
    );
    assert_eq!(run(&scheme, "PC3D1C4M1C5D2C6D1C7").unwrap().0, "-34567");
    assert_eq!(run(&scheme, "C2M2C[4]D1").unwrap().0, "2000040");
    assert_eq!(run(&scheme, "C1C2").unwrap().0, "C1γ[2,0]2");
}

#[test]
fn symbols_tables_and_agreement() {
    let scheme = bundle(
        r#"values case = NOM, GEN, DAT
        symbols sh, ok[case]
        accept "ss" for "ß"
        table article[case]
          NOM: der
          GEN|DAT: dem/dim
        table noun[number, case]
          columns NOM|DAT GEN
          1: fuß fußes
        alphabet hushing = sh, "x".."z"
        article[c] " " noun[_, c] -> ok[c]
        "s" -> "1"
        hushing*2 -> "2""#,
    );
    let cases =
        [("der fuß", "ok[NOM]"), ("dim fuss", "ok[DAT]"), ("der fußes", "der fußes"), ("sshy sh", "12 sh")];
    cases.into_iter().for_each(|(word, output)| assert_eq!(run(&scheme, word).unwrap().0, output));
}

#[test]
fn a_run_that_cannot_go_on_names_its_cause_and_rule() {
    let cases = [
        ("a -> b\nb -> a", "more than 150 steps of a scheme (the limit `scheme-steps`)"),
        ("scheme s\n\"a\" -> (\"b\"*2000000000)*2000000000", "(the limit `scheme-length`)"),
        (
            "symbols N[number]\n\"a\" -> N2\nN[k] -> N[k*k]",
            "an index overflows, or is divided by zero, in the rule:\n  main:3",
        ),
        (
            "symbols N[number]\ntable t[number]\n1: x\n\"a\" -> N2\nN[k] -> t[k]",
            "there is no word for t[2], in the rule:\n  main:5",
        ),
    ];
    for (scheme, message) in cases {
        let error = run(&limited(scheme), "a").unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn diagnostics_point_at_their_cause() {
    let deep = format!("symbols N[number]\n\"a\" -> N[{}1]", "1+".repeat(5000));
    let cases: [(&str, &[&str]); 11] = [
        ("a -> b\nc->d", &["!unexpected-text 2«c->d»"]),
        ("b -> c\nabc -> d\nba -> .", &["unreachable-rule 2«abc -> d»", "unreachable-rule 3«ba -> .»"]),
        (
            "markers m, n\nvariables x in any\nx \"a\" -> m\n\"ba\" -> m\nn -> m\nm \"a\" -> m",
            &["unreachable-rule 4«\"ba\" -> m»", "unreachable-rule 5«n -> m»"],
        ),
        (
            "symbols N[number]\nN[1..5] -> nothing\nN[k] -> nothing where k > 7\nN3 -> N2\nN8 -> N2",
            &["unreachable-rule 4«N3 -> N2»"],
        ),
        (
            "markers cursor\ncursr -> \"a\"\n\"a\" -> \"b\n\"a\" ->",
            &["!unknown-name 2«cursr» → cursor", "!unbalanced-bracket 3«\"b»", "!unexpected-text 4«»"],
        ),
        (
            "values case = NOM\nsymbols N[case]\nN[NOMM] -> nothing\nN[c] -> N[c+1]\nN[1] -> nothing\nN -> nothing",
            &[
                "!unknown-name 3«NOMM» → NOM",
                "!malformed-rule 4«1»",
                "!malformed-rule 5«1»",
                "!malformed-rule 6«N»",
            ],
        ),
        (
            "variables x in any\n\"a\" -> x\n\"a\" ^ -> nothing\nsymbols x",
            &["!duplicate-name 1«x»", "!malformed-rule 2«x»", "!malformed-rule 3«^»"],
        ),
        (
            "table t[number]\ncolumns 1 2\n: a\ntable u[number]\n1 2: b",
            &["!unexpected-text 3«: a»", "!malformed-rule 5«b»"],
        ),
        ("include \"main\"\ninclude \"other\"", &["!unreadable-file 2«\"other\"»"]),
        ("symbols N[number]\nN[i] -> nothing where 1 < i < 3", &["!unexpected-text 2«<»"]),
        (&deep, &["!too-complex 2«1»"]),
    ];
    cases.into_iter().for_each(|(scheme, wanted)| {
        assert_eq!(found(&Sources::under("schemes", scheme)), wanted, "{scheme}")
    });
}
