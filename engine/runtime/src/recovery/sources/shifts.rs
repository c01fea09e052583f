//! Where indentation makes blocks: a run of lines that has been moved as one.

use crate::TokenKind;
use crate::language::{Change, Language, Margin, spacing};
use crate::machine::Probe;
use crate::recovery::changes::{runs_to, try_change};
use crate::recovery::ranking::Ranking;
use crate::recovery::ranking::features::{Family, Features, ONE, magnitude};
use crate::recovery::ranking::tokens::{ROLES, Role};
use crate::recovery::{Fix, costs, limits};

/// The statements on either side of the error at which a run may start and end, and the runs that get
/// a trial. A longer one only ends where its block does.
const NEAR_STATEMENTS: usize = 12;
const MOST_RUNS: usize = 16;

#[derive(Clone, Copy)]
struct IndentedLine {
    at: usize,
    margin: Margin,
    /// It starts a statement, and does not go on with one.
    is_statement: bool,
}

/// The lines round the error, and the step by which their author indents.
struct Outline {
    lines: Vec<IndentedLine>,
    step: i32,
    /// A margin and the next deeper one, which differ by that step.
    example: Option<(Margin, Margin)>,
}

pub(super) fn propose<L: Language>(probe: &mut Probe<'_, L>, ranking: &mut Ranking) {
    let (error, cursor) = (probe.position(), probe.cursor(probe.position()));
    if !probe.table().has_indentation() || !probe.starts_line(error) || !probe.counts_breaks(cursor)
    {
        return;
    }
    let outline = Outline::new(probe, ranking);
    // No margin helps if the line before is not finished.
    if outline
        .margins(probe, error)
        .into_iter()
        .all(|it| probe.start_line(cursor, Some(it)).is_none())
    {
        return;
    }
    let firsts = (0..outline.lines.len()).rev().map(|nth| (nth, outline.lines[nth]));
    let mut fixes = Vec::new();
    for (first, line) in
        firsts.filter(|(_, it)| it.at <= error && it.is_statement).take(NEAR_STATEMENTS)
    {
        for margin in outline.margins(probe, line.at).into_iter().filter(|&it| it != line.margin) {
            outline.runs(probe, first, margin, &mut fixes);
        }
    }
    fixes.sort_by_cached_key(|it| (it.features.score(probe.options().weights()), it.cost));
    for fix in fixes.into_iter().take(MOST_RUNS) {
        if !probe.budget().is_spent() {
            ranking.enter(probe, fix, error + 1);
        }
    }
}

impl Outline {
    fn new<L: Language>(probe: &mut Probe<'_, L>, ranking: &mut Ranking) -> Outline {
        let (error, stretch) = (probe.position(), ranking.layout(probe).range());
        let (mut lines, mut depth) = (Vec::new(), 0);
        for at in stretch.start.max(error.saturating_sub(limits::LONGEST_TRIAL))..stretch.end {
            let (token, is_end) = (probe.token(at), probe.token(at).kind == TokenKind::END);
            if probe.starts_line(at) {
                let counts =
                    if at <= error { probe.counts_breaks(probe.cursor(at)) } else { depth <= 0 };
                let margin = if is_end { Margin::default() } else { probe.margin_of(token) };
                lines.push(IndentedLine {
                    at,
                    margin,
                    is_statement: is_end || counts && !probe.is_continued(at),
                });
            }
            depth += if at >= error { probe.class(at).nesting() } else { 0 };
        }
        let margins: Vec<Margin> =
            lines.iter().filter(|it| it.is_statement).map(|it| it.margin).collect();
        let width = |pair: &(Margin, Margin)| columns(pair.1) - columns(pair.0);
        let steps: Vec<_> =
            margins.windows(2).map(|it| (it[0], it[1])).filter(|it| width(it) > 0).collect();
        // With nothing else to go by, the usual step wins.
        let usual = (Margin::default(), Margin::default().deeper());
        let votes = |step: &&(Margin, Margin)| {
            steps.iter().chain([&usual]).filter(|it| width(it) == width(step)).count()
        };
        let example = steps.iter().take(limits::NEAR).chain([&usual]).max_by_key(votes).copied();
        Outline { lines, step: example.map_or(1, |it| width(&it)), example }
    }

    /// Where the line of a token might have been meant to start: with an open block, or further in.
    fn margins<L: Language>(&self, probe: &Probe<'_, L>, at: usize) -> Vec<Margin> {
        let mut margins: Vec<Margin> =
            probe.margins(probe.cursor(at)).take(NEAR_STATEMENTS).collect();
        let (open, later) =
            (margins[0], self.lines.iter().filter(|it| it.at > at && it.is_statement));
        let deeper = self.example.and_then(|(from, to)| open.moved(from, to));
        for margin in deeper.into_iter().chain(later.take(1).map(|it| it.margin)) {
            margins.extend(
                (columns(margin) > columns(open) && !margins.contains(&margin)).then_some(margin),
            );
        }
        margins
    }

