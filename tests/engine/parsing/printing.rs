//! A random grammar as source. Each rule and each expression has a line whose number the search knows.

use super::grammars::{CATEGORIES, Child, Expression, Grammar, Group, Rule, Symbol};

pub fn rule_line(rule: usize) -> usize {
    rule + 3
}

pub fn expression_line(expression: usize) -> usize {
    expression * 2 + 2
}

impl Symbol {
    /// As a tree shows it.
    pub fn name(self) -> String {
        match self {
            Self::Bare(name) => name.to_owned(),
            Self::Kind(synset) => format!("<s{synset}>"),
            Self::Word(word) => format!("\"{word}\""),
            Self::Own(_) => String::new(),
        }
    }
}

fn child(child: &Child) -> String {
    let sign = |is_wanted| if is_wanted { "" } else { "^" };
    let variables: String =
        CATEGORIES.iter().zip(child.variables).filter(|pair| pair.1).map(|pair| pair.0.0).collect();
    let value = child.value.map(|(category, value, is_wanted)| match category {
        0 => format!("{}c{}", sign(is_wanted), value + 1),
        _ => format!("{}{}", sign(is_wanted), CATEGORIES[category].1[value]),
    });
    let tests = child.tests.iter().map(|&(test, is_wanted)| format!("{}{}", sign(is_wanted), test.name()));
    let items: Vec<String> = [variables].into_iter().chain(value).chain(tests).collect();
    let number = child.argument.map(|number| format!("{number}.")).unwrap_or_default();
    let number = if child.is_filler { "~".to_owned() } else { number };
    let colon = [(child.is_reversed, ":~"), (!child.relation.is_empty(), ":")]
        .into_iter()
        .find(|sign| sign.0)
        .map_or("", |sign| sign.1);
    format!(
        "{}{number}{}[{}]{colon}{}",
        sign(!child.is_head),
        child.symbol.name(),
        items.join(" "),
        child.relation
    )
}

fn groups(groups: &[Group], print: fn(&Child) -> String) -> Vec<String> {
    let group = |group: &Group| {
        let children: Vec<String> = group.children.iter().map(print).collect();
        format!("({}){}", children.join(" "), if group.is_optional { "?" } else { "" })
    };
    groups.iter().map(group).collect()
}

fn rule(rule: &Rule) -> String {
    let mut right = groups(&rule.groups, child);
    rule.rest.into_iter().for_each(|at| right.insert(at, "...".to_owned()));
    right.extend(rule.gap.map(|gap| format!("~{}", gap.name())));
    format!(
        "{} {} {} -> {}\n",
        child(&rule.parent),
        if rule.is_free { "*" } else { "" },
        rule.weight,
        right.join(" ")
    )
}

fn expression(expression: &Expression) -> String {
    let mut parts = groups(&expression.groups, |child| match (child.symbol, child.argument) {
        (Symbol::Own(word), _) => word.to_owned(),
        (symbol, number) => format!("{}.{}", number.unwrap(), symbol.name()),
    });
    parts.insert(expression.before_head, expression.head.to_owned());
    format!("synset s{}\n  xx: {}\n", expression.synset, parts.join(" "))
}

impl Grammar {
    /// The dictionary, the ontology and the phrase grammar. An entry's first tag is its number.
    pub fn sources(&self) -> [String; 3] {
        let entries = self.entries.iter().enumerate().map(|(at, entry)| {
            let categories = CATEGORIES.iter().zip(entry.values);
            let values = categories.flat_map(|((_, names), bits)| {
                (0..).zip(*names).filter(move |(bit, _)| bits >> bit & 1 == 1)
            });
            let tags: Vec<&str> = entry.tags.iter().copied().chain(values.map(|value| *value.1)).collect();
            format!("[{}]{{}}\"s{}\"(e{at},{})<xx,0,0>;\n", entry.headword, entry.synset, tags.join(","))
        });
        let mut ontology: String = self.expressions.iter().map(expression).collect();
        ontology += "category B\ncategory T\nlanguage unl\n";
        for (at, (hypernyms, restrictions)) in self.hypernyms.iter().zip(&self.restrictions).enumerate() {
            ontology += &format!("synset s{at}\n");
            for (number, kind) in restrictions.iter().enumerate() {
                ontology += &format!(
                    "  {number} ROLE{number}: {}\n",
                    kind.map(|kind| format!("s{kind}")).unwrap_or_default()
                );
            }
            ontology.extend(hypernyms.iter().map(|above| format!("hypernym(s{at}) = s{above}\n")));
        }
        let categories = "category C = one two three\ncategory N = marked else plain\n".to_owned();
        [entries.collect(), ontology, categories + &self.rules.iter().map(rule).collect::<String>()]
    }
}
