//! The bare automaton takes exactly the tokens that the full parser expects.

use lrmend::{Parser, Recognizer, Token, TokenKind};

const GRAMMAR: &str = "
    start Root = lead ':' lead sum (';' lead 'x')?;
    lead = 'a' 'b' | ;
    sum = product | sum '+' product;
    product = atom | product '*' atom;
    atom = 'x' | '(' lead ':' sum ')';
";

#[test]
fn rejected_tokens_change_nothing() {
    let table = lrmend_gen::table(GRAMMAR).unwrap();
    let kinds: Vec<TokenKind> = (0..12).map(TokenKind).collect();
    let mut seed = 1u32;
    for _ in 0..50 {
        let (mut recognizer, mut parser) = (Recognizer::new(&table), Parser::new(&table));
        for _ in 0..40 {
            let expected = parser.expected();
            assert_eq!(recognizer.push(TokenKind::END), expected.contains(&TokenKind::END));
            for &kind in kinds.iter().filter(|kind| !expected.contains(kind)) {
                assert!(!recognizer.push(kind));
            }
            let choices: Vec<_> = expected.into_iter().filter(|&it| it != TokenKind::END).collect();
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let Some(&next) = choices.get((seed >> 16) as usize % choices.len().max(1)) else {
                break;
            };
            assert!(recognizer.push(next));
            parser.push(Token::new(next, "t"));
        }
    }
}

#[test]
fn a_choice_takes_its_first_side() {
    let accepts = |grammar: &str, words: &str| {
        let table = lrmend_gen::table(grammar).unwrap();
        let mut recognizer = Recognizer::new(&table);
        words.split(' ').all(|word| recognizer.push(table.token(word).unwrap()))
            && recognizer.push(TokenKind::END)
    };
    let levels = "token Op; precedence { runtime Op; } start Sum = Sum Op Sum | 'x';";
    assert!(accepts(levels, "x Op x Op x"));
    let conflict =
        "conflicts { prefer A B; } start Root = A 'y' 'a' | B 'y' 'b'; A = 'x'; B = 'x';";
    assert_eq!(["x y a", "x y b"].map(|words| accepts(conflict, words)), [true, false]);
}
