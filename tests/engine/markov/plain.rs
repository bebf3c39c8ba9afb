//! Random schemes, with an interpreter that searches the whole word at every step.

use std::collections::HashMap;

use fastrand::Rng;

const DECLARATIONS: &str =
    "symbols N[number]\nmarkers m\nalphabet letter = \"abc\"\nvariables x, y in letter\n";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    Letter(char),
    Marker,
    Number(i32),
}

#[derive(Clone, Copy, PartialEq)]
enum Item {
    Is(Symbol),
    Variable(char),
    /// `N[i]`, or on the right `N[i+1]`.
    Indexed,
    /// `"c"*i`, on the right.
    Repeated,
}

#[derive(Clone, PartialEq)]
struct Left {
    edges: (bool, bool),
    items: Vec<Item>,
    highest: Option<i32>,
}

struct Row {
    label: Option<Left>,
    steps: Vec<(Left, Vec<Item>, bool)>,
}

pub struct Scheme(Vec<Row>);

type Bindings = HashMap<char, Symbol>;

pub fn symbol(random: &mut Rng) -> Symbol {
    if random.u8(..5) == 0 {
        Symbol::Number(random.i32(0..3))
    } else {
        Symbol::Letter(random.char('a'..='c'))
    }
}

pub fn text(word: &[Symbol]) -> String {
    let text = |symbol: &Symbol| match symbol {
        Symbol::Letter(letter) => letter.to_string(),
        Symbol::Marker => "m".to_owned(),
        Symbol::Number(number) => format!("N{number}"),
    };
    word.iter().map(text).collect()
}

fn source(items: &[Item], index: &str) -> String {
    let item = |item: &Item| match *item {
        Item::Is(Symbol::Letter(letter)) => format!("\"{letter}\" "),
        Item::Is(symbol) => text(&[symbol]) + " ",
        Item::Variable(name) => format!("{name} "),
        Item::Indexed => format!("N[{index}] "),
        Item::Repeated => "\"c\"*i ".to_owned(),
    };
    items.iter().map(item).collect()
}

impl Left {
    fn random(random: &mut Rng, bound: &mut Vec<Item>) -> Self {
        let length = [0, 1, 1, 1, 2, 2, 2, 3, 4][random.usize(..9)];
        let item = |_| match random.u8(..10) {
            0..2 => Item::Is(Symbol::Marker),
            2..4 => Item::Variable(random.char('x'..='y')),
            4 => Item::Indexed,
            _ => Item::Is(symbol(random)),
        };
        let items: Vec<Item> = (0..length).map(item).collect();
        bound.extend(items.iter().filter(|item| !matches!(item, Item::Is(_))));
        let at_start = random.u8(..8) == 0;
        let edges = (at_start, random.u8(..8) == 0 || items.is_empty() && !at_start);
        Self {
            edges,
            highest: (items.contains(&Item::Indexed) && random.bool()).then(|| random.i32(0..4)),
            items,
        }
    }

    fn source(&self) -> (String, String) {
        let [start, end] =
            [(self.edges.0, "^ "), (self.edges.1, "$ ")].map(|(is_set, sign)| if is_set { sign } else { "" });
        let guard = self.highest.map_or(String::new(), |highest| format!(" where i in 0..{highest}"));
        (format!("{start}{}{end}", source(&self.items, "i")), guard)
    }

    fn leftmost(&self, word: &[Symbol], known: &Bindings) -> Option<(usize, Bindings)> {
        (0..=word.len().checked_sub(self.items.len())?).find_map(|start| {
            let mut bindings = known.clone();
            let fits = self.items.iter().zip(&word[start..]).all(|(item, &symbol)| match (*item, symbol) {
                (Item::Is(wanted), _) => wanted == symbol,
                (Item::Variable(name), Symbol::Letter(_)) => {
                    *bindings.entry(name).or_insert(symbol) == symbol
                }
                (Item::Indexed, Symbol::Number(i)) => {
                    *bindings.entry('i').or_insert(symbol) == symbol
                        && self.highest.is_none_or(|highest| i <= highest)
                }
                _ => false,
            });
            let is_placed =
                (!self.edges.0 || start == 0) && (!self.edges.1 || start + self.items.len() == word.len());
            (fits && is_placed).then_some((start, bindings))
        })
    }
}

impl Scheme {
    pub fn random(random: &mut Rng, is_linear: bool) -> Self {
        let count = random.usize(1..7);
        let row = |_| {
            let mut bound = Vec::new();
            let label = (is_linear && random.bool()).then(|| Left::random(random, &mut bound));
            let count = if label.is_some() { random.usize(1..4) } else { 1 };
            let step = |at| {
                let repeated = label
                    .clone()
                    .filter(|_| at == 0 && random.u8(..4) > 0)
                    .map(|label| Left { highest: None, ..label });
                let left = repeated.unwrap_or_else(|| Left::random(random, &mut bound));
                let length = random.usize(..5);
                let item = |_| match random.choice(&bound).copied().filter(|_| random.bool()) {
                    Some(Item::Indexed) if random.bool() => Item::Repeated,
                    Some(item) => item,
                    None => Item::Is(if random.u8(..4) == 0 { Symbol::Marker } else { symbol(random) }),
                };
                (left, (0..length).map(item).collect(), random.u8(..12) == 0)
            };
            let steps = (0..count).map(step).collect();
            Row { label, steps }
        };
        Self((0..count).map(row).collect())
    }

    pub fn source(&self) -> String {
        let step = |(left, right, stops): &(Left, Vec<Item>, bool)| {
            let (left, guard) = left.source();
            let right = if right.is_empty() { "nothing".to_owned() } else { source(right, "i+1") };
            format!("{left}-> {right}{}{guard}", if *stops { " stop" } else { "" })
        };
        let row = |row: &Row| {
            let label = row
                .label
                .as_ref()
                .map(Left::source)
                .map_or(String::new(), |(label, guard)| format!("{label}{guard}: "));
            label + &row.steps.iter().map(step).collect::<Vec<_>>().join("; ") + "\n"
        };
        DECLARATIONS.to_owned() + &self.0.iter().map(row).collect::<String>()
    }

    /// The word and the steps at the end, or `None` if it takes more than `most` steps.
    pub fn run(&self, mut word: Vec<Symbol>, most: u64) -> Option<(String, u64)> {
        let mut steps = 0;
        let first = |word: &[Symbol]| {
            self.0.iter().find_map(|row| {
                Some((row, row.label.as_ref().unwrap_or(&row.steps[0].0).leftmost(word, &Bindings::new())?.1))
            })
        };
        'run: while let Some((row, mut bindings)) = first(&word) {
            for (left, right, stops) in &row.steps {
                let Some((start, more)) = left.leftmost(&word, &bindings) else { break 'run };
                (bindings, steps) = (more, Some(steps + 1).filter(|&steps| steps <= most)?);
                let index = if let Some(&Symbol::Number(index)) = bindings.get(&'i') { index } else { 0 };
                let symbols = |item: &Item| match *item {
                    Item::Is(symbol) => vec![symbol],
                    Item::Variable(name) => vec![bindings[&name]],
                    Item::Indexed => vec![Symbol::Number(index + 1)],
                    Item::Repeated => vec![Symbol::Letter('c'); index as usize],
                };
                word.splice(start..start + left.items.len(), right.iter().flat_map(symbols));
                if *stops {
                    break 'run;
                }
            }
        }
        Some((text(&word), steps))
    }
}
