//! Writes random sources over a tiny vocabulary, so that rules meet each other often.

use fastrand::Rng;

const TAGS: [&str; 6] = ["A", "B", "C", "M", "F", "@pl"];
const STRINGS: [&str; 6] = ["a", "b", "c", "ab", "x", "bc"];
const LABELS: [&str; 3] = ["agt", "obj", "R"];
const AFFIXES: [&str; 9] = [
    r#"0>"x""#,
    r#""a"<1"#,
    r#""b">"""#,
    r#""a":"b""#,
    r#"[1]+"#,
    r#"[-1]>"c""#,
    r#""x"<["b"]"#,
    r#"[1-2]:"a""#,
    r#"1>>"a""#,
];

pub struct Author {
    rng: Rng,
    /// The indexes that the left side of the present rule binds.
    bound: Vec<String>,
    /// A tag that the rule tests for and adds, which keeps most rules from looping.
    guard: Option<String>,
    rules: usize,
}

impl Author {
    pub fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), bound: Vec::new(), guard: None, rules: 0 }
    }

    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[self.rng.usize(..options.len())]
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn some(
        &mut self,
        counts: std::ops::RangeInclusive<usize>,
        mut write: impl FnMut(&mut Self) -> String,
    ) -> Vec<String> {
        (0..self.rng.usize(counts)).map(|_| write(self)).collect()
    }

    fn index(&mut self) -> String {
        self.rng.choice(&self.bound).cloned().unwrap_or_else(|| "%new".to_owned())
    }

    pub fn sentence(&mut self) -> String {
        self.some(1..=7, |author| author.pick(&["a", "a", "b", "b", "c", "c", "x", " ", "1"]).to_owned())
            .concat()
    }

    pub fn dictionary(&mut self) -> String {
        let words = ["a", "b", "c"].into_iter().chain(
            (0..self.rng.usize(2..7))
                .map(|_| self.pick(&["a", "b", "ab", "bc", "ca", " ", "abc", "/b+/"]))
                .collect::<Vec<_>>(),
        );
        let entry = |word| {
            let mut features = vec![self.pick(&TAGS[..3]), self.pick(&["G=M", "G=F", "G=M,G=F", "B", "C"])];
            features.extend(self.chance(20).then_some(r#"FLX(A:=0>"x";^F&G=M:="c"<0;)"#));
            let uw = self.pick(&["u", "u", "v", "w", "u.@pl", ""]);
            format!(
                "[{word}]{{}}\"{uw}\"({})<xx,{},{}>;\n",
                features.join(","),
                self.rng.u8(..2),
                self.rng.u8(..2)
            )
        };
        words.map(entry).collect()
    }

    pub fn graph(&mut self) -> String {
        let node = |author: &mut Self, scopes: &[&'static str]| {
            let name = if author.chance(20) && !scopes.is_empty() {
                author.pick(scopes)
            } else {
                author.pick(&["u:01", "u:02", "v", "w", "z", "\"abc\""])
            };
            format!("{name}{}", author.pick(&["", "", ".@pl"]))
        };
        let mut lines = self.some(0..=2, |author| format!("[W]{}[/W]", node(author, &[])));
        for (scope, inner, counts) in
            [("", &[":0A", ":0B"][..], 1..=3), (":0A", &[":0B"], 0..=2), (":0B", &[], 0..=1)]
        {
            lines.extend(self.some(counts, |author| {
                format!("{}{scope}({},{})", author.pick(&LABELS), node(author, inner), node(author, inner))
            }));
        }
        lines.join("\n")
    }

    pub fn statements(&mut self) -> Vec<String> {
        let statement = |author: &mut Self| match author.rng.u32(..100) {
            0..5 => format!("stage {};\n", author.pick(&["one", "two", "main"])),
            5..12 => {
                author.bound.clear();
                format!("{}={};\n", author.left(0), author.pick(&["0", "0", "1", "2"]))
            }
            _ => author.rule(),
        };
        self.some(6..=16, statement)
    }

    fn rule(&mut self) -> String {
        self.rules += 1;
        self.bound.clear();
        let guard = self.chance(75).then(|| format!("g{}", self.rules));
        self.guard.clone_from(&guard);
        let left = self.left(0);
        self.guard = guard;
        format!("{left}:={};\n", self.right(0))
    }

    fn test(&mut self) -> String {
        let not = if self.chance(30) { "^" } else { "" };
        not.to_owned()
            + &match self.rng.u32(..100) {
                0..50 => self.pick(&TAGS).to_owned(),
                50..56 => self.pick(&["G=M", "G=F", "G", "FLX"]).to_owned(),
                56..66 => format!("\"{}\"", self.pick(&STRINGS)),
                66..72 => self.pick(&["[a]", "[[u]]", "[[]]", "SCOPE"]).to_owned(),
                72..78 => {
                    self.pick(&["\"/a.*/\"", "\"/[bc]+/\"", "/[AB]/", "G=/M|X/", "[[/u|v/]]"]).to_owned()
                }
                78..83 => self.pick(&["TEMP", "TEMP", "SHEAD", "STAIL", "CHEAD", "CTAIL"]).to_owned(),
                83..88 if !self.bound.is_empty() => format!("G={}", self.index()),
                _ => format!(
                    "{{{},{}|{}}}",
                    self.pick(&TAGS),
                    self.pick(&["^A", "G", "^\"/.b/\""]),
                    self.pick(&["B", "C", "STAIL", "\"x\""])
                ),
            }
    }

    fn left_items(&mut self, depth: usize) -> String {
        let mut items = self.some(0..=1, Self::test);
        items.extend(self.chance(15).then(|| self.test()));
        if let Some(guard) = self.guard.take() {
            items.push(format!("%g,^{guard}"));
            self.bound.push("%g".to_owned());
        } else if self.chance(12) && !self.bound.is_empty() {
            items.push(self.index());
        } else if self.chance(65) {
            self.bound.push(format!("%n{}", self.bound.len()));
            items.push(self.bound[self.bound.len() - 1].clone());
        }
        if depth < 2 && self.chance(14) {
            items.push(self.left(depth + 1));
            items.extend(self.chance(10).then(|| format!("({})", self.pick(&TAGS))));
        }
        items.join(",")
    }

    fn left_relation(&mut self, depth: usize) -> String {
        let label = if self.chance(20) { "/agt|R/" } else { self.pick(&LABELS) };
        format!("{label}({};{})", self.left_items(depth), self.left_items(depth))
    }

    fn left(&mut self, depth: usize) -> String {
        let node = |author: &mut Self| format!("({})", author.left_items(depth));
        let terms = match self.rng.u32(..100) {
            0..25 => node(self),
            25..50 => self.some(2..=3, node).concat(),
            50..75 => self.left_relation(depth),
            75..85 => self.left_relation(depth) + &self.left_relation(depth),
            85..90 => node(self) + &self.left_relation(depth),
            90..94 => node(self) + self.pick(&["{(A)|(\"b\")}", "{(B)(C)|(A)}", "^(B)"]),
            _ => self
                .pick(&[
                    "(\"a\",TEMP)",
                    "(\"/.b/\")(\"c\")",
                    "({\"x\"|\"1\"},TEMP,%n9)",
                    "(\"abc\")",
                    "{agt(%n9;A)|obj(;%n9)}",
                ])
                .to_owned(),
        };
        terms
            + &if self.chance(8) {
                format!("^{}({};%other)", self.pick(&LABELS), self.index())
            } else {
                String::new()
            }
    }

    fn edit(&mut self) -> String {
        match self.rng.u32(..100) {
            0..25 => format!("+{}", self.pick(&TAGS)),
            25..50 => format!("-{}", self.pick(&["A", "B", "C", "M", "G", "@pl", "TEMP", "G=F"])),
            50..60 => format!("{}G={}", self.pick(&["", "", "-"]), self.index()),
            60..72 => format!("\"{}\"", self.pick(&STRINGS)),
            72..80 => self.pick(&["[a]", "[[v]]", "\"\"", "-\"a\"", "+G=F", "+TEMP"]).to_owned(),
            80..88 => self.pick(&AFFIXES).to_owned(),
            88..93 => self.pick(&["!FLX", "+FLX(B:=1>\"a\";)"]).to_owned(),
            93..96 => format!("?[[]],?G={}", self.index()),
            _ => self.pick(&["?[b]", "?[[u]],?^A", "?{B|F}"]).to_owned(),
        }
    }

    fn right_items(&mut self, depth: usize) -> String {
        let mut items = self.some(0..=2, Self::edit);
        match (self.guard.take(), self.rng.u32(..100)) {
            (Some(guard), _) => items.push(format!("%g,+{guard}")),
            (_, 0..62) => items.push(self.index()),
            (_, 62..67) => items.push(format!("{}&{}", self.index(), self.index())),
            (_, 67..70) => items.push(format!("{},#CLONE", self.index())),
            (_, 70..75) => items.push(self.pick(&["%01", "%02", "%01%01", "%new"]).to_owned()),
            _ => {}
        }
        if depth < 2 && self.chance(if items.iter().any(|item| item.starts_with('%')) { 6 } else { 40 }) {
            items.push(self.right(depth + 1));
        }
        items.join(",")
    }

    fn right(&mut self, depth: usize) -> String {
        if depth == 0 && self.chance(3) {
            return "(\"ab\")(\"c\")".to_owned();
        }
        let (is_signed, relations) = (self.chance(15), self.rng.choice([0, 0, 50, 100]).unwrap());
        let term = |author: &mut Self| {
            // The reference leaves out signed terms that repeat a left term, which `+z` rules out.
            let (sign, mark) = if is_signed { (author.pick(&["+", "+", "-"]), ",+z,-z") } else { ("", "") };
            if author.chance(relations) {
                format!(
                    "{sign}{}({}{mark};{})",
                    author.pick(&LABELS),
                    author.right_items(depth),
                    author.right_items(depth)
                )
            } else {
                format!("{sign}({}{mark})", author.right_items(depth))
            }
        };
        let least = usize::from(depth > 0 || self.chance(90));
        self.some(least..=3, term).concat()
    }

    /// D-rules for the choice of words.
    pub fn word_rules(&mut self) -> String {
        let node = |author: &mut Self| {
            let marker = author.pick(&["", "", "", "", "", ",#PREFERRED", ",#FINAL"]);
            author.bound.push(format!("%n{}", author.bound.len()));
            format!("({},{}{marker})", author.bound[author.bound.len() - 1].clone(), author.test())
        };
        let rule = |author: &mut Self| {
            author.bound.clear();
            format!("{}={};\n", author.some(1..=3, node).concat(), author.pick(&["0", "0", "0", "1", "2"]))
        };
        self.some(1..=4, rule).concat()
    }

    pub fn text_rules(&mut self) -> String {
        let tests = [
            "\"a\"",
            "\"b\"",
            "\"ab\"",
            "\" \"",
            "\"c\"",
            "\"/[ab]+/\"",
            "\"/.c/\",^\"ac\"",
            "^\"a\"",
            "^STAIL",
            "{SHEAD|\" \"}",
            "{STAIL|\"x\"}",
            "SHEAD",
            "",
        ];
        let actions = ["", "", "\"x\"", "\"c\"", "\"1\"", "\"\"", "%01", "%02", "1>\"b\"", "+STAIL", "SHEAD"];
        let rule = |author: &mut Self| {
            let left = author.some(1..=3, |author| format!("({})", author.pick(&tests))).concat();
            format!(
                "{left}:={};\n",
                author.some(0..=3, |author| format!("({})", author.pick(&actions))).concat()
            )
        };
        self.some(1..=4, rule).concat()
    }
}
