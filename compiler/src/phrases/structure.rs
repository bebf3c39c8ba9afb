//! What the rules together say of each symbol: its stratum, whether its head is tested, whether it is used.

use unlc_runtime::format::syntax::{BARE_WORD, Child, MOST_IN_CYCLE, Rule, Syntax};
use unlc_syntax::Span;

use crate::Code;
use crate::components::components;
use crate::finding::Finding;

#[derive(Default)]
pub struct Roles {
    pub start: Vec<u32>,
    pub fragments: Vec<u32>,
    /// The file and the left side of each rule.
    pub places: Vec<(usize, Span)>,
}

/// Completes the symbols, and returns what is wrong, with the file.
pub fn analyze(syntax: &mut Syntax, roles: &Roles) -> Vec<(usize, Finding)> {
    let Syntax { symbols, rules, forms, .. } = syntax;
    let mut rules_of = vec![Vec::new(); symbols.len()];
    rules.iter().enumerate().for_each(|(at, rule)| rules_of[rule.parent as usize].push(at));
    let finding = |code, symbol: u32, message: String| {
        let (file, span) = roles.places[*rules_of[symbol as usize].first()?];
        Some((file, Finding::new(code, span, message)))
    };
    let mut findings = Vec::new();
    let lone_heads = rules.iter().filter_map(|rule| Some((rule.parent, lone_head(rule)?)));
    for (stratum, mut cycle) in (0..).zip(components(symbols.len(), lone_heads)) {
        cycle.sort_unstable();
        for (at, &symbol) in cycle.iter().enumerate() {
            let symbol = &mut symbols[symbol as usize];
            (symbol.stratum, symbol.bit) = (stratum, 1 << (at % MOST_IN_CYCLE));
        }
        if cycle.len() > MOST_IN_CYCLE {
            let message = format!(
                "one-symbol rules join this and {} others in a cycle; the most is {MOST_IN_CYCLE} in all",
                cycle.len() - 1
            );
            findings.extend(finding(Code::Unsupported, cycle[0], message));
        }
    }
    let first = rules.first().map(|rule| rule.parent).filter(|_| roles.start.is_empty());
    let start: Vec<u32> = roles.start.iter().copied().chain(first).collect();
    let arguments = || forms.iter().map(|form| form.symbol);
    let below = |symbol: u32| rules_of[symbol as usize].iter().map(|&at| &rules[at]);
    let is_used = closure(symbols.len(), start.iter().chain(&roles.fragments).copied(), |symbol| {
        let children = below(symbol).flat_map(|rule| &rule.children).map(|child| child.symbol);
        let has_rest = below(symbol).any(|rule| rule.rest.is_some());
        children.chain(arguments().filter(move |_| has_rest))
    });
    let has_tested_head =
        closure(symbols.len(), rules.iter().flat_map(tested_children).chain(arguments()), |symbol| {
            below(symbol).map(|rule| rule.children[rule.head].symbol)
        });
    for (number, symbol) in (0..).zip(symbols) {
        symbol.has_tested_head = has_tested_head[number as usize] && number != BARE_WORD;
        symbol.is_start = start.contains(&number);
        symbol.is_fragment = roles.fragments.is_empty() || roles.fragments.contains(&number);
        if !is_used[number as usize] {
            let message = format!("no start symbol or fragment can contain `{}`", symbol.name);
            findings.extend(finding(Code::UnreachableRule, number, message));
        }
    }
    findings
}

/// The symbol of the head, if the rule can match that alone.
fn lone_head(rule: &Rule) -> Option<u32> {
    let head = &rule.children[rule.head];
    let is_alone = !head.is_attached && rule.children.get(rule.head + 1).is_none_or(|next| !next.is_attached);
    let required = rule.children.iter().filter(|child| !child.is_optional && !child.is_attached);
    (is_alone && required.count() == 1).then_some(head.symbol)
}

fn tested_children(rule: &Rule) -> impl Iterator<Item = u32> {
    let is_argument = |child: &Child| child.argument.is_some() || child.link.is_some();
    let has_predicate = rule.rest.is_some() || rule.children.iter().any(is_argument);
    let children = rule.children.iter().enumerate();
    children
        .filter(move |&(at, child)| {
            !child.tests.is_empty() || is_argument(child) || has_predicate && at == rule.head
        })
        .map(|(_, child)| child.symbol)
}

/// For each symbol, whether `next` leads to it from the seeds.
fn closure<I: Iterator<Item = u32>>(
    count: usize,
    seeds: impl Iterator<Item = u32>,
    next: impl Fn(u32) -> I,
) -> Vec<bool> {
    let (mut is_reached, mut open): (_, Vec<u32>) = (vec![false; count], seeds.collect());
    while let Some(symbol) = open.pop() {
        if !std::mem::replace(&mut is_reached[symbol as usize], true) {
            open.extend(next(symbol));
        }
    }
    is_reached
}