    /// Adds the runs that start with the line `first` moved to `margin`, and that mend the error.
    fn runs<L: Language>(
        &self,
        probe: &mut Probe<'_, L>,
        first: usize,
        margin: Margin,
        fixes: &mut Vec<Fix>,
    ) -> Option<()> {
        let (error, start) = (probe.position(), self.lines[first]);
        let (mut cursor, mut changes, mut past) = (probe.cursor(start.at), Vec::new(), 0);
        for (nth, pair) in self.lines[first..].windows(2).enumerate() {
            let [line, next] = [pair[0], pair[1]];
            let moved = line
                .margin
                .moved(start.margin, margin)
                .filter(|_| probe.token(line.at).is_editable());
            if line.is_statement {
                cursor = try_change(probe, cursor, Change::Reindent(moved?))?;
            }
            changes.extend(
                moved
                    .filter(|_| cursor.off_cache.is_none())
                    .map(|it| (line.at, Change::Reindent(it))),
            );
            let after_first =
                runs_to(probe, cursor, line.at + 1).filter(|_| !probe.budget().is_spent())?;
            let end = runs_to(probe, after_first, next.at);
            past += usize::from(line.at > error && line.is_statement);
            let may_end = next.is_statement
                && (past < NEAR_STATEMENTS || columns(next.margin) < columns(start.margin));
            // The line of the error may have a slip of its own in it or after it.
            let is_whole = match end {
                Some(end) if may_end => {
                    start.at == error && past == 0
                        || runs_to(probe, end, next.at.max(error) + 1).is_some()
                }
                Some(_) => false,
                None => line.at >= error,
            };
            if is_whole {
                let features = self.describe(
                    probe,
                    first..first + nth + 1,
                    columns(margin) - columns(start.margin),
                );
                let cost = costs::USUAL_EDIT + magnitude(nth) as u32;
                fixes.push(Fix { features, ..Fix::placing(changes.clone(), error, cost) });
            }
            cursor = end?;
        }
        None
    }

    /// The features of moving some lines `by` so many columns.
    fn describe<L: Language>(
        &self,
        probe: &Probe<'_, L>,
        run: std::ops::Range<usize>,
        by: i32,
    ) -> Features {
        let (mut features, step) = (Features::default(), self.step);
        let role = |line: &IndentedLine| Role::of(probe, probe.token(line.at).kind) as usize;
        let is_statement = |it: &&IndentedLine| it.is_statement;
        let moved: Vec<&IndentedLine> =
            self.lines[run.clone()].iter().filter(is_statement).collect();
        let amount = match by.abs() {
            1 => 0,
            by if by % step == 0 => 1 + usize::from(by > step),
            by => 3 + usize::from(by > step),
        };
        features.mark(Family::Shift, 2 * amount + usize::from(by > 0), magnitude(moved.len() - 1));
        let before =
            self.lines[..run.start].iter().rfind(is_statement).map(|it| (it, moved[0], by));
        let after = self.lines[run.end..]
            .iter()
            .find(is_statement)
            .map(|it| (moved[moved.len() - 1], it, -by));
        for (above, below, by) in before.into_iter().chain(after) {
            let (from, to) = (probe.token(below.at - 1).end, probe.token(below.at).start);
            let between = probe.text().get(from as usize..to as usize).unwrap_or_default();
            let blanks = spacing::line_ends(between).take(3).count().saturating_sub(1);
            let was = columns(below.margin) - columns(above.margin);
            for (difference, sign) in [(was, -ONE), (was + by, ONE)] {
                let row = match difference % step {
                    0 if difference <= step => ((step - difference) / step).min(4) as usize,
                    _ => 5 + usize::from(difference > 0),
                };
                for column in [blanks, 3 + role(above), 3 + ROLES + role(below)] {
                    features.add(Family::Step, row, column, sign);
                }
            }
        }
        for line in moved.iter().take(NEAR_STATEMENTS) {
            for (columns, sign) in [(columns(line.margin), -ONE), (columns(line.margin) + by, ONE)]
            {
                let depth = if columns % step == 0 { (columns / step).min(3) } else { 4 };
                features.add(
                    Family::Depth,
                    role(line),
                    depth as usize,
                    sign / moved.len().min(NEAR_STATEMENTS).isqrt() as i32,
                );
            }
        }
        features
    }
}

fn columns(margin: Margin) -> i32 {
    margin.columns().into()
}
