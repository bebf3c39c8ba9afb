//! Figures with targets, shared by the benchmarks.

use std::process::ExitCode;

pub const UNLC: &str = env!("CARGO_BIN_EXE_unlc");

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
