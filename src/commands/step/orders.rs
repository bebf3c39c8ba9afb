//! The commands of `step`, as they are typed.

use std::str::FromStr;

use unlc_workbench::debug::{Mark, Treatment};

pub const HELP: &str = "\
Moving:
  next [N], back [N]   Go so many steps on, or back; Enter is `next`
  go N, end            Go to a step, or to the last
  show, nodes, result  Show this step, every node, or what the run ends in
Choosing:
  words                List the tokens, or the words of the graph
  cut A | B | ...      Make each piece of the sentence one token
  entries N            List the entries of a word
  entry N K            Give word N its entry K
  temporary N          Leave a token without an entry
  disregard N          Go on as if a token were not there
  trees, tree K        List the parses, or take one
  rules, rule K        List the rules that could fire next, or fire one
  undo                 Take back the last choice
Learning the last choice:
  mark N F.. N F..     Say which nodes mattered, each with its features: mark 1 N @def 2 J
  edit [RULE]          Write the D-rule yourself
  save [anyway]        Add it to the project; `anyway` if it breaks examples
  accept               Store the result as an example
help, quit
";

pub enum Order {
    Forward(usize),
    Back(usize),
    Go(usize),
    Show,
    Nodes,
    Result,
    Words,
    Cut(String),
    Entries(usize),
    Treat(usize, Treatment),
    Trees,
    Tree(usize),
    Rules,
    Rule(usize),
    Undo,
    Mark(Vec<Mark>),
    Edit(String),
    Save { is_forced: bool },
    Accept,
    Help,
    Quit,
}

/// Blanks and commas part the items, except in quotes and brackets.
fn items(text: &str) -> Vec<&str> {
    let (mut depth, mut is_quoted) = (0_usize, false);
    let parts = |letter: char| {
        match letter {
            '"' if depth == 0 => is_quoted = !is_quoted,
            '[' if !is_quoted => depth += 1,
            ']' if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && !is_quoted && (letter.is_whitespace() || letter == ',')
    };
    text.split(parts).filter(|item| !item.is_empty()).collect()
}

/// A number starts a node, so a tag that is a number is written with `+`.
fn marks(text: &str) -> Result<Vec<Mark>, String> {
    let mut marks = Vec::<Mark>::new();
    for item in items(text) {
        match (item.parse(), marks.last_mut()) {
            (Ok(number), _) if !item.starts_with('+') => marks.push(Mark(number, Vec::new())),
            (_, Some(mark)) => mark.1.push(item.trim_start_matches('+').to_owned()),
            (_, None) => break,
        }
    }
    Some(marks).filter(|marks| !marks.is_empty()).ok_or_else(|| {
        "`mark` takes the number of a node and then its features, as in `mark 1 N @def 2 J`".to_owned()
    })
}

pub fn written(marks: &[Mark]) -> String {
    let feature =
        |own: &String| if own.parse::<usize>().is_ok() { format!(" +{own}") } else { format!(" {own}") };
    marks.iter().fold("mark".to_owned(), |text, Mark(node, features)| {
        format!("{text} {node}{}", features.iter().map(feature).collect::<String>())
    })
}

impl FromStr for Order {
    type Err = String;

    fn from_str(line: &str) -> Result<Self, String> {
        let (name, rest) = line.trim().split_once(char::is_whitespace).unwrap_or((line.trim(), ""));
        let numbers: Result<Vec<usize>, _> = rest.split_whitespace().map(str::parse).collect();
        Ok(match (name, numbers.as_deref()) {
            ("cut", _) if !rest.is_empty() => Self::Cut(rest.to_owned()),
            ("mark", _) => Self::Mark(marks(rest)?),
            ("edit", _) => Self::Edit(rest.trim().to_owned()),
            ("" | "next" | "n", Ok(&[])) => Self::Forward(1),
            ("next" | "n", Ok(&[count])) => Self::Forward(count),
            ("back" | "b", Ok(&[])) => Self::Back(1),
            ("back" | "b", Ok(&[count])) => Self::Back(count),
            ("go", Ok(&[step])) => Self::Go(step),
            ("end", Ok(&[])) => Self::Forward(usize::MAX),
            ("show", Ok(&[])) => Self::Show,
            ("nodes", Ok(&[])) => Self::Nodes,
            ("result", Ok(&[])) => Self::Result,
            ("words", Ok(&[])) => Self::Words,
            ("entries", Ok(&[word])) => Self::Entries(word),
            ("entry", Ok(&[word, entry])) => Self::Treat(word, Treatment::Entry(entry)),
            ("temporary", Ok(&[word])) => Self::Treat(word, Treatment::Temporary),
            ("disregard", Ok(&[word])) => Self::Treat(word, Treatment::Disregarded),
            ("trees", Ok(&[])) => Self::Trees,
            ("tree", Ok(&[tree])) => Self::Tree(tree),
            ("rules", Ok(&[])) => Self::Rules,
            ("rule", Ok(&[rule])) => Self::Rule(rule),
            ("undo", Ok(&[])) => Self::Undo,
            ("save", _) if ["", "anyway"].contains(&rest.trim()) => {
                Self::Save { is_forced: !rest.is_empty() }
            }
            ("accept", Ok(&[])) => Self::Accept,
            ("help" | "?", _) => Self::Help,
            ("quit" | "q" | "exit", Ok(&[])) => Self::Quit,
            _ => {
                let usages = HELP
                    .lines()
                    .filter_map(|line| line.strip_prefix("  ")?.split("  ").next())
                    .flat_map(|own| own.split(", "));
                let usage = usages.into_iter().find(|usage| usage.split(' ').next() == Some(name));
                return Err(usage
                    .map_or(format!("there is no command `{name}`; `help` lists them"), |usage| {
                        format!("this is written `{usage}`")
                    }));
            }
        })
    }
}
