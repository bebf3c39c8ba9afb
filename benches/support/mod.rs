//! Figures with targets, shared by the benchmarks.

use std::process::ExitCode;

pub const UNLC: &str = env!("CARGO_BIN_EXE_unlc");

/// A different word of six syllables for each number, in no alphabetical order.
pub fn word(number: usize) -> String {
    let mut code = number as u64 * 2_654_435_761 % 70_u64.pow(6);
    let syllable = |_| {
        let (consonant, vowel) = (b"bdfgklmnprstvz"[code as usize % 14], b"aeiou"[code as usize / 14 % 5]);
        code /= 70;
        [consonant as char, vowel as char]
    };
    (0..6).flat_map(syllable).collect()
}

#[derive(Default)]
pub struct Figures {
    missed: usize,
}

impl Figures {
    pub fn at_least(&mut self, what: &str, value: f64, target: f64) {
        self.print(what, value, value >= target, &format!("at least {target}"));
    }

    pub fn at_most(&mut self, what: &str, value: f64, target: f64) {
        self.print(what, value, value <= target, &format!("at most {target}"));
    }

    fn print(&mut self, what: &str, value: f64, is_met: bool, target: &str) {
        self.missed += usize::from(!is_met);
        println!("{} {what}: {value:.2} ({target})", if is_met { "ok   " } else { "SHORT" });
    }

    pub fn status(&self) -> ExitCode {
        u8::from(self.missed > 0).into()
    }
}
