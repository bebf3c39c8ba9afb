//! Cuts a document into sentences, one line at a time.

use super::document::ESCAPED;
use super::html::Page;
use super::{DocumentError, Item, Sentence, SentenceText};

/// The most bytes that one sentence may take, so that a document without tags cannot fill memory.
const LARGEST_SENTENCE: usize = 16 << 20;

/// Reads a UNL document in constant memory: plain or a saved web page, with any or none of the tags
/// `[D]`, `[P]`, `[S]` and `{unl}`. Without tags, an empty line ends a graph.
#[derive(Default)]
pub struct DocumentReader {
    has_begun: bool,
    page: Option<Page>,
    sentence: Option<Sentence>,
    size: usize,
    in_sentence_tag: bool,
    has_graph: bool,
    block: Block,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Block {
    #[default]
    None,
    Text,
    Graph,
}

impl DocumentReader {
    /// The sentences of a document that is in memory as a whole.
    #[doc(hidden)]
    pub fn sentences(document: &str) -> Vec<Sentence> {
        let (mut reader, mut items) = (Self::default(), Vec::new());
        (1..).zip(document.lines()).for_each(|(number, line)| reader.read_line(number, line, &mut items));
        reader.finish(&mut items);
        items
            .into_iter()
            .filter_map(|item| if let Item::Sentence(one) = item { Some(one) } else { None })
            .collect()
    }

    /// Takes the line with this number, and appends the items that it completes.
    pub fn read_line(&mut self, number: usize, line: &str, items: &mut Vec<Item>) {
        if !self.has_begun && !line.trim().is_empty() {
            self.has_begun = true;
            self.page = line.trim_start().starts_with('<').then(Page::default);
        }
        match &mut self.page {
            Some(page) => page.lines(line).iter().for_each(|line| self.read_text(number, line, items)),
            None => self.read_text(number, line, items),
        }
    }

    /// Notes that a line could not be read, which fails the sentence that it is in.
    pub fn fail_line(&mut self, number: usize, message: String) {
        self.current(number).error.get_or_insert(DocumentError::new(number, message));
    }

    /// Appends the last sentence, if the document ended inside one.
    pub fn finish(&mut self, items: &mut Vec<Item>) {
        if let Some(sentence) = self.sentence.as_mut().filter(|_| self.block != Block::None) {
            sentence.error.get_or_insert(DocumentError::new(
                sentence.line,
                "the document ends in the middle of this sentence",
            ));
        }
        self.close(items);
    }

    fn close(&mut self, items: &mut Vec<Item>) {
        items.extend(self.sentence.take().map(Item::Sentence));
        (self.in_sentence_tag, self.has_graph, self.block, self.size) = (false, false, Block::None, 0);
    }

    fn current(&mut self, line: usize) -> &mut Sentence {
        self.sentence.get_or_insert_with(|| Sentence { line, ..Sentence::default() })
    }

    /// Counts `bytes` towards the sentence, and returns it unless that makes it too large.
    fn growing(&mut self, line: usize, bytes: usize) -> Option<&mut Sentence> {
        self.size += bytes + 8;
        if self.size > LARGEST_SENTENCE {
            self.fail_line(line, format!("the sentence takes more than {LARGEST_SENTENCE} bytes"));
            return None;
        }
        Some(self.current(line))
    }

    fn read_text(&mut self, number: usize, line: &str, items: &mut Vec<Item>) {
        let mut rest = line.trim();
        let is_untagged = !self.in_sentence_tag && self.block == Block::None;
        if rest.is_empty()
            && is_untagged
            && self
                .sentence
                .as_ref()
                .is_some_and(|sentence| !sentence.body.is_empty() || sentence.error.is_some())
        {
            self.close(items);
        }
        while !rest.is_empty() {
            rest = if self.block == Block::Text {
                self.text(number, rest)
            } else if rest.starts_with(";;") {
                ""
            } else {
                self.tag(number, rest, items).unwrap_or_else(|| self.graph_line(number, rest))
            }
            .trim_start();
        }
    }

    fn text<'a>(&mut self, number: usize, line: &'a str) -> &'a str {
        let is_end = |&at: &usize| {
            !line[..at].ends_with('\\') && ESCAPED.iter().any(|tag| line[at..].starts_with(tag))
        };
        let end = line.match_indices(['{', '[']).map(|(at, _)| at).find(is_end);
        let (words, rest) = line.split_at(end.unwrap_or(line.len()));
        if let Some(text) = self.growing(number, words.len()).and_then(|sentence| sentence.texts.last_mut()) {
            let unescaped = |words: String, tag| {
                if words.contains('\\') { words.replace(&format!("\\{tag}"), tag) } else { words }
            };
            let separator = if text.text.is_empty() || words.is_empty() { "" } else { "\n" };
            text.text.extend([separator, &ESCAPED.into_iter().fold(words.trim_end().to_owned(), unescaped)]);
        }
        if end.is_some() {
            self.block = Block::None;
        }
        rest
    }

    /// Acts on the tag that starts `line`, if one does, and returns the text after it.
    fn tag<'a>(&mut self, number: usize, line: &'a str, items: &mut Vec<Item>) -> Option<&'a str> {
        let opener = line.chars().next().filter(|opener| matches!(opener, '[' | '{'))?;
        let (inside, rest) = line[1..].split_once(if opener == '[' { ']' } else { '}' })?;
        let (name, detail) = inside.split_once([':', ' ', '\t']).unwrap_or((inside, ""));
        match (opener, name) {
            ('[', "S") => {
                self.close(items);
                self.current(number).id = detail.trim().to_owned();
                self.in_sentence_tag = true;
            }
            ('[', "/S") => self.close(items),
            ('[', "D" | "/D" | "P" | "/P") => {
                self.close(items);
                items.push(Item::Tag(format!("[{inside}]")));
            }
            ('[', _) => return None,
            (_, "unl") => self.open_graph(number, items),
            (_, "/unl") if !self.in_sentence_tag => self.close(items),
            _ if name.starts_with('/') => self.block = Block::None,
            _ if self.block == Block::Graph => return None,
            _ => {
                if let Some(sentence) = self.growing(number, inside.len()) {
                    sentence.texts.push(SentenceText { tag: inside.to_owned(), text: String::new() });
                }
                self.block = Block::Text;
            }
        }
        Some(rest)
    }

    /// A second graph of one sentence is handed out as a sentence of its own.
    fn open_graph(&mut self, number: usize, items: &mut Vec<Item>) {
        if self.has_graph {
            let (in_tag, id) = (self.in_sentence_tag, self.current(number).id.clone());
            self.close(items);
            (self.in_sentence_tag, self.current(number).id) = (in_tag, id);
        }
        self.current(number);
        (self.block, self.has_graph) = (Block::Graph, true);
    }

    fn graph_line<'a>(&mut self, number: usize, line: &'a str) -> &'a str {
        // A closing tag may share the line, but only at its end: quoted text may hold anything.
        let mut graph = line;
        while let Some(shorter) =
            ["[/D]", "[/P]", "[/S]", "{/unl}"].iter().find_map(|tag| graph.strip_suffix(tag))
        {
            graph = shorter.trim_end();
        }
        let graph = if graph.is_empty() { line } else { graph };
        // A page has headings and menus around the document.
        if self.page.is_none() || self.sentence.is_some() {
            if let Some(sentence) = self.growing(number, graph.len()) {
                sentence.body.extend([graph, "\n"]);
                sentence.body_lines.push(number);
            }
            self.has_graph = true;
        }
        &line[graph.len()..]
    }
}
