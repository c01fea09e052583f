//! Reads `c11.bnf` into bare productions, so that every generator is given exactly the same ones.

/// An index into [`Grammar::terminals`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Terminal(pub usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    Rule(&'static str),
    Terminal { terminal: Terminal, prefers_shift: bool },
}

pub struct Rule {
    pub name: &'static str,
    pub productions: Vec<Vec<Symbol>>,
}

pub struct Grammar {
    /// A keyword or a mark in single quotes, or the name of a class of tokens.
    pub terminals: Vec<&'static str>,
    /// The first is the start.
    pub rules: Vec<Rule>,
}

impl Grammar {
    pub fn c11() -> Grammar {
        let mut grammar = Grammar { terminals: Vec::new(), rules: Vec::new() };
        let lines = include_str!("c11.bnf").lines().filter(|line| !line.starts_with('#'));
        let words: Vec<&str> = lines.flat_map(str::split_whitespace).collect();
        for rule in words.chunk_by(|_, next| !next.ends_with(':')) {
            let alternatives = rule[1..].split(|&word| word == "|");
            let productions = alternatives.flat_map(|words| grammar.multiply_out(words)).collect();
            grammar.rules.push(Rule { name: rule[0].trim_end_matches(':'), productions });
        }
        grammar
    }

    /// Finds a keyword or a mark by its text, or a class by its name.
    pub fn terminal(&self, name: &str) -> Option<Terminal> {
        self.terminals.iter().position(|it| it.trim_matches('\'') == name).map(Terminal)
    }

    pub fn all_terminals(&self) -> impl Iterator<Item = Terminal> {
        (0..self.terminals.len()).map(Terminal)
    }

    pub fn productions(&self) -> impl Iterator<Item = &[Symbol]> {
        self.rules.iter().flat_map(|rule| &rule.productions).map(Vec::as_slice)
    }

    /// Writes each rule as `name = a b | c;`, with a notation's own symbols and `=`.
    pub fn write_rules(
        &self,
        defines: &str,
        spell: impl Fn(Symbol) -> String,
        suffix: impl Fn(usize) -> String,
    ) -> String {
        let write_production = |(number, symbols): (usize, &Vec<Symbol>)| {
            symbols.iter().map(|&it| spell(it)).collect::<Vec<_>>().join(" ") + &suffix(number)
        };
        let write_rule = |rule: &Rule| {
            let body: Vec<_> = rule.productions.iter().enumerate().map(write_production).collect();
            format!("{} {defines} {};\n", spell(Symbol::Rule(rule.name)), body.join(" | "))
        };
        self.rules.iter().map(write_rule).collect()
    }

    /// The productions of an alternative, with and without each optional symbol.
    fn multiply_out(&mut self, words: &[&'static str]) -> Vec<Vec<Symbol>> {
        let mut productions = vec![Vec::new()];
        for word in words {
            let without = if word.ends_with('?') { productions.clone() } else { Vec::new() };
            let symbol = self.symbol(word.trim_end_matches('?'));
            productions.iter_mut().for_each(|production| production.push(symbol));
            productions.extend(without);
        }
        productions
    }

    fn symbol(&mut self, word: &'static str) -> Symbol {
        if word.starts_with(char::is_lowercase) {
            return Symbol::Rule(word);
        }
        let name = word.trim_start_matches('^');
        let index = self.terminals.iter().position(|it| *it == name).unwrap_or_else(|| {
            self.terminals.push(name);
            self.terminals.len() - 1
        });
        Symbol::Terminal { terminal: Terminal(index), prefers_shift: word.starts_with('^') }
    }
}

impl Terminal {
    /// A name for notations that have no literals.
    pub fn identifier(self) -> String {
        format!("T{}", self.0)
    }
}
