//! Random phrase grammars, dictionaries and ontologies, as plain data and as source.

use fastrand::Rng;

const WORDS: [&str; 3] = ["a", "b", "c"];
const TAGS: [&str; 3] = ["T", "U", "V"];
const PHRASES: [&str; 5] = ["A", "B", "D", "E", "F"];
const FORMS: [&str; 2] = ["B", "T"];
/// Each category's letter and values. The second has `else`.
pub const CATEGORIES: [(char, &[&str]); 2] = [('C', &["one", "two", "three"]), ('N', &["marked", "plain"])];
pub const UNSPECIFIED: Values = [0b111, 0b10];
const SYNSETS: usize = 6;
/// Entries point to the first synsets, and expressions word the others.
const NOUNS: usize = 4;

/// A set of bits for each category.
pub type Values = [u8; 2];

pub struct Entry {
    pub headword: &'static str,
    pub tags: Vec<&'static str>,
    pub values: Values,
    pub synset: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Symbol {
    Bare(&'static str),
    Kind(usize),
    Word(&'static str),
    /// A word of an expression.
    Own(&'static str),
}

#[derive(Clone)]
pub struct Child {
    pub symbol: Symbol,
    pub variables: [bool; 2],
    /// A category, a value, and whether it is wanted.
    pub value: Option<(usize, usize, bool)>,
    pub tests: Vec<(Symbol, bool)>,
    pub is_head: bool,
    pub argument: Option<usize>,
    pub is_filler: bool,
    pub is_reversed: bool,
    pub relation: String,
}

#[derive(Clone)]
pub struct Group {
    pub children: Vec<Child>,
    pub is_optional: bool,
}

#[derive(Clone)]
pub struct Rule {
    /// Only its symbol, variables and value count.
    pub parent: Child,
    pub weight: f64,
    pub is_free: bool,
    pub groups: Vec<Group>,
    /// Before which group `...` stands.
    pub rest: Option<usize>,
    pub gap: Option<Symbol>,
}

pub struct Expression {
    pub synset: usize,
    pub head: &'static str,
    /// Each is an argument, perhaps after a word, or else a word alone.
    pub groups: Vec<Group>,
    pub before_head: usize,
}

#[derive(Default)]
pub struct Grammar {
    pub entries: Vec<Entry>,
    pub hypernyms: Vec<Vec<usize>>,
    /// By synset and argument.
    pub restrictions: Vec<[Option<usize>; 3]>,
    pub expressions: Vec<Expression>,
    pub rules: Vec<Rule>,
}

fn pick<T: Copy>(random: &mut Rng, items: &[T]) -> T {
    items[random.usize(..items.len())]
}

fn one_in(random: &mut Rng, count: usize) -> bool {
    random.usize(..count) == 0
}

pub fn sentence(random: &mut Rng, length: std::ops::Range<usize>) -> Vec<&'static str> {
    (0..random.usize(length)).map(|_| pick(random, &WORDS)).collect()
}

impl Child {
    fn plain(symbol: Symbol) -> Self {
        let (variables, value, tests, is_head, argument, is_filler, is_reversed, relation) =
            Default::default();
        Self { symbol, variables, value, tests, is_head, argument, is_filler, is_reversed, relation }
    }

    fn random(random: &mut Rng, phrases: &[&'static str]) -> Self {
        let word_test = |random: &mut Rng| match random.usize(..4) {
            0 => Symbol::Kind(random.usize(..SYNSETS)),
            1 => Symbol::Word(pick(random, &WORDS)),
            _ => Symbol::Bare(pick(random, &TAGS)),
        };
        let symbol = if random.bool() { Symbol::Bare(pick(random, phrases)) } else { word_test(random) };
        Self {
            variables: [random.bool(), one_in(random, 4)],
            value: one_in(random, 6).then(|| (random.usize(..2), random.usize(..2), random.bool())),
            tests: Vec::from_iter(one_in(random, 8).then(|| (word_test(random), random.bool()))),
            relation: pick(random, &["R", "Q"]).to_owned(),
            ..Self::plain(symbol)
        }
    }
}

impl Rule {
    fn over(random: &mut Rng, parent: &'static str, mut groups: Vec<Group>) -> Self {
        let head = random.usize(..groups.len());
        groups[head].is_optional = false;
        let head = random.choice(&mut groups[head].children).unwrap();
        (head.is_head, head.relation) = (true, String::new());
        let is_borne = |category: usize| {
            groups.iter().flat_map(|group| &group.children).any(|child| child.variables[category])
        };
        let parent = Child {
            variables: [0, 1].map(|category| is_borne(category) && random.bool()),
            value: one_in(random, 6).then(|| (random.usize(..2), random.usize(..2), random.bool())),
            ..Child::plain(Symbol::Bare(parent))
        };
        let weight = pick(random, &[1.0, 1.0, 1.1, 0.5, 0.9, 1.7, 2.0]);
        Self { parent, weight, is_free: one_in(random, 3), groups, rest: None, gap: None }
    }

    fn random(random: &mut Rng, parent: &'static str, phrases: &[&'static str], most: usize) -> Self {
        let group = |random: &mut Rng| Group {
            children: (0..1 + usize::from(one_in(random, 8)))
                .map(|_| Child::random(random, phrases))
                .collect(),
            is_optional: one_in(random, 3),
        };
        let groups = (0..random.usize(1..=most)).map(|_| group(random)).collect();
        Self::over(random, parent, groups)
    }

    /// Changes one of the children that are neither the head nor numbered.
    fn change_one(&mut self, random: &mut Rng, change: impl FnOnce(&mut Child)) {
        let children = self.groups.iter_mut().flat_map(|group| &mut group.children);
        let free: Vec<_> = children.filter(|child| !child.is_head && child.argument.is_none()).collect();
        if let Some(child) = random.choice(free) {
            change(child);
        }
    }
}

impl Grammar {
    fn lexicon(random: &mut Rng, tags: &[&'static str]) -> Self {
        let more: Vec<_> =
            (0..random.usize(..4)).map(|_| pick(random, &["a", "b", "c", "a b", "c c"])).collect();
        let entry = |headword| Entry {
            headword,
            tags: (0..random.usize(1..3)).map(|_| pick(random, tags)).collect(),
            values: [random.u8(..8), random.u8(..4)],
            synset: random.usize(..NOUNS),
        };
        let entries = WORDS.into_iter().chain(more).map(entry).collect();
        let hypernyms =
            (0..SYNSETS).map(|at| (0..at.min(NOUNS)).filter(|_| random.bool()).collect()).collect();
        Self { entries, hypernyms, restrictions: vec![[None; 3]; SYNSETS], ..Self::default() }
    }

    pub fn mixed(random: &mut Rng) -> Self {
        let (phrases, tags) =
            (&PHRASES[..3], if one_in(random, 4) { &["T", "U", "V", "B"][..] } else { &TAGS });
        let parents: Vec<_> = phrases.iter().cycle().take(random.usize(6..15)).collect();
        let rules = parents.into_iter().map(|parent| Rule::random(random, parent, phrases, 3)).collect();
        Self { rules, ..Self::lexicon(random, tags) }
    }

    pub fn cyclic(random: &mut Rng) -> Self {
        let parents: Vec<_> = PHRASES.iter().cycle().take(random.usize(10..20)).collect();
        let rule = |(at, parent): (usize, &&'static str)| {
            Rule::random(random, parent, &PHRASES, 1 + usize::from(at % 6 == 0))
        };
        Self { rules: parents.into_iter().enumerate().map(rule).collect(), ..Self::lexicon(random, &TAGS) }
    }

    /// One rule over eight children, some of them alike, with a rule of its own weight for each tag.
    pub fn free_over_eight(random: &mut Rng) -> Self {
        let group = |random: &mut Rng| {
            let symbol = Symbol::Bare(pick(random, &PHRASES[1..]));
            let child = Child {
                variables: [one_in(random, 5), false],
                relation: "R".to_owned(),
                ..Child::plain(symbol)
            };
            Group { children: vec![child], is_optional: one_in(random, 4) }
        };
        let groups = (0..8).map(|_| group(random)).collect();
        let mut rules = vec![Rule { is_free: true, ..Rule::over(random, "A", groups) }];
        for parent in PHRASES[1..].iter().chain(&PHRASES[1..3]) {
            let child = Child { variables: [true, false], ..Child::plain(Symbol::Bare(pick(random, &TAGS))) };
            rules.push(Rule::over(random, parent, vec![Group { children: vec![child], is_optional: false }]));
        }
        let mut grammar = Self { rules, ..Self::lexicon(random, &TAGS) };
        grammar.entries.truncate(WORDS.len());
        grammar
    }

    pub fn with_expressions(random: &mut Rng) -> Self {
        let mut grammar = Self::mixed(random);
        for rule in &mut grammar.rules {
            if random.bool() {
                rule.change_one(random, |child| child.argument = Some(0));
            }
            let link = random.usize(..3);
            rule.change_one(random, |child| (child.is_filler, child.is_reversed) = (link == 0, link == 1));
        }
        for _ in 0..3 {
            let parent = pick(random, &PHRASES[..2]);
            let mut rule = Rule::random(random, parent, &PHRASES[..3], 2);
            (rule.rest, rule.weight) = (Some(random.usize(..=rule.groups.len())), rule.weight * 2.0);
            let (number, form) = (random.usize(..2), Symbol::Bare(pick(random, &FORMS)));
            rule.change_one(random, |child| (child.argument, child.symbol) = (Some(number), form));
            rule.gap = one_in(random, 3).then(|| Symbol::Bare(pick(random, &FORMS)));
            grammar.rules.push(rule);
        }
        for synset in NOUNS..SYNSETS {
            grammar.restrictions[synset] = [(); 3].map(|()| random.bool().then(|| random.usize(..NOUNS)));
            let first = random.usize(..WORDS.len());
            for head in [first, first + 1].map(|at| WORDS[at % WORDS.len()]) {
                let numbers: Vec<usize> = [(0, 6), (1, 2), (2, 3)]
                    .into_iter()
                    .filter(|x| one_in(random, x.1))
                    .map(|x| x.0)
                    .collect();
                let slots = numbers.into_iter().map(Some).chain(one_in(random, 5).then_some(None));
                let mut groups: Vec<Group> = slots.map(|number| expression_group(random, number)).collect();
                // Required words alone would also word an entry of several words, which the search leaves out.
                if let [group] = &mut groups[..] {
                    group.is_optional |= group.children.iter().all(|child| child.argument.is_none());
                }
                grammar.expressions.push(Expression {
                    synset,
                    head,
                    before_head: random.usize(..=groups.len()),
                    groups,
                });
            }
        }
        grammar
    }

    pub fn has_tag_as_phrase(&self) -> bool {
        self.entries.iter().any(|entry| entry.tags.contains(&"B"))
    }
}

fn expression_group(random: &mut Rng, number: Option<usize>) -> Group {
    let word =
        (number.is_none() || one_in(random, 3)).then(|| Child::plain(Symbol::Own(pick(random, &WORDS))));
    let argument =
        number.map(|_| Child { argument: number, ..Child::plain(Symbol::Bare(pick(random, &FORMS))) });
    Group { children: word.into_iter().chain(argument).collect(), is_optional: one_in(random, 3) }
}
