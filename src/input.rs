//! Where text and documents come from, in batches for the threads.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::num::NonZero;
use std::path::{Path, PathBuf};

use unlc_runtime::unl::{DocumentReader, Item};
use unlc_runtime::{Limit, Limits};
use unlc_text::{Encoding, Line, LineReader};

use crate::failure::{Failure, Outcome};

/// A batch ends at this many bytes, or sooner when the next line would have to be waited for.
const BATCH_BYTES: usize = 8 << 10;
/// A saved web page holds a whole document on one line.
const LONGEST_DOCUMENT_LINE: usize = 256 << 20;

#[derive(clap::Args)]
pub struct InputArgs {
    /// The input, one line in each argument [default: --input, else standard input]
    text: Vec<String>,
    /// Read the input from a file
    #[arg(long, short, value_name = "FILE", conflicts_with = "text")]
    input: Option<PathBuf>,
    #[command(flatten)]
    pub reading: ReadingArgs,
}

#[derive(clap::Args)]
pub struct ReadingArgs {
    /// The input's code page, if it is not Unicode
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
    /// How many threads to use; the order of the output never changes [default: all cores]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZero<usize>>,
}

pub trait Batches: Send {
    type Item;

    /// The file's name, or nothing for other input.
    fn name(&self) -> &str;

    /// Appends the next items, and none at the end. Returns whether more are at hand.
    fn read(&mut self, batch: &mut Vec<Self::Item>) -> io::Result<bool>;
}

pub struct Lines {
    name: String,
    reader: LineReader<Box<dyn Read + Send>>,
}

pub struct Document {
    lines: Lines,
    reader: DocumentReader,
}

impl Lines {
    /// A file, or standard input for `-`.
    pub fn open(path: &Path, encoding: Option<Encoding>, longest_line: usize) -> Outcome<Self> {
        let (name, source): (String, Box<dyn Read + Send>) = if path == Path::new("-") {
            (String::new(), Box::new(io::stdin()))
        } else {
            (
                path.display().to_string(),
                Box::new(File::open(path).map_err(|error| Failure::at(path, error))?),
            )
        };
        Ok(Self { name, reader: LineReader::new(source, encoding, longest_line) })
    }

    /// The next line, for a command that cannot go on after a bad one.
    pub fn next_text(&mut self) -> Outcome<Option<String>> {
        let message = match self.reader.next_line() {
            Ok(None) => return Ok(None),
            Ok(Some(Line { text: Ok(text), .. })) => return Ok(Some(text.into())),
            Ok(Some(Line { text: Err(error), number, .. })) => format!("line {number}: {error}"),
            Err(error) => format!("cannot read the input: {error}"),
        };
        Err(Failure::Error(if self.name.is_empty() { message } else { format!("{}: {message}", self.name) }))
    }
}

impl ReadingArgs {
    fn open(&self, path: &Path, longest_line: usize) -> Outcome<Lines> {
        Lines::open(path, self.encoding, longest_line)
    }

    pub fn document(&self, path: &Path) -> Outcome<Document> {
        self.open(path, LONGEST_DOCUMENT_LINE).map(Document::new)
    }
}

impl InputArgs {
    pub fn is_standard_input(&self) -> bool {
        self.text.is_empty() && self.input.as_ref().is_none_or(|path| path.as_os_str() == "-")
    }

    pub fn open(&self, longest_line: usize) -> Outcome<Lines> {
        if self.text.is_empty() {
            return self.reading.open(self.input.as_deref().unwrap_or(Path::new("-")), longest_line);
        }
        let source: Box<dyn Read + Send> = Box::new(Cursor::new(self.text.join("\n") + "\n"));
        Ok(Lines { name: String::new(), reader: LineReader::new(source, None, longest_line) })
    }

    pub fn lines(&self, limits: Limits) -> Outcome<Lines> {
        self.open(limits.get(Limit::Line) as usize)
    }

    pub fn document(&self) -> Outcome<Document> {
        self.open(LONGEST_DOCUMENT_LINE).map(Document::new)
    }
}

fn size(line: &Line) -> usize {
    line.text.as_ref().map_or(0, |text| text.len()) + 8
}

impl Batches for Lines {
    type Item = Line;

    fn name(&self) -> &str {
        &self.name
    }

    fn read(&mut self, batch: &mut Vec<Line>) -> io::Result<bool> {
        let mut bytes = 0;
        while let Some(line) = self.reader.next_line()? {
            bytes += size(&line);
            batch.push(line);
            if bytes >= BATCH_BYTES || !self.reader.is_ready() {
                return Ok(bytes >= BATCH_BYTES);
            }
        }
        Ok(false)
    }
}

impl Document {
    fn new(lines: Lines) -> Self {
        Self { lines, reader: DocumentReader::default() }
    }
}

impl Batches for Document {
    type Item = Item;

    fn name(&self) -> &str {
        &self.lines.name
    }

    fn read(&mut self, batch: &mut Vec<Item>) -> io::Result<bool> {
        let mut bytes = 0;
        while let Some(line) = self.lines.reader.next_line()? {
            bytes += size(&line) / 4;
            match line.text {
                Ok(text) => self.reader.read_line(line.number, &text, batch),
                Err(error) => self.reader.fail_line(line.number, error.to_string()),
            }
            if !batch.is_empty() && (bytes >= BATCH_BYTES || !self.lines.reader.is_ready()) {
                return Ok(bytes >= BATCH_BYTES);
            }
        }
        self.reader.finish(batch);
        Ok(false)
    }
}
