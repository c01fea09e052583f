//! Writes, parses and mends until every replacement fits or is given up.
//!
//! A round parses the whole text once and mends all matches together. So the number of rounds
//! depends on how deeply matches nest, and not on how many there are.

use std::ops::Range;

use lrmend::{Options, TextRange};

use super::remedies::{Remedies, Slot};
use super::render::{Rendered, render};
use super::site::{Original, Site};
use super::template::Template;
use super::verify::{Fault, Verifier};
use crate::limits::Budget;
use crate::syntax::Syntax;
use crate::{Limit, ParseText};

/// Matches on one line that are at most this many bytes apart are in one cluster.
const NEAR: u32 = 32;
/// A cluster of this many matches takes no further neighbours.
const FULL_CLUSTER: usize = 16;

pub struct Rounds<'a> {
    language: &'a dyn ParseText,
    options: &'a Options,
    original: &'a Original<'a>,
    template: &'a Template,
    sites: &'a [Site],
    budget: Budget,
    remedies: Vec<Remedies>,
    clusters: Vec<Cluster>,
}

/// Sites that lie in or next to each other. The place of a syntax error does not tell which of them
/// has caused it.
struct Cluster {
    sites: Range<usize>,
    /// Every operand in it was put in parentheses.
    was_enclosed: bool,
}

impl<'a> Rounds<'a> {
    pub fn new(
        language: &'a dyn ParseText,
        options: &'a Options,
        original: &'a Original<'a>,
        template: &'a Template,
        sites: &'a [Site],
    ) -> Rounds<'a> {
        let budget = Budget::new(Limit::Checks, original.syntax.text.len());
        let start = |site: &Site| Remedies { refusal: site.refusal, ..Remedies::default() };
        let (remedies, clusters) = (sites.iter().map(start).collect(), clusters(original, sites));
        Rounds { language, options, original, template, sites, budget, remedies, clusters }
    }

    pub fn run(mut self) -> Result<(Rendered, Vec<Remedies>), Limit> {
        let mut rendered = self.settle()?;
        // The text is right by now, so a limit only leaves parentheses to spare.
        let mut doubtful = self.doubtful_parentheses();
        while doubtful.iter().any(|it| !it.is_empty())
            && let Ok(leaner) = self.remove_parentheses(&mut doubtful)
        {
            rendered = leaner;
        }
        Ok((rendered, self.remedies))
    }

    /// Each round gives some site a remedy that it has not had, and those run out.
    fn settle(&mut self) -> Result<Rendered, Limit> {
        loop {
            let (rendered, faults) = self.round()?;
            if faults.is_empty() {
                return Ok(rendered);
            }
            let mut enclosed = Vec::new();
            for (site, fault) in faults {
                let cluster = self.cluster_of(site);
                match fault {
                    Fault::Joined(slot, side) => self.remedies[site].separate(slot, side),
                    _ if self.template.is_empty() => self.remedies[site].refuse(),
                    Fault::Split(slot) => self.remedies[site].enclose(slot, &self.sites[site]),
                    Fault::Harmful if self.clusters[cluster].was_enclosed => {
                        self.remedies[site].guess(&self.sites[site]);
                    }
                    Fault::Harmful => enclosed.push(cluster),
                }
            }
            for cluster in enclosed {
                let Cluster { sites, was_enclosed } = &mut self.clusters[cluster];
                for site in sites.clone().filter(|_| !*was_enclosed) {
                    self.remedies[site].parentheses = self.sites[site].operands().collect();
                }
                *was_enclosed = true;
            }
        }
    }

    /// For each cluster, the outermost first. A single pair that mended a split slot is needed. Of
    /// several, the outer ones can make the inner ones needless.
    fn doubtful_parentheses(&self) -> Vec<Vec<(usize, Slot)>> {
        let of_cluster = |cluster: &Cluster| {
            let sites = cluster.sites.clone().filter(|&it| self.remedies[it].refusal.is_none());
            let slots =
                |site: usize| self.remedies[site].parentheses.iter().map(move |&it| (site, it));
            let mut all: Vec<_> = sites.flat_map(slots).collect();
            all.sort_unstable();
            if all.len() > 1 || cluster.was_enclosed { all } else { Vec::new() }
        };
        self.clusters.iter().map(of_cluster).collect()
    }

    /// Takes one doubtful pair out of each cluster, and puts back those that are missed.
    fn remove_parentheses(
        &mut self,
        doubtful: &mut [Vec<(usize, Slot)>],
    ) -> Result<Rendered, Limit> {
        // For each cluster, its remedies before the change.
        let mut saved = Vec::new();
        for (cluster, slots) in self.clusters.iter().zip(doubtful) {
            saved.push(slots.pop().map(|(site, slot)| {
                let before = self.remedies[cluster.sites.clone()].to_vec();
                self.remedies[site].parentheses.retain(|&it| it != slot);
                before
            }));
        }
        loop {
            let (rendered, faults) = self.round()?;
            if faults.is_empty() {
                return Ok(rendered);
            }
            let (mut missed, mut has_progress) = (Vec::new(), false);
            for (site, fault) in faults {
                let (cluster, spaces) = (self.cluster_of(site), &self.remedies[site].spaces);
                has_progress |= saved[cluster].is_some();
                match fault {
                    _ if saved[cluster].is_none() => {}
                    Fault::Joined(slot, side) if !spaces.contains(&(slot, side)) => {
                        self.remedies[site].separate(slot, side);
                    }
                    _ => missed.push(cluster),
                }
            }
            for cluster in if has_progress { missed } else { (0..saved.len()).collect() } {
                if let Some(before) = saved[cluster].take() {
                    self.remedies[self.clusters[cluster].sites.clone()].clone_from_slice(&before);
                }
            }
        }
    }

    fn round(&mut self) -> Result<(Rendered, Vec<(usize, Fault)>), Limit> {
        let (original, sites, remedies) = (self.original, self.sites, &*self.remedies);
        let rendered = render(original, self.template, sites, remedies)?;
        if rendered.marks.is_empty() {
            return Ok((rendered, Vec::new()));
        }
        self.budget.spend(rendered.text.len() + rendered.marks.len())?;
        let parse = &self.language.parse_text(&rendered.text, self.options);
        let syntax = Syntax::new(original.syntax.kinds, &rendered.text, parse);
        let faults =
            Verifier { original, sites, remedies, rendered: &rendered, parse, syntax }.faults();
        Ok((rendered, faults))
    }

    fn cluster_of(&self, site: usize) -> usize {
        self.clusters.partition_point(|it| it.sites.end <= site)
    }
}

fn clusters(original: &Original, sites: &[Site]) -> Vec<Cluster> {
    let (mut clusters, mut end) = (Vec::<Cluster>::new(), 0.into());
    for (index, Site { range, .. }) in sites.iter().enumerate() {
        let joins = |cluster: &&mut Cluster| {
            let gap = TextRange::new(end, range.start().max(end));
            let is_near =
                gap.len() <= NEAR.into() && !original.syntax.text[gap].contains(['\n', '\r']);
            range.start() < end || (is_near && cluster.sites.len() < FULL_CLUSTER)
        };
        match clusters.last_mut().filter(joins) {
            Some(cluster) => cluster.sites.end += 1,
            None => clusters.push(Cluster { sites: index..index + 1, was_enclosed: false }),
        }
        end = range.end().max(end);
    }
    clusters
}
