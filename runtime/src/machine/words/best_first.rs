//! The segmentation that takes the best spans first.

use super::Token;
use super::spans::SpanFinder;
use crate::error::Fault;
use crate::{Limit, Limits};

impl SpanFinder {
    /// Takes each span that overlaps none taken before it. Every stretch left over is one token.
    pub(super) fn best_first(&mut self, limits: &Limits) -> Result<Vec<Token>, Fault> {
        self.owners.clear();
        self.owners.resize(self.characters(), 0);
        for (rank, span) in (1..).zip(&self.spans) {
            // Earlier spans are at least as long, so one that overlaps covers an end of this one.
            if self.owners[span.start()] == 0 && self.owners[span.end() - 1] == 0 {
                self.owners[span.start()..span.end()].fill(rank);
            }
        }
        let (mut tokens, mut start) = (Vec::with_capacity(32), 0);
        while let Some(&owner) = self.owners.get(start) {
            let unowned =
                || self.owners[start..self.next_cut(start)].iter().take_while(|&&owner| owner == 0).count();
            let token = match owner.checked_sub(1) {
                Some(rank) => self.spans[rank as usize].token(),
                None => Token { start, end: start + unowned(), entry: None },
            };
            start = token.end;
            tokens.push(token);
            limits.check(Limit::Tokens, tokens.len())?;
        }
        Ok(tokens)
    }
}
