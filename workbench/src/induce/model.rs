//! The rules of one part of speech, and where each of its words departs from them.

use std::collections::{BTreeMap, BTreeSet};

use super::analogy::{Analogy, Rules};
use super::completion::{self, Values};
use super::edits::{Alphabet, Edit};
use super::front_rules::FrontRules;
use super::fronts::Front;
use super::stems;
use super::table::Cell;

/// How many more words an ending must get right to earn a rule for a stem. Rarer ones make paradigms.
const LEAD: u32 = 4;

pub struct Model<'a> {
    pub kind: &'a str,
    pub stems: Vec<Rules>,
    pub fronts: Vec<FrontRules<'a>>,
    pub cells: Vec<CellRules<'a>>,
    pub words: BTreeMap<&'a str, Departures<'a>>,
}

/// A form is its stem, changed by `link`, and then by its front.
pub struct CellRules<'a> {
    pub tags: &'a str,
    pub stem: usize,
    pub link: Rules,
    pub front: usize,
}

#[derive(Default)]
pub struct Departures<'a> {
    pub stems: BTreeMap<usize, Edit>,
    pub fronts: BTreeMap<usize, &'a Front>,
    /// The forms of a cell that the rest does not give, and then the form that it does give.
    pub cells: BTreeMap<usize, (&'a [&'a str], Option<String>)>,
}

pub fn learn<'a>(kind: &'a str, cells: &[&'a Cell<'a>], alphabet: &'a Alphabet) -> Model<'a> {
    let words =
        cells.iter().flat_map(|cell| &cell.words).map(|word| (word.lemma, Departures::default())).collect();
    let rules =
        |cell: &&'a Cell<'a>| CellRules { tags: cell.tags, stem: 0, link: Rules::default(), front: 0 };
    let mut model = Model {
        kind,
        stems: Vec::new(),
        fronts: Vec::new(),
        cells: cells.iter().map(rules).collect(),
        words,
    };
    model.learn_fronts(cells);
    let (stems, lemmas) = (stems::group(alphabet, cells), model.words.keys().copied().collect::<Vec<_>>());
    for (stem, values) in stems.iter().zip(completion::complete(alphabet, &stems, &lemmas)) {
        model.learn_stem(&stem.cells, &values, cells, alphabet);
    }
    for (number, cell) in cells.iter().enumerate() {
        for word in &cell.words {
            let regular = model.form(word.lemma, number, alphabet);
            if let Some(departures) =
                model.words.get_mut(word.lemma).filter(|_| word.forms != regular.as_slice())
            {
                departures.cells.insert(number, (&word.forms, regular));
            }
        }
    }
    model
}

impl<'a> Model<'a> {
    /// Cells that show the same kinds of front share their rules.
    fn learn_fronts(&mut self, cells: &[&'a Cell<'a>]) {
        let mut groups: BTreeMap<BTreeSet<_>, Vec<usize>> = BTreeMap::new();
        for (number, cell) in cells.iter().enumerate() {
            let mut counts: BTreeMap<_, usize> = BTreeMap::new();
            cell.words.iter().for_each(|word| *counts.entry(word.front.kind()).or_default() += 1);
            let fewest = counts.values().max().map_or(0, |&most| most.min(2));
            groups
                .entry(counts.into_iter().filter(|kind| kind.1 >= fewest).map(|kind| kind.0).collect())
                .or_default()
                .push(number);
        }
        for (kinds, members) in groups {
            let words = members.iter().flat_map(|&number| &cells[number].words);
            let usual = words.filter(|word| kinds.contains(&word.front.kind()));
            let usual: Vec<_> = usual.collect();
            let rules = FrontRules::learn(&usual);
            for word in usual.into_iter().filter(|word| *rules.front(word.lemma, &word.core) != word.front) {
                self.words.entry(word.lemma).or_default().fronts.insert(self.fronts.len(), &word.front);
            }
            members.iter().for_each(|&number| self.cells[number].front = self.fronts.len());
            self.fronts.push(rules);
        }
    }

    fn learn_stem(
        &mut self,
        members: &[usize],
        values: &Values<'a>,
        cells: &[&'a Cell<'a>],
        alphabet: &Alphabet,
    ) {
        let pairs = values.iter().map(|(&lemma, value)| (lemma, value.as_str()));
        let rules = Analogy::of(alphabet, pairs).rules(LEAD.max(values.len() as u32 / 1000));
        for (&lemma, value) in
            values.iter().filter(|(lemma, value)| rules.apply(alphabet, lemma).as_ref() != Some(value))
        {
            self.words.entry(lemma).or_default().stems.insert(self.stems.len(), alphabet.edit(lemma, value));
        }
        for &number in members {
            let pairs: Vec<_> =
                cells[number].words.iter().map(|word| (values.get(word.lemma).cloned(), word)).collect();
            (self.cells[number].stem, self.cells[number].link) =
                (self.stems.len(), stems::link(alphabet, &pairs));
        }
        self.stems.push(rules);
    }

    fn form(&self, lemma: &str, cell: usize, alphabet: &Alphabet) -> Option<String> {
        let (CellRules { stem, link, front, .. }, own) = (&self.cells[cell], self.words.get(lemma)?);
        let stem = own
            .stems
            .get(stem)
            .map_or_else(|| self.stems[*stem].apply(alphabet, lemma), |edit| alphabet.apply(edit, lemma))?;
        let core = link.apply(alphabet, &stem)?;
        own.fronts.get(front).copied().unwrap_or_else(|| self.fronts[*front].front(lemma, &core)).apply(&core)
    }
}
