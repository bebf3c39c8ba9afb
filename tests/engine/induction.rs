//! Induction from tables of invented languages, whose unseen forms are known.

use fastrand::Rng;
use unlc_runtime::Bundle;
use unlc_workbench::induce::{Induced, induce, read_table};

use crate::sources::Sources;

type Row = [String; 3];

fn induced(rows: &[Row]) -> (Induced, Bundle) {
    let (read, errors) = read_table(&rows.iter().map(|row| row.join("\t") + "\n").collect::<String>());
    assert_eq!((read.len(), errors), (rows.len(), Vec::new()));
    let induced = induce(&read).unwrap();
    let bundle = Sources::under("morphology", &(induced.paradigms.clone() + &induced.stems)).bundle();
    (induced, bundle)
}

fn misses<'a>(bundle: &Bundle, rows: &'a [Row]) -> Vec<&'a Row> {
    let mut inflector = bundle.inflector("xx").unwrap();
    let is_missed = |[lemma, form, tags]: &&Row| {
        !inflector.inflect(lemma, tags).is_ok_and(|found| found.forms.contains(form))
    };
    rows.iter().filter(is_missed).collect()
}

/// Vowel harmony across a neutral syllable, a stem that changes in two cells, an auxiliary and a particle.
fn table(random: &mut Rng) -> Vec<Row> {
    let (vowel, ending) = if random.bool() { ('o', 'a') } else { ('ö', 'ä') };
    let mut consonant = || random.choice(['k', 'l', 'm', 'r', 's', 't']).unwrap();
    let root = format!("{}{vowel}{}i{}e{}", consonant(), consonant(), consonant(), consonant());
    let weak = root.strip_suffix('k').map_or(root.clone(), |start| format!("{start}g"));
    let (before, after) = if random.u8(..4) == 0 { ("up", " up") } else { ("", "") };
    let forms = [
        (format!("{before}{root}u"), "V;NFIN"),
        (format!("{weak}n{ending}{after}"), "V;PRS;1"),
        (format!("{weak}ss{ending}{after}"), "V;PRS;2"),
        (format!("hab {before}ge{root}t"), "V;PRF"),
    ];
    forms.map(|(form, tags)| [format!("{before}{root}u"), form, tags.to_owned()]).into()
}

#[test]
fn a_sparse_table_gives_unseen_cells_and_words() {
    let mut random = Rng::with_seed(1);
    let all: Vec<Row> = (0..700).flat_map(|_| table(&mut random)).collect();
    let seen: Vec<Row> = all[..2000].iter().filter(|_| random.u8(..3) == 0).cloned().collect();
    let (induced, bundle) = induced(&seen);
    assert_eq!(misses(&bundle, &all), [&all[0]; 0], "{}", induced.paradigms);
    assert!(
        induced.paradigms.contains("harmony") && induced.paradigms.lines().count() < 40,
        "{}",
        induced.paradigms
    );
}

#[test]
fn words_that_depart_alike_share_a_paradigm_and_one_cell_tells_the_others() {
    let verb = |root: &str, stem: &str, cells: &[(&str, &str)]| -> Vec<Row> {
        cells
            .iter()
            .map(|(ending, tags)| [format!("{root}ar"), format!("{stem}{ending}"), format!("V;{tags}")])
            .collect()
    };
    let cells = [("o", "1"), ("as", "2"), ("a", "3")];
    let regular = ["habl", "cant", "tom", "mont", "cort", "llam", "pas", "dobl", "am", "bail"]
        .map(|root| verb(root, root, &cells));
    let changing =
        [("cont", "cuent"), ("vol", "vuel"), ("prob", "prueb")].map(|(root, stem)| verb(root, stem, &cells));
    let (induced, bundle) =
        induced(&[regular.concat(), changing.concat(), verb("son", "suen", &cells[..1])].concat());
    assert!(
        induced.paradigms.contains("o>>ue") && induced.stems.contains("contar probar sonar volar"),
        "{induced:#?}"
    );
    assert_eq!(bundle.inflector("xx").unwrap().inflect("sonar", "V;2").unwrap().forms, ["suenas"]);
}

#[test]
fn any_table_is_reproduced() {
    let pieces = [
        "a", "b", "ab", "ä", "Ж", " ", "-", "\"", "\\", "#", "if", "word", "(", "+", "_", "’", "'", "{",
        "same", "|", ",",
    ];
    let tags = ["N;SG", "SG;N", "N;IN+ESS", "V.PTCP;x y", "V", "let a", "|;\"#=,", "if;{A/B}"];
    for seed in 0..600 {
        let mut random = Rng::with_seed(seed);
        let pieces = &pieces[..if seed % 2 == 0 { 6 } else { pieces.len() }];
        let word = |random: &mut Rng, most: usize| {
            (0..random.usize(..=most)).map(|_| *random.choice(pieces).unwrap()).collect::<String>()
        };
        let lemmas: Vec<String> =
            (0..random.usize(1..30)).map(|_| word(&mut random, 4).trim().to_owned()).collect();
        let affixes = [(); 4].map(|()| word(&mut random, 2));
        let row = |_| {
            let (lemma, [before, after]) =
                (random.choice(&lemmas).unwrap(), [(); 2].map(|()| random.choice(&affixes).unwrap()));
            let (start, end) = lemma.split_at(lemma.floor_char_boundary(random.usize(..=lemma.len())));
            let form = match random.u8(..6) {
                0 => word(&mut random, 3),
                1 => format!("{end}{after} {start}"),
                2 => format!("{start}{before}{end}"),
                3 => format!("{before}{start}{after}"),
                _ => format!("{lemma}{after}"),
            };
            [lemma.clone(), form.trim().to_owned(), (*random.choice(&tags).unwrap()).to_owned()]
        };
        let rows: Vec<Row> =
            (0..80).map(row).filter(|row| !row[0].is_empty() && !row[1].is_empty()).collect();
        let (induced, bundle) = induced(&rows);
        assert!(
            misses(&bundle, &rows).is_empty(),
            "seed {seed}: {:?}\n{}{}",
            misses(&bundle, &rows),
            induced.paradigms,
            induced.stems
        );
    }
}

#[test]
fn a_table_with_a_new_cell_in_every_row_is_refused() {
    let (rows, _) = read_table(&(0..2000).map(|n| format!("w{n}\tw{n}s\tV;T{n}\n")).collect::<String>());
    assert_eq!(induce(&rows).unwrap_err().forms, 4_000_000);
}

#[test]
fn lines_that_are_no_rows_are_named() {
    let (rows, errors) = read_table(
        "Lemma\tWord\tTags\n\ngo\twent\tV; PST \textra\ngo went V\ngo\t\tV\ngo\tV;PST\twent\n\"a\"\t\"b\"\t\"N\"",
    );
    assert_eq!(
        rows.iter().map(|row| (row.line, row.tags.as_str())).collect::<Vec<_>>(),
        [(3, "V;PST"), (7, "N")]
    );
    assert_eq!(errors.iter().map(|error| error.line).collect::<Vec<_>>(), [4, 5, 6]);
}
