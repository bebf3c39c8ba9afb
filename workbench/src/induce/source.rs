//! Writes models as morphology source. Words that depart from the rules alike share a paradigm.

mod chains;

use std::collections::{BTreeMap, BTreeSet};

use unlc_syntax::lines::{bare_or_quoted, quoted};

use super::Induced;
use super::edits::Alphabet;
use super::fronts::Front;
use super::model::{CellRules, Model};
use chains::Printer;

const WIDTH: usize = 100;

const PARADIGMS: &str = "\
# Induced by `unlc morph induce`. Each part of speech has one paradigm with the general rules, and cells
# that predict each other share a stem. The paradigms below it are named after one of their words.
";
const STEMS: &str = "\
# Induced by `unlc morph induce`. A cell that the table did not show is filled by analogy, and may be wrong.
";

pub fn write(models: &[Model<'_>], alphabet: &Alphabet) -> Induced {
    let (paradigms, stems) = (PARADIGMS.to_owned(), STEMS.to_owned());
    let mut induced = Induced { paradigms, stems, paradigm_count: 0, stem_count: 0, irregular_count: 0 };
    let mut names = BTreeSet::new();
    induced.paradigms += &chains::harmonies(alphabet);
    for model in models {
        let printer = Printer::new(alphabet, model);
        let name = fresh_name(&mut names, model.kind.to_uppercase(), None);
        induced.paradigms += &format!("\nparadigm {name}\n{}", general_rules(model, &printer));
        induced.paradigm_count += 1;
        induced.stem_count += model.words.len();
        let mut groups: BTreeMap<String, Vec<&str>> = BTreeMap::new();
        model
            .words
            .keys()
            .for_each(|lemma| groups.entry(own_rules(model, lemma, &printer)).or_default().push(lemma));
        let mut groups: Vec<_> = groups.into_iter().collect();
        groups.sort_by_key(|(body, lemmas)| (!body.is_empty(), std::cmp::Reverse(lemmas.len()), lemmas[0]));
        for (body, lemmas) in groups {
            if body.is_empty() {
                induced.stems += &stem_list(&name, &lemmas);
            } else if let [lemma] = lemmas[..] {
                induced.stems += &format!("\nword {}: {name}\n{body}", bare_or_quoted(lemma));
                induced.irregular_count += 1;
            } else {
                let own = fresh_name(
                    &mut names,
                    name.clone(),
                    lemmas.iter().copied().min_by_key(|lemma| lemma.chars().count()),
                );
                induced.paradigms += &format!("\nparadigm {own} from {name}\n{body}");
                induced.stems += &stem_list(&own, &lemmas);
                induced.paradigm_count += 1;
            }
        }
    }
    induced
}

fn fresh_name(taken: &mut BTreeSet<String>, kind: String, example: Option<&str>) -> String {
    let letters = |text: &str| text.chars().filter(|c| c.is_alphanumeric()).collect::<String>();
    let parts =
        [Some(kind.as_str()), example].into_iter().flatten().map(letters).filter(|part| !part.is_empty());
    let base = Some(parts.collect::<Vec<_>>().join("-"))
        .filter(|base| !base.is_empty())
        .unwrap_or_else(|| "X".to_owned());
    let numbered = (2..).map(|number| format!("{base}-{number}"));
    [base.clone()].into_iter().chain(numbered).find(|name| taken.insert(name.clone())).unwrap_or_default()
}

fn stem_list(paradigm: &str, lemmas: &[&str]) -> String {
    let (mut text, mut width) = (format!("\nstems {paradigm}"), WIDTH);
    for word in lemmas.iter().map(|lemma| bare_or_quoted(lemma)) {
        let length = word.chars().count() + 1;
        if width + length > WIDTH {
            (text, width) = (text + "\n ", 1);
        }
        (text, width) = (text + " " + &word, width + length);
    }
    text + "\n"
}

fn definition(left: &str, cases: &[String]) -> String {
    format!("  {left} = {}\n", cases.join(&format!("\n  {} | ", " ".repeat(left.chars().count().min(24)))))
}

fn cell_name(tags: &str) -> String {
    let is_plain = tags.chars().all(|c| c.is_alphanumeric() || ";.+_-".contains(c));
    if is_plain { tags.to_owned() } else { quoted(tags) }
}

fn stem_name(number: usize) -> String {
    format!("stem{}", number + 1)
}

/// A front that is the same for all words stands in its cells, and any other has a name.
fn front_name(model: &Model<'_>, number: usize) -> Option<String> {
    let varies = |&number: &usize| {
        !model.fronts[number].rules.is_empty()
            || model.words.values().any(|word| word.fronts.contains_key(&number))
    };
    varies(&number).then(|| format!("front{}", (0..number).filter(varies).count() + 1))
}

fn general_rules(model: &Model<'_>, printer: &Printer<'_>) -> String {
    let mut text = String::new();
    for (number, rules) in model.stems.iter().enumerate() {
        text += &definition(&format!("let {}", stem_name(number)), &printer.cases(rules));
    }
    let mut fronts = Vec::new();
    for (number, rules) in model.fronts.iter().enumerate() {
        let name = front_name(model, number);
        text.extend(
            name.as_ref().map(|name| definition(&format!("let {name}"), &chains::front_cases(rules))),
        );
        fronts.push(
            name.or_else(|| (rules.otherwise != Front::default()).then(|| chains::front(&rules.otherwise))),
        );
    }
    for CellRules { tags, stem, link, front } in &model.cells {
        text +=
            &definition(&cell_name(tags), &printer.links(&stem_name(*stem), link, fronts[*front].as_deref()));
    }
    text
}

fn own_rules(model: &Model<'_>, lemma: &str, printer: &Printer<'_>) -> String {
    let own = &model.words[lemma];
    let stems = own
        .stems
        .iter()
        .map(|(&number, edit)| (format!("let {}", stem_name(number)), printer.departure(lemma, edit)));
    let fronts = own.fronts.iter().filter_map(|(&number, front)| {
        Some((format!("let {}", front_name(model, number)?), chains::own_front(front)))
    });
    let cells = own.cells.iter().map(|(&number, (forms, regular))| {
        let chain = |&form: &&str| {
            if regular.as_deref() == Some(form) {
                "inherited".to_owned()
            } else {
                printer.whole_chain(lemma, form)
            }
        };
        (cell_name(model.cells[number].tags), forms.iter().map(chain).collect::<Vec<_>>().join(" or "))
    });
    stems.chain(fronts).chain(cells).map(|(left, chain)| definition(&left, &[chain])).collect()
}
