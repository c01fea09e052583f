//! Writes, parses and mends until every replacement fits or is given up.
//!
//! A round parses the whole text once and mends all matches together. So the number of rounds
//! depends on how deeply matches nest, and not on how many there are.

use lrmend::Options;

use super::remedies::Remedies;
use super::render::{Rendered, render};
use super::site::{Original, Site};
use super::template::Template;
use super::verify::{Fault, Verifier};
use crate::limits::Budget;
use crate::syntax::Syntax;
use crate::{Limit, ParseText};

pub struct Rounds<'a> {
    pub language: &'a dyn ParseText,
    pub options: &'a Options,
    pub original: &'a Original<'a>,
    pub template: &'a Template,
    pub sites: &'a [Site],
    pub budget: Budget,
}

impl Rounds<'_> {
    pub fn run(mut self) -> Result<(Rendered, Vec<Remedies>), Limit> {
        let start = |site: &Site| Remedies { refusal: site.refusal, ..Remedies::default() };
        let mut best = self.settle(self.sites.iter().map(start).collect())?;
        // Parentheses are added from the inside, so outer ones can make inner ones needless. Those of
        // every other level are taken out together, and come back where they are missed.
        for parity in [1, 0] {
            let Some(fewer) = without_inner_parentheses(&best, parity) else { continue };
            let refused = |all: &[Remedies]| all.iter().filter(|it| it.refusal.is_some()).count();
            let trial = self.settle(fewer)?;
            if refused(&trial.1) == refused(&best.1) && trial.0.text.len() < best.0.text.len() {
                best = trial;
            }
        }
        Ok(best)
    }

    /// Each round gives some site a remedy that it has not had, and those run out.
    fn settle(&mut self, mut remedies: Vec<Remedies>) -> Result<(Rendered, Vec<Remedies>), Limit> {
        let Rounds { original, sites, .. } = *self;
        loop {
            let rendered = render(original, self.template, sites, &remedies)?;
            if rendered.marks.is_empty() {
                return Ok((rendered, remedies));
            }
            self.budget.spend(rendered.text.len() + rendered.marks.len())?;
            let parse = &self.language.parse_text(&rendered.text, self.options);
            let syntax = Syntax::new(original.syntax.kinds, &rendered.text, parse);
            let verifier = Verifier {
                original,
                sites,
                remedies: &remedies,
                rendered: &rendered,
                parse,
                syntax,
            };
            let faults = verifier.faults();
            if faults.is_empty() {
                return Ok((rendered, remedies));
            }
            for (site, fault) in faults {
                match fault {
                    Fault::Joined(slot, side) => remedies[site].separate(slot, side),
                    _ if self.template.is_empty() => remedies[site].refuse(),
                    Fault::Split(slot) => remedies[site].enclose(slot, &sites[site]),
                    Fault::Harmful => remedies[site].guess(&sites[site]),
                }
            }
        }
    }
}

/// Takes out the added parentheses that lie in an odd or an even number of others, but in some.
fn without_inner_parentheses(
    (rendered, remedies): &(Rendered, Vec<Remedies>),
    parity: usize,
) -> Option<Vec<Remedies>> {
    // For each mark, the parentheses round its inside.
    let (mut levels, mut fewer) = (Vec::<usize>::new(), None);
    for mark in &rendered.marks {
        let level = mark.parent.map_or(0, |it| levels[it]);
        let is_enclosed = remedies[mark.site].parentheses.contains(&mark.slot);
        levels.push(level + usize::from(is_enclosed));
        if is_enclosed && level > 0 && level % 2 == parity {
            let own = &mut fewer.get_or_insert_with(|| remedies.clone())[mark.site];
            own.parentheses.retain(|&it| it != mark.slot);
            own.guesses = 0;
        }
    }
    fewer
}
